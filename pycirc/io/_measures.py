"""Turn columns of cells into angles, counts and weights, naming the line of any bad one."""

import re
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._math import TAU, Floats
from ..angles import (
    BARE,
    TENS_OF_DEGREES,
    Angles,
    Kind,
    Sample,
    Scale,
    SpellingError,
    Units,
    check_in_range,
    earth_degrees,
    folded,
    parse_angles,
    read_cells,
    shown,
    warn_of_converted_hours,
)
from ..noise import grid_step, step_in_units
from ._labels import rows_where
from ._table import Table, as_texts, distinct_texts

_CALMS = ("calm", "clm", "штиль", "静穏")


class Cells(NamedTuple):
    """The chosen rows of one column."""

    table: Table
    column: int
    values: Any
    place: Callable[[int], str]

    @property
    def name(self) -> str:
        return shown(self.table.names[self.column] or self.column + 1)

    def error(self, row: int, message: str) -> ValueError:
        return ValueError(f"{self.place(int(row))}, column {self.name}: {message}")


def chosen_cells(
    table: Table, measures: list[int], labels: list[int], filters: Mapping[int, list[str]]
) -> tuple[dict[int, Cells], dict[int, Cells]]:
    """The measures and the labels, by column, in the rows that pass the filters."""
    measures, labels = list(dict.fromkeys(measures)), list(dict.fromkeys([*labels, *filters]))
    columns, unfiltered = table.read(measures, labels)
    tested = dict(zip(labels, columns[len(measures) :], strict=True))
    tests = [rows_where(tested[at], table.names[at], wanted) for at, wanted in filters.items()]
    kept = np.flatnonzero(np.all(tests, axis=0)) if tests else None
    if kept is not None and not kept.size:
        raise ValueError("no row meets all the conditions together; loosen where=")
    place = unfiltered if kept is None else lambda row: unfiltered(int(kept[row]))
    cells = [
        Cells(table, at, own if kept is None else own[kept], place)
        for at, own in zip([*measures, *labels], columns, strict=True)
    ]
    by_column = [
        {each.column: each for each in part}
        for part in (cells[: len(measures)], cells[len(measures) :])
    ]
    return by_column[0], by_column[1]


def angles_in(
    cells: Cells, stated: str | None, units: Units | None, missing: list[Any], decimal: str | None
) -> tuple[Floats, Units | None, bool]:
    """Return the numbers, their units, and whether they are compass bearings.

    `stated` are the units that the file names, and `units` the user's.
    """
    name = cells.table.names[cells.column]
    tens = TENS_OF_DEGREES in (stated, units) and units != 36
    if tens:
        stated, units = "degrees", None if units == TENS_OF_DEGREES else units
    elif stated == TENS_OF_DEGREES:
        stated = None
    is_declared = cells.column in cells.table.declared
    # A column called "hour" may well have been converted since.
    firm = stated != "hours" or is_declared or "(" in name
    if stated and units and firm and Scale(stated).turn != Scale(units).turn:
        raise ValueError(
            f"the file gives {shown(name)} in {stated}, which contradicts units={units!r}; "
            "leave units= out"
        )
    try:
        numbers, found, compass = _parsed(cells, units or stated, missing, decimal)
    except SpellingError as error:
        message = f"{error.value} {error.problem}"
        if name.isdigit() and error.position < 50:
            message += "; if the line holds names, give header= its number"
        raise cells.error(error.position, message) from None
    if missing:
        _check_grouped_codes(cells, numbers, missing)
    kinds = read_cells(cells.table.samples[cells.column])[1]
    if not (firm or units) and np.isin(kinds, [Kind.MISSING, *BARE]).all():
        warn_of_converted_hours(numbers, cells.name)
    # Radians wrap, so a code such as -9999 would pass although the user declared nothing.
    if units is None and found == "radians" and not is_declared:
        for row in np.flatnonzero(np.abs(numbers) > 2 * TAU)[:1]:
            raise cells.error(
                row,
                f"{numbers[row]:.10g} is more than two turns in radians; pass units='radians' to "
                f"wrap it or, if it is a code for no reading, missing=[{numbers[row]:.10g}]",
            )
    return numbers * 10 if tens and not compass else numbers, found, compass


def _parsed(
    cells: Cells, units: Units | None, missing: list[Any], decimal: str | None
) -> tuple[Floats, Units | None, bool]:
    values = cells.values
    plain = isinstance(values, np.ndarray) and values.dtype == np.float64
    if plain and not missing and units != "hh.mm":
        return values, units, False
    return parse_angles(
        values, units, missing, decimal or ("," if cells.table.decimal_comma else None)
    )


