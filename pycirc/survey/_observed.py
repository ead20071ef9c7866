"""`observe`: read a survey, with each record's species, station, place and clock."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from .._warnings import PycircWarning, warn
from ..angles import Instants, Scale, time_zone
from ..io import (
    Expected,
    Parts,
    Records,
    Request,
    Table,
    as_list,
    column_of,
    columns_of,
    filters_of,
    matches,
    pick,
    records_in,
)
from ..sun import is_known, likely_zone
from ._deployments import camera_days, tidy_deployments, warn_of_clocks
from ._export import tables_of
from ._view import ADDED, View


class Observed(NamedTuple):
    records: Records
    deployments: pd.DataFrame | None
    # The rows that are no records of a species, by their reason.
    left_out: dict[str, int]
    # Whether the sun needed a zone, and it had to be assumed from the place.
    is_zone_assumed: bool
    # The values that `where` kept, by column.
    where: dict[str, list[str]]

    def species_of(self, group: str) -> str:
        """The group's species, or "" if the groups do not begin with that."""
        name, label = next(iter(self.records.labels_of(group).items()))
        return label if name == ADDED + "species" else ""

    def effort(self, group: str | None) -> float:
        """The camera-days behind a group, or NaN."""
        if self.deployments is None:
            return np.nan
        return camera_days(self.deployments, self.wanted(group))

    def wanted(self, group: str | None) -> dict[str, list[str]]:
        """The values that chose a group's records, by column."""
        labels = {} if group is None else self.records.labels_of(group)
        return self.where | {name.removeprefix(ADDED): [label] for name, label in labels.items()}

    @property
    def deployment_rows(self) -> Any:
        """For each record, the row of its deployment or −1. None if there are no deployments."""
        return None if self.deployments is None else self.records.extra[ADDED + "row"].astype(int)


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
    columns = [name for name in place if isinstance(name, str)]
    table, listed = tables_of(source, deployments, by, options | {"where": where, "sun": columns})
    ignored = [pick(table.names, n, "column", "ignore") for n in as_list(options.get("ignore"))]
    view = View(table, None if listed is None else tidy_deployments(listed), species, ignored)
    alone = len(by) == 1 and (not isinstance(by[0], str) or matches(table.names, by[0]))
    grouping = [view.name_of(name) for name in by]
    # Species that are compared are no groups.
    alone = alone or view.name_of(options.get("companion")) == ADDED + "species"
    if by_species and "species" in view.added and not alone:
        grouping = list(dict.fromkeys([ADDED + "species", *grouping]))
    given = dict(options)
    for name in options.keys() & {"cluster", "weights", "companion"}:
        options[name] = view.name_of(options[name])
    # A lone epithet still picks its rows, as a whole name does.
    filters = {
        name if _are_epithets(name, own, view) else view.name_of(name): own
        for name, own in where.items()
    }

    if not (
        expected or _holds_times(view, [*by, *where, *columns, options.get("companion")], given)
    ):
        return Observed(records_in(table, by, where=where, **given), None, {}, False, where)
    # The added columns have their parts already.
    idle = [*range(len(table.names), len(view.table.names)), *columns_of(table, "species") * pooled]
    options["ignore"] = [at + 1 for at in (*ignored, *idle)]
    if "cluster" not in options and "station" in view.added:
        options["cluster"] = ADDED + "station"
    columns = [view.name_of(name) for name in columns]
    if not place and {"latitude", "longitude"} <= set(view.added):
        columns = [ADDED + "latitude", ADDED + "longitude"]
    extra: list[Any] = [ADDED + name for name in view.added if name == "row"]
    extra += [table.names[at] for at in [column_of(table, "zone")] if at is not None]
    extra += list(range(1, len(table.names) + 1)) if keep_all else []
    try:
        records = records_in(
            view.table,
            grouping,
            where=filters,
            sun=columns,
            expected="times",
            extra=extra,
            **options,
        )
    except ValueError as error:
        # Users know the added columns by their plain names.
        raise ValueError(str(error).replace(f"'{ADDED}", "'")) from None
    if place and not columns:
        records = replace(records, place=[np.full(records.numbers.size, each) for each in place])
    names = {option: view.title(name) for option, name in records.names.items()}
    names["by"] = ", ".join(map(view.title, records.by)) or None
    records = _on_own_clocks(replace(records, names=names), view)
    records, assumed = _with_zone(records, table, bool(place)) if assume_zone else (records, False)
    return Observed(records, view.deployments, view.left_out, assumed, where)


def _are_epithets(name: str, values: list[str], view: View) -> bool:
    is_split = view.name_of(name) == ADDED + "species" and "genus" in view.at
    return is_split and all(value.islower() and " " not in value for value in values)


def _holds_times(view: View, taken: list[Any], options: dict[str, Any]) -> bool:
    """Directions that happen to have a species or a site are no camera survey."""
    places = [at for name in taken for at in matches(view.records.names, str(name))]
    own = {name: options.get(name) for name in ("column", "units", "counts", "speed", "ignore")}
    angle = Parts(view.records, own, places, None, Request()).angle
    return angle.form in ("stamp", "clock") or (angle.is_time and "species" in view.added)


def _on_own_clocks(records: Records, view: View) -> Records:
    """Check the dates, and move times in UTC to the clocks of their deployments."""
    time, spans = records.each.get("time"), None
    if time is None or time.clock.dtype.kind != "M":
        return records
    if view.deployments is not None:
        spans = view.deployments.reindex(records.extra[ADDED + "row"].astype(int))
    if "cluster" in records.each and not time.guessed:
        warn_of_clocks(time, records.each["cluster"], spans)
    if time.zone != "UTC" or records.zoned or spans is None or "utc_offset" not in spans:
        return records
    offset = spans["utc_offset"].fillna(0).to_numpy() * 3600
    zone = str(time_zone(offset[0] / 3600)) if np.ptp(offset) == 0 else None
    time = Instants(time.clock + offset.astype("timedelta64[s]"), offset, zone)
    turn = Scale(records.common["units"]).turn
    numbers = (records.numbers + offset / 86_400 * turn) % turn
    return replace(records, numbers=numbers, each=records.each | {"time": time})


def _with_zone(records: Records, table: Table, asked: bool) -> tuple[Records, bool]:
    """The sun needs dates and a zone. Return whether that had to be assumed from the place."""
    time = records.each.get("time")
    if not is_known(records.place) or time is None or time.clock.dtype.kind != "M":
        return replace(records, place=[]), False
    if time.guessed and not asked:
        warn("the place was not used, as the day or the month may come first", PycircWarning)
        return replace(records, place=[]), False
    if time.utc_offset is not None:
        return records, False
    at = column_of(table, "zone")
    zones = set() if at is None else set(records.extra[table.names[at]]) - {""}
    is_assumed = len(zones) != 1
    latitude, longitude = (float(np.nanmedian(each)) for each in records.place)
    time = time.in_zone(likely_zone(latitude, longitude) if is_assumed else zones.pop())
    return replace(records, each=records.each | {"time": time}), is_assumed
