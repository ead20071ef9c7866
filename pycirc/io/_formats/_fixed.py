"""Layouts and columns that a program always writes alike, and that so need no guessing."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from .._table import Request, Rows, Table, as_texts, distinct_texts
from ._encoding import line_at
from ._text import text_table

_WND = r"(\d{3}),\w,(\w),(\d{4}),\w"


def _wind(cells: pd.Series) -> list[Any]:
    """Direction, quality, type, speed in tenths, and quality. Other text is left to be refused."""
    direction, kind, tenths = (part for _, part in cells.str.extract(f"^{_WND}$").items())
    speed = (tenths.astype(float) / 10).mask(tenths == "9999").mask(kind == "C", 0)
    return [direction.fillna(cells).to_numpy(dtype=object), speed.to_numpy()]


def _unsuspected(cells: pd.Series) -> list[Any]:
    return [cells.str.replace(r"^[\d.]+s$", "", regex=True).to_numpy(dtype=object)]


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
# All that precedes the rows. The groups are the line of names, and one of heights.
_HEADINGS = {
    "EnergyPlus weather": rb"(?i)LOCATION,(?:.*\n){1,20}?DATA PERIODS,.*\n",
    "Campbell Scientific's TOA5": rb'"?TOA5"?[,;\t].*\n(?:[ ,;\t\r]*\n)*(.*\n).*\n.*\n',
    "NREL's SRW": rb"(?i).*\n.*\n((?:(?:temperature|pressure|speed|direction),?)+\s*\n)"
    rb".*\n([\d.,]+)\s*\n",
}
# A column's name, what its cells look like, their plain form, and the column that they add.
_PACKED: list[tuple[str, str, Callable[[pd.Series], list[Any]], list[str]]] = [
    # NOAA's Integrated Surface Database
    ("WND", _WND, _wind, ["WND speed (m/s)"]),
    # NOAA's Local Climatological Data mark a suspect reading with an s.
    ("HourlyWind(Direction|Speed)", ".*", _unsuspected, []),
    # A spreadsheet's days since 1900, from 1982 to 2036
    (r".*((?<!candi)(?<!vali)(?<!man)date|timestamp).*", r"[34]\d{4}([.,]\d+)?", _serial_dates, []),
]


def fixed_table(data: bytes, request: Request) -> Table | None:
    """The table, if the text starts as one of the formats and the user names no other header."""
    for match in filter(None, (re.match(heading, data) for heading in _HEADINGS.values())):
        header = line_at(data, match.start(1)) if match.groups() else 0
        if request.header in (None, header):
            first = line_at(data, match.end())
            table = text_table(data, replace(request, header=header, first_line=first))
            if match.lastindex == 2:
                heights = zip(table.names, match[2].decode().split(","), strict=False)
                names = [f"{name} {height} m" for name, height in heights]
                once = [own if table.names.count(own) == 1 else "" for own in table.names]
                names = [own or full for own, full in zip(once, names, strict=False)]
                return replace(table, names=names, is_series=True)
            names = [] if header else _EPW.split(",")
            return replace(table, names=[*names, *table.names[len(names) :]][: len(table.names)])
    return None


def with_known_columns(table: Table) -> Table:
    """Some columns keep their form in whatever file they are copied to."""
    for (name, cell, unpack, added), place in product(_PACKED, range(len(table.names))):
        if re.fullmatch(name, table.names[place], re.IGNORECASE):
            cells = [each for each in table.samples[place] if each not in ("", "NA")]
            if 2 * sum(bool(re.fullmatch(cell, each)) for each in cells) > len(cells):
                table = _unpacked(table, place, unpack, added)
    return table


def _unpacked(table: Table, place: int, unpack: Any, added: list[str]) -> Table:
    """The column in its plain form. What it adds becomes the last column."""
    parts = {place: 0, len(table.names): 1} if added else {place: 0}

    def part(column: int, cells: Any) -> Any:
        if column not in parts:
            return cells
        labels, texts = distinct_texts(cells)
        return unpack(pd.Series(texts, dtype=object))[parts[column]][labels]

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
    return replace(table, names=[*table.names, *added], samples=samples, read=read)
