"""Real records as they were saved: bursts of photographs, a coarse vane and years of wind."""

import warnings

import numpy as np
import pandas as pd

import pycirc
from pycirc._math import bessel

from .scores import parser, show
from .sources import fetch

# Later moments of half a record are mostly its own noise.
MOMENTS = 8
KERNELS = bessel.ratios(np.r_[0, np.geomspace(0.2, 3000, 120)], MOMENTS)
SPECIES, SPLITS = 9, 10


def photographs() -> pd.DataFrame:
    """The pictures of the commonest wild species."""
    table = pd.read_csv(fetch("images.csv"), parse_dates=["timestamp"], low_memory=False)
    table["name"] = table["genus"] + " " + table["species"]
    counts = table.loc[~table["genus"].isin(["Homo", "Unknown"]), "name"].value_counts()
    return table[table["name"].isin(counts.index[:SPECIES])]


def modes() -> None:
    deer = photographs().query("name == 'Odocoileus virginianus'")["timestamp"]
    samples = {
        "deer": pycirc.Angles(deer),
        "deer, angles alone": pycirc.Angles(pycirc.Angles(deer).values, "hours"),
        "speed.wind": pycirc.read_angles(fetch("speed.wind.txt.gz"), "Direction", units="degrees"),
    }
    rows = {}
    for name, sample in samples.items():
        fit = pycirc.kde(sample)
        rows[name] = {"n": fit.n, "effective n": fit.effective_n, "kde": len(fit.modes())}
        rows[name]["ensemble"] = len(pycirc.ensemble(sample).modes())
    show("Modes", pd.DataFrame(rows).T.round().astype(int))


def halves() -> None:
    """Each species is fitted on a random half of its days, and scored on the rest."""
    rng, rows = np.random.default_rng(0), {}
    for name, stamps in photographs().groupby("name")["timestamp"]:
        day, days = pd.factorize(stamps.dt.date)
        errors, fixed = [], []
        for _ in range(SPLITS):
            half = (rng.permutation(days.size) % 2 == 0)[day]
            for seen, rest in ((stamps[half], stamps[~half]), (stamps[~half], stamps[half])):
                theta, target = _radians(seen), _moments(rest)
                fits = {
                    "auto": pycirc.kde(seen),
                    "ensemble": pycirc.ensemble(seen),
                    "auto, angles alone": pycirc.kde(theta),
                }
                errors.append(
                    {key: _distance(f.moments(MOMENTS), target) for key, f in fits.items()}
                )
                fixed.append(_distance(KERNELS * _moments(seen), target))
        rows[name] = pd.DataFrame(errors).mean() / np.mean(fixed, axis=0).min()
    table = pd.DataFrame(rows).T
    table.loc["geometric mean"] = np.exp(np.log(table).mean())
    show("Half the days against the rest: error over that of the best fixed ν", table, 2)


def _radians(stamps: pd.Series) -> np.ndarray:
    return pycirc.Angles(stamps).values * (np.pi / 12)


def _moments(stamps: pd.Series) -> np.ndarray:
    theta = _radians(stamps)
    return np.exp(1j * np.outer(np.arange(1, MOMENTS + 1), theta)).mean(axis=1)


def _distance(moments: np.ndarray, target: np.ndarray) -> np.ndarray:
    return (abs(moments - target) ** 2).sum(axis=-1)


def same_density() -> None:
    """Two random halves of a species' days come from one density, so their overlap is 1."""
    rng, rows = np.random.default_rng(1), {}
    for name, stamps in photographs().groupby("name")["timestamp"]:
        day, days = pd.factorize(stamps.dt.date)
        splits = ((rng.permutation(days.size) % 2 == 0)[day] for _ in range(SPLITS))
        results = [pycirc.overlap(stamps[half], stamps[~half]) for half in splits]
        rows[name] = {
            "estimate": np.mean([each.estimate for each in results]),
            "interval reaches 1": np.mean([each.interval[1] > 0.999 for each in results]),
        }
    table = pd.DataFrame(rows).T
    table.loc["mean"] = table.mean()
    show("Overlap of two halves of one species' days", table, 2)


def london() -> None:
    wind = pycirc.read_angles(fetch("mydata.rda"), "wd", units="degrees")
    year, rows = pd.DatetimeIndex(wind.time).year, {}
    for each in range(1998, 2005):
        one = pycirc.Angles(wind.values[year == each], "degrees", time=wind.time[year == each])
        # The other years are so many that a kernel as sharp as the vane allows is their density.
        others = pycirc.kde(wind.values[year != each], 100, units="degrees")
        rows[each] = {}
        for estimate in (pycirc.kde, pycirc.ensemble):
            fit = estimate(one)
            band = fit.band()
            inside = pd.Series(others.pdf(band["angle"].to_numpy())).between(band.lower, band.upper)
            rows[each] |= {"effective n": fit.effective_n, estimate.__name__: inside.mean()}
    table = pd.DataFrame(rows).T
    table.loc["mean"] = table.mean()
    show("Share of angles at which a year's 95% band holds the other years", table, 2)


if __name__ == "__main__":
    parts = {"modes": modes, "halves": halves, "overlap": same_density, "london": london}
    quiet = (pycirc.DependenceWarning, pycirc.MissingValuesWarning)
    for category in quiet:
        warnings.simplefilter("ignore", category)
    for name in parser(__doc__, list(parts)).parse_args().only:
        parts[name]()
