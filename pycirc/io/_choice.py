"""Choose the column of angles or speeds when the user named none."""

from collections.abc import Collection, Sequence
from enum import IntEnum
from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from .._warnings import PycircWarning, warn
from ..angles import BARE, Kind, Units, read_cells
from . import _names
from ._table import Request, Table, listed

_DIRECTIONS = [Kind.DEGREES, Kind.RADIANS, Kind.COMPASS]
_TIMES = [Kind.HOURS, Kind.CLOCK, Kind.TIMESTAMP]


# What a command knows that its angles are.
Expected: TypeAlias = Literal["times", "winds"] | None


class _Sign(IntEnum):
    """Why a column may hold the angles."""

    NONE = 0
    COUNTER = 1  # 1, 2, 3 and so on, which may be sectors
    NUMBERS = 2
    NAME = 3
    TIMES = 4
    DIRECTIONS = 5  # spelled so, or numbers under a direction's name


def units_in_file(table: Table, column: int) -> str | None:
    if column in table.declared:
        return table.declared[column].units
    return _names.units_in_cell(table.under(column)) or _names.units_in_name(table.names[column])


def angle_column(
    table: Table, taken: Collection[int], units: Units | None, request: Request, expected: Expected
) -> int:
    """Find the one column that can hold the angles; never pick among several."""
    if len(table.names) == 1 and not _is_index(table.names[0], table.samples[0]):
        return 0
    free = [column for column in range(len(table.names)) if column not in taken]
    circular = [column for column in free if column in table.declared]
    units = units or {"times": "hours", "winds": "degrees", None: None}[expected]
    signs = {column: _sign(table, column, units, request) for column in circular or free}
    best = max(signs.values(), default=_Sign.NONE)
    if best == _Sign.DIRECTIONS:
        outdone = _Sign.TIMES if expected == "winds" else _Sign.NUMBERS
    elif best >= _Sign.NAME and expected == "times":
        outdone = _Sign.NUMBERS
    else:
        outdone = _Sign.COUNTER if best == _Sign.TIMES else _Sign.NONE
    candidates = circular or [column for column in free if signs[column] > outdone]
    if len(candidates) == 1 and best != _Sign.COUNTER:
        return candidates[0]
    if len(candidates) > 1:
        # A long list is cut short, so the mere numbers come last.
        candidates.sort(key=lambda column: signs[column] <= _Sign.NUMBERS)
        names = [table.names[column] or column + 1 for column in candidates]
        raise ValueError(f"the angles could be in {listed(names)}; choose one with column=")
    raise ValueError(f"none of {listed(table.names)} is clearly the angles; choose with column=")


def speed_column(table: Table) -> int | None:
    """The one column that is named for a speed."""
    named = [name for name in table.names if _names.names_a_speed(name)]
    found = [name for name in named if not _names.names_a_note(name)]
    if len(found) > 1:
        warn(f"the speeds could be in {listed(found)}; choose one with speed=", PycircWarning)
    return table.names.index(found[0]) if len(found) == 1 else None


def _sign(table: Table, column: int, units: Units | None, request: Request) -> _Sign:
    name = table.names[column]
    values, kinds = read_cells(table.samples[column], request.missing)
    values, kinds = values[kinds != Kind.MISSING], kinds[kinds != Kind.MISSING]

    def mostly(wanted: Sequence[Kind]) -> bool:
        return 2 * np.isin(kinds, wanted).sum() >= max(len(kinds), 1)

    if units == "year" and mostly([Kind.DATE, Kind.TIMESTAMP]):
        return _Sign.TIMES
    stated = units_in_file(table, column)
    timely = mostly(_TIMES) or stated == "hours"
    pointing = mostly(_DIRECTIONS) or stated not in (None, "hours")
    clock = units in ("hours", 24, "days", "hh.mm")
    # Spreadsheets and databases write a bare date as its midnight.
    midnights = len(kinds) > 1 and mostly([Kind.TIMESTAMP]) and not values.any()
    dates = midnights or mostly([Kind.DATE])
    if dates or (mostly(_TIMES) and units in ("degrees", 360, "year")):
        return _Sign.NONE
    if mostly(_TIMES):
        return _Sign.TIMES
    seasons = units == "year" or not isinstance(units, str | None)
    other = _names.names_an_id(name) or _names.names_something_else(name, seasons)
    # Over "dy", DD is a day and no direction.
    other |= table.under(column) in ("yr", "mo", "dy", "mn")
    if other or (clock and mostly(_DIRECTIONS)):
        return _Sign.NONE
    if timely:
        return _Sign.TIMES
    readable = mostly(BARE + _DIRECTIONS)
    if pointing or (readable and _names.names_a_direction(name) and not (clock or seasons)):
        return _Sign.NUMBERS if _names.names_a_note(name) else _Sign.DIRECTIONS
    if _names.names_an_angle(name) or (readable and _names.names_a_tilt(name)):
        return _Sign.NAME
    if not readable:
        return _Sign.NONE
    return _Sign.COUNTER if _counts_rows(values) else _Sign.NUMBERS


def _counts_rows(values: NDArray[np.floating]) -> bool:
    return len(values) > 2 and values[0] in (0, 1) and bool((np.diff(values) == 1).all())


def _is_index(name: str, sample: list[str]) -> bool:
    named = _names.names_an_id(name) or _names.names_something_else(name, seasons=True)
    return named and _counts_rows(read_cells(sample)[0])
