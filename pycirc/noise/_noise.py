"""`Noise`: how far a sample's moments may lie from those of the density behind it.

Each record adds noise in proportion to its weight times that of its visit. To that, clusters and
stretches of time add what they scatter beyond it, as far as the data show that they do.
"""

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.special import ndtr, stdtrit

from .._math import TAU, Complexes, Floats, bessel, blocks, harmonics, inverse_a1
from ..angles import Angles, Sample, cluster_codes
from ._clock import cycle_of, visits_of
from ._clumps import clumping, copies
from ._groups import Groups, by_cluster, by_time, places
from ._instrument import instrument_of
from ._rounding import table_step
from ._visits import Visits

# The excess scatter of groups, in its standard errors, at which it begins to count. Two more, and
# it counts in full. Users name clusters because those differ, while timestamps come unasked.
_BEGINS_TO_COUNT = {"cluster": -1.0, "time": 2.0}
# From this many degrees of freedom on, groups measure the noise without help from the angles.
_AMPLE_DEGREES = 7
# Groups are measured on a grid, whose size this bounds.
_SHARPEST_PILOT = 1e5


class Layer(NamedTuple):
    """Groups that scatter more than their visits explain, and their share of the noise."""

    source: str
    groups: Groups
    share: float


def noise_of(sample: Sample) -> "Noise":
    if "noise" not in sample.findings:
        sample.findings["noise"] = Noise(sample)
    return sample.findings["noise"]


