"""Layouts and columns that a program always writes alike, and that so need no guessing."""

import dataclasses
import re
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ._encoding import line_at
from ._table import Declared, Request, Rows, Table, as_texts, distinct_texts
from ._text import text_table


class _Format(NamedTuple):
    # All that precedes the rows. Its group is the line of names, unless they are `names`.
    heading: bytes | None = None
    names: Sequence[str] = ()
    # The name of one column, what its cells look like, and what it means.
    column: str | None = None
    cell: str = ".*"
    declared: Declared | None = None
    # From its cells to the column itself and, if one is declared, that of the speed.
    unpack: Callable[[pd.Series], list[Any]] | None = None


_WND = r"(\d{3}),\w,(\w),(\d{4}),\w"


def _wind(cells: pd.Series) -> list[Any]:
    """Direction, quality, type, speed in tenths, and quality. Other text is left to be refused."""
    direction, kind, tenths = (part for _, part in cells.str.extract(f"^{_WND}$").items())
    speed = (tenths.astype(float) / 10).mask(tenths == "9999").mask(kind == "C", 0)
    return [direction.fillna(cells).to_numpy(dtype=object), speed.to_numpy()]


def _serial_dates(cells: pd.Series) -> list[Any]:
    days = pd.to_numeric(cells.str.replace(",", "."), errors="coerce")
    days = days.where(days.between(0, 100_000))
    moments = pd.to_datetime((86_400 * days).round(), unit="s", origin="1899-12-30")
    return [np.where(days.isna(), cells, as_texts(moments))]


_EPW = (
    "Year,Month,Day,Hour,Minute,Source Flags,Dry Bulb Temperature,Dew Point Temperature,"
    "Relative Humidity,Station Pressure,Extraterrestrial Horizontal Radiation,"
    "Extraterrestrial Direct Normal Radiation,Horizontal Infrared Radiation,"
    "Global Horizontal Radiation,Direct Normal Radiation,Diffuse Horizontal Radiation,"
    "Global Horizontal Illuminance,Direct Normal Illuminance,Diffuse Horizontal Illuminance,"
    "Zenith Luminance,Wind Direction,Wind Speed"
)
_FORMATS = {
    "EnergyPlus weather": _Format(
        heading=rb"(?i)LOCATION,(?:.*\n){1,20}?DATA PERIODS,.*\n",
        names=_EPW.split(","),
        declared=Declared("degrees", missing=(999,)),
        column="Wind Direction",
    ),
    "Campbell Scientific's TOA5": _Format(
        heading=rb'"?TOA5"?[,;\t].*\n(?:[ ,;\t\r]*\n)*(.*\n).*\n.*\n'
    ),
    "NOAA's Integrated Surface Database": _Format(
        column="(?i)WND",
        cell=_WND,
        declared=Declared("degrees", missing=(999,), speed="WND speed (m/s)"),
        unpack=_wind,
    ),
    "a spreadsheet's days since 1900, from 1982 to 2036": _Format(
        column=r"(?i).*(date|timestamp).*", cell=r"[34]\d{4}([.,]\d+)?", unpack=_serial_dates
    ),
}


def fixed_table(data: bytes, request: Request) -> Table | None:
    """The table, if the text starts as one of the formats and the user names no other header."""
    for known in _FORMATS.values():
        if match := known.heading and re.match(known.heading, data):
            header = line_at(data, match.start(1)) if match.groups() else 0
            if request.header in (None, header):
                first = line_at(data, match.end())
                table = text_table(
                    data, dataclasses.replace(request, header=header, first_line=first)
                )
                names = [*known.names, *table.names[len(known.names) :]][: len(table.names)]
                return _with_columns_of(known, dataclasses.replace(table, names=names))
    return None


def with_known_columns(table: Table) -> Table:
    """Some columns keep their form in whatever file they are copied to."""
    for known in _FORMATS.values():
        table = table if known.heading else _with_columns_of(known, table)
    return table


def _with_columns_of(known: _Format, table: Table) -> Table:
    for place, name in enumerate(table.names):
        if known.column and re.fullmatch(known.column, name):
            cells = [cell for cell in table.samples[place] if cell not in ("", "NA")]
            if 2 * sum(bool(re.fullmatch(known.cell, cell)) for cell in cells) > len(cells):
                if known.declared:
                    table = dataclasses.replace(
                        table, declared=table.declared | {place: known.declared}
                    )
                table = _unpacked(table, place, known) if known.unpack else table
    return table


def _unpacked(table: Table, place: int, known: Any) -> Table:
    """The column in its plain form. Its speed, if it has one, becomes the last column."""
    added = [known.declared.speed] if known.declared else []
    parts = {place: 0, len(table.names): 1} if added else {place: 0}

    def part(column: int, cells: Any) -> Any:
        if column not in parts:
            return cells
        labels, texts = distinct_texts(cells)
        return known.unpack(pd.Series(texts, dtype=object))[parts[column]][labels]

    def read(measures: Sequence[int], labels: Sequence[int]) -> Rows:
        rows = table.read(
            *([place if i in parts else i for i in own] for own in (measures, labels))
        )
        return rows._replace(columns=list(map(part, [*measures, *labels], rows.columns)))

    samples = [*table.samples, *[[]] * len(added)]
    for column in parts:
        samples[column] = as_texts(
            part(column, np.array(table.samples[place], dtype=object))
        ).tolist()
    return dataclasses.replace(table, names=[*table.names, *added], samples=samples, read=read)
