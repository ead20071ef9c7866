"""Angles that are the times themselves, as times of day or of the year are, and their visits."""

import numpy as np

from .._math import TAU, Floats, spaced
from ..angles import Sample, cluster_codes
from ._instrument import instrument_of
from ._visits import Visits, find_visits

_DAY, _YEAR = 86_400.0, 365.2425 * 86_400
# A day, a week and a year in seconds; then a day in the units that times given as numbers come in.
_CYCLES = (_DAY, 7 * _DAY, _YEAR, 1440.0, 24.0, 1.0)
# A table with counts is not laid out as more records than this.
_MOST_REPEATED = 10**7


def cycle_of(sample: Sample, elapsed: Floats) -> float:
    """The length of time in which the angles make one turn, if they follow the clock, or 0."""
    angles, scale = sample.angles, sample.scale
    rows = np.flatnonzero(np.isfinite(elapsed))
    rows = rows[spaced(rows.size, 512)]
    if not rows.size:
        return 0.0
    if np.asarray(angles.time).dtype.kind == "M" and (scale.is_clock or scale.units == "year"):
        return _DAY if scale.is_clock else _YEAR
    theta, cycles = scale.to_radians(angles.values[rows]), np.array([*_CYCLES, scale.period])
    lag = theta - TAU * (elapsed[rows] / cycles[:, None] % 1) * (1 + scale.axial)
    scatter = 1 - abs(np.exp(1j * lag).mean(axis=1))
    follows = scatter.min() <= 0.3 * (1 - abs(np.exp(1j * theta).mean()))
    return float(cycles[scatter.argmin()]) if follows else 0.0


def visits_of(sample: Sample, elapsed: Floats, cycle: float) -> Visits | None:
    angles, rows = sample.angles, np.flatnonzero(np.isfinite(elapsed))
    if angles.counts is not None:
        if not 0 < angles.counts[rows].sum() <= _MOST_REPEATED:
            return None
        rows = np.repeat(rows, angles.counts[rows])
    cameras = 0 * rows if angles.cluster is None else cluster_codes(angles.cluster)[rows]
    # Times that are given as numbers make their turn in a day.
    seconds = max(cycle, _YEAR if sample.scale.units == "year" else _DAY)
    tick = max(instrument_of(sample).step / TAU * seconds, 1)
    return find_visits(rows, elapsed[rows] * (seconds / cycle), cameras, seconds, tick)
