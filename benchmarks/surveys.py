"""`pycirc.activity` on real camera surveys, beside what a user of R does.

R's habit is to keep one record a visit, and smooth with the overlap package's `getBandWidth`.
"""

from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

import pycirc

from .cameras import HELD_OUT, PLACES, species
from .scores import show
from .trials import Gather, main

SIZES = (10, 30, 100)
ORDERS = np.arange(1, 13)
HOURS = np.arange(0, 24, 0.25)
Key = tuple[str, str]


def _with_visits(fewest: int) -> list[Key]:
    return [key for key, table in species().items() if table["visit"].sum() >= fewest]


def _place(key: Key, wrong: float = 0) -> dict[str, Any]:
    latitude, longitude, zone = PLACES[key[0]]
    return {"latitude": latitude, "longitude": longitude, "timezone": zone + wrong}


def _fit(table: pd.DataFrame, **options: Any) -> pycirc.Activity:
    return pycirc.activity(table["time"], cluster=table["station"], **options)


def _radians(table: pd.DataFrame) -> np.ndarray:
    return pycirc.Angles(table["time"]).values * (np.pi / 12)


def _error(case: tuple[Key, int], index: int) -> dict[str, Any]:
    """Fit whole days that hold n visits, and compare moments with the other days' visits."""
    key, n = case
    table, rng = species()[key], np.random.default_rng([n, index])
    day, days = pd.factorize(table["time"].dt.date)
    day, visit = rng.permutation(days.size)[day], table["visit"].to_numpy()
    seen = day <= np.sort(day[visit])[n - 1]
    waves = np.exp(1j * np.outer(_radians(table[visit & ~seen]), ORDERS))
    target = waves.mean(axis=0)
    daily = pd.DataFrame(waves - target).groupby(day[visit & ~seen]).sum().to_numpy()
    noise = (abs(daily) ** 2).sum() / len(waves) ** 2
    thinned = _radians(table[visit & seen])
    fits = {
        "R": pycirc.kde(thinned, pycirc.compat.getBandWidth(thinned)),
        "with the place": _fit(table[seen], **_place(key)),
        "without": _fit(table[seen]),
        "clock 3 h wrong": _fit(table[seen], **_place(key, 3 * (-1) ** index)),
    }
    errors = {name: (abs(f.moments(12) - target) ** 2).sum() - noise for name, f in fits.items()}
    return {"survey": key[0], "n": n} | errors


def error(gather: Gather) -> None:
    rows = gather(_error, [(key, n) for n in SIZES for key in _with_visits(2 * n + 10)], 8)
    rows["set"] = np.where(rows["survey"].isin(HELD_OUT), "held out", "tuning")
    for by in ("set", "survey"):
        groups = rows.groupby([by, "n"])
        sums = groups.sum(numeric_only=True)
        table = sums.div(sums.pop("R"), axis=0).assign(species=groups.size() // 8)
        show("Error over that of R's habit", table, 2)


def _covers(case: tuple[Key, Key, int], index: int) -> dict[str, Any]:
    """The truth is a kernel estimate of a species' visits, and each visit drawn has a burst."""
    *keys, n = case
    rng, truths, fits = np.random.default_rng([n, index, len(species()[keys[0]])]), [], []
    for key in keys:
        visits = species()[key].query("visit")
        truths.append(pycirc.kde(_radians(visits) * 12 / np.pi, 40, units="hours"))
        drawn = visits["time"].sample(n, replace=True, random_state=rng)
        # Whole leap cycles keep the sun's times, and part the visits that were drawn twice.
        drawn += pd.to_timedelta(rng.integers(0, 12, n) * 1461, "D")
        drawn += pd.to_timedelta(rng.vonmises(0, 40, n) * 12 / np.pi, "h")
        burst = drawn.repeat(rng.geometric(0.3, n)).reset_index(drop=True)
        fits.append(pycirc.activity(burst, **(_place(key) if index % 2 else {})))
    band, heights = fits[0].band(points=HOURS.size), [truth.pdf(HOURS) for truth in truths]
    inside = (band["lower"] <= heights[0]) & (heights[0] <= band["upper"])
    level, shared = fits[0].level.interval, pycirc.overlap(*fits).interval
    return {
        "n": n,
        "place": bool(index % 2),
        "band": inside.mean(),
        "band, by mass": np.average(inside, weights=heights[0]),
        "level": level[0] <= 1 / (24 * heights[0].max()) <= level[1],
        "overlap": shared[0] <= np.minimum(*heights).mean() * 24 <= shared[1],
    }


def coverage(gather: Gather) -> None:
    keys = _with_visits(150)
    rows = gather(_covers, [(*pair, n) for pair in pairwise(keys) for n in (15, 50, 200)], 4)
    show(f"Coverage of 95% limits, on {len(keys)} real shapes", rows.groupby(["place", "n"]).mean())
    show("In all", rows.drop(columns=["n", "place"]).mean())


def _widths(key: Key, _: int) -> dict[str, Any]:
    table = species()[key]
    every_row = pycirc.activity_level(table["time"], cluster=table["station"])
    levels = {"activity": _fit(table, **_place(key)).level, "activity_level": every_row}
    return {name: np.ptp(level.interval) for name, level in levels.items()}


def width(gather: Gather) -> None:
    rows = gather(_widths, _with_visits(10), 1)
    show(f"Mean width of the level's interval, on {len(rows)} species", rows.mean())


def _halves(key: Key, index: int) -> dict[str, Any]:
    table = species()[key]
    station, stations = pd.factorize(table["station"])
    half = (np.random.default_rng(index).permutation(stations.size) % 2 == 0)[station]
    fits = [_fit(table[rows], **_place(key)) for rows in (half, ~half)]
    return {
        "the test rejects": pycirc.two_sample_test(*fits).pvalue < 0.05,
        "the overlap's interval reaches 1": pycirc.overlap(*fits).interval[1] > 0.999,
    }


def halves(gather: Gather) -> None:
    keys = [key for key in _with_visits(30) if species()[key]["station"].nunique() >= 8]
    show(f"Two halves of the stations of {len(keys)} species", gather(_halves, keys, 6).mean())


def _peaks(case: tuple[float, int], index: int) -> dict[str, Any]:
    (kappa, n), rng = case, np.random.default_rng(index)
    days = rng.integers(0, 365, n) + rng.vonmises(rng.uniform(-3, 3), kappa, n) / (2 * np.pi)
    time = pd.Timestamp("2024-01-01") + pd.to_timedelta(days, "D")
    fit = pycirc.activity(time, latitude=45, longitude=0, timezone=0, visit=None)
    return {"κ": kappa, "n": n, "false": fit.modes(level=0.95)["significant"].sum() > (kappa > 0)}


def peaks(gather: Gather) -> None:
    rows = gather(_peaks, [(kappa, n) for kappa in (0, 1) for n in (20, 200)], 100)
    show("A false peak, in von Mises times", rows.pivot_table("false", "κ", "n"))


if __name__ == "__main__":
    main(__doc__, {part.__name__: part for part in (error, coverage, width, halves, peaks)})
