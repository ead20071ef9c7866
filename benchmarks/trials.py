"""Repeated trials of an analysis, and the command line of the benchmarks that are made of them."""

import warnings
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import Any

import joblib
import pandas as pd

import pycirc

from .densities import REPORTING, random_density
from .scores import parser

# A trial takes a case and the number of its repeat, and gives one row of figures.
Trial = Callable[[Any, int], dict[str, Any]]
Gather = Callable[[Trial, Iterable[Any], int], pd.DataFrame]


def varied_density(index: int) -> pycirc.Density:
    """The twenty models and random densities, by turns."""
    return (
        pycirc.models.paper(index // 2 % 20 + 1)
        if index % 2
        else random_density(REPORTING, index // 2)
    )


def gather(trial: Trial, cases: Iterable[Any], repeats: int, jobs: int = 1) -> pd.DataFrame:
    tasks = (joblib.delayed(_quietly)(trial, case, i) for case in cases for i in range(repeats))
    return pd.DataFrame(joblib.Parallel(jobs)(tasks))


def _quietly(trial: Trial, case: Any, index: int) -> dict[str, Any]:
    with warnings.catch_warnings(action="ignore", category=pycirc.PycircWarning):
        return trial(case, index)


def main(description: str | None, parts: Mapping[str, Callable[[Gather], None]]) -> None:
    arguments = parser(description, list(parts)).parse_args()
    for name in arguments.only:
        parts[name](partial(gather, jobs=arguments.jobs))
