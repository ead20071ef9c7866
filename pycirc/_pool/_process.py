"""Gaussian processes that assume no family, and are rough only where the data ask for it.

The density is link(f), where f is a sum of waves with independent normal coefficients. Seen round
the circle, those coefficients are white noise. Letting its variance differ from place to place
gives an edge at dawn its steepness, and leaves the plateau beside it smooth.

References
----------
Leonard (1978). Density estimation, stochastic processes and prior information. Journal of the Royal
Statistical Society B 40, 113-146.
MacKay (1992). Bayesian interpolation. Neural Computation 4, 415-447.
"""

from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple, TypeAlias

import numpy as np
from scipy.special import expit

from .._math import TAU, Complexes, Floats
from ..angles import Points

# The logarithm of the density at f, with its first two derivatives.
Link: TypeAlias = Callable[[Floats], tuple[Floats, Floats | float, Floats | float]]

_CELLS = 128
# The variance of the p-th wave falls as this power of p.
_DECAY = 3.25
# The concentration of the window in which roughness is measured, and how many degrees of freedom
# the prior's own roughness counts for there.
_WINDOW, _PRIOR_DEGREES = 15, 0.3
_ADAPTATIONS = 4
# Gauss and Hermite's three-point rule for a mean over the standard normal density.
_NODES, _SHARES = np.sqrt(3) * np.array([[-1], [0], [1]]), np.array([1, 4, 1]) / 6


class Member(NamedTuple):
    """An estimate's moments, and the logarithm of the data's probability under its prior."""

    moments: Complexes
    log_evidence: float


def exponential(f: Floats) -> tuple[Floats, float, float]:
    """It suits peaks."""
    return f, 1.0, 0.0


def softplus(f: Floats) -> tuple[Floats, Floats, Floats]:
    """log(1 + (e − 1)·exp f). It is straight where the density is high, which suits plateaus."""
    shifted = np.maximum(f, -100) + np.log(np.expm1(1))
    height, rise = np.logaddexp(0, shifted), expit(shifted)
    slope = rise / height
    return np.log(height), slope, slope * (1 - rise - slope)


def fit_process(
    points: Points, origin: float, sharpest: float, link: Link, spread: float
) -> Member:
    """The posterior mean when f has the standard deviation `spread`, on cells from `origin`."""
    counts, size = _binned(points, origin), points.weights.sum()
    waves = int(min(10 + 0.7 * np.sqrt(size), max(1.55 * np.sqrt(sharpest), 1), 40))
    basis, window = _tables(waves)
    spectrum = np.arange(1, waves + 1) ** -_DECAY
    spectrum *= spread**2 / (2 * spectrum.sum())
    level_variance = 4 + spread**2
    # The white noise at each cell, from the coefficients. The level has no part in it.
    whitening = basis * np.r_[0, np.tile(spectrum * _CELLS, 2) ** -0.5]
    coefficients: Floats = np.zeros(2 * waves + 1)
    doubt, roughness = np.zeros(_CELLS), np.ones(_CELLS)
    for remaining in range(_ADAPTATIONS, -1, -1):
        prior = whitening.T @ (whitening / roughness[:, None])
        prior[0, 0] = 1 / level_variance
        coefficients, fit, precision = _ascend(coefficients, counts, basis, prior, link, doubt)
        if remaining:
            covariance = np.linalg.inv(precision)
            doubt = np.sqrt(np.vecdot(basis @ covariance, basis))
            # MacKay's update: the noise that the fit used, over the degrees of freedom it had.
            unsettled = np.vecdot(whitening @ covariance, whitening) / roughness
            degrees = window @ np.maximum(2 * waves / _CELLS - unsettled, 0)
            used = window @ (whitening @ coefficients) ** 2
            roughness = (_PRIOR_DEGREES + used) / (_PRIOR_DEGREES + degrees)

    occam = np.linalg.slogdet(precision)[1] - np.linalg.slogdet(prior)[1] - fit.bend @ doubt**2
    surprise = _PRIOR_DEGREES * np.mean(np.log(roughness) + 1 / roughness - 1) / window.mean()
    # The counts were taken as Poisson, and their total says nothing of the density.
    total = size * (1 - np.log(TAU)) + np.log(size * level_variance) / 2
    return Member(_moments(fit.expected, origin), fit.value - (occam + surprise) / 2 + total)


class _Fit(NamedTuple):
    """The log posterior; in each cell the mean count, and the likelihood's slope and bend in f."""

    value: float
    expected: Floats
    slope: Floats
    bend: Floats


def _ascend(
    coefficients: Floats, counts: Floats, basis: Floats, prior: Floats, link: Link, doubt: Floats
) -> tuple[Floats, _Fit, Floats]:
    """Newton's method, on the likelihood averaged over a normal `doubt` about f in each cell."""

    def assess(trial: Floats) -> _Fit:
        log_height, slope, bend = link(basis @ trial + _NODES * doubt)
        expected = np.exp(np.clip(log_height, -100, 30)) * counts.mean()
        excess = counts - expected
        value = (_SHARES @ (counts * log_height - expected)).sum() - trial @ prior @ trial / 2
        bend = np.maximum(_SHARES @ (expected * slope**2 - excess * bend), 0)
        return _Fit(value, _SHARES @ expected, _SHARES @ (excess * slope), bend)

    fit = assess(coefficients)
    for _ in range(30):
        gradient = fit.slope @ basis - prior @ coefficients
        precision = (basis.T * fit.bend) @ basis + prior
        step = np.linalg.solve(precision, gradient)
        promise = step @ gradient
        while (trial := assess(coefficients + step)).value < fit.value and abs(step).max() > 1e-9:
            step /= 2
        coefficients, fit = coefficients + step, trial
        if promise < 0.3:
            break
    return coefficients, fit, precision


@lru_cache(maxsize=4)
def _tables(waves: int) -> tuple[Floats, Floats]:
    """A constant and the waves at each cell, and the weight of each cell in each cell's window."""
    theta = np.arange(_CELLS) * (TAU / _CELLS)
    phase = np.outer(theta, np.arange(1, waves + 1))
    basis = np.c_[np.ones(_CELLS), np.sqrt(2) * np.cos(phase), np.sqrt(2) * np.sin(phase)]
    return basis, np.exp(_WINDOW * (np.cos(theta[:, None] - theta) - 1))


def _binned(points: Points, origin: float) -> Floats:
    """Each weight, shared between the two nearest cells."""
    whole, rest = np.divmod((points.theta - origin) * (_CELLS / TAU), 1)
    cells = np.r_[whole, whole + 1].astype(int) % _CELLS
    counts = np.bincount(cells, (points.weights * [1 - rest, rest]).ravel(), _CELLS)
    # Sharing blurs by a sixth of a squared cell, which a large sample would show.
    sharp = np.maximum(counts - (np.roll(counts, 1) + np.roll(counts, -1) - 2 * counts) / 12, 0)
    return sharp * (counts.sum() / sharp.sum())


def _moments(heights: Floats, origin: float) -> Complexes:
    """Of the curve through these heights. Interpolating their logarithm keeps it positive."""
    terms = np.fft.rfft(np.exp(np.fft.irfft(np.fft.rfft(np.log(heights))[:-1], 8 * _CELLS) * 8))
    return terms[1:].conj() / terms[0].real * np.exp(1j * origin * np.arange(1, terms.size))
