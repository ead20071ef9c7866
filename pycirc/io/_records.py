"""`Records`: the columns of a file that were asked for, and the samples that they make."""

import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Unpack

import numpy as np
from numpy.typing import NDArray

from .._math import TAU, Floats
from .._warnings import MissingValuesWarning, PycircWarning, warn
from ..angles import (
    Angles,
    Instants,
    Units,
    checked_units,
    parse_angles,
    time_zone,
)
from ._choice import Expected
from ._grouping import CALENDAR, calendar_labels, groups_of
from ._labels import labelled, wanted_values
from ._measures import (
    Cells,
    amounts_in,
    angles_in,
    check_range,
    class_width,
    coordinates_in,
    said_to_be_calm,
)
from ._open import open_table
from ._options import Column, ReadOptions
from ._selection import chosen_cells, named_column, option_columns
from ._source import Source
from ._table import Declared, Request, Table, listed, matches, pick
from ._when import instants_in, on_clock, time_columns

_AMOUNTS = ("counts", "weights", "speed")


@dataclass(frozen=True)
class Records:
    cells: Cells
    numbers: Floats
    # The arguments of `Angles` that have a value for each row, and the others.
    each: dict[str, Any]
    common: dict[str, Any]
    independent: bool
    # The labels of the rows in each column that groups them.
    by: dict[str, Any]
    # The latitude and longitude of each row, if they were asked for.
    place: list[Floats]
    # The names of the columns that were used, by option.
    names: dict[str, Any]
    # Other columns that were asked for, as text.
    extra: dict[str, Any]
    # Whether the user gave the zone.
    zoned: bool

    def angles(self, rows: NDArray[np.intp] | slice = slice(None)) -> Angles:
        each: dict[str, Any] = {
            name: column.take(rows) if isinstance(column, Instants) else column[rows]
            for name, column in self.each.items()
        }
        try:
            angles = Angles(self.numbers[rows], **each, **self.common)
        except ValueError:
            check_range(self.cells, self.numbers, self.common["units"])
            raise
        # Independent records keep their time, for thinning and for the sun.
        angles._set(_independent=self.independent)
        return angles

    @cached_property
    def rows(self) -> dict[str, NDArray[np.intp]]:
        """The rows of each group. Those that lack a label are under ""."""
        rows = {", ".join(key): own for key, own in groups_of(self.by).items() if all(key)}
        unnamed = np.ones(self.numbers.size, dtype=bool)
        for own in rows.values():
            unnamed[own] = False
        return rows | {"": np.flatnonzero(unnamed)}

    def labels_of(self, group: str) -> dict[str, str]:
        return {name: labels[self.rows[group][0]] for name, labels in self.by.items()}

    def groups(self) -> dict[str, Angles]:
        rows = dict(self.rows)
        unnamed, by = rows.pop("", np.arange(0)), listed([self.names["by"]])
        usable = ~np.isnan(self.numbers) & (self.each.get("speed") != 0)
        for name in self.each.keys() & {"counts", "weights"}:
            usable &= self.each[name] > 0
        kept = {name: own for name, own in rows.items() if usable[own].any()}
        if not kept:
            raise ValueError(f"no row has both an angle and a group in {by}; check by=")
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", MissingValuesWarning)
            # What the values mean is doubted once, on the evidence of the whole column.
            self.angles(np.concatenate(list(kept.values())))
            warnings.simplefilter("ignore", PycircWarning)
            groups = {name: self.angles(own) for name, own in kept.items()}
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
    by: Sequence[Column] = (),
    column: Column | None = None,
    units: Units | None = None,
    missing: Any = (),
    counts: Column | None = None,
    where: Mapping[Any, Any] | None = None,
    *,
    sun: Sequence[Column] = (),
    expected: Expected = None,
    **options: Unpack[ReadOptions],
) -> Records:
    """Read a file once. `read_angles` documents most arguments.

    `sun` names the columns of latitude and longitude. What is `expected` helps to find the angles
    and their units, and winds bring their speeds.
    """
    if None in by:
        raise ValueError("by must name the column of the groups, not None")
    filters, time = _filters(where), options.get("time")
    named = [column, counts, *(options.get(name) for name in ("weights", "speed", "cluster"))]
    asked = [*named, *(name for name in by if name not in CALENDAR), *sun, *filters]
    labels = [value for values in filters.values() for value in values]
    table, request = open_table(path, [*asked, *_as_list(time)], labels, _as_list(missing), options)
    others: Any = {"sun": sun, "expected": expected, "request": request, **options}
    return records_in(table, by, column, units, missing, counts, where, **others)


