"""How often `two_sample_test` rejects, beside Watson's U² and R's `compareCkern`."""

import numpy as np
import pandas as pd
from scipy.special import kolmogorov

import pycirc
from pycirc import Angles, compat

from . import cameras, records
from .densities import REPORTING, random_density
from .scores import show
from .trials import Gather, main, varied_density

TAU = 2 * np.pi
LEVEL = 0.05
CHANGES = ("shift", "spread", "new peak", "blend")


def watson(a: np.ndarray, b: np.ndarray) -> float:
    """The p-value of Watson's (1962) U² for two samples."""
    steps = np.r_[np.full(a.size, 1 / a.size), np.full(b.size, -1 / b.size)]
    gap = np.cumsum(steps[np.argsort(np.r_[a, b], kind="stable")])
    return float(kolmogorov(np.pi * np.sqrt(gap.var() * a.size * b.size / steps.size)))


def _rounded(theta: np.ndarray, classes: int) -> np.ndarray:
    return np.rint(theta * classes / TAU) % classes * TAU / classes


def _same_sites(truth: pycirc.Density, rng: np.random.Generator) -> tuple[Angles, Angles]:
    """Two species that the same twenty cameras see, each camera with its own shift."""
    shifts, busy = rng.normal(0, 0.3, 20), rng.dirichlet(np.full(20, 2.0))
    a, b = (
        Angles((truth.sample(300, rng) + shifts[site]) % TAU, "radians", cluster=site)
        for site in rng.choice(20, (2, 300), p=busy)
    )
    return a, b


def _weighted(truth: pycirc.Density, rng: np.random.Generator) -> Angles:
    """Records that are missed far more often at some angles, with weights that make up for it."""
    theta = truth.sample(300, rng)
    seen = 0.6 + 0.4 * np.cos(theta - rng.uniform(0, TAU))
    kept = rng.random(theta.size) < seen
    return Angles(theta[kept], "radians", weights=1 / seen[kept])


NULLS = {
    "exact, n = 15 and 15": lambda f, rng: (f.sample(15, rng), f.sample(15, rng)),
    "exact, n = 20 and 300": lambda f, rng: (f.sample(20, rng), f.sample(300, rng)),
    "exact, n = 200 and 200": lambda f, rng: (f.sample(200, rng), f.sample(200, rng)),
    "whole hours": lambda f, rng: [_rounded(f.sample(200, rng), 24) for _ in "ab"],
    "whole hours against exact": lambda f, rng: (
        _rounded(f.sample(200, rng), 24),
        f.sample(200, rng),
    ),
    "weights": lambda f, rng: [_weighted(f, rng) for _ in "ab"],
    "bursts": lambda f, rng: [records.bursts(f, 100, rng).angles() for _ in "ab"],
    "bursts, 30 and 200 visits": lambda f, rng: [
        records.bursts(f, n, rng).angles() for n in (30, 200)
    ],
    "bursts, as angles alone": lambda f, rng: [records.bursts(f, 100, rng).theta for _ in "ab"],
    "sites, each its own": lambda f, rng: [records.sites(f, 200, rng).angles() for _ in "ab"],
    "sites, shared": _same_sites,
    "hourly wind": lambda f, rng: [records.wind(f, 4000, rng).angles() for _ in "ab"],
}


def one_null(design: str, index: int) -> dict:
    rng = np.random.default_rng([list(NULLS).index(design), index])
    a, b = NULLS[design](varied_density(index), rng)
    ours = pycirc.two_sample_test(a, b, units="radians", resamples=399, rng=rng).pvalue
    plain = watson(*(getattr(each, "values", each) for each in (a, b)))
    return {"design": design, "pycirc": ours <= LEVEL, "Watson": plain <= LEVEL}


def changed(truth: pycirc.Density, change: str, n: int, rng: np.random.Generator) -> np.ndarray:
    """A sample from a density that differs by about as much as n observations can show."""
    theta, size = truth.sample(n, rng), 1 / np.sqrt(n)
    # Sharp densities show small moves, so moves are measured in the density's own width.
    width = 1 / (1 + 2 * (abs(truth.moments(64)) ** 2).sum())
    if change == "shift":
        return (theta + 8 * width * size) % TAU
    if change == "spread":
        return (theta + rng.normal(0, 3.5 * width * np.sqrt(size), n)) % TAU
    if change == "new peak":
        other, share = rng.vonmises(rng.uniform(0, TAU), rng.uniform(4, 40), n) % TAU, 2 * size
    else:
        other, share = (
            random_density(REPORTING, int(rng.integers(10_000))).sample(n, rng),
            3.5 * size,
        )
    return np.where(rng.random(n) < share, other, theta)


def one_change(change: str, index: int) -> dict:
    rng = np.random.default_rng([100, CHANGES.index(change), index])
    truth, n = varied_density(index), (50, 100, 300)[index % 3]
    a, b = truth.sample(n, rng), changed(truth, change, n, rng)
    ours = pycirc.two_sample_test(a, b, units="radians", resamples=399, rng=rng).pvalue
    kernel = compat.compareCkern(compat.fitact(a), compat.fitact(b), 400, rng=rng)["pNull"]
    rejects = {
        "pycirc": ours <= LEVEL,
        "Watson": watson(a, b) <= LEVEL,
        "compareCkern": kernel < LEVEL,
    }
    return {"change": change} | rejects


def few_stations(case: tuple[cameras.Key, int], index: int) -> dict:
    """The visits of a real species at a few of its stations, against those at all its others."""
    (key, count), table = case, cameras.species()[case[0]]
    table, rng = table[table["visit"]], np.random.default_rng([200, count, index])
    few = table["station"].isin(rng.choice(_busy_stations(key), count, replace=False))
    a, b = (Angles(own["time"], cluster=own["station"]) for own in (table[few], table[~few]))
    pvalue = pycirc.two_sample_test(a, b, resamples=399, rng=rng).pvalue
    return {"stations": count, "pycirc": pvalue <= LEVEL}


def _busy_stations(key: cameras.Key) -> pd.Index:
    table = cameras.species()[key]
    visits = table["station"][table["visit"]].value_counts()
    return visits.index[visits >= 8]


def stations(gather: Gather) -> None:
    keys = [key for key in cameras.species() if _busy_stations(key).size >= 10]
    table = gather(few_stations, [(key, count) for key in keys for count in (1, 2, 3, 5)], 25)
    show(f"Few stations of {len(keys)} species that differ", table.groupby("stations").mean())


def size(gather: Gather) -> None:
    show(
        "True nulls rejected at 5%",
        gather(one_null, NULLS, 1000).groupby("design", sort=False).mean(),
    )


def power(gather: Gather) -> None:
    table = gather(one_change, CHANGES, 480).groupby("change", sort=False).mean()
    show("Power at 5%", pd.concat([table, table.mean().to_frame("all").T]))


if __name__ == "__main__":
    main(__doc__, {"size": size, "stations": stations, "power": power})
