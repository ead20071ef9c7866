"""The accuracy score, and the options and tables that the simulation benchmarks share."""

import argparse
from pathlib import Path

import numpy as np
import pandas as pd

import pycirc

BUILD = Path("build")


def parser(description: str | None, parts: list[str]) -> argparse.ArgumentParser:
    result = argparse.ArgumentParser(description=description)
    result.add_argument("--only", nargs="+", choices=parts, default=parts, help="the parts to run")
    result.add_argument("--jobs", type=int, default=-1, help="the number of processes")
    return result


def study(name: str, models, sizes, methods, replicates: int, jobs: int) -> pd.DataFrame:
    """Run a study that resumes from, and is saved in, the folder build."""
    BUILD.mkdir(exist_ok=True)
    checkpoint = BUILD / f"{name}.checkpoint"
    results = pycirc.simulation.run(
        models, sizes, methods, replicates, rng=2012, n_jobs=jobs, checkpoint=checkpoint
    )
    results.to_csv(BUILD / f"{name}.csv", index=False)
    return results


def ratios(results: pd.DataFrame) -> pd.DataFrame:
    """Mean ISE over that of the best fixed ν: a row for each n and model, a column each method."""
    table = pycirc.simulation.summary(results)
    return table.pivot_table("ratio", ["n", "model"], "method", sort=False).drop(columns="oracle")


def scores(results: pd.DataFrame) -> pd.DataFrame:
    """The geometric mean of `ratios` over the models: a row for each method, a column each n."""
    return np.exp(np.log(ratios(results)).groupby("n").mean()).T


def lead_over(results: pd.DataFrame, method: str) -> pd.DataFrame:
    """How far each method's log score lies above that of `method`, in paired standard errors."""
    errors = results.pivot_table("ise", ["n", "model", "replicate"], "method", sort=False)
    errors = errors.drop(columns="oracle")
    cells = errors.groupby(["n", "model"])
    means, relative = cells.mean(), errors / cells.transform("mean")
    gap = np.log(means.div(means[method], axis=0)).groupby("n").sum()
    paired = relative.sub(relative[method], axis=0).groupby(["n", "model"])
    return (gap / np.sqrt((paired.var() / paired.count()).groupby("n").sum())).T.drop(method)


def show(title: str, table: pd.DataFrame | pd.Series, digits: int = 3) -> None:
    print(f"\n{title}\n{table.round(digits).to_string()}", flush=True)
