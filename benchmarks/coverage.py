"""How often bands and intervals cover the truth, and the bias of overlap beside R's."""

import warnings
from functools import partial

import joblib
import numpy as np
import pandas as pd

import pycirc

from .densities import REPORTING, random_density
from .scores import parser, show

SIZES = (20, 75, 300)
GRID = np.arange(4096) * 2 * np.pi / 4096
PAIRS = ("equal", "shifted", "unrelated", "unrelated")


def one_overlap(n: int, index: int) -> dict:
    pair, rng = PAIRS[index % len(PAIRS)], np.random.default_rng([n, index])
    f = random_density(REPORTING, index // len(PAIRS))
    g = random_density(REPORTING, 10_000 + index) if pair == "unrelated" else f
    shift = 0.4 if pair == "shifted" else 0.0
    truth = np.minimum(f.pdf(GRID), g.pdf(GRID - shift)).mean() * 2 * np.pi
    a, b = f.sample(n, rng), (g.sample(n, rng) + shift) % (2 * np.pi)
    ours = pycirc.overlap(a, b, rng=rng)
    lower, upper = ours.interval
    # The overlap package advises Δ1 for small samples and Δ4 for the rest.
    theirs = pycirc.compat.overlapEst(a, b, type="Dhat1" if n < 50 else "Dhat4")
    errors = {"ours": ours.estimate - truth, "R": np.asarray(theirs).item() - truth}
    covered = lower <= truth <= upper + 1e-6
    return {"n": n, "pair": pair, "coverage": covered, "width": upper - lower} | errors


def overlap(jobs: int) -> None:
    results = gather(one_overlap, 640, jobs)
    for keys in (["n"], ["pair", "n"]):
        groups = results.groupby(keys)
        errors = groups[["ours", "R"]]
        rmse = errors.agg(lambda error: np.sqrt(np.mean(error**2)))
        parts = [errors.mean().add_prefix("bias, "), rmse.add_prefix("RMSE, ")]
        show("Overlap", pd.concat([*parts, groups[["coverage", "width"]].mean()], axis=1))


def covered(fit, truth, resamples: int) -> dict:
    heights = truth.pdf(GRID[::16])
    at_each, at_once = (
        fit.band(points=heights.size, resamples=resamples, simultaneous=whole)
        .eval("lower <= @heights <= upper", local_dict={"heights": heights})
        .to_numpy()
        for whole in (False, True)
    )
    return {
        "over angles": at_each.mean(),
        "by mass": np.average(at_each, weights=heights),
        "at the peak": at_each[heights.argmax()],
        "simultaneous": at_once.all(),
    }


def one_band(estimator, n: int, index: int) -> dict:
    truth = random_density(REPORTING, index)
    return {"n": n} | covered(estimator(truth.sample(n, rng=[n, index])), truth, 400)


def one_mixture_band(n: int, index: int) -> dict:
    truth = pycirc.models.paper((2, 7, 8, 11, 13)[index % 5])
    with warnings.catch_warnings(action="ignore", category=pycirc.ConvergenceWarning):
        fit = pycirc.fit_mixture(truth.sample(n, rng=[n, index]), len(truth.parts))
    return {"n": n} | covered(fit, truth, 200)


def bands(jobs: int) -> None:
    for estimator in (pycirc.kde, pycirc.ensemble):
        results = gather(partial(one_band, estimator), 400, jobs)
        show(f"Band of {estimator.__name__}", results.groupby("n").mean())
    show(
        "Band of a mixture of the right order",
        gather(one_mixture_band, 200, jobs).groupby("n").mean(),
    )


def gather(trial, count: int, jobs: int) -> pd.DataFrame:
    tasks = (joblib.delayed(trial)(n, index) for n in SIZES for index in range(count))
    return pd.DataFrame(joblib.Parallel(jobs)(tasks))


if __name__ == "__main__":
    parts = {"overlap": overlap, "bands": bands}
    arguments = parser(__doc__, list(parts)).parse_args()
    for name in arguments.only:
        parts[name](arguments.jobs)
