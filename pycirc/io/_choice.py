"""Choose the column of angles when the user named none."""

from collections.abc import Collection, Sequence

import numpy as np
from numpy.typing import NDArray

from ..angles import BARE, Kind, Scale, Units, read_cells
from ._names import names_an_angle, names_an_id, names_something_else, units_in_name, units_spelled
from ._table import Request, Table, listed

_DIRECTIONS = [Kind.DEGREES, Kind.RADIANS, Kind.COMPASS]
_TIMES = [Kind.HOURS, Kind.CLOCK, Kind.TIMESTAMP]


def units_in_file(table: Table, column: int) -> str | None:
    if column in table.declared:
        return table.declared[column].units
    return units_spelled(table.under(column)) or units_in_name(table.names[column])


def angle_column(
    table: Table, taken: Collection[int], units: Units | None, request: Request
) -> int:
    """Find the one column that can hold the angles; never pick among several."""
    if len(table.names) == 1 and not _is_index(table.names[0], table.samples[0]):
        return 0
    free = [column for column in range(len(table.names)) if column not in taken]
    circular = [column for column in free if column in table.declared]
    found = {column: _evidence(table, column, units, request) for column in circular or free}
    candidates = circular or [column for column in free if found[column]]
    if any(found[column] == "spelled" for column in candidates):
        candidates = [column for column in candidates if found[column] != "counter"]
    if len(candidates) == 1 and found[candidates[0]] != "counter":
        return candidates[0]
    if len(candidates) > 1:
        names = [table.names[column] or column + 1 for column in candidates]
        raise ValueError(f"the angles could be in {listed(names)}; choose one with column=")
    raise ValueError(f"none of {listed(table.names)} is clearly the angles; choose with column=")


def _evidence(table: Table, column: int, units: Units | None, request: Request) -> str | None:
    """Why a column may hold angles: "spelled", "named", "numbers", a mere "counter", or None."""
    name = table.names[column]
    values, kinds = read_cells(table.samples[column], request.missing)
    values, kinds = values[kinds != Kind.MISSING], kinds[kinds != Kind.MISSING]

    def mostly(wanted: Sequence[Kind]) -> bool:
        return 2 * np.isin(kinds, wanted).sum() >= max(len(kinds), 1)

    turn = None if units is None else Scale(units).turn
    if mostly([Kind.DATE]) or (turn, True) in ((360, mostly(_TIMES)), (24, mostly(_DIRECTIONS))):
        return None
    if mostly(_TIMES):
        return "spelled"
    seasons = turn is not None and not isinstance(units, str)
    if names_an_id(name) or names_something_else(name, seasons):
        return None
    if mostly(_DIRECTIONS) or units_in_file(table, column):
        return "spelled"
    if names_an_angle(name):
        return "named"
    if not mostly(BARE + _DIRECTIONS):
        return None
    return "counter" if _counts_rows(values) else "numbers"


def _counts_rows(values: NDArray[np.floating]) -> bool:
    return len(values) > 2 and values[0] in (0, 1) and bool((np.diff(values) == 1).all())


def _is_index(name: str, sample: list[str]) -> bool:
    named = names_an_id(name) or names_something_else(name, seasons=True)
    return named and _counts_rows(read_cells(sample)[0])
