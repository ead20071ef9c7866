"""The mean of a measurement round the circle, or the logarithm of the odds of a yes."""

from typing import NamedTuple

import numpy as np
from scipy.special import expit

from .._math import TAU, Floats
from ..angles import Sample
from ..noise import Scores
from ._average import Pooled, pooled
from ._densities import waves_for
from ._fit import CELLS, GRID, fit_process, waves_at
from ._likelihoods import binomial, exponential, normal, poisson

# The prior standard deviations of the curve, in those of the measurements.
_SPREADS = 0.06, 0.25, 1.0
# The waves, and the standard deviation, of the logarithm of the measurements' variance.
_VARIANCE_WAVES, _VARIANCE_SPREAD = 6, 0.5
# Keeps the equations solvable for measurements with no noise.
_LEAST_VARIANCE = 1e-8


class Curve(NamedTuple):
    """The coefficients of `waves_at`, with their covariance and its degrees of freedom."""

    coefficients: Floats
    covariance: Floats
    degrees: float
    effective_n: float
    residuals: Floats


class Measurements:
    """Values in units of their standard deviation, or 0 and 1, by the cell of their angle."""

    def __init__(self, sample: Sample, values: Floats, is_binary: bool) -> None:
        self.sample, self.values, self.is_binary = sample, values, is_binary
        self.weights = np.ones(values.size) if sample._weights is None else sample._weights
        places = sample.scale.to_radians(sample.angles.values) * (CELLS / TAU)
        self.cells = np.rint(places).astype(np.intp) % CELLS
        # How far each angle is from the middle of its cell, in radians.
        self._offsets = (places - np.rint(places)) * (TAU / CELLS)
        self.counts = self._sums(1.0)

    def variance(self, residuals: Floats) -> Floats:
        """The smooth variance of the residuals in each cell."""
        squares = residuals**2 + _LEAST_VARIANCE
        mean = self.weights @ squares / self.sample.size
        # In heavy tails a few squares hold most of the sum, and say the less of its shape.
        scatter = max(self.weights @ (squares / mean - 1) ** 2 / self.sample.size, 1)
        sums = self._sums(squares / mean / scatter)
        likelihood = poisson(sums, exponential, self.counts / self.counts.mean())
        shape = np.exp(fit_process(likelihood, _VARIANCE_WAVES, _VARIANCE_SPREAD).curves[1])
        return mean * shape * (self.sample.size / (self.counts @ shape))

    def fit(self) -> Curve:
        """A first fit gives the residuals, which tell the noise, and so how far to trust the data."""
        design = waves_at(GRID, waves_for(self.sample.size, np.inf))
        coefficients, variance, inflation = np.zeros(design.shape[1]), np.ones(CELLS), 1.0
        for spreads in (_SPREADS[-1:], _SPREADS[1:], _SPREADS):
            fit = self._pooled(coefficients, variance * inflation, spreads)
            coefficients, curve = fit.coefficients, design @ fit.coefficients
            residuals = self._residuals(coefficients)
            if self.is_binary:
                noise = expit(curve) * expit(-curve)
                bend = self.counts * noise / inflation
            else:
                bend = self.counts / (variance * inflation)
            # What one unit of residual in each cell does to the coefficients.
            influence = design @ fit.response / (variance * inflation)[:, None]
            used = np.vecdot(design @ fit.response, design) @ bend
            if not self.is_binary:
                left = max(1 - used / self.sample.size, 1 / self.sample.size)
                noise = variance = self.variance(residuals) / left
            # The level takes no smoothing, so its own noise matters only for the band.
            features = influence[:, int(spreads is not _SPREADS) :]
            scores = Scores(self.sample, self.cells, residuals, features, self.counts * noise)
            inflation = scores.inflation
        assumed = fit.response @ (design.T * bend) @ design @ fit.response
        covariance = fit.covariance - assumed + scores.covariance(influence)
        degrees = 1 / (1 / scores.degrees + used / self.sample.size**2)
        degrees = np.inf if self.is_binary and not scores.layers else degrees
        return Curve(coefficients, covariance, degrees, self.sample.size / inflation, residuals)

    def _pooled(self, earlier: Floats, variance: Floats, spreads: tuple[float, ...]) -> Pooled:
        if self.is_binary:
            likelihood = binomial(self._sums(self.values) / variance, self.counts / variance)
        else:
            # An earlier curve's slope moves each value to the middle of its cell.
            likelihood = normal(
                self._sums(self.values - self._rise(earlier)), self.counts, variance
            )
        # The logarithm of the odds of an even chance has a standard deviation of 2.
        fits = [
            fit_process(likelihood, earlier.size // 2, spread * (1 + self.is_binary))
            for spread in spreads
        ]
        return pooled(fits, np.ones(len(fits)))

    def _residuals(self, coefficients: Floats) -> Floats:
        curve = (waves_at(GRID, coefficients.size // 2) @ coefficients)[self.cells]
        return self.values - (expit(curve) if self.is_binary else curve + self._rise(coefficients))

    def _rise(self, coefficients: Floats) -> Floats:
        """Of the curve, from the middle of each row's cell to its angle."""
        before, after = (waves_at(GRID + step, coefficients.size // 2) for step in (-1e-4, 1e-4))
        return ((after - before) @ coefficients / 2e-4)[self.cells] * self._offsets

    def _sums(self, each: Floats | float) -> Floats:
        return np.bincount(self.cells, self.weights * each, CELLS) * 1.0
