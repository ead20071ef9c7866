"""Two samples in common classes, so that neither is known more finely than the other."""

import numpy as np
from numpy.typing import NDArray

from .._math import TAU, Floats, blocks
from ..angles import Sample, dependence_of, effective_sample, wrap

_MOST_CLASSES = 1024
# Values that differ by less, as after a change of units, are equal.
_TIE = 1e-9


class Classes:
    """Arcs that start at `edges`, each sample's `shares` in them, and those of both, `pooled`."""

    def __init__(self, a: Sample, b: Sample) -> None:
        self.samples = (a, b)
        self._steps = {each: _step(each) for each in self.samples}
        self.edges = self._common_edges()
        self.shares = [self.by_group(each, None)[0] for each in self.samples]
        sizes = [dependence_of(each).effective_n for each in self.samples]
        self.pooled: Floats = np.average(self.shares, axis=0, weights=sizes)

    def by_group(self, sample: Sample, labels: NDArray[np.intp] | None) -> Floats:
        """The sample's share in each class, with a row for each group that `labels` name."""
        return self._table(sample, sample._weights, labels)

    def squared_shares(self, sample: Sample) -> Floats:
        """Each class's share of the squared weights, and so of the sample's noise."""
        each, rows = sample.angles.weights, sample._weights
        if each is not None and rows is not None and sample.angles.size is None:
            rows = rows * (each / each.max())
        return self._table(sample, rows, None)[0]

    def _common_edges(self) -> Floats:
        """Classes start at each distinct value, or at the edges of the coarser grid."""
        points = zip(*(each.points() for each in self.samples), strict=True)
        theta, weights = map(np.concatenate, points)
        coarser = max(self.samples, key=self._steps.__getitem__)
        if step := self._steps[coarser]:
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

    def _table(
        self, sample: Sample, weights: Floats | None, labels: NDArray[np.intp] | None
    ) -> Floats:
        """A rounded value stands for a whole step, which an edge may cut in two."""
        edges, step, values = self.edges, self._steps[sample], sample.angles.values
        ends = np.r_[edges, edges[0] + TAU]
        table = np.zeros((1 if labels is None else labels.max() + 1) * edges.size)
        for part in blocks(values.size):
            start = wrap(sample.scale.to_radians(values[part]) - step / 2 - edges[0]) + edges[0]
            column = np.searchsorted(edges, start, side="right") - 1
            # The rounding takes back what the margin for ties alone pushed over an edge.
            within = np.minimum((ends[column + 1] - start) / step, 1).round(4) if step else 1.0
            row = 0 if labels is None else labels[part] * edges.size
            weight = 1.0 if weights is None else weights[part]
            np.add.at(table, row + column, weight * within)
            np.add.at(table, row + (column + 1) % edges.size, weight * (1 - within))
        return table.reshape(-1, edges.size) / table.sum()


def _step(sample: Sample) -> float:
    """The step of the sample's grid. One that was only assumed would cut equal values in two."""
    effective = effective_sample(sample, None)
    return 0.0 if effective.assumption else effective.step
