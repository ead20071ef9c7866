"""Large real samples, each standing for the density that it came from.

No source has samples in both parts. Constants were chosen on TUNING, and HELD_OUT is reported.
"""

import warnings
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import rdata
from numpy.typing import NDArray

from .sources import fetch

TAU = 2 * np.pi
_MOST_WAVES = 30


class Shape(NamedTuple):
    name: str
    kind: str
    theta: NDArray[np.float64]
    # The moments that are scored: 30, or as many as the values' grid can tell apart.
    waves: int


def _shape(name: str, kind: str, values: Any, period: float, step: float = 0) -> Shape:
    theta = pd.Series(values, dtype=float).dropna().to_numpy() % period * (TAU / period)
    waves = min(int(np.ceil(period / step / 2)) - 1, _MOST_WAVES) if step else _MOST_WAVES
    return Shape(name, kind, theta, waves)


def _r_table(file: str) -> pd.DataFrame:
    with warnings.catch_warnings(action="ignore"):
        (table,) = rdata.read_rda(fetch(file)).values()
    return table


def _clock(name: str, kind: str, stamps: pd.Series) -> Shape:
    return _shape(name, kind, (stamps - stamps.dt.normalize()).dt.total_seconds(), 86_400)


def _arrivals(stamps: pd.Series, cameras: pd.Series) -> pd.Series:
    """The first record of each visit, so that the rows are independent."""
    stamps = pd.to_datetime(stamps).sort_values()
    return stamps[~(stamps.groupby(cameras).diff() < pd.Timedelta("30min"))]


def _barro_colorado() -> Iterator[Shape]:
    table = _r_table("BCItime.rda")
    for species in ("agouti", "peccary", "paca", "rat", "brocket", "squirrel", "coati"):
        yield _shape(f"Panama {species}", "camera", table.time[table.species == species], 1)


def _wild_pigs() -> Iterator[Shape]:
    files = {
        "California pig, autumn": "Fall_15-16_Cams.csv",
        "California pig, summer": "Summer_15-16_Cams.csv",
        "Florida pig, autumn": "BIR_Fall_Cams.csv",
        "Florida pig, spring": "BIR_Spring_Cams.csv",
    }
    for name, file in files.items():
        yield _shape(name, "camera", pd.read_csv(fetch(file)).timeRad, TAU)
    fixes = pd.read_csv(fetch("TejonWinterGPS.csv"))
    steps = (fixes.X + 1j * fixes.Y).groupby(fixes.Indiv_ID).diff().to_numpy()
    turns = steps[1:] * steps[:-1].conj()
    yield _shape("pig turning angles", "other", np.angle(turns[abs(turns) > 0]), TAU)


def _city_winds() -> Iterator[Shape]:
    london, york = _r_table("mydata.rda"), _r_table("weather.rda")
    yield _shape("London wind", "wind", london.wd[london.wd > 0], 360, 10)
    for airport in ("EWR", "JFK", "LGA"):
        blowing = york.wind_dir[(york.origin == airport) & (york.wind_dir > 0)]
        yield _shape(f"{airport} wind", "wind", blowing, 360, 10)


def _npcirc() -> Iterator[Shape]:
    buoy = pd.read_csv(fetch("speed.wind.txt.gz"), sep=r"\s+")
    yield _shape("Galicia wind", "wind", buoy.Direction, 360)
    yield _shape("Pontevedra wind", "wind", pd.read_csv(fetch("pm10.txt"), sep=" ").direction, 360)
    yield _shape("sandhoppers", "other", _r_table("sandhoppers.rda").angle, TAU, TAU / 72)


def _aviation() -> Iterator[Shape]:
    yield _clock("departures", "other", pd.read_json(fetch("flights-20k.json")).date)
    days = pd.to_datetime(pd.read_csv(fetch("birdstrikes.csv"))["Flight Date"]).dt
    yield _shape("bird strikes", "other", days.dayofyear[days.dayofyear < 366], 365)


def _comets() -> Iterator[Shape]:
    table = _r_table("comets.rda")
    yield _shape("comets' perihelia", "other", table.w[~table.frag.astype(bool)], TAU)


def _south_africa() -> Iterator[Shape]:
    table = pd.read_csv(fetch("data.csv"))
    for species, rows in table.groupby("snapshotName"):
        stamps = _arrivals(rows.eventDate + " " + rows.eventTime, rows.cameraID)
        yield _clock(f"South Africa {species}", "camera", stamps)


def _alberta() -> Iterator[Shape]:
    table = pd.read_csv(fetch("images.csv"), low_memory=False)
    deer = table[table.species == "virginianus"]
    yield _clock("Alberta deer", "camera", _arrivals(deer.timestamp, deer.deployment_id))


def _masts_and_buoys() -> Iterator[Shape]:
    year = pd.read_csv(fetch("723170TYA.CSV"), skiprows=1)["Wdir (degrees)"]
    yield _shape("Greensboro wind", "wind", year[year > 0], 360, 10)
    buoy = pd.read_csv(fetch("44013.txt"), sep=r"\s+", skiprows=[1], na_values="MM")
    yield _shape("Boston wind", "wind", buoy.WDIR, 360, 10)
    yield _shape("Boston waves", "other", buoy.MWD, 360)
    mast = _r_table("winddata.rda")
    yield _shape("mast wind", "wind", mast.dir1_40m_avg[mast.v1_40m_avg > 0.5], 360)


def _earth_and_sea() -> Iterator[Shape]:
    for name, file in {"Tibet": "tibet.rda", "California": "san_andreas.rda"}.items():
        yield _shape(f"{name} stress axes", "other", _r_table(file).azi, 180)
    currents = _r_table("santabarbara.rda")
    for zone in "AD":
        yield _shape(f"Santa Barbara current {zone}", "other", currents[zone], TAU)


def _taxis() -> Iterator[Shape]:
    yield _clock("taxi rides", "other", pd.to_datetime(pd.read_csv(fetch("taxis.csv")).pickup))


Part = tuple[Callable[[], Iterator[Shape]], ...]
TUNING: Part = (_barro_colorado, _wild_pigs, _city_winds, _npcirc, _aviation, _comets)
HELD_OUT: Part = (_south_africa, _alberta, _masts_and_buoys, _earth_and_sea, _taxis)


def shapes_of(part: Part) -> list[Shape]:
    return [shape for source in part for shape in source()]
