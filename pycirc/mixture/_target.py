"""`Target`: what `fit_mixture` fits to in place of a real record, and how it scores the fits."""

from copy import copy

import numpy as np
from numpy.typing import NDArray
from scipy.special import i0e, ive

from .._math import MAX_CONCENTRATION, TAU, Floats
from ..angles import Points, Sample
from ..noise import effective_sample, noise_of, sharpest_on_grid
from ._condensed import em_points
from ._flaws import chance_gain, flaw, needles, unreplicated
from ._orders import Candidate, criteria, score
from ._run import Fit, log_likelihood

# Without times, the rows in one of this many cells pass for one visit.
_CELLS = 256


class Target:
    """The effective sample of the data that were `given`, as EM sums over it.

    Its weights add up to the number of independent records, its combs are spread out, and it lacks
    the `piles`, which are shares of the data.
    """

    def __init__(self, given: Sample, resolution: float | None) -> None:
        self.given, self.effective = given, effective_sample(given, resolution)
        self.sample, self.piles = self.effective.sample, self.effective.piles
        step, piled = self.effective.step, self.piles.weights.sum()
        self.given_points = em_points(given)
        # Among exact values, a part on a pile is as narrow as their usual gap.
        gap = float(np.median(np.diff(self.given_points.theta))) if piled else 0.0
        self.sharpest = sharpest_on_grid(step or gap)
        if piled and (resolution == 0 or piled * given.size < chance_gain(given.size)):
            self.sample = _with_piles(self.sample, self.piles)
            self.piles = Points(np.empty(0), np.empty(0))
        self.points = self.given_points if self.sample is given else em_points(self.sample)
        self.groups = _group_shares(given, self.points.theta)

    def without(self, strays: NDArray[np.bool_]) -> "Target":
        """The target that the rest of its points make."""
        rest = copy(self)
        rest.points = Points(*(column[~strays] for column in self.points))
        rest.sample = Sample.of(rest.points)
        rest.groups = None if self.groups is None else self.groups[:, ~strays]
        return rest

    def spurious_parts(self, fit: Fit, points: Points | None = None) -> NDArray[np.bool_]:
        """The parts that say nothing of the density, for a fit to these or the target's points."""
        found = needles(fit, points or self.points) | (fit.concentrations >= MAX_CONCENTRATION)
        if self.groups is not None:
            found |= unreplicated(fit, self.points.theta, self.groups)
        found[-1] &= not fit.background
        return found

    def objection(self, fit: Fit) -> str:
        """Why a fit should not be chosen over others, or nothing."""
        if (reason := flaw(fit, self.sample)) or not self.spurious_parts(fit).any():
            return reason
        if self.groups is None:
            return "a part is a needle on a few values"
        return "a part rests on one visit, site or spell"

    def cost(self, fit: Fit, criterion: str) -> float:
        """The AIC or BIC of a fit to the target."""
        n = self.sample.size
        loglik = fit.loglik - n * self._gain_from_grid(fit) + n * np.log(self.given.scale.stretch)
        return criteria(fit, loglik, n)[criterion]

    def score(self, fit: Fit, reason: str = "") -> Candidate:
        """A row with the likelihood of the data as given, and the criteria of the target."""
        aic, bic = self.cost(fit, "aic"), self.cost(fit, "bic")
        if self.sample is not self.given:
            fit = fit._replace(loglik=log_likelihood(self.given_points, fit))
        return score(fit, self.given, reason)._replace(aic=aic, bic=bic)

    def _gain_from_grid(self, fit: Fit) -> float:
        """What each record gains because the mixture is higher on the m grid points than between.

        Without this, the likelihood is that of the classes, which no ripple can raise.
        """
        if not self.effective.step:
            return 0.0
        m, kappa = round(TAU / self.effective.step), fit.concentrations
        ripple = fit.weights * ive(m, kappa) / i0e(kappa) @ np.exp(1j * m * fit.means)
        grid = self.points.weights @ np.exp(1j * m * self.points.theta) / self.sample.size
        return float(np.log1p(2 * (ripple * grid.conjugate()).real))


def _with_piles(sample: Sample, piles: Points) -> Sample:
    size = sample.size / (1 - piles.weights.sum())
    theta, weights = sample.points()
    return Sample.of(Points(np.r_[theta, piles.theta], np.r_[weights, size * piles.weights]))


def _group_shares(sample: Sample, theta: Floats) -> Floats | None:
    """For dependent records, a row for each group with its share of them nearest to each angle."""
    noise = noise_of(sample)
    if noise.source in (None, "copies"):
        return None
    rows = sample.scale.to_radians(sample.angles.values) % TAU
    labels = noise.blocks()
    if labels is None:
        labels = ((rows - sample.mean) % TAU * (_CELLS / TAU)).astype(np.intp)
    nearest = np.searchsorted((theta[1:] + theta[:-1]) / 2, rows)
    table = np.bincount(
        labels * theta.size + nearest, sample._weights, (labels.max() + 1) * theta.size
    )
    return table.reshape(-1, theta.size) / table.sum()
