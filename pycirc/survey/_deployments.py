"""Deployments: where each camera stood and for how long, and records that do not fit that."""

import warnings
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from .._math import Floats
from .._warnings import PycircWarning, warn
from ..angles import Instants, earth_degrees, instants_in_text
from ..io import CALENDAR, Table, as_texts, calendar_labels, column_of, listed, matches, rows_where

_DAY = np.timedelta64(1, "D")
# Records this long before or after all others are from a clock that was never set.
_LONGEST_BREAK = 500 * _DAY
_LIMITS = {"latitude": 90, "longitude": 360}


def tidy_deployments(table: Table) -> pd.DataFrame:
    """The parts that were found under their own names, and then every other column as text."""
    columns = [as_texts(each) for each in table.read([], range(len(table.names))).columns]
    parts = ("deployment", "station", "latitude", "longitude", "start", "end")
    at = {part: place for part in parts if (place := column_of(table, part)) is not None}
    if not at.keys() & {"deployment", "station"}:
        raise ValueError(
            f"none of the deployments' columns {listed(table.names)} names the deployment or the "
            "station; call one 'deployment' or 'station'"
        )
    tidy: dict[str, Any] = {part: columns[place] for part, place in at.items()}
    tidy = {"deployment": tidy.get("station"), "station": tidy.get("deployment")} | tidy
    tidy["station"] = np.where(tidy["station"] == "", tidy["deployment"], tidy["station"])
    for part in at.keys() & _LIMITS:
        tidy[part] = degrees_in(tidy[part], part)
    for part in [each for each in ("start", "end") if each in at]:
        instants = instants_in_text(tidy[part], strict=False)
        tidy[part] = instants.clock
        if instants.utc_offset is not None:
            tidy.setdefault("utc_offset", instants.utc_offset / 3600)
    if at.keys() >= {"start", "end"} and (is_open := ~(tidy["end"] >= tidy["start"])).any():
        warn(
            f"the deployments {listed(tidy['deployment'][is_open], 5)} lack a start or a later "
            "end, so they add no camera-days, and rates are a little high",
            PycircWarning,
        )
    others = {name: own for name, own in zip(table.names, columns, strict=True) if name not in tidy}
    return pd.DataFrame(tidy | others)


def degrees_in(texts: Any, part: str) -> Floats:
    """A column that was found unasked, and so must not stand in the way if it is no place."""
    labels, distinct = pd.factorize(texts)
    numbers = earth_degrees(distinct)
    if (wrong := abs(numbers) > _LIMITS[part]).any():
        warn(
            f"the {part} {distinct[wrong][0]} is not in degrees, so such places were left out",
            PycircWarning,
        )
    return np.where(wrong, np.nan, numbers)[labels]


def warn_of_clocks(time: Instants, stations: Any, spans: pd.DataFrame | None) -> None:
    """`spans` has each record's deployment, with its start and end."""
    dates, found = time.clock, {}
    if spans is not None and {"start", "end"} <= set(spans):
        # An end is often a date alone, and a clock may be in another zone.
        start, end = spans["start"].to_numpy() - _DAY, spans["end"].to_numpy() + 2 * _DAY
        found["outside their deployments"] = (dates < start) | (dates > end)
    days = np.unique(dates[~np.isnat(dates)].astype("datetime64[D]"))
    era = np.searchsorted(days[1:][np.diff(days) > _LONGEST_BREAK], dates, side="right")
    cameras = np.array([len(set(stations[era == each])) for each in range(era.max() + 1)])
    found["far from all others"] = (3 * cameras <= cameras.max())[era] & ~np.isnat(dates)
    for where, is_odd in found.items():
        if is_odd.any():
            first, last = (
                each.astype("M8[D]") for each in (dates[is_odd].min(), dates[is_odd].max())
            )
            warn(
                f"{is_odd.sum():,} records at {listed(pd.unique(stations[is_odd]), 5)} have dates "
                f"{where}, from {first} to {last}; they were kept, so check those cameras' clocks",
                PycircWarning,
            )
            return


def camera_days(deployments: pd.DataFrame, wanted: Mapping[str, list[str]]) -> float:
    """The effort where and when these columns have these values. NaN if that is not known.

    A column of the records alone, such as the species, leaves the effort whole.
    """
    return float(days_of_each(deployments, wanted).sum()) or np.nan


def days_of_each(deployments: pd.DataFrame, wanted: Mapping[str, list[str]]) -> Floats:
    """Each deployment's part of `camera_days`, or 0."""
    each = np.zeros(len(deployments))
    if not {"start", "end"} <= set(deployments) or "hour" in wanted:
        return each
    kept, periods = np.ones(len(deployments), dtype=bool), {}
    with warnings.catch_warnings(action="ignore", category=PycircWarning):
        for name, values in wanted.items():
            if found := matches(list(deployments), name):
                kept &= rows_where(as_texts(deployments.iloc[:, found[0]]), name, values)
            elif name in CALENDAR:
                periods[name] = values
    kept &= (deployments["end"] >= deployments["start"]).to_numpy()
    start, end = (deployments[part].to_numpy()[kept] for part in ("start", "end"))
    if not start.size:
        return each
    days = np.arange(start.min().astype("M8[D]"), end.max().astype("M8[D]") + _DAY)
    counted = np.ones(days.size, dtype=bool)
    for name, values in periods.items():
        counted &= np.isin(calendar_labels(days, name), values)
    # The counted days up to each midnight, and so between any two moments.
    so_far = [np.interp((own - days[0]) / _DAY, *_running(counted)) for own in (start, end)]
    each[kept] = so_far[1] - so_far[0]
    return each


def _running(counted: Any) -> tuple[Floats, Floats]:
    return np.arange(counted.size + 1.0), np.r_[0, np.cumsum(counted)]
