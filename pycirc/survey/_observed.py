"""`observe`: read a survey, with each record's species, station, place, clock and deployment."""

import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ..angles import Instants
from ..io import (
    Expected,
    Records,
    Table,
    as_list,
    columns_of,
    filters_of,
    matches,
    pick,
    records_in,
)
from ._choosing import choose
from ._columns import PLACE, columns_in
from ._doubts import (
    warn_of_odd_dates,
    warn_of_paired_cameras,
    warn_of_twelve_hours,
    without_bare_dates,
)
from ._effort import Effort
from ._export import tables_of
from ._reading import dates_of, named_columns, parts_in, sightings_in, time_of
from ._recorders import as_recorded
from ._sightings import Sightings
from ._tables import ADDED, as_text, categorical, places_of, remembering, texts_of
from ._zones import on_one_clock, with_zone


class Observed(NamedTuple):
    records: Records
    # The rows that are no records of a species, by their reason.
    left_out: Mapping[str, int] = {}
    # The zones that had to be assumed from the places, the commonest first.
    assumed_zones: Sequence[str] = ()
    deployments: pd.DataFrame | None = None
    # For each record, the row of its deployment or −1.
    deployment_rows: Any = None
    # That behind the records which `where` kept, and the columns that it was read from.
    effort: Effort | None = None
    effort_columns: Sequence[str] = ()
    # Whether these are the calls that a recorder heard, which seldom runs all day.
    is_recorder: bool = False
    # Whether they are of several species.
    is_mixed: bool = False

    def species_of(self, group: str) -> str:
        """The group's species, or "" if the groups do not begin with that."""
        name, label = next(iter(self.records.labels_of(group).items()))
        return label if name == ADDED + "species" else ""

    def effort_of(self, group: str | None) -> Effort | None:
        if self.effort is None or group is None:
            return self.effort
        labels = self.records.labels_of(group).items()
        return self.effort.where({name.removeprefix(ADDED): [label] for name, label in labels})


def observe(
    source: Any,
    *,
    deployments: Any = None,
    by: Sequence[Any] = (),
    by_species: bool = False,
    pooled: bool = False,
    place: Sequence[Any] = (),
    expected: Expected = "times",
    species: str | None = None,
    assume_zone: bool = True,
    keep_all: bool = False,
    **options: Any,
) -> Observed:
    """The other options are those of `read_records`.

    `place` is a latitude and a longitude, or their columns. With `by_species`, the species come
    before the groups of `by`, unless that is one column of the records, which then stands alone.
    Species that the user has `pooled` draw no warning.
    """
    where = filters_of(options.pop("where", None))
    placed = [name for name in place if isinstance(name, str)]
    file, listed = tables_of(source, deployments, by, options | {"where": where, "sun": placed})
    ignored, listed = _ignoring(file, listed, as_list(options.get("ignore")))
    table, columns, idle, made, is_recorder = as_recorded(
        remembering(file),
        named_columns(file, ignored, species, options.get("cluster")),
        os.path.basename(source) if isinstance(source, str | os.PathLike) else "",
        options,
    )
    # A place that the user gives holds for all the stations.
    columns = {p: at for p, at in columns.items() if p not in PLACE or placed or not place}
    idle += [*ignored, *columns_of(file, "species") * pooled]
    reading = options | {"ignore": [at + 1 for at in idle]} | ({"column": made} if made else {})
    splitting = places_of(file, [*by, *where, *as_list(options.get("companion"))])
    taken = [*splitting, *places_of(file, [*placed, *as_list(options.get("cluster"))])]
    parts, reading = parts_in(table, reading, taken, expected, "species" in columns)
    # Directions that happen to have a species or a site are no camera survey.
    is_timed = parts.angle.form in ("stamp", "clock") or (
        parts.angle.is_time and "species" in columns
    )
    if not (expected or is_timed):
        return Observed(records_in(file, by, where=where, **options))

    parts = parts if expected else parts_in(table, reading, taken, "times", False)[0]
    kept = [at for at in range(len(file.names)) if keep_all or at == columns.get("zone")]
    listing = None if listed is None else (listed, columns_in(listed))
    seen = sightings_in(parts, columns, listing, splitting, kept, by_species, reading)
    extra = kept if keep_all else []
    records, numbers, filters = choose(seen, by, by_species, where, place, extra, reading)
    rows = None if seen.rows is None else seen.rows[numbers]
    found = Observed(records, seen.left_out, (), seen.deployments and seen.deployments.frame, rows)
    if _is_dated(records):
        found = _with_clocks(found, seen, numbers, assume_zone, bool(place))
    elif assume_zone:
        found = found._replace(records=replace(records, place=[]))
    if seen.deployments is not None:
        found = _with_effort(found, seen, splitting, time_of(seen.table, reading), records)
    _warn_of_dates(found, seen, numbers)
    names = () if seen.species is None else seen.species[pd.unique(seen.sets[numbers])]
    effort = found.effort and found.effort.where(filters)
    return found._replace(effort=effort, is_recorder=is_recorder, is_mixed=len(set(names)) > 1)


