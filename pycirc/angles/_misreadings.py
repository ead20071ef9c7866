"""Columns that pass every check, but very likely mean something else than was declared.

No message quotes the data, so that the groups of one table give one warning between them.
"""

import numpy as np
from numpy.typing import NDArray

from .._math import Floats
from .._warnings import PycircWarning, UnitsWarning, warn

# With no fraction of .6 or more among this many, decimal hours have a chance under 2%.
_TELLING_FRACTIONS = 8
# Degrees from one compass point to the next, the coarsest step in which winds are recorded.
_WIDEST_STEP = 45
_LONGEST_TABLE = 10_000


def warn_of_day_fractions(values: Floats, least: float, most: float) -> None:
    """For bare numbers. Even an animal that keeps to daylight spreads over a third of the day."""
    if values.size >= 5 and least >= 0 and most <= 1 and most - least > 0.3:
        warn(
            "all values lie between 0 and 1, and were taken as radians; pass units='days' if they "
            "are fractions of a day, and else units='radians'",
            UnitsWarning,
        )


def warn_of_hours_dot_minutes(values: Floats) -> None:
    """For numbers declared as hours."""
    if values.size < _TELLING_FRACTIONS or not all(map(_could_be_minutes, (values[:100], values))):
        return
    hours, minutes = np.divmod(np.unique(np.rint(100 * values)), 100)
    # Decimal hours that are rounded to halves or quarters also stay short of .6.
    telling = minutes % 25 != 0
    if telling.sum() >= _TELLING_FRACTIONS and np.unique(hours[telling]).size >= 3:
        warn(
            "no fraction of an hour reaches .60, so 8.45 may mean 08:45, but was taken as 08:27; "
            "if the decimals are minutes, pass units='hh.mm'",
            UnitsWarning,
        )


def warn_of_calms(degrees: Floats, repeats: NDArray[np.int64] | None, most: float) -> None:
    """Weather services write north as 360, and keep 0 for no wind."""
    if most != 360:
        return

    def rows_at(value: float) -> float:
        found = degrees == value
        return float(found.sum() if repeats is None else repeats @ found)

    if not (zeros := rows_at(0)):
        return
    inner = degrees[(degrees > 0) & (degrees < 360)]
    sides = inner.min(initial=180), inner.max(initial=180)
    beside = max(map(rows_at, [360, *(x for x in sides if min(x, 360 - x) <= _WIDEST_STEP)]))
    if zeros - beside > max(beside / 2, 1.5 * np.sqrt(zeros + beside)):
        warn(
            "0 is far commoner than its neighbours, and 360 occurs too, so 0 probably stands for "
            "calm; pass speed= to count calms apart, or missing=[0] to drop them",
            PycircWarning,
        )


def ends_counted_once(values: Floats, amounts: Floats, period: float) -> Floats:
    """The amounts of a table that lists one class at both ends, such as −90° and 90° of axes.

    Two halves of a class add up to what its neighbours suggest. One listed twice makes double.
    """
    order = np.argsort(values[: _LONGEST_TABLE + 1])
    steps = np.diff(values[order])
    is_table = 6 < values.size <= _LONGEST_TABLE and steps.min() > 0.9 * steps.max()
    if not is_table or abs(steps.sum() - period) > 0.1 * steps.min():
        return amounts
    ends, beside, beyond = (amounts[order[[place, ~place]]].sum() for place in range(3))
    ratio = ends / max((4 * beside - beyond) / 6, beside / 4, 1e-300)
    result = amounts.copy()
    # Counts are of records, which are never halved.
    halved = ratio > 1.5 and amounts.dtype.kind == "f"
    if halved:
        result[order[[0, -1]]] /= 2
    if ratio > 1.25 and not (halved and ratio > 1.75):
        warn(
            f"the table's two ends are one angle, and were {'averaged' if halved else 'added'}; "
            "list that class once to say how much it holds",
            PycircWarning,
        )
    return result


def _could_be_minutes(values: Floats) -> bool:
    minutes = 100 * (values % 1)
    return bool(((minutes < 59.5) & (abs(minutes - np.rint(minutes)) < 1e-3)).all())
