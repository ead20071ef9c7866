"""Groups of rows that are independent of each other: clusters, or blocks of time."""

from copy import copy
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from .._math import TAU, Complexes, Floats, blocks, harmonics
from ._rows import cluster_codes
from ._sample import Sample

# More groups than this would measure the noise little better.
MOST_GROUPS = 64
# A day and a year in seconds; then a day in the units that times given as numbers come in.
_CYCLES = (86_400.0, 365.2425 * 86_400, 1440.0, 24.0, 1.0)


class Groups:
    """A sample's rows under labels from 0 up, with each group's share of the total weight."""

    def __init__(self, sample: Sample, labels: NDArray[np.intp], ragged: bool = False) -> None:
        totals = np.bincount(labels, sample._weights)
        if not totals.all():
            labels, totals = np.maximum(np.cumsum(totals > 0) - 1, 0)[labels], totals[totals > 0]
        self.sample, self.labels, self.shares = sample, labels, totals / totals.sum()
        self.size = sample.size
        # Whether the first group holds the ends of a record, which need not be whole days.
        self.ragged = ragged
        self._sums = np.empty((totals.size, 0), dtype=complex)

    def __len__(self) -> int:
        return self.shares.size

    def sums(self, count: int) -> Complexes:
        """Each group's part of ĉ_1 to ĉ_count, a row each."""
        if count > self._sums.shape[1]:
            # The waves asked for have faded long before the last, so coarse cells will do.
            cells = harmonics.power_of_two(max(4 * count, 256))
            values, weights = self.sample.angles.values, self.sample._weights
            mass = np.zeros(len(self) * cells)
            for part in blocks(values.size):
                cell = np.rint(values[part] * (cells / self.sample.scale.period)).astype(np.intp)
                cell = (cell & (cells - 1)) + cells * self.labels[part]
                np.add.at(mass, cell, 1.0 if weights is None else weights[part])
            waves = np.fft.rfft(mass.reshape(-1, cells) / mass.sum())
            self._sums = waves[:, 1 : cells // 4 + 1].conj()
        return self._sums[:, :count]

    def residuals(self, count: int) -> Complexes:
        """Σ w (exp(ipθ) − ĉ_p) over each group. Their squares add up to the variance of ĉ_p."""
        sums, shares = self.sums(count), self.shares[:, None]
        # A group pulls ĉ_p toward itself by its share, which the divisor makes up for.
        return (sums - shares * sums.sum(axis=0)) / np.sqrt(np.maximum(1 - shares, 1e-12))

    def paired(self) -> "Groups":
        """Half as many groups, each of two neighbours."""
        result, first = copy(self), np.arange(0, len(self), 2)
        result.labels = self.labels >> 1
        result.shares, result._sums = (np.add.reduceat(x, first) for x in (self.shares, self._sums))
        return result

    def comparable(self, count: int) -> "Groups":
        """The groups that would be alike if the rows were independent, with `count` waves."""
        if not self.ragged:
            return self
        result, rest = copy(self), self.shares[1:].sum()
        result.shares, result._sums = self.shares[1:] / rest, self.sums(count)[1:] / rest
        result.size = self.size * rest
        return result


def by_cluster(sample: Sample) -> Groups | None:
    """The clusters, in bundles if they are very many."""
    if sample.angles.cluster is None:
        return None
    codes = cluster_codes(sample.angles.cluster)
    count = codes.max() + 1
    return Groups(sample, codes if count <= MOST_GROUPS else codes * MOST_GROUPS // count)


def by_time(sample: Sample) -> Groups | None:
    """Blocks of time with about equally many rows. Rows with no time make one more."""
    if sample.angles._instants is None or sample.angles._independent:
        return None
    elapsed = sample.angles._instants.elapsed()
    ordered = np.sort(elapsed)
    ordered = ordered[: np.searchsorted(ordered, np.inf)]
    if ordered.size < 2:
        return None
    marks = np.linspace(0, ordered.size - 1, min(MOST_GROUPS, ordered.size)).astype(np.intp)
    if cycle := _cycle(sample, elapsed):
        # Part of a day holds only some times of day, and would differ from the rest by that alone.
        origin = ordered[0] - _lead(ordered, cycle)
        cuts = origin + cycle * np.floor((ordered[marks] - origin) / cycle)
    else:
        # Cutting at the longest pauses keeps visits whole.
        pauses = np.diff(ordered)
        spans = pairwise(marks)
        cuts = ordered[[start + 1 + pauses[start:end].argmax() for start, end in spans]]
    cuts = np.unique(cuts)
    labels = np.searchsorted(np.r_[cuts, np.inf], elapsed, side="right")
    if cycle:
        # The end of the last day makes up for what the first one lacks.
        labels[labels == cuts.size] = 1
    return Groups(sample, labels, ragged=cycle > 0)


def follows_the_clock(sample: Sample) -> bool:
    """Whether the angles are the times themselves, as times of day or of the year are."""
    instants = sample.angles._instants
    return instants is not None and _cycle(sample, instants.elapsed()) > 0


def _cycle(sample: Sample, elapsed: Floats) -> float:
    """The length of time in which the angles make one turn, if they follow the clock, or 0."""
    rows = slice(None, None, 1 + elapsed.size // 512)
    known = np.isfinite(elapsed[rows])
    moments, theta = (
        elapsed[rows][known],
        sample.scale.to_radians(sample.angles.values[rows][known]),
    )
    if not moments.size:
        return 0.0
    cycles = np.array([*_CYCLES, sample.scale.period])
    lag = theta - TAU * (moments / cycles[:, None] % 1) * (1 + sample.scale.axial)
    scatter = 1 - abs(np.exp(1j * lag).mean(axis=1))
    follows = scatter.min() <= 0.3 * (1 - abs(np.exp(1j * theta).mean()))
    return float(cycles[scatter.argmin()]) if follows else 0.0


def _lead(ordered: Floats, cycle: float) -> float:
    """How long before the first record the cycle's quietest moment was, where no visit is cut."""
    phases = np.sort((ordered[0] - ordered[:: 1 + ordered.size // 512]) % cycle)
    pauses = np.diff(phases, append=phases[0] + cycle)
    return float(phases[pauses.argmax()] + pauses.max() / 2)
