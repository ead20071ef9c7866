"""Real winds and camera records as tables, with each row's angle, day and season."""

import warnings
from functools import cache
from typing import Any

import numpy as np
import pandas as pd
import rdata

from . import cameras
from .records import TAU
from .sources import fetch

_SEASONS = np.array(["Dec-Feb", "Mar-May", "Jun-Aug", "Sep-Nov"])


@cache
def winds() -> dict[str, pd.DataFrame]:
    with warnings.catch_warnings(action="ignore"):
        london, york = (
            rdata.read_rda(fetch(f"{name}.rda"))[name] for name in ("mydata", "weather")
        )
    york = york.rename(columns={"time_hour": "date", "wind_dir": "wd", "wind_speed": "ws"})
    tables = {"London": london} | dict(iter(york.groupby("origin")))
    for name, table in tables.items():
        table = table[(table["ws"] > 0) & (table["ws"] < 100) & table["wd"].notna()]
        time, theta = pd.to_datetime(table["date"], unit="s"), np.radians(table["wd"].astype(float))
        tables[name] = table.assign(time=time, theta=theta, station="")
    return tables


@cache
def by_season(name: Any) -> pd.DataFrame:
    """With a level for each row: its season, if that has 60 visits."""
    if name in winds():
        table = winds()[name].assign(visit=True)
    else:
        table = cameras.species()[name]
        hours = (table["time"] - table["time"].dt.normalize()) / pd.Timedelta("1h")
        # With no stations, a pause would join the records of different cameras.
        table = table.assign(
            theta=hours * (TAU / 24), visit=table["visit"] | (table["station"] == "")
        )
    level = _SEASONS[table["time"].dt.month % 12 // 3]
    is_ample = (
        table["visit"].groupby(level).transform("mean")
        * table.groupby(level)["visit"].transform("size")
        >= 60
    )
    return table.assign(level=level, day=table["time"].dt.floor("D"))[is_ample]