class Noise:
    """It answers four questions: `worth`, `variance`, `resample` and `spread`.

    `clusters` numbers the rows' clusters among so many, where another sample shares them.
    """

    def __init__(
        self, sample: Sample, clusters: tuple[NDArray[np.intp], int] | None = None
    ) -> None:
        self.sample, self._clusters = sample, clusters
        labelled = sample.angles.time is not None or sample.angles.cluster is not None
        # Whether the rows are shares of a number of observations that is not known.
        self.is_table = not labelled and sample.angles.size is None and table_step(sample) > 0
        self._is_measured = not self.is_table and sample.angles.size is None

    def worth(self, weights: Floats) -> float:
        """The number of independent records with the same Σ weights_p·Var ĉ_p, for p = 1, 2, ...

        Series and sites add more noise to long waves than to short ones.
        """
        added = (each.share * max(self._excess(each.groups, weights), 0) for each in self.layers)
        return max(self.size / (1 + sum(added)), 1.0)

    def variance(self, terms: Complexes, points: int = 1) -> Floats:
        """The variance of the curve with the moments `terms`·ĉ_p, at `points` equal steps from 0.

        At 0, that curve is a constant and the sum of waves Re Σ terms_p·ĉ_p/π.
        """
        count = terms.size

        def waves(moments: Complexes, points: int) -> Floats:
            return harmonics.on_grid(terms * moments, points) - 1 / TAU

        # The square of a sum of waves is one too, and its mean is a sum over the moments.
        cells = harmonics.power_of_two(4 * count + 2)
        squares = np.fft.ifft(waves(np.ones(count, dtype=complex), cells) ** 2)[: 2 * count + 1]
        noisy = self.by_noise.moments(2 * count)
        mean_square = squares[0].real + TAU * harmonics.on_grid(squares[1:] * noisy, points) - 1
        curve = waves(self.sample.moments(count), points)
        own = np.maximum(mean_square - 2 * curve * waves(noisy[:count], points) + curve**2, 0)
        variance = own = own / max(self.size - 1, 1)
        for _, groups, share in self.layers:
            between = (waves(groups.waves(count), points) ** 2).sum(axis=0)
            variance = variance + share * np.maximum(between - own, 0)
        return variance

    def resample(self, shares: Floats, count: int, rng: np.random.Generator) -> Iterator[Floats]:
        """Blocks of the errors that a sample like this might make of these `shares`, a row each.

        They are the shares of equal cells, of which the first is about 0.
        """
        chances, n = np.maximum(shares, 0) / np.maximum(shares, 0).sum(), round(self.size)
        tables = [np.sqrt(share) * groups.on_cells(shares.size) for _, groups, share in self.layers]
        for part in blocks(count, shares.size):
            rows = len(range(count)[part])
            errors = (rng.multinomial(n, chances, rows) - n * chances) * np.sqrt(self.unshared / n)
            errors += sum(wild(table, rows, rng) for table in tables)
            # Pooled round the circle, a variance has at least a cosine's and a sine's degrees.
            yield errors * student(2 * self.degrees, rows, rng)

    def spread(
        self,
        edges: Floats,
        labels: NDArray[np.intp] | None = None,
        weights: Floats | None = None,
        *,
        resolution: float | None = None,
    ) -> Floats:
        """The share of the rows in each arc from `edges`, with a row for each of `labels`.

        A rounded value stands for its whole class. `weights` replace the rows' own.
        """
        angles, instrument = self.sample.angles, instrument_of(self.sample, resolution)
        weights = angles._row_weights() if weights is None else weights
        theta = self.sample.scale.to_radians(angles.values)
        return instrument.spread(theta, weights / weights.sum(), edges, labels)

    @cached_property
    def effective_n(self) -> float:
        """How many independent records would give a density estimate that is as precise."""
        size = self.size
        for _ in range(2 * bool(self.layers)):
            size = self.worth(pilot_kernel(self.sample, size) ** 2)
        return size

    @property
    def reported_n(self) -> float:
        """`effective_n` as users see it: NaN for a table of unknown size."""
        return float("nan") if self.is_table else self.effective_n

    @property
    def source(self) -> str | None:
        """The main cause of dependence: "time", "cluster", "clumps" or "copies". None if slight."""
        if self.effective_n > 0.9 * self.sample.size:
            return None
        if self.size / self.effective_n > self.sample.size / self.size:
            return self.layers[0].source
        return "time" if self.visits else "copies" if copies(self.sample) > 1 else "clumps"

    @property
    def degrees(self) -> float:
        """The degrees of freedom of a `variance`, by Satterthwaite's rule."""
        unsure = sum(each.share**2 / each.groups.degrees for each in self.layers)
        # A few long visits make most of the noise, so they too measure it poorly.
        unsure += (self.unshared * self.size * (1 - self.size / self.sample.size)) ** 2 / self.size
        return max(1 / unsure, 1.0) if unsure > 1e-6 else np.inf

    def widened(self, critical: float) -> float:
        """A critical value in standard errors, allowing that a few groups measured those."""
        return float(-stdtrit(self.degrees, ndtr(-critical)))

    def check_size(self, what: str) -> None:
        """Refuse a statement of uncertainty about a table whose size is unknown."""
        if self.is_table:
            raise ValueError(
                f"{what} depends on how many observations stand behind these shares; "
                "pass that number as size=, or the counts themselves as counts="
            )

    def blocks(self) -> NDArray[np.intp] | None:
        """A label for each row, in blocks that are about independent, if any are known."""
        groups = self._groups.get(self.source or "")
        if groups is None or self.source == "cluster":
            return groups and groups.labels
        return groups.labels * int(groups.degrees + 1) // groups.contrasts.shape[1]

    def by_visit(self) -> "Noise":
        """That of the same records, weighted so that a long visit counts no more than a short."""
        if self.visits is None:
            return self
        angles = self.sample.angles
        weights = self._each / self.visits.totals(np.ones(len(angles)))
        result = Noise(Sample(angles._changed(weights=weights)))
        result.visits = self.visits
        return result

    @cached_property
    def visits(self) -> Visits | None:
        return visits_of(self.sample, *self._times) if self._times[1] else None

    @cached_property
    def squares(self) -> Floats | None:
        """What one record of each row adds to the noise; None if all add the same."""
        if self.visits is not None and self.visits.links.any():
            return self._each * self.visits.totals(self._each)
        return (
            self._each**2 if self._is_measured and self.sample.angles.weights is not None else None
        )

    @cached_property
    def by_noise(self) -> Sample:
        """The rows weighted by their `squares`, which is where the noise comes from."""
        if self.squares is None:
            return self.sample
        angles = self.sample.angles
        theta = self.sample.scale.to_radians(angles.values)
        weighted = Angles(theta, "radians", weights=self.squares, counts=angles.counts, time=False)
        return Sample(weighted)

    @cached_property
    def size(self) -> float:
        """What the records are worth before any groups are allowed for."""
        sample, angles = self.sample, self.sample.angles
        if self.visits is not None and self.squares is not None:
            counts = np.ones(len(angles)) if angles.counts is None else angles.counts
            return max(float((counts @ self._each) ** 2 / (counts @ self.squares)), 1.0)
        degrees = max((groups.degrees for groups in self._groups.values()), default=0)
        unsure = min(2 - 2 * degrees / _AMPLE_DEGREES, 1)
        if self.visits or angles._independent or unsure <= 0 or not self._can_scatter:
            return sample.size
        inflation, exact = clumping(sample), copies(sample)
        # Where the count is certain, only clumps well beyond it are more than noise.
        inflation = exact if inflation < 2 * exact and exact > 1 else inflation
        return max(sample.size / (1 + unsure * (inflation - 1)), 1.0)

    @cached_property
    def layers(self) -> list[Layer]:
        """The strongest first. Clusters and time may show one cause, so they share its noise."""
        found = []
        for source, groups in self._groups.items():
            excess = self._excess(groups, self._pilot)
            degrees = groups.degrees * places(self.sample, self._pilot)
            # The cube root of χ² is nearly normal (Wilson and Hilferty 1931).
            deviations = ((1 + excess) ** (1 / 3) - 1) * np.sqrt(4.5 * degrees)
            credit = np.clip((deviations - _BEGINS_TO_COUNT[source]) / 2, 0, 1) * min(
                degrees / 2, 1
            )
            if credit > 0:
                found.append((credit * (1 + excess), credit, source, groups))
        total = sum(strength for strength, *_ in found)
        return [
            Layer(source, groups, float(credit * strength / total))
            for strength, credit, source, groups in sorted(found, key=lambda each: -each[0])
        ]

    @property
    def unshared(self) -> float:
        """The factor on one record's variance that gives the noise which no layer stands for."""
        return max(1 - sum(each.share for each in self.layers), 0) / self.size

    def _excess(self, groups: Groups, weights: Floats) -> float:
        """By what share the groups' Σ weights_p·Var ĉ_p exceeds that of their visits."""
        seen, noisy = (each.moments(weights.size) for each in (self.sample, self.by_noise))
        each = (1 - 2 * (seen.conj() * noisy).real + harmonics.power(seen)) @ weights
        between = harmonics.power(groups.waves(weights.size)).sum(axis=0) @ weights
        return float(between * (self.size - 1) / each - 1)

    @cached_property
    def _groups(self) -> dict[str, Groups]:
        sample, (elapsed, cycle), found = self.sample, self._times, {}
        if self._can_scatter and sample.angles.cluster is not None:
            codes, count = self._clusters or (cluster_codes(sample.angles.cluster), 0)
            found["cluster"] = by_cluster(sample, codes, count or int(codes.max()) + 1)
        if self._can_scatter and (groups := by_time(sample, elapsed, cycle, self._pilot)):
            found["time"] = groups
        return {source: groups for source, groups in found.items() if groups.degrees > 1e-6}

    @cached_property
    def _times(self) -> tuple[Floats, float]:
        """When each record was made, and the cycle in which angles that follow the clock turn."""
        angles = self.sample.angles
        if angles._instants is None or angles._independent or not self._is_measured:
            return np.empty(0), 0.0
        elapsed = angles._timestamps().elapsed()
        return elapsed, cycle_of(self.sample, elapsed)

    @property
    def _can_scatter(self) -> bool:
        return self._is_measured and self.sample.has_spread

    @cached_property
    def _each(self) -> Floats:
        weights = self.sample.angles.weights
        return np.ones(len(self.sample.angles)) if weights is None else weights / weights.max()

    @cached_property
    def _pilot(self) -> Floats:
        """The long waves, in which sites and series differ most."""
        return pilot_kernel(self.sample, self.sample.size, 1 / 4) ** 2


def pilot_kernel(sample: Sample, size: float, factor: float = 1.0) -> Floats:
    """The A_p of a rule of thumb, at `factor` times its ν. They only say which waves matter."""
    nu = min(factor * (2 + inverse_a1(sample.resultant)) * size**0.4, _SHARPEST_PILOT)
    return bessel.ratios(nu, int(3 * np.sqrt(nu)) + 2)


def wild(contrasts: Floats, count: int, rng: np.random.Generator) -> Floats:
    """Sums of the contrasts with random signs (Cameron, Gelbach and Miller 2008), a row each."""
    return rng.choice([-1.0, 1.0], (count, len(contrasts))) @ contrasts


def student(degrees: float, count: int, rng: np.random.Generator) -> Floats | float:
    """A factor for each resample, which allows that its variance was itself only estimated."""
    if np.isinf(degrees):
        return 1.0
    return np.sqrt(degrees / rng.chisquare(degrees, (count, 1)))