def _check_grouped_codes(cells: Cells, numbers: Floats, missing: list[Any]) -> None:
    """A spreadsheet may write the code -9999 as -9.999, which stands out among whole numbers."""
    codes = read_cells([str(code) for code in missing])[0]
    suspects = np.isin(numbers, codes[np.abs(codes) >= 1000] / 1000)
    if suspects.any() and not (np.modf(numbers[~suspects])[0] ** 2 > 0).any():
        for row in np.flatnonzero(suspects & (np.modf(numbers)[0] != 0))[:1]:
            raise cells.error(
                row,
                f"{numbers[row]:g} looks like a code with a point for thousands; "
                "add it to missing=",
            )


def check_range(cells: Cells, numbers: Floats, units: Units | None) -> None:
    """Repeat the check that `Angles` makes, to say where the value is."""
    if np.isnan(numbers).all():
        return
    for row in (np.nanargmax(numbers), np.nanargmin(numbers)):
        try:
            check_in_range(numbers[row], Scale(units or "radians"), declared=units is not None)
        except ValueError as error:
            raise cells.error(int(row), str(error)) from None


def coordinates_in(cells: Cells, missing: list[Any]) -> Floats:
    """Read latitudes or longitudes, in degrees."""
    degrees, codes = earth_degrees(cells.values), [str(code) for code in missing]
    check_read(cells, np.where(np.isin(as_texts(cells.values), codes), 0, degrees), "number")
    return np.where(np.isin(degrees, read_cells(codes)[0]), np.nan, degrees)


def check_read(cells: Cells, numbers: Floats, noun: str) -> None:
    gaps = np.flatnonzero(np.isnan(numbers))
    for row in gaps[read_cells(as_texts(cells.values[gaps]))[1] != Kind.MISSING][:1]:
        raise cells.error(row, f"{shown(cells.values[row])} is no {noun}; mend or empty it")


def class_width(cells: Cells, numbers: Floats, units: Units | None) -> float:
    """The step of the grid that a whole column lies on."""
    known = numbers[~np.isnan(numbers)]
    sample = Sample(Angles(known, Scale(units or "radians").turn))
    width = step_in_units(grid_step(sample), sample)
    if width is None and (known % 1).any():
        raise ValueError(f"the values of {cells.name} lie on no grid; leave floored= out")
    return width or 1.0


def amounts_in(
    cells: Cells, noun: str, angles: Floats, missing: list[Any], decimal: str | None
) -> Floats:
    """Read counts, weights or speeds, with NaN for a gap. A row with no angle needs none."""
    if cells.values.dtype.kind in "iuf":
        amounts: Floats = np.array(cells.values, dtype=np.float64)
        gaps = np.isnan(amounts)
    else:
        amounts, gaps = _typed_amounts(cells, noun, missing, decimal)
    # A code for the angles, such as 0 or 999, is a likely count or weight, but no likely speed.
    codes = read_cells([str(code) for code in missing])[0]
    gaps |= np.isin(amounts, codes[codes != 0] if noun == "speed" else codes[codes < 0])
    bad = gaps | ~(np.isfinite(amounts) & (amounts >= 0))
    if noun == "count":
        # An empty cell may mean none or one, and nobody could say how many were dropped.
        bad, gaps = bad | (amounts != np.rint(amounts)), np.zeros_like(gaps)
    amounts[bad] = np.nan
    if noun == "speed":
        amounts[said_to_be_calm(cells, amounts)] = 0
    for row in np.flatnonzero(bad & ~gaps & ~np.isnan(angles))[:1]:
        rule = "a whole number (for shares, pass weights=)" if noun == "count" else "a number"
        raise cells.error(row, f"{shown(cells.values[row])} is no {noun}; write {rule}, 0 or more")
    return amounts


def said_to_be_calm(cells: Cells, numbers: Floats) -> NDArray[np.bool_]:
    """The rows in which a word for no wind stands in place of a number."""
    calm = np.isnan(numbers)
    labels, texts = distinct_texts(cells.values[calm])
    calm[calm] = np.array([folded(text).startswith(_CALMS) for text in texts], dtype=bool)[labels]
    return calm


def _typed_amounts(
    cells: Cells, noun: str, missing: list[Any], decimal: str | None
) -> tuple[Floats, NDArray[np.bool_]]:
    labels, texts = distinct_texts(cells.values)
    texts = [re.sub(r"(?<=\d)[ \xa0\u202f'](?=\d{3}(?!\d))", "", text) for text in texts]  # 1 200
    values, kinds = read_cells(texts, {folded(code) for code in missing if isinstance(code, str)})
    values[~np.isin(kinds, BARE)] = np.nan
    commas = kinds == Kind.DOUBTFUL_COMMA
    points = np.array([bool(re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", t)) for t in texts], dtype=bool)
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
    return values[labels], (kinds == Kind.MISSING)[labels]
