"""Groups of rows, by their labels in several columns or by the calendar."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ..angles import MONTHS, calendar_order, folded
from ._labels import labelled

CALENDAR = ("season", "month", "year", "hour")
# Named by their months, which are the same in both hemispheres.
_SEASONS = ("Dec-Feb", "Mar-May", "Jun-Aug", "Sep-Nov")
_IN_ORDER = {"season": _SEASONS, "month": MONTHS}


def calendar_labels(dates: NDArray[np.datetime64], period: str) -> NDArray[np.object_]:
    """The season, month, year or hour of each, or "" where it is not known."""
    stamps = pd.DatetimeIndex(dates)
    numbers = {"season": stamps.month % 12 // 3, "month": stamps.month - 1}
    codes, distinct = pd.factorize(
        numbers[period] if period in numbers else getattr(stamps, period)
    )
    names = [_IN_ORDER[period][n] if period in numbers else f"{n:02}" for n in map(int, distinct)]
    return np.array([*names, ""], dtype=object)[codes]


def groups_of(columns: Mapping[str, Any]) -> dict[tuple[str, ...], NDArray[np.intp]]:
    """The rows with each set of labels: in calendar order, or else as they first appear."""
    combined, found = np.zeros(1, dtype=np.int64), []
    for name, cells in columns.items():
        codes, labels = labelled(cells)
        is_calendar = folded(name).rpartition(":")[2] in CALENDAR
        ranks = np.argsort(calendar_order(labels)) if is_calendar else np.arange(len(labels))
        combined = np.unique(combined * len(labels) + ranks[codes], return_inverse=True)[1]
        found.append((codes, labels))
    members = np.split(np.argsort(combined, kind="stable"), np.cumsum(np.bincount(combined))[:-1])
    return {tuple(labels[codes[own[0]]] for codes, labels in found): own for own in members}