def records_in(
    table: Table,
    by: Sequence[Column],
    column: Column | None = None,
    units: Units | None = None,
    missing: Any = (),
    counts: Column | None = None,
    where: Mapping[Any, Any] | None = None,
    *,
    sun: Sequence[Column] = (),
    expected: Expected = None,
    extra: Sequence[Column] = (),
    request: Request | None = None,
    **options: Unpack[ReadOptions],
) -> Records:
    """`read_records` for a table that is open. It also reads the `extra` columns, as text."""
    units = None if units is None else checked_units(units)
    missing, filters = _as_list(missing), list(_filters(where).items())
    time, decimal, zone = options.get("time"), options.get("decimal"), options.get("timezone")
    if zone is not None:
        time_zone(zone)
    elif options.get("relabel"):
        raise ValueError("relabel= needs the zone that the clocks kept; pass timezone=")
    times = [] if time is None or time is False else _as_list(time)
    named: dict[str, Any] = {"column": column, "counts": counts}
    named |= {name: options.get(name) for name in ("weights", "speed", "cluster")}
    named = {option: name for option, name in named.items() if name is not None}

    tested = [named_column(table, name, "where") for name, _ in filters]
    placed = [named_column(table, name, "sun") for name in sun]
    periods = [name for name in by if name in CALENDAR and not matches(table.names, str(name))]
    grouping = {name: named_column(table, name, "by") for name in by if name not in periods}
    taken = [*tested, *placed, *grouping.values()]
    at = option_columns(table, named, taken, units, expected, request or Request())
    others = [pick(table.names, name, "column", "column") for name in extra]
    others = [place for place in others if place not in table.problems]
    timed = [pick(table.names, name, "column", "time") for name in times]
    when = time_columns(table, at["column"], timed)
    measures = [at[name] for name in ("column", *_AMOUNTS) if name in at]
    labelling = [*grouping.values(), *others, *([at["cluster"]] if "cluster" in at else [])]
    cells, texts = chosen_cells(
        table, [*measures, *when.values(), *placed], labelling, tested, filters
    )

    own, declared = cells[at["column"]], table.declared.get(at["column"], Declared())
    missing = [*missing, *declared.missing]
    numbers, units, compass = angles_in(own, units, missing, decimal)
    if expected and units is None:
        units = _likely_units(numbers, expected)
    parts = {role: cells[place] for role, place in when.items()}
    instants = instants_in(parts, numbers, units, strict=bool(times))
    if zone is not None:
        instants, moved = on_clock(instants, zone, bool(options.get("relabel")))
        if moved and not table.labelled_utc.isdisjoint(when.values()):
            warn(
                f"the times are labelled UTC, and were shifted to {zone}; if they are the cameras' "
                "own clocks, as camtrapR leaves them, pass relabel=True",
                PycircWarning,
            )
        if instants and moved and own.column in when.values():
            local = parse_angles(instants.clock, units, ())[0]
            numbers = np.where(np.isnan(numbers), np.nan, local)

    if options.get("floored"):
        numbers = numbers + class_width(own, numbers, units) / 2

    each: dict[str, Any] = {"time": instants} if instants else {}
    for name in filter(at.__contains__, _AMOUNTS):
        each[name] = amounts_in(cells[at[name]], name.removesuffix("s"), numbers, missing, decimal)
    if ("speed" in at or expected == "winds") and (calm := said_to_be_calm(own, numbers)).any():
        # With no speeds, any but 0 will do for the others.
        each["speed"] = np.where(calm, 0.0, each.get("speed", 1.0))
    if "cluster" in at:
        codes, clusters = labelled(texts[at["cluster"]].values)
        each["cluster"] = np.array([name or None for name in clusters], dtype=object)[codes]
    common = {"units": units, "size": options.get("size")} | _scale(declared, compass, options)
    titles = [name or str(number) for number, name in enumerate(table.names, start=1)]
    names: dict[str, Any] = {option: titles[place] for option, place in at.items()}
    names["time"] = [titles[place] for place in when.values()] if instants else []
    place = [coordinates_in(cells[each_one], missing, decimal) for each_one in placed]
    labels = {}
    for key in by:
        if key not in periods:
            labels[titles[grouping[key]]] = texts[grouping[key]].values
        elif instants is None:
            raise ValueError(f"there is no column {key!r}, and no dates to tell it; pass time=")
        else:
            instants.check_dates()
            labels[str(key)] = calendar_labels(instants.clock, str(key))
    names["by"] = ", ".join(labels) or None
    kept = {titles[place]: texts[place].values for place in others}
    return Records(
        own, numbers, each, common, time is False, labels, place, names, kept, bool(zone)
    )


def _filters(where: Mapping[Any, Any] | None) -> dict[Any, list[str]]:
    if where is not None and not isinstance(where, Mapping):
        raise ValueError(f"where must map columns to values, as {{'site': 'A'}}, not {where!r}")
    return {name: wanted_values(values) for name, values in (where or {}).items()}


def _likely_units(numbers: Floats, expected: Expected) -> Units | None:
    most = np.nanmax(np.abs(numbers), initial=0)
    if most > TAU + 1e-3:
        return "degrees" if expected == "winds" else "hours" if most <= 24 else None
    return "days" if expected == "times" and most <= 1 else None


def _as_list(given: Any) -> list[Any]:
    return list(given) if np.iterable(given) and not isinstance(given, str) else [given]


def _scale(declared: Declared, compass: bool, options: Mapping[str, Any]) -> dict[str, Any]:
    """What the user says of zero and rotation overrides what the file says."""
    scale: dict[str, Any] = {"zero": declared.zero, "rotation": declared.rotation}
    if compass:
        scale = {"zero": "north", "rotation": "clock"}
    given = ("zero", "rotation", "axial")
    return scale | {name: options[name] for name in given if options.get(name) is not None}
