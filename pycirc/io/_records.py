"""`Records`: the columns of a file that were asked for, and the samples that they make."""

import warnings
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, Unpack

import numpy as np
from numpy.typing import NDArray

from .._math import Floats
from .._warnings import MissingValuesWarning, PycircWarning, warn
from ..angles import Angles, Instants, Scale, Units, as_angles, checked_units, shown
from ._choice import angle_column
from ._labels import labelled, rows_where, wanted_values
from ._measures import Cells, amounts_in, angles_in, check_range
from ._open import open_table
from ._options import Column, ReadOptions
from ._source import Source
from ._table import Declared, Table, listed, pick
from ._when import instants_in, time_columns


@dataclass(frozen=True)
class Records:
    cells: Cells
    numbers: Floats
    # The arguments of `Angles` that have a value for each row, and the others.
    each: dict[str, Any]
    common: dict[str, Any]
    independent: bool
    by: Cells | None
    # The names of the columns that gave the time.
    time_names: list[str]
    timezone: str | None = None

    def angles(self, rows: NDArray[np.intp] | slice = slice(None)) -> Angles:
        each = {
            name: column.take(rows) if isinstance(column, Instants) else column[rows]
            for name, column in self.each.items()
        }
        try:
            angles = Angles(self.numbers[rows], **each, **self.common)
        except ValueError:
            check_range(self.cells, self.numbers, self.common["units"])
            raise
        # Independent records keep their time, for thinning and for the sun.
        return as_angles(angles, time=False) if self.independent else angles

    def groups(self) -> dict[str, Angles]:
        if self.by is None:
            raise ValueError("by must name the column of the groups, not None")
        by = self.by.name
        labels, names = labelled(self.by.values)
        members = np.split(np.argsort(labels, kind="stable"), np.cumsum(np.bincount(labels))[:-1])
        rows = dict(zip(names, members, strict=True))
        unnamed = rows.pop("", np.arange(0))
        usable = ~np.isnan(self.numbers) & (self.each.get("speed") != 0)
        for name in self.each.keys() & {"counts", "weights"}:
            usable &= self.each[name] > 0
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", MissingValuesWarning)
            groups = {name: self.angles(own) for name, own in rows.items() if usable[own].any()}
        if not groups:
            raise ValueError(f"no row has both an angle and a group in {by}; check by=")
        losses = []
        if dropped := sum(group.dropped for group in groups.values()):
            losses.append(f"{dropped} missing value{'s' * (dropped > 1)}")
        if len(unnamed):
            losses.append(
                f"{len(unnamed)} row{'s' * (len(unnamed) > 1)} with nothing in {by} "
                f"(first at {self.cells.place(unnamed[0])})"
            )
        if empty := [name for name in rows if name not in groups]:
            losses.append(f"{listed(empty)}, with no angles")
        if losses:
            warn(f"dropped {' and '.join(losses)}", MissingValuesWarning)
        return groups


