"""The error and coverage of `activity_level`, beside those of R's `fitact`."""

from functools import cache

import numpy as np
import pandas as pd

import pycirc
from pycirc import compat
from pycirc.distributions import Blend, Cardioid, Uniform, VonMises

from . import records
from .densities import KINDS, REPORTING, random_density
from .scores import show
from .shapes import HELD_OUT, TUNING, shapes_of
from .trials import Gather, main

TAU = 2 * np.pi
GRID = np.arange(2048) * (TAU / 2048)
SIZES = (30, 100, 300, 1000)
RESAMPLES = 299
DESIGNS = {
    "300 whole hours": lambda f, rng: _whole_hours(records.independent(f, 300, rng)),
    "3,000 whole hours": lambda f, rng: _whole_hours(records.independent(f, 3000, rng)),
    "100 visits in bursts": lambda f, rng: records.bursts(f, 100, rng),
    "200 visits at 20 sites": lambda f, rng: records.sites(f, 200, rng),
    "4,000 hours of wind": lambda f, rng: records.wind(f, 4000, rng),
}


def _whole_hours(record: records.Records) -> records.Records:
    return record._replace(theta=np.rint(record.theta * 24 / TAU) % 24 * (TAU / 24))


def _real(part: tuple, cameras: bool) -> list[pycirc.Density]:
    """Each large sample's kernel estimate, by a published rule that neither method uses."""
    return [
        pycirc.kde(shape.theta, "ste", units="radians", time=False)
        for shape in shapes_of(part)
        if (shape.kind == "camera") == cameras
    ]


def _shift_of(hours: int) -> Blend:
    """Even activity for so many hours, which starts and ends within about an hour."""
    means = np.arange(2 * hours) * (TAU / 48)
    return Blend(np.ones(means.size), [VonMises(mean, 50) for mean in means])


def _random(*kinds: str) -> list[pycirc.Density]:
    return [random_density(REPORTING, i) for i in range(160) if KINDS[i % len(KINDS)] in kinds]


FAMILIES = {
    "cameras, held out": lambda: _real(HELD_OUT, cameras=True),
    "other real, held out": lambda: _real(HELD_OUT, cameras=False),
    "cameras, tuning": lambda: _real(TUNING, cameras=True),
    "uniform": lambda: [Uniform()],
    "nearly uniform": lambda: [Cardioid(0, rho) for rho in (0.05, 0.1, 0.15)],
    "flat tops": lambda: [_shift_of(hours) for hours in (8, 12, 16, 20)],
    "random": lambda: _random(*KINDS),
}
FIELD = ("cameras, held out", "cameras, tuning", "flat tops", "uniform")


@cache
def _truths(family: str) -> list[pycirc.Density]:
    return FAMILIES[family]()


def _errors(data: pycirc.Angles, peak: float, rng: np.random.Generator) -> dict:
    truth = min(1 / (TAU * peak), 1)
    ours = pycirc.activity_level(data, resamples=RESAMPLES, rng=rng)
    # R's limits take as long as all the rest, so they are skipped for long records.
    source = "data" if data.n <= max(SIZES) else "none"
    theirs = compat.fitact(data.values, reps=RESAMPLES, sample=source, rng=rng).act.to_numpy()
    lower, upper = ours.interval
    return {
        "error": ours.estimate - truth,
        "fitact error": theirs[0] - truth,
        "covers": lower <= truth <= upper + 1e-9,
        "fitact covers": theirs[2] <= truth <= theirs[3] if theirs.size > 1 else np.nan,
        "width": upper - lower,
    }


def one_sample(case: tuple[str, int], index: int) -> dict:
    family, n = case
    rng = np.random.default_rng([list(FAMILIES).index(family), n, index])
    truth = _truths(family)[index % len(_truths(family))]
    data = pycirc.Angles(truth.sample(n, rng), "radians")
    return {"truth": family, "n": n} | _errors(data, truth.pdf(GRID).max(), rng)


def one_record(design: str, index: int) -> dict:
    rng = np.random.default_rng([100, list(DESIGNS).index(design), index])
    truths = [f for family in FIELD for f in _truths(family)]
    record = DESIGNS[design](truths[index % len(truths)], rng)
    return {"records": design} | _errors(record.angles(), record.pdf(GRID[::4]).max(), rng)


def summary(results: pd.DataFrame, keys: list[str]) -> pd.DataFrame:
    groups = results.astype({"fitact covers": float}).groupby(keys, sort=False)
    errors = groups[["error", "fitact error"]]
    rmse = errors.agg(lambda error: np.sqrt(np.mean(error**2))).set_axis(["RMSE", "fitact"], axis=1)
    bias = errors.mean().set_axis(["bias", "fitact bias"], axis=1)
    return pd.concat([rmse, bias, groups[["covers", "fitact covers", "width"]].mean()], axis=1)


def independent(gather: Gather) -> None:
    results = gather(one_sample, [(family, n) for family in FAMILIES for n in SIZES], 108)
    show("Activity level", summary(results, ["truth", "n"]))
    show("Over all sizes", summary(results, ["truth"]))
    real = results[results.truth.str.contains("held out")]
    show("All real shapes that were held out", summary(real, ["n"]))


def field(gather: Gather) -> None:
    show("Rounded and dependent records", summary(gather(one_record, DESIGNS, 220), ["records"]))


if __name__ == "__main__":
    # Workers find a cached function by its module's name, which therefore cannot be __main__.
    from . import activity

    main(__doc__, {"independent": activity.independent, "field": activity.field})
