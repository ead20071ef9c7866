"""Which records to keep, so that a visit counts once."""

from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._instants import Instants


def visit_of_each_row(
    time: Instants, clusters: NDArray[np.intp] | None, ranks: Any, interval: Any, since: str
) -> NDArray[np.intp]:
    """For each row, the first of its visit. A row with no time is one, and `ranks` break ties."""
    if since not in ("kept", "any"):
        raise ValueError(f"since must be 'kept' or 'any', not {since!r}")
    # Without the slack, a gap of exactly the interval could round to either side of it.
    elapsed = time.elapsed()
    slack = 4 * np.spacing(np.nanmax(abs(elapsed), initial=0))
    length = length_of(interval, time) - slack
    # The change to summer time is no pause, but clocks are all there is if some have no zone.
    if time.utc_offset is not None and not np.isnan(time.utc_offset[~np.isnan(elapsed)]).any():
        elapsed = elapsed - time.utc_offset
    clusters = np.zeros(elapsed.size, dtype=np.intp) if clusters is None else clusters
    order = np.lexsort((*ranks, elapsed, clusters))
    elapsed = elapsed[order]
    kept = np.r_[True, ~(np.diff(elapsed) < length) | (np.diff(clusters[order]) != 0)]
    if since == "kept":
        last = 0.0
        for row, (moment, opens) in enumerate(zip(elapsed.tolist(), kept.tolist(), strict=True)):
            if opens or moment - last >= length:
                kept[row], last = True, moment
    firsts = np.empty_like(order)
    firsts[order] = order[kept][np.cumsum(kept) - 1]
    return firsts


def length_of(interval: Any, time: Instants) -> float:
    """The interval in the unit of `Instants.elapsed`."""
    if getattr(interval, "shape", ()) == (1,):
        interval = interval[0]  # R has vectors alone
    is_number = isinstance(interval, Real) and not isinstance(interval, np.timedelta64)
    if time.clock.dtype.kind == "f":
        if is_number and interval > 0:
            return float(interval)
        raise ValueError(
            f"the times are numbers, so thin by a positive one in their unit, not {interval!r}"
        )
    import pandas as pd

    try:
        # pandas would take a bare number for nanoseconds.
        bare = is_number or str(interval).replace(".", "").strip().isdigit()
        seconds = np.nan if bare else pd.Timedelta(interval).total_seconds()
    except (TypeError, ValueError):
        seconds = np.nan
    if not seconds > 0:
        raise ValueError(f"thin by a length of time such as '30min' or '1h', not {interval!r}")
    return seconds
