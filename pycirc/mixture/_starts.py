"""Where EM starts: centres, and the first memberships that follow from them."""

from itertools import pairwise

import numpy as np

from .._math import TAU, Floats
from ..angles import Points, Sample
from ._stack import basis_of


def _dissimilarity(theta: Floats, centre: float | Floats) -> Floats:
    """1 − cos(θ − centre), without losing digits near the centre."""
    return 2 * np.sin((theta - centre) / 2) ** 2


def farthest_centres(theta: Floats, first: float, count: int) -> Floats:
    """movMF's "S" start: `first`, then again and again the value farthest from any centre.

    `theta` is sorted, in [0, 2π).
    """
    centres = [first]
    while len(centres) < count:
        # The farthest value lies beside the middle of a gap between centres.
        around = sorted(centre % TAU for centre in centres)
        middles = [(a + b) / 2 % TAU for a, b in pairwise([*around, around[0] + TAU])]
        after = theta.searchsorted(middles)
        beside = theta[np.concatenate([after - 1, after % theta.size])]
        nearest = _dissimilarity(beside, np.array(centres)[:, None]).min(axis=0)
        # On a grid two values can be equally far. Taking the first one past `first` makes the
        # choice turn with the data instead of following the last digit.
        tied = beside[nearest >= nearest.max() * (1 - 1e-12)]
        centres.append(float(tied[np.argmin((tied - first) % (2 * np.pi))]))
    return np.array(centres)


def random_centres(points: Points, count: int, rng: np.random.Generator) -> Floats:
    """Values drawn in turn, each likelier the farther it is from those drawn before."""
    centres: list[float] = []
    nearest = np.ones(points.theta.size)
    for draw in rng.random(count):
        chance = np.cumsum(points.weights * np.sqrt(nearest))
        centres.append(points.theta[np.searchsorted(chance, draw * chance[-1])])
        np.minimum(nearest, _dissimilarity(points.theta, centres[-1]), out=nearest)
    return np.array(centres)


def from_memberships(points: Points, memberships: Floats) -> Floats:
    """A start as EM takes it: each part's sufficient statistics, from its row of memberships."""
    return (memberships * points.weights) @ basis_of(points.theta).T


def around_centres(points: Points, centres: Floats) -> Floats:
    """A start whose memberships are proportional to 1/(1 − cos(θ − centre))."""
    closeness = 1 / (_dissimilarity(points.theta, centres[:, None]) + 1e-100)
    return from_memberships(points, closeness / closeness.sum(axis=0))


def s_starts(
    sample: Sample, points: Points, orders: list[int], centres: Floats | None = None
) -> list[Floats]:
    """movMF's "S" start for each order."""
    if centres is None:
        centres = farthest_centres(sample.points().theta, sample.mean, max(orders))
    return [around_centres(points, centres[:order]) for order in orders]


def random_starts(
    points: Points, origin: float, orders: list[int], rng: np.random.Generator
) -> list[Floats]:
    """A start for each order. Counting from `origin` makes them turn with the data."""
    turned = np.argsort((points.theta - origin) % TAU)
    drawn_from = Points(points.theta[turned], points.weights[turned])
    return [around_centres(points, random_centres(drawn_from, order, rng)) for order in orders]
