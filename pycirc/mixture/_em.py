"""EM for many von Mises mixtures at once, with all their parts stacked in one array."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._base import TAU, Floats
from .._bessel import MAX_CONCENTRATION, inverse_a1, log_peak
from .._sample import Points, Sample, condense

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


def em_points(sample: Sample) -> Points:
    """The sample as EM sums over it: itself, or past 768 values a quadrature rule for it."""
    return condense(sample.points(), 384, sample.mean)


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
) -> list[Fit]:
    """Alternate M and E steps from each start's `statistics`, until each settles.

    A mixture settles when its log-likelihood gains less than `slack`, or less than `tolerance`
    of its lead over the uniform. No concentration exceeds `sharpest`. With `common`, the parts
    of a mixture share one. `own_weights` gives each start its own row of weights for the points,
    with the same total.
    """
    basis = basis_of(points.theta)
    size = points.weights.sum()
    running = np.arange(len(starts))
    orders = np.array([len(start) for start in starts])
    sums = np.concatenate(starts)
    owner, members = _ownership(orders)
    previous = np.full(len(starts), np.nan)
    fits: dict[int, Fit] = {}
    for step in range(1, max_steps + 1):
        # The floor keeps a part that has lost all its members defined, with no weight.
        mass = sums[:, 0] + 1e-300
        length = np.hypot(sums[:, 1], sums[:, 2]) + 1e-310
        resultant = (members @ length)[owner] / size if common else length / mass
        kappa = np.minimum(inverse_a1(resultant), sharpest)
        coefficients = sums * (kappa / np.maximum(length, 1e-290))[:, None]
        coefficients[:, 0] = np.log(mass / size) + log_peak(kappa) - kappa

        weights = points.weights if own_weights is None else own_weights[running]
        expected, loglik = _expect(coefficients, owner, members, basis, weights)

        lead = loglik + size * np.log(TAU)
        settled = abs(lead - previous) < np.maximum(tolerance * (abs(previous) + tolerance), slack)
        previous, finished = lead, settled | (step == max_steps)
        if finished.any():
            means = np.arctan2(sums[:, 2], sums[:, 1]) % TAU
            for row in np.flatnonzero(finished):
                own = owner == row
                fits[running[row]] = Fit(
                    mass[own] / size, means[own], kappa[own], loglik[row], step, bool(settled[row])
                )
            if finished.all():
                break
            expected = expected[~finished[owner]]
            running, previous = running[~finished], previous[~finished]
            owner, members = _ownership(orders[running])
        sums = expected
    return [fits[index] for index in range(len(starts))]


def expected_statistics(points: Points, fit: Fit) -> tuple[Floats, float]:
    """One E step: the `statistics` that carry on from this mixture, and its log-likelihood."""
    kappa = fit.concentrations
    coefficients = basis_of(fit.means).T * kappa[:, None]
    coefficients[:, 0] = np.log(fit.weights + 1e-300) + log_peak(kappa) - kappa
    owner, members = _ownership(np.array([kappa.size]))
    sums, loglik = _expect(coefficients, owner, members, basis_of(points.theta), points.weights)
    return sums, float(loglik[0])


def _ownership(orders: NDArray[np.intp]) -> tuple[NDArray[np.intp], Floats]:
    """The mixture of each stacked part, and the matrix that adds up the parts of each mixture."""
    owner = np.repeat(np.arange(orders.size), orders)
    return owner, (owner == np.arange(orders.size)[:, None]) * 1.0


def _expect(
    coefficients: Floats, owner: NDArray[np.intp], members: Floats, basis: Floats, weights: Floats
) -> tuple[Floats, Floats]:
    """The E step: each part's statistics, and each mixture's log-likelihood."""
    shares = coefficients @ basis
    np.exp(shares, out=shares)
    density = members @ shares
    if density.min() > 1e-200:
        log_density = np.log(density)
    else:
        # Some point is far from every part, so take out the largest term before exponentiating.
        logs = coefficients @ basis
        top = np.maximum.reduceat(logs, members.argmax(axis=1))
        shares = np.exp(logs - top[owner])
        density = members @ shares
        log_density = np.log(density) + top
    shares *= (weights / density)[owner]
    return shares @ basis.T, np.vecdot(log_density, weights)
