"""Accuracy, coverage and cost on simulated bursts, sites and series."""

import warnings
from collections.abc import Callable

import joblib
import numpy as np
import pandas as pd

import pycirc
from pycirc._math import bessel

from . import records
from .densities import REPORTING, random_density
from .scores import parser, show
from .timing import seconds

GRID = np.arange(256) * (records.TAU / 256)
NU = np.r_[0, np.geomspace(0.2, 3000, 120)]
KERNELS = bessel.ratios(NU, 512)
# How records are made, their two sizes in visits, hours or events, and whether they keep times.
KINDS: dict[str, tuple[Callable, tuple[int, int], bool]] = {
    "bursts": (records.bursts, (100, 400), True),
    "sites": (records.sites, (200, 600), True),
    "hourly wind": (records.wind, (2200, 8760), True),
    "bursts, angles alone": (records.bursts, (100, 400), False),
    "independent, timed": (records.independent, (100, 1000), True),
}
DENSITIES, DRAWS = 24, 8


def one_record(kind: str, size: int, density: int, draw: int, collection: int) -> dict:
    make, _, timed = KINDS[kind]
    rng = np.random.default_rng([size, density, draw])
    truth = random_density(collection, density)
    made, other = make(truth, size, rng), make(truth, size, rng)
    # A third of the pairs are equal, and the rest are apart by a few hours.
    shift = (0, 0.4, 1.2)[(density + draw) % 3]
    shifted = other._replace(
        theta=(other.theta + shift) % records.TAU,
        time=other.time + round(shift / records.TAU * 86_400),
    )
    heights = made.pdf(GRID)
    with warnings.catch_warnings(action="ignore", category=pycirc.DependenceWarning):
        fits = {
            "kde": pycirc.kde(made.angles(timed)),
            "ensemble": pycirc.ensemble(made.angles(timed)),
        }
        if kind.startswith("independent"):
            fits["untimed"] = pycirc.kde(made.theta, time=False)
        lower, upper = pycirc.overlap(
            made.angles(timed), shifted.angles(timed), resamples=300
        ).interval
    row = {"kind": kind, "size": size, "density": density}
    row |= {name: (abs(fit.moments(512) - made.moments) ** 2).sum() for name, fit in fits.items()}
    seen = pycirc.kde(made.theta, bw=1e8).moments(512)
    row["fixed"] = (abs(KERNELS * seen - made.moments) ** 2).sum(axis=1)
    for name in ("kde", "ensemble"):
        band = fits[name].band(points=GRID.size, resamples=300)
        inside = (band["lower"] <= heights + 1e-9) & (heights <= band["upper"])
        row[f"{name} band"] = inside.mean()
        row[f"{name} band, by mass"] = np.average(inside, weights=heights)
    shared = np.minimum(heights, made.pdf(GRID - shift)).mean() * records.TAU
    return row | {"overlap": lower <= shared <= upper + 1e-6}


def simulated(jobs: int, collection: int = REPORTING) -> None:
    tasks = (
        joblib.delayed(one_record)(kind, size, density, draw, collection)
        for kind, (_, sizes, _) in KINDS.items()
        for size in sizes
        for density in range(DENSITIES)
        for draw in range(DRAWS)
    )
    table = pd.DataFrame(joblib.Parallel(jobs)(tasks))
    cells = table.groupby(["kind", "size", "density"], sort=False)
    best = cells["fixed"].apply(lambda errors: np.mean(list(errors), axis=0).min())
    ratios = cells[["kde", "ensemble", "untimed"]].mean().div(best, axis=0)
    scores = np.exp(np.log(ratios).groupby(["kind", "size"], sort=False).mean())
    show("ISE over that of the best fixed ν", scores)
    covered = [name for name in table if "band" in name or name == "overlap"]
    show("Coverage of 95% limits", table.groupby(["kind", "size"], sort=False)[covered].mean())


def cost(jobs: int) -> None:
    truth, rng, rows = pycirc.models.paper(13), np.random.default_rng(0), {}
    for visits in (50, 10_000, 100_000):
        made = records.bursts(truth, 3 * visits, rng, days=1000)
        stamps = rng.permutation(made.time[: 10 * visits]).astype("datetime64[ns]")
        # The same number of independent events, so that the fit itself has as much to find.
        plain = records.independent(truth, stamps.size, rng, days=1000).time.astype(stamps.dtype)
        rows[stamps.size] = {
            "bursts": seconds(lambda stamps=stamps: pycirc.kde(stamps)),
            "events": seconds(lambda plain=plain: pycirc.kde(plain)),
            "events, time=False": seconds(lambda plain=plain: pycirc.kde(plain, time=False)),
        }
    table = 1000 * pd.DataFrame(rows).T
    for name in ("bursts", "events"):
        table[f"{name} over time=False"] = table[name] / table["events, time=False"]
    table.loc["growth"] = table.iloc[2] / table.iloc[1]
    show("Milliseconds for kde on timestamps", table)


if __name__ == "__main__":
    parts = {"simulated": simulated, "cost": cost}
    arguments = parser(__doc__, list(parts)).parse_args()
    for name in arguments.only:
        parts[name](arguments.jobs)
