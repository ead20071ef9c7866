"""The search for mixtures with high evidence: fit some, then change the best in every small way."""

import numpy as np
from numpy.typing import NDArray

from .._math import TAU, Floats, inverse_a1
from ..angles import Points, condense, wrap
from ._average import Pool
from ._laplace import LOCATION, Ascent, Batch, Target, trimmed, weighted_parts
from ._merit import merit
from ._moves import Bumps, first_mixtures, neighbours
from ._shapes import MIRRORED, half_angle_basis

_LARGEST_POOL = 40
# Mixtures this far behind the best, in log evidence, are dropped, or not built upon.
_HOPELESS, _UNPROMISING = 16, 7
_FINALISTS = 14
# Equal-weight nodes across a class that integrate cubics exactly.
_ACROSS_CLASS = np.array([-1, 0, 1]) / np.sqrt(8)


def find_pool(
    points: Points, step: float, sharpest: float, *, rounds: int, beam: int, steps: int
) -> Pool:
    """Search for `rounds` rounds, each of which builds on `beam` mixtures and fits for `steps`.

    The weights of `points` count independent observations, rounded to a grid of this `step`.
    No part has a κ above `sharpest`.
    """
    # Measuring from the mean direction, and toward the side that the data lean to, makes the
    # whole search turn and flip with them.
    theta, weights = points
    resultant = weights @ np.exp(1j * theta) / weights.sum()
    origin = float(np.angle(resultant))
    flipped = weights @ np.sin(2 * (theta - origin)) < 0
    if flipped:
        points, resultant = Points(TAU - theta[::-1], weights[::-1]), resultant.conjugate()
    batch = _search(*_prepared(points, resultant, step, sharpest), rounds, beam, steps)
    if flipped:
        batch["parameters"][:, LOCATION] *= -1
        batch["shapes"] = MIRRORED[batch["shapes"]]
    return Pool(batch, origin)


def _search(nodes: Points, target: Target, rounds: int, beam: int, steps: int) -> Batch:
    bumps = Bumps(nodes, target)
    most_parts = int(min(max(np.log(nodes.weights.sum()) + 1.5, 2), 10, nodes.theta.size))
    batch = _fit_promising(first_mixtures(nodes, most_parts), target, -np.inf, steps)
    expanded = np.zeros(len(batch), dtype=bool)
    for remaining in range(rounds, -1, -1):
        value = merit(batch)
        rows = np.argsort(-value, kind="stable")[:_LARGEST_POOL]
        rows = rows[value[rows] > value.max() - _HOPELESS]
        batch, value = batch[rows], value[rows]
        density = _densities(batch, target)
        distance = _distances(density, target)
        same = _same_kind(batch) & (distance < 1.5)
        height = np.where(same, batch["loglik"] - batch["penalty"], -np.inf)
        kept = height.argmax(axis=1) == np.arange(rows.size)
        expanded = same @ expanded[rows]
        parents = _parents(value, kept & ~expanded, expanded, distance, beam if remaining else 0)
        if not parents:
            break
        expanded[parents] = True
        children = [neighbours(batch[[row]], bumps, density[row]) for row in parents]
        fitted = _fit_promising(np.concatenate(children), target, value[0], steps)
        batch = np.concatenate([batch[kept], fitted])
        expanded = np.r_[expanded[kept], np.zeros(len(fitted), dtype=bool)]
    return batch[kept]


def _prepared(
    points: Points, resultant: complex, step: float, sharpest: float
) -> tuple[Points, Target]:
    """A short quadrature rule for the data about their mean direction, and what fits need."""
    size, origin = points.weights.sum(), float(np.angle(resultant))
    theta, weights = condense(points, int(np.clip(12 * size**0.25, 50, 200)), origin)
    theta = wrap(theta - origin)
    nodes = Points(np.sort(theta), weights[np.argsort(theta)])
    across = _ACROSS_CLASS if step > TAU / 100 else np.zeros(1)
    basis = half_angle_basis((nodes.theta + step * across[:, None]).ravel(), np.float32)
    most = float(np.log(sharpest))
    typical = min(float(np.log(inverse_a1(abs(resultant)) + 7)), most)
    ceilings = np.full(theta.size, most)
    if theta.size < points.theta.size:
        # A node stands for many values, and a part narrow enough to see it alone would gain much.
        gaps = np.diff(nodes.theta, append=nodes.theta[0] + TAU)
        spacing = np.minimum(gaps, np.roll(gaps, 1))
        ceilings = np.minimum(most, np.log(6 / (spacing**2 * np.log1p(nodes.weights) + 1e-30)))
    return nodes, Target(basis, nodes.weights, typical, nodes.theta, ceilings)


def _fit_promising(batch: Batch, target: Target, best: float, steps: int) -> Batch:
    """Take one step with every mixture, and finish only those that might rival the best."""
    ascent = Ascent(batch, target)
    ascent.advance()
    hope = merit(ascent.scored(variances=False)) + 1.5 * ascent.promise()
    count = min(max(np.count_nonzero(hope > best - _UNPROMISING - 1), 1), _FINALISTS)
    ascent.keep(np.argsort(-hope, kind="stable")[:count])
    for _ in range(steps):
        ascent.advance()
    return ascent.scored(variances=True)


def _densities(batch: Batch, target: Target) -> Floats:
    total = weighted_parts(*trimmed(batch), target.basis).sum(axis=1)
    return total.reshape(len(batch), -1, target.weights.size).mean(axis=1)


def _distances(density: Floats, target: Target) -> Floats:
    """For each pair of mixtures, the sum over the data of their squared log ratio."""
    logs = np.log(density / density[0]) * np.sqrt(target.weights)
    gram = logs @ logs.T
    return np.maximum(gram.diagonal() + gram.diagonal()[:, None] - 2 * gram, 0)


def _same_kind(batch: Batch) -> NDArray[np.bool_]:
    kinds = np.column_stack([np.sort(batch["shapes"], axis=1), batch["tied"]])
    return (kinds == kinds[:, None]).all(axis=2)


def _parents(
    value: Floats,
    fresh: NDArray[np.bool_],
    expanded: NDArray[np.bool_],
    distance: Floats,
    beam: int,
) -> list[int]:
    """The best mixtures not yet built upon. Near copies of those that were have less to offer."""
    appeal = np.where(fresh, value, -np.inf)
    appeal -= 3 * np.exp(-distance[:, expanded] / 6).max(axis=1, initial=0)
    parents: list[int] = []
    while len(parents) < beam and appeal.max() > value.max() - _UNPROMISING:
        parents.append(int(appeal.argmax()))
        appeal -= 4 * np.exp(-distance[parents[-1]] / 6)
        appeal[parents[-1]] = -np.inf
    return parents