def _ignoring(
    table: Table, listed: Table | None, names: list[Any]
) -> tuple[list[int], Table | None]:
    """The columns of the records that play no part, and the deployments without theirs."""
    theirs = {name: matches(listed.names, str(name)) if listed else [] for name in names}
    own = [name for name in names if places_of(table, [name]) or not theirs[name]]
    places = [pick(table.names, name, "column", "ignore") for name in own]
    return places, listed and as_text(listed, [at for each in theirs.values() for at in each])


def _is_dated(records: Records) -> bool:
    return "time" in records.each and records.each["time"].clock.dtype.kind == "M"


def _with_clocks(
    found: Observed, seen: Sightings, numbers: Any, assume_zone: bool, is_asked: bool
) -> Observed:
    records, listed = without_bare_dates(found.records), found.deployments
    warn_of_twelve_hours(records)
    offsets = None
    if listed is not None and "utc_offset" in listed:
        offsets = 3600 * np.append(listed["utc_offset"], np.nan)[found.deployment_rows]
    records, zones = on_one_clock(records, offsets)
    if assume_zone:
        named = _zones_named(seen)
        records, assumed = with_zone(records, None if named is None else named[numbers], is_asked)
        zones += assumed
    return found._replace(records=records, assumed_zones=zones)


def _zones_named(seen: Sightings) -> Any:
    """The zone of each sighting, if a column of the records or of the deployments gives it."""
    if "zone" in seen.columns:
        return texts_of(seen.table, seen.columns["zone"])
    if seen.deployments is not None and "zone" in seen.deployments.parts:
        return np.append(seen.deployments.parts["zone"], "")[seen.rows]
    return None


def _with_effort(
    found: Observed,
    seen: Sightings,
    splitting: list[int],
    time: Callable[[], Instants | None],
    as_read: Records,
) -> Observed:
    """`splitting` are the columns of the records that choose or group them."""
    assert seen.deployments is not None
    offsets, periods = None, seen.deployments.periods
    if _is_dated(as_read) and as_read.each["time"].utc_offset is not None:
        own = pd.Series(found.records.each["time"].utc_offset)
        medians = own.groupby(found.deployment_rows).median().reindex(seen.deployments.frame.index)
        offsets = medians.fillna(own.median()).to_numpy()
    effort = seen.deployments.effort(offsets)
    species = 0 if seen.species is None else pd.factorize(seen.species)[0][seen.sets]
    for at in set(splitting) - {seen.columns.get("species"), seen.columns.get("genus")}:
        name, labels = seen.table.names[at], texts_of(seen.table, at)
        effort = effort.knowing(
            name, labels, seen.rows, species, lambda: dates_of(time(), seen.sets.size)
        )
    return found._replace(effort=effort, effort_columns=periods.names if periods else ())


def _warn_of_dates(found: Observed, seen: Sightings, numbers: Any) -> None:
    records = found.records
    if not _is_dated(records) or "cluster" not in records.each:
        return
    time, stations = records.each["time"], records.each["cluster"]
    if not time.guessed or found.effort is not None:
        warn_of_odd_dates(time.clock, stations, found.effort, found.deployment_rows)
    if seen.station_parts[-1] == "camera" and "site" in seen.keys and seen.species is not None:
        species, sites = (
            categorical(each, seen.sets[numbers]) for each in (seen.species, seen.keys["site"])
        )
        warn_of_paired_cameras(
            time.clock, stations, species, sites, seen.table.names[seen.columns["site"]]
        )
