"""The mean of a measurement round the circle, or the logarithm of the odds of a yes.

Numbers in brackets are those of the equations in docs/methods.md.
"""

from typing import Any, NamedTuple

import numpy as np
from scipy.special import expit, softmax

from .._math import TAU, Floats
from ..angles import Sample
from ..noise import Scores, grid_step
from ._densities import waves_for
from ._fit import CELLS, LONG_WAVES, ProcessFit, cell_of, fit_process, waves_on_grid
from ._likelihoods import binomial, exponential, normal, poisson

# The prior standard deviation of the curve, in those of the measurements; its most waves; and
# whether its roughness adapts.
_PILOT = ((1.0, CELLS, False),)
_PRIORS = (1.0, CELLS, True), (0.25, 16, True), (0.06, 12, False), (1.0, 4, True), (0.7, 2, True)
# Pilot fits go on while each leaves under this share of the noise that it assumed.
_STILL_FALLING = 0.3
# The waves, and the standard deviation, of the logarithm of the measurements' variance.
_VARIANCE_WAVES, _VARIANCE_DEVIATION = 6, 0.5
# Keeps the equations solvable for measurements with no noise.
_LEAST_VARIANCE = 1e-8


class Curve(NamedTuple):
    """The coefficients of `waves_at`, with their covariance and its degrees of freedom."""

    coefficients: Floats
    covariance: Floats
    degrees: float
    effective_n: float
    residuals: Floats


class Averaged(NamedTuple):
    coefficients: Floats
    covariance: Floats
    # How the coefficients move with the gradient of the log-likelihood.
    response: Floats


class Measurements:
    """Values in units of their standard deviation, or 0 and 1, by the cell of their angle."""

    def __init__(self, sample: Sample, values: Floats, is_binary: bool) -> None:
        self.sample, self.values, self.is_binary = sample, values, is_binary
        self.weights = np.ones(values.size) if sample._weights is None else sample._weights
        theta = sample.scale.to_radians(sample.angles.values)
        self.cells, positions = cell_of(theta), theta * (CELLS / TAU)
        # How far each angle is from the middle of its cell, in radians.
        self._offsets = (positions - np.rint(positions)) * (TAU / CELLS)
        self.counts = self._sums(1.0)

    def variance(self, residuals: Floats) -> Floats:
        """The smooth variance of the residuals in each cell."""
        squares = residuals**2 + _LEAST_VARIANCE
        mean = self.weights @ squares / self.sample.size
        # In heavy tails a few squares hold most of the sum, and say the less of its shape.
        scatter = max(self.weights @ (squares / mean - 1) ** 2 / self.sample.size, 1)
        sums = self._sums(squares / mean / scatter)
        likelihood = poisson(sums, exponential, self.counts / self.counts.mean())
        shape = np.exp(
            fit_process(likelihood, _VARIANCE_WAVES, _VARIANCE_DEVIATION, adapts=False).curves[1]
        )
        return mean * shape * (self.sample.size / (self.counts @ shape))

    def fit(self) -> Curve:
        """Each fit's residuals tell the noise, and so how far the next one trusts the data (R1)."""
        size, step = self.sample.size, grid_step(self.sample)
        # On a grid, shorter waves than these repeat longer ones.
        design = waves_on_grid(min(waves_for(size, np.inf), round(np.pi / step) if step else CELLS))
        coefficients: Floats = np.zeros(design.shape[1])
        residuals: Floats = self.values - self.weights @ self.values / size
        noise: Floats = np.full(CELLS, self.weights @ residuals**2 / size)
        scores = self._scores(residuals, LONG_WAVES, noise)
        priors: Any = _PILOT
        while True:
            dispersion = scores.inflation * scores.repetition * (1 if self.is_binary else noise)
            fit = self._pooled(coefficients, dispersion, priors)
            coefficients, chances = fit.coefficients, expit(design @ fit.coefficients)
            information = (
                self.counts / dispersion * (chances * (1 - chances) if self.is_binary else 1)
            )
            # What one unit of residual in each cell does to the coefficients.
            influence = design @ fit.response / dispersion[:, None]
            # The fit followed the noise with this many degrees of freedom, and so hid some of it.
            used = np.vecdot(influence, design) @ (information * dispersion)
            residuals = self._residuals(coefficients)
            residuals /= np.sqrt(max(1 - used / scores.effective_n, 1 / 3))
            earlier = self.counts @ noise
            noise = chances * (1 - chances) if self.is_binary else self.variance(residuals)
            # The level takes no smoothing, so its own noise matters only for the band.
            scores = self._scores(residuals, influence[:, int(priors is _PILOT) :], noise)
            if priors is not _PILOT:
                break
            priors = _PILOT if self.counts @ noise < _STILL_FALLING * earlier else _PRIORS
        assumed = fit.response @ (design.T * information) @ design @ fit.response
        covariance = fit.covariance - assumed + scores.covariance(influence)  # (R2)
        degrees = np.inf if self.is_binary and not scores.layers else scores.degrees
        return Curve(coefficients, covariance, degrees, scores.effective_n, residuals)

    def _scores(self, residuals: Floats, features: Floats, noise: Floats) -> Scores:
        return Scores(self.sample, self.cells, residuals, features, self.counts * noise)

    def _pooled(self, earlier: Floats, dispersion: Floats, priors: Any) -> Averaged:
        if self.is_binary:
            likelihood = binomial(self._sums(self.values) / dispersion, self.counts / dispersion)
        else:
            # An earlier curve's slope moves each value to the middle of its cell.
            sums = self._sums(self.values - self._rise(earlier))
            likelihood = normal(sums, self.counts, dispersion)
        # The logarithm of the odds of an even chance has a standard deviation of 2.
        unit, waves = 2 if self.is_binary else 1, earlier.size // 2
        fits = [
            fit_process(likelihood, min(most, waves), unit * deviation, adapts=adapts)
            for deviation, most, adapts in priors
        ]
        return _averaged(fits, waves)

    def _residuals(self, coefficients: Floats) -> Floats:
        curve = (waves_on_grid(coefficients.size // 2) @ coefficients)[self.cells]
        return self.values - (expit(curve) if self.is_binary else curve + self._rise(coefficients))

    def _rise(self, coefficients: Floats) -> Floats:
        """Of the curve, from the middle of each row's cell to its angle."""
        cosines, sines = np.split(coefficients[1:], 2)
        p = np.arange(1, cosines.size + 1)
        slope = waves_on_grid(p.size) @ np.r_[0, p * sines, -p * cosines]
        return slope[self.cells] * self._offsets

    def _sums(self, each: Floats | float) -> Floats:
        return np.bincount(self.cells, self.weights * each, CELLS) * 1.0


def _averaged(fits: list[ProcessFit], waves: int) -> Averaged:
    """By their evidence, as one normal distribution. Waves that a fit lacks are surely 0."""
    chances = softmax([fit.log_evidence for fit in fits])
    each, response = np.zeros((len(fits), 2 * waves + 1)), np.zeros((2 * waves + 1,) * 2)
    for fit, chance, coefficients in zip(fits, chances, each, strict=True):
        p = np.arange(1, fit.coefficients.size // 2 + 1)
        own = np.r_[0, p, waves + p]
        coefficients[own] = fit.coefficients
        response[np.ix_(own, own)] += chance * np.linalg.inv(fit.precision)
    apart = each - chances @ each
    return Averaged(chances @ each, response + (apart.T * chances) @ apart, response)
