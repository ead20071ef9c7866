"""When each record was made: find the columns that say so, and put them together."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from .._math import Floats
from .._warnings import PycircWarning, warn
from ..angles import (
    BARE,
    Instants,
    Kind,
    Scale,
    SpellingError,
    Units,
    as_instants,
    calendar_dates,
    instants_in_text,
    own_instants,
    read_cells,
    shown,
)
from ._measures import Cells
from ._table import Table, as_texts, distinct_texts, listed, pick, without_units

# The names of the parts of a time, and their ranges. Of two columns "mm", the first is the month.
_PARTS = {
    "year": (r"year|yr|yy|yyyy", 0, 2200),
    "month": (r"month|mon?|mm", 1, 12),
    "day": (r"day|dy|dd", 1, 31),
    "hour": (r"hour|hr|hh", 0, 24),
    "minute": (r"minute|min|mn|mm", 0, 59),
    "second": (r"second|sec|ss", 0, 60),
}
_DATE_PARTS, _SECONDS_IN = ("year", "month", "day"), {"hour": 3600, "minute": 60, "second": 1}
# Weather services write 2023040106 for six o'clock on 1 April.
_DIGITS = re.compile(r"(19|20)\d\d(0[1-9]|1[0-2])([0-2]\d|3[01])(?P<clock>[0-2]\d([0-5]\d){0,2})?")
_ZONED = re.compile(r"(?i)\d ?(z|utc|gmt|[-+]\d\d(:?\d\d)?)$")
_KINDS = {Kind.TIMESTAMP: "stamp", Kind.DATE: "date", Kind.CLOCK: "clock"}


def time_columns(table: Table, angle: int, asked: Sequence[int]) -> dict[str, int]:
    """The columns of the time, by their roles. Where there is a choice, none is taken unasked."""
    roles = {column: _role(table, column) for column in range(len(table.names))}
    if asked:
        found = _together(table, {column: roles[column] for column in asked}, angle)
        if len(asked) == 1 and "stamp" not in found:
            # A date finds its time of day, and a time of day its date.
            whole = _together(table, _without_rivals(roles, asked[0]), angle)
            found = whole if asked[0] in whole.values() else found
        if not found and len(asked) == 1 and roles[asked[0]] != "clock":
            return {"number" if _holds_numbers(table, asked[0]) else "stamp": asked[0]}
        if unused := [table.names[column] for column in asked if column not in found.values()]:
            raise ValueError(
                f"{listed(unused)} makes no date and time; give time= a column of timestamps, a "
                "date and a time, or columns named year, month, day, hour and minute"
            )
        return found
    return _together(table, roles, angle)


def _without_rivals(roles: dict[int, str], chosen: int) -> dict[int, str]:
    rivals = ("stamp", roles[chosen] or None)
    return {i: role for i, role in roles.items() if i == chosen or role not in rivals}


def _together(table: Table, roles: dict[int, str], angle: int) -> dict[str, int]:
    def only(role: str) -> dict[str, int]:
        columns = [column for column in roles if roles[column] == role]
        columns = [angle] if angle in columns else columns
        return {role: columns[0]} if len(columns) == 1 else {}

    parts = _named_parts(table, list(roles))
    date = {name: parts[name] for name in _DATE_PARTS if name in parts}
    date = only("date") or (date if len(date) == 3 else {})
    clock = {name: parts[name] for name in _SECONDS_IN if name in parts and "hour" in parts}
    clock = only("clock") or clock
    if date and clock.get("clock") == angle:
        return date | clock
    return only("stamp") or (date and date | clock)


def role_of(table: Table, name: str | int) -> str:
    return _role(table, pick(table.names, name, "column", "column"))


def _role(table: Table, column: int) -> str:
    """Whether a column holds a "stamp", a "date" or a "clock"."""
    cells = table.samples[column]
    # The shortest time is 8:45, and plain numbers are the commonest thing to rule out.
    cells = [cell for cell in cells if len(cell) > 3 and not re.fullmatch(r"-?\d*\.\d*", cell)]
    if not cells:
        return ""
    hours, kinds = read_cells(cells)
    filled = np.count_nonzero(kinds != Kind.MISSING)
    digits = [match for match in map(_DIGITS.fullmatch, cells) if match]
    if digits and len(digits) == filled:
        return "stamp" if digits[0]["clock"] else "date"
    for kind, role in _KINDS.items():
        if 2 * np.count_nonzero(kinds == kind) > filled:
            # Spreadsheets and databases add midnight to a date.
            return "date" if role == "stamp" and not hours[kinds == kind].any() else role
    return ""


def _holds_numbers(table: Table, column: int) -> bool:
    return bool(np.isin(read_cells(table.samples[column])[1], BARE).any())


def _named_parts(table: Table, columns: list[int]) -> dict[str, int]:
    found: dict[str, int] = {}
    for part, (pattern, least, most) in _PARTS.items():
        for column in columns:
            named = re.fullmatch(pattern, without_units(table.names[column]))
            if named and part not in found and column not in found.values():
                numbers = numbers_in(np.array(table.samples[column], dtype=object))
                numbers = numbers[~np.isnan(numbers)]
                if numbers.size and least <= numbers.min() and numbers.max() <= most:
                    found[part] = column
    return found


def instants_in(
    parts: dict[str, Cells], angles: Floats, units: Units | None, strict: bool
) -> Instants | None:
    """Join the columns of a time. Where they give only the day, the angles may be its hours.

    Unless `strict`, a cell that cannot be read leaves its row without a time.
    """
    hours = angles * (24 / Scale(units).turn) if units in ("hours", "days") else None
    try:
        return _joined(parts, hours, strict) if parts else None
    except (ValueError, OverflowError):
        # A time that nobody asked for must not stand in the way of the angles.
        if strict:
            raise
        return None


def on_clock(instants: Instants | None, zone: str, relabel: bool) -> tuple[Instants | None, bool]:
    """The times in a zone, and whether that moved any. To `relabel` them moves none."""
    if instants is None or instants.clock.dtype.kind != "M":
        warn("the records have no dates, so timezone= changes nothing", PycircWarning)
        return instants, False
    local = (instants._replace(utc_offset=None) if relabel else instants).in_zone(zone)
    return local, not np.array_equal(local.clock, instants.clock, equal_nan=True)


def _joined(parts: dict[str, Cells], hours: Floats | None, strict: bool) -> Instants | None:
    if "number" in parts:
        cells = parts["number"]
        numbers = numbers_in(cells.values)
        _check(cells, numbers, "number")
        return Instants(numbers)
    if "stamp" in parts:
        return _said_to_be_utc(_stamps(parts["stamp"], strict), parts["stamp"])
    if "date" in parts:
        days = _stamps(parts["date"], strict)
    else:
        dates = calendar_dates(*(numbers_in(parts[name].values) for name in _DATE_PARTS))
        days = Instants(dates.astype("datetime64[us]"))
    seconds: Any
    if "clock" in parts:
        seconds = _seconds(parts["clock"], strict)
    elif "hour" in parts:
        seconds = sum(numbers_in(parts[p].values) * s for p, s in _SECONDS_IN.items() if p in parts)
    elif hours is not None:
        seconds = 3600 * hours
    else:
        # Unasked, a whole day would pass for one moment, and be thinned to one record.
        return days if strict else None
    offset = _offsets(parts["clock"]) if "clock" in parts else None
    joined = Instants(days.clock + _durations(seconds), offset, guessed=days.guessed)
    return _said_to_be_utc(joined, *parts.values())


def _said_to_be_utc(instants: Instants, *columns: Cells) -> Instants:
    """A name such as "time (UTC)" tells the zone of cells that have none."""
    headings = " ".join(f"{cells.name} {cells.table.under(cells.column)}" for cells in columns)
    said = re.search(r"(?i)(?<![a-z])(utc|gmt)(?![a-z])( ?[-+]\d\d?(?::?\d\d)?)?", headings)
    if said and instants.utc_offset is None:
        return instants.in_zone("UTC" + (said[2] or ""))
    return instants


def _offsets(clock: Cells) -> Floats | None:
    """Those of times such as 08:45Z, whose dates stand in another column."""
    if not any(map(_ZONED.search, clock.table.samples[clock.column])):
        return None
    labels, texts = distinct_texts(clock.values)
    stamps = [f"2000-01-01 {text}" if _ZONED.search(text) else "" for text in texts]
    offsets = as_instants(np.array(stamps, dtype=object)).utc_offset
    return None if offsets is None else offsets[labels]


def _stamps(cells: Cells, strict: bool) -> Instants:
    values = cells.values
    if cells.column in cells.table.problems:
        # R saved no zone. The moments are still right, but no clock showed them.
        return Instants(as_instants(values).clock)
    if isinstance(values, pd.Categorical) or values.dtype.kind not in "MSO":
        values = as_texts(values)
    if not strict and values.dtype.kind != "M":
        return own_instants(values) or instants_in_text(values, strict=False)
    try:
        return as_instants(values)
    except SpellingError as error:
        raise cells.error(error.position, f"{error.value} {error.problem}") from None


def _seconds(cells: Cells, strict: bool) -> Floats:
    if cells.values.dtype.kind == "m":
        return np.asarray(cells.values / np.timedelta64(1, "s"))
    labels, texts = distinct_texts(cells.values)
    hours, kinds = read_cells(texts)
    hours[~np.isin(kinds, [Kind.CLOCK, Kind.HOURS])] = np.nan
    # 24:00 ends its day.
    hours[[text.startswith("24") for text in texts] & (hours == 0)] = 24
    if strict:
        _check(cells, hours[labels], "time of day")
    return 3600 * hours[labels]


def _durations(seconds: Any) -> NDArray[np.timedelta64]:
    return np.rint(1e6 * np.where(np.abs(seconds) < 1e9, seconds, np.nan)).astype("m8[us]")


def numbers_in(cells: Any) -> Floats:
    if cells.dtype.kind in "iuf":
        return np.array(cells, dtype=float)
    labels, texts = distinct_texts(cells)
    numbers, kinds = read_cells(texts)
    return np.where(np.isin(kinds, BARE), numbers, np.nan)[labels]


def _check(cells: Cells, numbers: Floats, noun: str) -> None:
    gaps = np.flatnonzero(np.isnan(numbers))
    for row in gaps[read_cells(as_texts(cells.values[gaps]))[1] != Kind.MISSING][:1]:
        raise cells.error(row, f"{shown(cells.values[row])} is no {noun}; mend or empty it")