def read_records(
    path: Source,
    by: Column | None = None,
    column: Column | None = None,
    units: Units | None = None,
    missing: Any = (),
    counts: Column | None = None,
    where: Mapping[Any, Any] | None = None,
    **options: Unpack[ReadOptions],
) -> Records:
    """Read a file once. `read_angles` documents the arguments."""
    units = None if units is None else checked_units(units)
    missing = _as_list(missing)
    if where is not None and not isinstance(where, Mapping):
        raise ValueError(f"where must map columns to values, as {{'site': 'A'}}, not {where!r}")
    filters = [(name, wanted_values(values)) for name, values in (where or {}).items()]
    time, decimal = options.get("time"), options.get("decimal")
    times = [] if time is None or time is False else _as_list(time)
    named: dict[str, Any] = {"column": column, "counts": counts, "by": by}
    named |= {name: options.get(name) for name in ("weights", "speed", "cluster")}
    named = {option: name for option, name in named.items() if name is not None}
    asked = [*named.values(), *times, *(name for name, _ in filters)]
    labels = [value for _, values in filters for value in values]
    table, request = open_table(path, asked, labels, missing, options)

    at = {option: _column(table, name, option) for option, name in named.items()}
    tested = [_column(table, name, "where") for name, _ in filters]
    timed = [_column(table, name, "time") for name in times]
    if column is None:
        at["column"] = _usable(table, angle_column(table, [*at.values(), *tested], units, request))
    when = time_columns(table, at["column"], timed)
    measures = [at[name] for name in ("column", "counts", "weights", "speed") if name in at]
    labelling = [at[name] for name in ("by", "cluster") if name in at]
    cells, texts = _cells(table, [*measures, *when.values()], labelling, tested, filters)

    own = cells[at["column"]]
    numbers, units, compass = angles_in(own, units, missing, decimal)
    each: dict[str, Any] = {
        name: amounts_in(cells[at[name]], name.removesuffix("s"), numbers, missing, decimal)
        for name in ("counts", "weights", "speed")
        if name in at
    }
    if "weights" in each:
        numbers = np.where(np.isnan(each["weights"]), np.nan, numbers)
    if "cluster" in at:
        codes, names = labelled(texts[at["cluster"]].values)
        each["cluster"] = np.array([name or None for name in names], dtype=object)[codes]
    parts = {role: cells[place] for role, place in when.items()}
    if instants := _instants(parts, numbers, units, strict=bool(times)):
        each["time"] = instants
    common = {"units": units, "size": options.get("size")}
    common |= _scale(table.declared.get(own.column, Declared()), compass, options)
    time_names = [table.names[i] or str(i + 1) for i in when.values()] if instants else []
    groups = None if by is None else texts[at["by"]]
    return Records(own, numbers, each, common, time is False, groups, time_names)


def _as_list(given: Any) -> list[Any]:
    return list(given) if np.iterable(given) and not isinstance(given, str) else [given]


def _column(table: Table, name: Column, option: str) -> int:
    return _usable(table, pick(table.names, name, "column", option))


def _usable(table: Table, column: int) -> int:
    if column in table.problems:
        raise ValueError(f"{shown(table.names[column])} {table.problems[column]}")
    return column


def _cells(
    table: Table,
    measures: list[int],
    labels: list[int],
    tested: list[int],
    filters: Sequence[tuple[str, list[str]]],
) -> tuple[dict[int, Cells], dict[int, Cells]]:
    """The measures and the labels, by column, in the rows that pass the filters."""
    measures = list(dict.fromkeys(measures))
    columns, place = table.read(measures, [*labels, *tested])
    if filters:
        tests = zip(columns[-len(tested) :], filters, strict=True)
        kept = np.flatnonzero(np.all([rows_where(cells, *test) for cells, test in tests], axis=0))
        if not kept.size:
            raise ValueError("no row meets all the conditions together; loosen where=")
        columns, unfiltered = [cells[kept] for cells in columns], place

        def place(row: int) -> str:
            return unfiltered(kept[row])

    def by_column(places: list[int], arrays: list[Any]) -> dict[int, Cells]:
        return {
            i: Cells(table, i, values, place) for i, values in zip(places, arrays, strict=False)
        }

    return by_column(measures, columns), by_column(labels, columns[len(measures) :])


def _instants(
    parts: dict[str, Cells], numbers: Floats, units: Units | None, strict: bool
) -> Instants | None:
    if not parts:
        return None
    hours = numbers * (24 / Scale(units).turn) if units in ("hours", "days") else None
    if strict:
        return instants_in(parts, hours, strict)
    # A time that nobody asked for must not stand in the way of the angles.
    with suppress(ValueError, OverflowError), warnings.catch_warnings():
        warnings.simplefilter("ignore", PycircWarning)
        return instants_in(parts, hours, strict)
    return None


def _scale(declared: Declared, compass: bool, options: Mapping[str, Any]) -> dict[str, Any]:
    """What the user says of zero and rotation overrides what the file says."""
    scale: dict[str, Any] = {"zero": declared.zero, "rotation": declared.rotation}
    if compass:
        scale = {"zero": "north", "rotation": "clock"}
    given = ("zero", "rotation", "axial")
    return scale | {name: options[name] for name in given if options.get(name) is not None}
