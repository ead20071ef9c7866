"""Choose the column of angles and the rows that the user asked for."""

from collections.abc import Collection, Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from .._scale import Scale, Units
from .._spelling import Kind, folded, read_cells, shown
from .._warnings import PycircWarning, warn
from ._names import (
    names_an_angle,
    names_an_id,
    names_something_else,
    units_in_name,
    units_spelled,
)
from ._table import Request, Table, listed

_BARE = [Kind.NUMBER, Kind.FOUR_DIGITS, Kind.DECIMAL_COMMA, Kind.DOUBTFUL_COMMA]
_DIRECTIONS = [Kind.DEGREES, Kind.RADIANS, Kind.COMPASS]
_TIMES = [Kind.HOURS, Kind.CLOCK, Kind.TIMESTAMP]


def units_in_file(table: Table, column: int) -> str | None:
    if column in table.declared:
        return table.declared[column].units
    below = table.unit_row[column] if column < len(table.unit_row) else ""
    return units_spelled(below) or units_in_name(table.names[column])


def angle_column(
    table: Table, taken: Collection[int], units: Units | None, request: Request
) -> int:
    """Find the one column that can hold the angles; never pick among several."""
    if len(table.names) == 1:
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
    if not mostly(_BARE + _DIRECTIONS):
        return None
    counts_rows = len(values) > 2 and values[0] in (0, 1) and (np.diff(values) == 1).all()
    return "counter" if counts_rows else "numbers"


def labelled(cells: NDArray[np.object_]) -> tuple[NDArray[np.intp], list[str]]:
    """Return the distinct texts without outer spaces, and which of them each row holds."""
    labels, texts = pd.factorize(cells)
    merged, distinct = pd.factorize(np.array([text.strip() for text in texts], dtype=object))
    return merged[labels], list(distinct)


def wanted_values(given: Any) -> list[str]:
    several = np.iterable(given) and not isinstance(given, str)
    return [
        "" if value is None else str(value).strip() for value in (given if several else [given])
    ]


def rows_where(cells: NDArray[np.object_], name: str, wanted: list[str]) -> NDArray[np.bool_]:
    labels, texts = labelled(cells)
    numbers, plain = _numbers(texts), np.array([folded(text) for text in texts], dtype=object)
    kept, similar = np.zeros(len(texts), dtype=bool), np.zeros(len(texts), dtype=bool)
    absent = []
    for value, number in zip(wanted, _numbers(wanted), strict=True):
        exact = (np.array(texts, dtype=object) == value) | (numbers == number)
        loose = plain == folded(value)
        # Case may matter, as between genotypes, so it is overlooked only if nothing else fits.
        kept |= exact if exact.any() else loose
        similar |= loose
        if not (exact | loose).any():
            absent.append(value)
    if not kept.any():
        raise ValueError(
            f"no row has {listed(wanted)} in {shown(name)}; give where= one of {listed(texts)}"
        )
    if absent:
        warn(f"no row has {listed(absent)} in {shown(name)}", PycircWarning)
    if others := [texts[place] for place in np.flatnonzero(similar & ~kept)]:
        warn(
            f"left out the rows with {listed(others)} in {shown(name)}; to keep them, add that "
            "spelling to where=",
            PycircWarning,
        )
    return kept[labels]


def _numbers(texts: list[str]) -> NDArray[np.float64]:
    values, kinds = read_cells(texts)
    # Past 2⁵³, different tag numbers would be the same float.
    return np.where(np.isin(kinds, _BARE) & (np.abs(values) < 2**53), values, np.nan)
