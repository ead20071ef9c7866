"""How much noisier a sample's moments are than those of independent records.

Each visit, site or block of hours adds its own sum of waves to ĉ_p. How those sums scatter is the
variance v_p of ĉ_p, which for n independent records would be (1 − |c_p|²)/n.
"""

from typing import NamedTuple

import numpy as np
from scipy.special import chdtrc, ndtr, stdtrit

from .._math import Floats, bessel, harmonics, inverse_a1
from ._clumps import clumping, copies
from ._groups import Groups, by_cluster, by_time, follows_the_clock
from ._rounding import table_step
from ._sample import Sample

# Independent records pass for dependent ones by chance about this often, in each test.
_FALSE_ALARMS = 0.003
_FEWEST_BLOCKS = 8
# Groups are measured on a grid, whose size this bounds.
_SHARPEST_PILOT = 1e5


class Dependence(NamedTuple):
    """What `dependence_of` found."""

    # "time" or "cluster"; in the angles alone, "clumps" or "copies" of every row; "table" for
    # shares whose size is unknown. None if the records are independent.
    source: str | None
    # How many independent records would give a density estimate that is as precise.
    effective_n: float
    # The groups that were found independent of each other. Clumps have none.
    groups: Groups | None = None

    def size_for(self, weights: Floats) -> float:
        """The number of independent records with the same Σ weights_p·v_p, for p = 1, 2, ...

        Series and sites add more noise to long waves than to short ones.
        """
        return self.effective_n if self.groups is None else _size(self.groups, weights)

    @property
    def reported_n(self) -> float:
        """`effective_n` as users see it: NaN for a table of unknown size."""
        return float("nan") if self.source == "table" else self.effective_n

    def check_size(self, what: str) -> None:
        """Refuse a statement of uncertainty about a table whose size is unknown."""
        if self.source == "table":
            raise ValueError(
                f"{what} depends on how many observations stand behind these shares; "
                "pass that number as size=, or the counts themselves as counts="
            )

    @property
    def degrees(self) -> float:
        """The degrees of freedom of a variance that `Groups.residuals` give."""
        return np.inf if self.groups is None else max(_even_count(self.groups) - 1, 1.0)

    def widened(self, critical: float) -> float:
        """A critical value in standard errors, allowing that a few groups measured those.

        A variance that is pooled round the circle has at least a cosine's and a sine's degrees.
        """
        if self.groups is None:
            return critical
        return float(-stdtrit(2 * self.degrees, ndtr(-critical)))


def dependence_of(sample: Sample) -> Dependence:
    if "dependence" not in sample.findings:
        sample.findings["dependence"] = _measure(sample)
    return sample.findings["dependence"]


def _measure(sample: Sample) -> Dependence:
    found = [Dependence(None, sample.size)]
    angles = sample.angles
    if not sample.has_spread or angles.size is not None:
        return found[0]
    if angles.time is None and angles.cluster is None and table_step(sample):
        return Dependence("table", sample.size)
    clusters, times = by_cluster(sample), by_time(sample)
    if clusters is not None and len(clusters) > 1:
        found.append(_from_groups("cluster", clusters))
    if times is not None and len(times) > 1:
        times = _long_enough(times)
        if _scatters_beyond_chance(times):
            found.append(_from_groups("time", times))
    most = max(len(groups or ()) for groups in (clusters, times))
    if most < _FEWEST_BLOCKS and not angles._independent:
        found += _from_angles(sample)
    return min(found, key=lambda each: each.effective_n)


def pilot_kernel(sample: Sample, size: float, sharpening: float = 1.0) -> Floats:
    """The A_p of a rule of thumb. They only say which waves matter."""
    nu = min(sharpening * (2 + inverse_a1(sample.resultant)) * size**0.4, _SHARPEST_PILOT)
    return bessel.ratios(nu, int(3 * np.sqrt(nu)) + 2)


def _from_angles(sample: Sample) -> list[Dependence]:
    inflation = clumping(sample, timed=follows_the_clock(sample))
    # Where the count is certain, only clumps well beyond it are more than noise.
    if (exact := copies(sample)) > 1 and inflation < 2 * exact:
        return [Dependence("copies", sample.size / exact)]
    return [Dependence("clumps", max(sample.size / inflation, 1.0))] if inflation > 1 else []


def _from_groups(source: str, groups: Groups) -> Dependence:
    size = groups.sample.size
    for _ in range(2):
        size = _size(groups, pilot_kernel(groups.sample, size) ** 2)
    return Dependence(source, size, groups)


def _size(groups: Groups, weights: Floats) -> float:
    noise = harmonics.power(groups.residuals(weights.size)).sum(axis=0) @ weights
    each = (1 - harmonics.power(groups.sums(weights.size).sum(axis=0))) @ weights
    # The 1 makes up for the noise in |ĉ_p|² itself.
    return float(min(1 + each / (noise + 1e-300), groups.size))


def _even_count(groups: Groups) -> float:
    """The number of equal groups that are worth as much as these."""
    return float(1 / (groups.shares @ groups.shares))


def _places(groups: Groups, weights: Floats) -> float:
    """In about how many independent places round the circle these weights measure the noise."""
    crowding = 1 + 2 * weights @ harmonics.power(groups.sums(weights.size).sum(axis=0))
    return float(max(2 * weights.sum() ** 2 / (weights @ weights) / crowding, 1))


def _long_enough(blocks: Groups) -> Groups:
    """Join neighbours until they no longer resemble each other, and then once more."""
    kernel = pilot_kernel(blocks.sample, blocks.sample.size, 1 / 8)
    while len(blocks) >= 2 * _FEWEST_BLOCKS - 1:
        waves = blocks.residuals(kernel.size) * kernel
        likeness = np.vdot(waves[1:], waves[:-1]).real / (np.vdot(waves, waves).real + 1e-300)
        chance = 1 / np.sqrt(len(blocks) * _places(blocks, kernel**2))
        blocks = blocks.paired()
        if likeness < chance:
            break
    return blocks


def _scatters_beyond_chance(blocks: Groups) -> bool:
    """A test of the long waves, for series, and one of the short waves, for bursts."""
    for sharpening in (4, 1 / 8):
        weights = pilot_kernel(blocks.sample, blocks.size, sharpening) ** 2
        groups = blocks.comparable(weights.size)
        if len(groups) < 2:
            return False
        size, count = groups.size, _even_count(groups)
        # A row's scatter about the mean is the same under any grouping, so only pairs vary.
        degrees = _places(groups, weights) * (count - 1) / max(1 - count / size, 0.1)
        inflation = (size - 1) / max(_size(groups, weights) - 1, 1e-9)
        if chdtrc(degrees, degrees * inflation) < _FALSE_ALARMS:
            return True
    return False
