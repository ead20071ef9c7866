"""EM for many von Mises mixtures at once, with all their parts stacked in one array."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._math import MAX_CONCENTRATION, TAU, Floats, inverse_a1, log_peak
from ..angles import Points, Sample, condense

# movMF's rule: stop when the log-likelihood, against the uniform's, changes by this share.
RELATIVE_TOLERANCE = 2.0**-26


class Fit(NamedTuple):
    """One mixture in radians, and how EM came to it."""

    weights: Floats
    means: Floats
    concentrations: Floats
    loglik: float = np.nan
    steps: int = 0
    converged: bool = False


def em_points(sample: Sample, bins: int = 384) -> Points:
    """The sample as EM sums over it: itself, or past 2·`bins` values a quadrature rule for it."""
    return condense(sample.points(), bins, sample.mean)


def basis_of(theta: Floats) -> Floats:
    """Rows of 1, cos θ and sin θ. A part's log-density is linear in them."""
    return np.array([np.ones(theta.size), np.cos(theta), np.sin(theta)])


def statistics(points: Points, memberships: Floats) -> Floats:
    """What an M step needs of each part (a row of memberships): Σw, Σw cos θ and Σw sin θ."""
    return (memberships * points.weights) @ basis_of(points.theta).T


def run_em(
    points: Points,
    starts: Sequence[Floats],
    *,
    max_steps: int = 100,
    tolerance: float = RELATIVE_TOLERANCE,
    slack: float = 0.0,
    sharpest: float = MAX_CONCENTRATION,
    common: bool = False,
    own_weights: Floats | None = None,
    leap: bool = False,
) -> list[Fit]:
    """Alternate M and E steps from each start's `statistics`, until each settles.

    A mixture settles when its log-likelihood gains less than `slack`, or less than `tolerance`
    of its lead over the uniform. No concentration exceeds `sharpest`. With `common`, the parts
    of a mixture share one. `own_weights` gives each start its own row of weights for the points,
    with the same total. With `leap`, most steps are skipped by extrapolation.
    """
    running = np.arange(len(starts))
    orders = np.array([len(start) for start in starts])
    stack = _Stack(points, orders, own_weights, sharpest, common)
    sums = np.concatenate(starts)
    previous = np.full(len(starts), np.nan)
    stride, uniform, least = 3 if leap else 1, stack.size * np.log(TAU), max(slack, tolerance**2)
    fits: dict[int, Fit] = {}
    for step in range(1, max_steps + 1, stride):
        expected, loglik, kappa = stack.step(sums)
        change, lead, previous = abs(loglik - previous), previous + uniform, loglik
        settled = change < np.maximum(tolerance * abs(lead), least)
        finished = settled if step + stride <= max_steps else np.ones_like(settled)
        if np.count_nonzero(finished):
            weights, means = sums[:, 0] / stack.size + 1e-300, np.arctan2(sums[:, 2], sums[:, 1])
            for row in np.flatnonzero(finished):
                own = stack.owner == row
                parts = weights[own], means[own] % TAU, kappa[own]
                fits[running[row]] = Fit(*parts, loglik[row], step, bool(settled[row]))
            if finished.all():
                break
            going = ~finished[stack.owner]
            sums, expected = sums[going], expected[going]
            running, previous = running[~finished], previous[~finished]
            own_weights = None if own_weights is None else own_weights[~finished]
            stack = _Stack(points, orders[running], own_weights, sharpest, common)
        # Long leaps often overshoot, so they take turns with short ones.
        sums = stack.leap(sums, expected, 5.0 ** (1 + step % 4)) if leap else expected
    return [fits[index] for index in range(len(starts))]


def expected_statistics(points: Points, fit: Fit) -> tuple[Floats, float]:
    """One E step: the `statistics` that carry on from this mixture, and its log-likelihood."""
    kappa = fit.concentrations
    coefficients = basis_of(fit.means).T * kappa[:, None]
    coefficients[:, 0] = np.log(fit.weights + 1e-300) + log_peak(kappa) - kappa
    sums, loglik = _Stack(points, np.array([kappa.size])).expect(coefficients)
    return sums, float(loglik[0])


class _Stack:
    """Mixtures of these `orders`, with a row for each of their parts."""

    def __init__(
        self,
        points: Points,
        orders: NDArray[np.intp],
        own_weights: Floats | None = None,
        sharpest: float = MAX_CONCENTRATION,
        common: bool = False,
    ) -> None:
        self.basis, self.size = basis_of(points.theta), float(points.weights.sum())
        self.weights = points.weights if own_weights is None else own_weights
        self.sharpest, self.common = sharpest, common
        # The mixture of each part, and the matrix that adds up the parts of each mixture.
        self.owner = np.repeat(np.arange(orders.size), orders)
        self.members = (self.owner == np.arange(orders.size)[:, None]) * 1.0

    def step(self, sums: Floats) -> tuple[Floats, Floats, Floats]:
        """An M step and an E step: the next statistics, the log-likelihoods, and each κ."""
        # The floor keeps a part that has lost all its members defined, with no weight.
        mass = sums[:, 0] + 1e-300
        length = np.hypot(sums[:, 1], sums[:, 2]) + 1e-310
        resultant = (
            (self.members @ length)[self.owner] / self.size if self.common else length / mass
        )
        kappa = inverse_a1(resultant, self.sharpest)
        coefficients = sums * (kappa / np.maximum(length, 1e-290))[:, None]
        coefficients[:, 0] = np.log(mass / self.size) + log_peak(kappa) - kappa
        return *self.expect(coefficients), kappa

    def expect(self, coefficients: Floats) -> tuple[Floats, Floats]:
        """The E step: each part's statistics, and each mixture's log-likelihood."""
        shares = coefficients.dot(self.basis)
        np.exp(shares, out=shares)
        density = self.members.dot(shares)
        if density.min() > 1e-200:
            log_density = np.log(density)
        else:
            # Some point is far from every part, so take out the largest term first.
            logs = coefficients @ self.basis
            top = np.maximum.reduceat(logs, self.members.argmax(axis=1))
            shares = np.exp(logs - top[self.owner])
            density = self.members @ shares
            log_density = np.log(density) + top
        shares *= (self.weights / density).take(self.owner, axis=0)
        return shares.dot(self.basis.T), np.vecdot(log_density, self.weights)

    def leap(self, first: Floats, second: Floats, longest: float) -> Floats:
        """Extrapolate from successive steps, where that does not lower the likelihood (SQUAREM)."""
        third, loglik, _ = self.step(second)
        move, bend = second - first, third - 2 * second + first
        moved, bent = (self.members @ np.vecdot(each, each) for each in (move, bend))
        steps = np.clip(np.sqrt(moved / (bent + 1e-200)), 1, longest)[self.owner, None]
        guess = first + steps * (2 * move + steps * bend)
        impossible = self.members @ (np.hypot(guess[:, 1], guess[:, 2]) >= guess[:, 0]) > 0
        onward, reached, _ = self.step(np.where(impossible[self.owner, None], third, guess))
        return np.where((reached >= loglik)[self.owner, None], onward, third)
