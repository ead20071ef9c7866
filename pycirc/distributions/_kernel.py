"""Sums of von Mises kernels over a sample: by moments where that is accurate, else directly."""

from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from .._math import CHUNK, TAU, Complexes, Floats, bessel, harmonics
from ..angles import Points, Sample
from ._density import Density

# A series is right to about 1e-15 of its largest possible value. Below this share of that
# value, too few digits are left.
SERIES_FLOOR = 1e-6


class KernelSum(Density):
    """The kernel estimate at a given concentration."""

    concentration: float
    _sample: Sample

    def __init__(self, sample: Sample, concentration: float) -> None:
        self._set(_sample=sample, _scale=sample.scale, concentration=concentration)

    @property
    def _order(self) -> int:
        return bessel.order(self.concentration)

    def _moments(self, count: int) -> Complexes:
        needed = min(count, self._order)
        moments = bessel.ratios(self.concentration, needed) * self._sample.moments(needed)
        return harmonics.resized(moments, count)

    def _logpdf(self, theta: Floats) -> Floats:
        moments = self._moments(self._order)
        density = harmonics.density_at(moments, theta)
        tails = density < SERIES_FLOOR * (0.5 + abs(moments).sum()) / np.pi
        result = np.log(density, out=density, where=~tails)
        if tails.any():
            sums = log_kernel_sum(
                self._sample.points(self._order), theta[tails], self.concentration
            )
            result[tails] = sums + bessel.log_peak(self.concentration) - np.log(self._sample.size)
        return result

    def _draw(self, n: int, rng: np.random.Generator) -> Floats:
        return self._sample.draw(n, rng) + rng.vonmises(0.0, self.concentration, n)


def log_kernel_sum(
    points: Points,
    theta: Floats,
    concentration: float | Floats,
    skip: NDArray[np.intp] | None = None,
) -> Floats:
    """log Σ w exp(ν(cos(θ − point) − 1)), to full relative accuracy however small it is.

    Only the points near enough to matter are summed. `skip` gives for each θ the index of a
    point, at θ itself, to leave out.
    """
    size = points.theta.size
    nu = np.broadcast_to(concentration, theta.shape)
    around = np.concatenate([points.theta - TAU, points.theta, points.theta + TAU])
    if skip is None:
        after = np.searchsorted(around, theta)
        before = after - 1
    else:
        before, after = skip + size - 1, skip + size + 1
    nearest = np.sin(np.minimum(theta - around[before], around[after] - theta) / 2) ** 2
    # Farther out, all the points together add less than 1e-16 of the nearest one's term.
    margin = 37 + np.log(points.weights.sum() / points.weights.min())
    reach = 2 * np.arcsin(np.sqrt(np.minimum(nearest + margin / (2 * nu + 1e-300), 1))) + 1e-9
    first = np.searchsorted(around, theta - reach)
    lengths = np.minimum(np.searchsorted(around, theta + reach) - first, size)

    ends = np.cumsum(lengths)
    shift = ends - lengths - first
    cuts = np.r_[0, np.flatnonzero(np.diff(ends // CHUNK)) + 1, theta.size]
    sums = np.empty(theta.size)
    for low, high in pairwise(cuts):
        starts = ends[low:high] - lengths[low:high]
        row = np.repeat(np.arange(low, high), lengths[low:high])
        index = (np.arange(starts[0], ends[high - 1]) - shift[row]) % size
        fall = np.sin((points.theta[index] - theta[row]) / 2) ** 2 - nearest[row]
        if skip is not None:
            fall[index == skip[row]] = np.inf
        terms = points.weights[index] * np.exp(-2 * (nu[row] + 1e-300) * fall)
        sums[low:high] = np.add.reduceat(terms, starts - starts[0])
    return np.log(sums) - 2 * nu * nearest
