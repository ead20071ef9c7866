"""How tall the true density's peak may be: draws from a Gaussian process on its logarithm.

A kernel estimate's peak is too low by its smoothing and too high by its noise. Curves drawn from
a posterior are as rough as the truth may be, so their peaks need neither correction.
"""

from itertools import product

import numpy as np
from scipy.linalg import solve_triangular

from .._math import TAU, Floats, bessel, harmonics, inverse_a1
from ..angles import Sample, dependence_of, effective_sample, wrap

_BINS, _WAVES = 96, 24
# The share of the bins that follow the data. The others are spread evenly.
_CROWDING = 0.5
# The priors: the standard deviation of the log density, and the wave at which its spectrum bends.
_AMPLITUDES = (0.1, 0.2, 0.4, 0.8, 1.6, 3.2)
_BENDS = (1.0, 2.0, 4.0)
_DECAY = 2.0
_UNIFORM = 0.1


def peak_heights(sample: Sample, count: int, rng: np.random.Generator) -> Floats:
    """Draws of the greatest density per radian."""
    widths, counts = _bins(sample)
    waves = np.exp(1j * np.outer(np.arange(_BINS) * (TAU / _BINS), np.arange(1, _WAVES + 1)))
    basis, variances = waves.view(float), _priors()
    centres, factors, evidence = _laplace(basis, variances, widths, counts)
    evidence = np.r_[evidence - np.log(evidence.size), counts @ np.log(widths / TAU)]
    chances = (
        np.exp(evidence - evidence.max()) * np.r_[np.full(len(centres), 1 - _UNIFORM), _UNIFORM]
    )
    *drawn, flat = rng.multinomial(count, chances / chances.sum())
    heights = [np.full(flat, 1 / TAU)]
    for index in np.flatnonzero(drawn):
        noise = rng.standard_normal((basis.shape[1], drawn[index]))
        terms = centres[index] + solve_triangular(factors[index].T, noise).T
        logs = terms @ basis.T
        heights.append(1 / (np.exp(logs - logs.max(axis=1, keepdims=True)) @ widths))
    return np.concatenate(heights)


def _bins(sample: Sample) -> tuple[Floats, Floats]:
    """The width of each bin, and the number of independent records in it."""
    effective, size = effective_sample(sample, None), dependence_of(sample).effective_n
    nu = min((2 + inverse_a1(sample.resultant)) * size**0.4 * 2, effective.sharpest, 1e6)
    cells = harmonics.power_of_two(max(2048, 4 * bessel.order(nu)))
    kernel = bessel.ratios(nu, bessel.order(nu))
    pilot = harmonics.on_grid(kernel * sample.moments(kernel.size), cells)
    pace = np.r_[0, np.cumsum(_CROWDING * pilot + (1 - _CROWDING) / TAU)]
    edges = np.interp(np.linspace(0, pace[-1], _BINS + 1), pace, np.linspace(0, TAU, cells + 1))
    theta, weights = sample.points()
    if effective.step:
        spread = (np.arange(16) - 7.5) / 16 * effective.step
        theta, weights = wrap(np.add.outer(theta, spread).ravel()), np.repeat(weights, 16)
    counts = np.histogram(theta, edges, weights=weights)[0]
    return np.diff(edges), counts * (size / counts.sum())


def _priors() -> Floats:
    """The variance of each term, in a row for each prior."""
    p = np.arange(1, _WAVES + 1).repeat(2)
    rows = [
        (amplitude, (1 + (p / bend) ** 2) ** -_DECAY)
        for amplitude, bend in product(_AMPLITUDES, _BENDS)
    ]
    return np.array([amplitude**2 * 2 * shape / shape.sum() for amplitude, shape in rows])


def _laplace(
    basis: Floats, variances: Floats, widths: Floats, counts: Floats
) -> tuple[Floats, Floats, Floats]:
    """For each prior: the likeliest terms, the Cholesky factor of their precision, the evidence."""
    size, diagonal = counts.sum(), np.arange(basis.shape[1])
    fitted = np.tile(counts + 0.5, (len(variances), 1))
    logs = np.log(fitted / widths)
    for _ in range(8):
        means = fitted @ basis / fitted.sum(axis=1, keepdims=True)
        centred = basis - means[:, None]
        weighted = (centred * fitted[..., None]).swapaxes(1, 2)
        precision = weighted @ centred
        precision[:, diagonal, diagonal] += 1 / variances
        working = logs + counts / fitted - 1
        terms = np.linalg.solve(precision, weighted @ working[..., None])[..., 0]
        logs = terms @ basis.T
        logs -= logs.max(axis=1, keepdims=True)
        logs -= np.log(np.exp(logs) @ widths)[:, None]
        fitted = np.maximum(size * np.exp(logs) * widths, 1e-200)
    factors = np.linalg.cholesky(precision)
    penalty = (terms**2 / variances + np.log(variances)).sum(axis=1) / 2
    penalty += np.log(factors[:, diagonal, diagonal]).sum(axis=1)
    return terms, factors, (logs + np.log(widths)) @ counts - penalty
