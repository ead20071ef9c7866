"""Densities that change with a covariate: one curve that all share, and terms for its effect.

The records fall into classes of the covariate, and the rows of the fit go round the cells once for
each. A class's curve is the shared one plus a few smooth ones, each times one of its regressors.
The evidence decides how large those are, so classes that are alike pool their records.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._math import Floats
from ..angles import Sample, wrap
from ..noise import Scores, instrument_of, noise_of
from ._average import pooled
from ._densities import lens_for, magnified, waves_for
from ._fit import CELLS, GRID, LONG_WAVES, Terms, cell_of, fit_process, waves_on_grid
from ._likelihoods import poisson, softplus

LINK = softplus
# The prior standard deviation of the shared curve, and those that are tried for the effect.
_SPREAD, _EFFECTS = 2.0, (0.1, 0.3, 0.9, 2.7)
# The variance of the effect's p-th wave falls as this power of p.
_DECAY = 2.0
# The terms of the effect have about this many waves between them, at most.
_ALL_WAVES = 60


class Surface(NamedTuple):
    """The coefficients of `design_at`, with their covariance and its degrees of freedom."""

    coefficients: Floats
    covariance: Floats
    degrees: float
    effective_n: float
    # The waves of the shared curve and of each effect.
    waves: tuple[int, int]


class Classes:
    """The weight of each class of the covariate in each cell, as seen through a lens."""

    def __init__(self, sample: Sample, classes: NDArray[np.intp], resolution: float | None) -> None:
        self.sample, self.lens = sample, lens_for(sample)
        origin, zoom = self.lens
        seen = magnified(sample.scale.to_radians(sample.angles.values) - origin, zoom)[0]
        self.cells = cell_of(seen)
        self.places = classes * CELLS + self.cells
        edges = np.unwrap(wrap(magnified(GRID - np.pi / CELLS, 1 / zoom)[0] + origin))
        self.counts = noise_of(sample).spread(edges, classes, resolution=resolution) * sample.size
        self._sharpest = instrument_of(sample, resolution).sharpest(sample) / zoom**2

    def fit(self, regressors: Floats, fitted: float) -> Surface:
        """`fitted` is how many degrees of freedom of the clusters the regressors use up."""
        counts, terms = self.counts, regressors.shape[1]
        totals = counts.sum(axis=1, keepdims=True)
        size = self._scores(np.tile(LONG_WAVES, (len(counts), 1)), counts / totals).effective_n
        inflation = self.sample.size / size
        own = min(waves_for(size / len(counts), self._sharpest), max(_ALL_WAVES // terms, 4))
        waves = waves_for(size, self._sharpest), own
        design = np.vstack([design_at(each, waves) for each in regressors])
        spectrum = np.arange(1, own + 1) ** -_DECAY
        spectrum = np.tile(spectrum / (2 * spectrum.sum()), 2)
        exposure = np.repeat(totals / totals.mean(), CELLS)
        likelihood, fits = poisson(counts.ravel() / inflation, LINK, exposure), []
        for effect in _EFFECTS:
            # Each term's constant only keeps the densities at an area of 1.
            variances = np.tile(np.r_[1, spectrum] * effect**2, terms)
            effects = Terms(design[:, -variances.size :], 0 * variances, variances)
            fits.append(fit_process(likelihood, waves[0], _SPREAD, effects))
        fit = pooled(fits, np.ones(len(fits)))

        logs, slopes, _ = LINK(design @ fit.coefficients)
        shares = np.exp(logs).reshape(counts.shape)
        shares /= shares.sum(axis=1, keepdims=True)
        gradients = design * np.reshape(slopes, (-1, 1))
        influence: Floats = gradients @ fit.response / inflation
        # The coefficients matter as far as they move the densities.
        moved = _centred(gradients, shares) * shares.reshape(-1, 1)
        scores = self._scores(influence @ np.transpose(np.linalg.qr(moved, mode="r")), shares)
        influence = _centred(influence, shares)
        assumed = (influence.T * (totals * shares).ravel()) @ influence * inflation
        covariance = fit.covariance - assumed + scores.covariance(influence, fitted)
        # With few records to a class, the size of the effect is itself in doubt.
        degrees = 1 / (1 / scores.degrees + len(counts) / self.sample.size)
        return Surface(fit.coefficients, covariance, degrees, scores.effective_n, waves)

    def _scores(self, features: Floats, shares: Floats) -> Scores:
        expected = (self.counts.sum(axis=1, keepdims=True) * shares).ravel()
        return Scores(self.sample, self.places, None, _centred(features, shares), expected)


def design_at(regressors: Floats, waves: tuple[int, int]) -> Floats:
    """The value of each coefficient's term in each cell, where the regressors have these values."""
    return np.c_[waves_on_grid(waves[0]), np.kron(regressors, waves_on_grid(waves[1]))]


def _centred(features: Floats, shares: Floats) -> Floats:
    """Less their mean in each class, since the number of records there says nothing."""
    by_class = features.reshape(*shares.shape, -1)
    return (by_class - shares[:, None] @ by_class).reshape(features.shape)
