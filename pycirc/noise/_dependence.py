"""`Dependence`: what a sample's times, clusters and clumps say of its noise.

Each record adds noise in proportion to its weight times that of its visit. To that, clusters and
stretches of time add what they scatter beyond it, as far as the data show that they do.
"""

from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._math import Floats, bessel, harmonics, inverse_a1
from ..angles import Angles, Sample, cluster_codes
from ._clock import cycle_of, visits_of
from ._clumps import clumping, copies
from ._groups import Gauge, Groups, by_cluster, by_time, places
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


class Dependence:
    """Each part is measured when it is first needed.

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

    @cached_property
    def visits(self) -> Visits | None:
        return visits_of(self.sample, *self._times) if self._times[1] else None

    @cached_property
    def squares(self) -> Floats | None:
        """What one record of each row adds to the noise; None if all add the same."""
        if self.visits is not None and self.visits.links.any():
            return self._each * self.visits.totals(self._each)
        is_weighted = self._is_measured and self.sample.angles.weights is not None
        return self._each**2 if is_weighted else None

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
        if self._times[1] or angles._independent or not self._can_scatter:
            return sample.size
        degrees = max((groups.degrees for groups in self._groups.values()), default=0)
        if (unsure := min(2 - 2 * degrees / _AMPLE_DEGREES, 1)) <= 0:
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
            excess, degrees = self._gauged_excess(groups), self._gauged_degrees(groups)
            # The cube root of χ² is nearly normal (Wilson and Hilferty 1931).
            deviations = ((1 + excess) ** (1 / 3) - 1) * np.sqrt(4.5 * degrees)
            credit = np.clip((deviations - _BEGINS_TO_COUNT[source]) / 2, 0, 1)
            # Where one group holds nearly all the records, the others measure nothing.
            credit *= min(degrees / 2, 1)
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

    @cached_property
    def _gauge(self) -> Gauge:
        def powers(groups: Groups) -> Floats:
            return harmonics.power(groups.waves(self._pilot.size)) @ self._pilot

        return Gauge(powers, places(self.sample, self._pilot))

    def _gauged_degrees(self, groups: Groups) -> float:
        return groups.degrees * self._gauge.places

    def _gauged_excess(self, groups: Groups) -> float:
        return self._excess(groups, self._pilot)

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
        visits = self.size if cycle else sample.size
        if self._can_scatter and (groups := by_time(sample, elapsed, cycle, visits, self._gauge)):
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
