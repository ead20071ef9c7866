"""Two samples in common classes, so that neither is known more finely than the other."""

import numpy as np
from numpy.typing import NDArray

from .._math import TAU, Floats, blocks
from ..angles import Sample, effective_sample, wrap

_MOST_CLASSES = 1024
# Values that differ by less, as after a change of units, are equal.
_TIE = 1e-9


def common_edges(a: Sample, b: Sample) -> Floats:
    """Where each class starts: at each distinct value, or at the edges of the coarser grid."""
    theta, weights = (np.concatenate(pair) for pair in zip(a.points(), b.points(), strict=True))
    coarser = max(a, b, key=rounding_step)
    if step := rounding_step(coarser):
        own, shares = coarser.points()
        origin = np.angle(np.exp(1j * own * (TAU / step)) @ shares) * (step / TAU) - step / 2
        # A value that was rounded more finely can reach into the next class.
        lower = origin + step * np.floor((theta - origin) / step)
        theta, weights = np.r_[lower - step, lower, lower + step], np.tile(weights, 3)
    theta = wrap(theta - _TIE)
    order = np.argsort(theta)
    theta, below = theta[order], np.cumsum(weights[order])
    first = np.flatnonzero(np.diff(theta, prepend=-1.0) > _TIE / 2)
    if first.size > _MOST_CLASSES:
        bundle = below[first] * _MOST_CLASSES // below[-1]
        first = first[np.diff(bundle, prepend=-1.0) > 0]
    return theta[first]


def rounding_step(sample: Sample) -> float:
    return effective_sample(sample, None).step


def class_shares(sample: Sample, edges: Floats, labels: NDArray[np.intp] | None) -> Floats:
    """The sample's share in each class, with a row for each group that `labels` name.

    A rounded value stands for a whole step, which an edge may cut in two.
    """
    step, values, weights = rounding_step(sample), sample.angles.values, sample._weights
    ends = np.r_[edges, edges[0] + TAU]
    table = np.zeros((1 if labels is None else labels.max() + 1) * edges.size)
    for part in blocks(values.size):
        start = wrap(sample.scale.to_radians(values[part]) - step / 2)
        column = np.searchsorted(edges, start, side="right") - 1
        within = np.minimum((ends[column + 1] - start) / step, 1) if step else 1.0
        row = 0 if labels is None else labels[part] * edges.size
        weight = 1.0 if weights is None else weights[part]
        np.add.at(table, row + column % edges.size, weight * within)
        np.add.at(table, row + (column + 1) % edges.size, weight * (1 - within))
    return table.reshape(-1, edges.size) / table.sum()
