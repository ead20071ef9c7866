"""Turn columns of cells into angles, counts and weights, naming the line of any bad one."""

import re
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from .._base import TAU, Floats
from .._scale import Scale, Units
from .._spelling import Kind, SpellingError, parse_angles, read_cells, shown
from ..angles import _check_range
from ._choice import labelled, units_in_file
from ._names import TENS_OF_DEGREES
from ._table import Table

_NUMBERS = [Kind.MISSING, Kind.NUMBER, Kind.FOUR_DIGITS, Kind.DECIMAL_COMMA, Kind.DOUBTFUL_COMMA]


class Cells(NamedTuple):
    """The chosen rows of one column."""

    table: Table
    column: int
    values: Any
    place: Callable[[int], str]

    def error(self, row: int, message: str) -> ValueError:
        name = shown(self.table.names[self.column] or self.column + 1)
        return ValueError(f"{self.place(int(row))}, column {name}: {message}")


def angles_in(
    cells: Cells, units: Units | None, missing: list[Any], decimal: str | None
) -> tuple[Floats, Units | None, bool]:
    """Return the numbers, their units, and whether they are compass bearings."""
    name = cells.table.names[cells.column]
    stated = units_in_file(cells.table, cells.column)
    tens = stated == TENS_OF_DEGREES and units != 36
    if stated == TENS_OF_DEGREES:
        stated = "degrees" if tens else None
    # A column called "hour" may well have been converted since.
    firm = stated != "hours" or cells.column in cells.table.declared or "(" in name
    if stated and units and firm and Scale(stated).turn != Scale(units).turn:
        raise ValueError(
            f"the file gives {shown(name)} in {stated}, which contradicts units={units!r}; "
            "leave units= out"
        )
    try:
        numbers, found, compass = _parsed(cells, units or stated, missing, decimal)
    except SpellingError as error:
        raise cells.error(error.position, f"{error.value} {error.problem}") from None
    if tens and not compass:
        numbers *= 10
    # Radians wrap, so a code such as -9999 would pass although the user declared nothing.
    if units is None and found == "radians" and cells.column not in cells.table.declared:
        for row in np.flatnonzero(np.abs(numbers) > 2 * TAU)[:1]:
            raise cells.error(
                row,
                f"{numbers[row]:.10g} is more than two turns in radians; pass units='radians' to "
                f"wrap it or, if it is a code for no reading, missing=[{numbers[row]:.10g}]",
            )
    return numbers, found, compass


def _parsed(
    cells: Cells, units: Units | None, missing: list[Any], decimal: str | None
) -> tuple[Floats, Units | None, bool]:
    values = cells.values
    if not missing and isinstance(values, np.ndarray) and values.dtype == np.float64:
        return values, units, False
    return parse_angles(values, units, missing, decimal or _mark(cells.table))


def _mark(table: Table) -> str | None:
    return "," if table.decimal_comma else None


def check_range(cells: Cells, numbers: Floats, units: Units | None) -> None:
    """Repeat the check that `Angles` makes, to say where the value is."""
    if np.isnan(numbers).all():
        return
    for row in (np.nanargmax(numbers), np.nanargmin(numbers)):
        try:
            _check_range(numbers[row], Scale(units or "radians"), declared=units is not None)
        except ValueError as error:
            raise cells.error(int(row), str(error)) from None


def amounts_in(cells: Cells, noun: str, angles: Floats, decimal: str | None) -> Floats:
    """Read counts or weights. A row whose angle is missing needs none."""
    if cells.values.dtype.kind in "iuf":
        amounts = np.array(cells.values, dtype=np.float64)
    else:
        amounts = _typed_amounts(cells, noun, decimal)
    bad = ~(np.isfinite(amounts) & (amounts >= 0))
    if noun == "count":
        bad |= amounts != np.rint(amounts)
    amounts[bad] = np.nan
    for row in np.flatnonzero(bad & ~np.isnan(angles))[:1]:
        rule = "a whole number (for shares, pass weights=)" if noun == "count" else "a number"
        raise cells.error(row, f"{shown(cells.values[row])} is no {noun}; write {rule}, 0 or more")
    return amounts


def _typed_amounts(cells: Cells, noun: str, decimal: str | None) -> Floats:
    labels, texts = labelled(np.array([str(value) for value in cells.values], dtype=object))
    values, kinds = read_cells(texts)
    values[~np.isin(kinds, _NUMBERS)] = np.nan
    commas = kinds == Kind.DOUBTFUL_COMMA
    points = np.array([bool(re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", text)) for text in texts])
    if decimal is None:
        # Unlike angles, amounts do run into thousands. Only other decimals tell them apart.
        other_points = any("." in text for text in np.array(texts, dtype=object)[~points])
        doubtful = commas & (Kind.DECIMAL_COMMA not in kinds)
        doubtful |= points & (not other_points) & (cells.table.decimal_comma or noun == "count")
        for row in np.flatnonzero(doubtful[labels])[:1]:
            raise cells.error(
                row,
                f"{shown(cells.values[row])} may have decimals or thousands; say which mark is "
                "for decimals with decimal=',' or decimal='.'",
            )
    else:
        thousands = points if decimal == "," else commas
        values[thousands] = np.rint(1000 * values[thousands])
    return values[labels]
