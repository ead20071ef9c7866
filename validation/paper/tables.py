"""The paper's Tables 1 to 3, simulated again and set beside the printed values."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from scipy.optimize import minimize_scalar

import pycirc
from pycirc import compat, models, simulation

MODELS = range(1, 21)
SIZES = (100, 250, 500)
PRINTED_REPLICATES = 1000
# Both means are noisy, so this counts standard errors of their difference.
STANDARD_ERRORS = 4
# The paper prints no standard deviation for its best bandwidth.
ORACLE_SHARE = 0.05

# The columns of paper_tables.csv. Only Table 1 has the last.
_METHODS: dict[str, Any] = {"oracle": "oracle", "rt": "taylor", "pi": "plugin", "lcv": "lcv"}
_TWO_PARTS = {"pi_m2": partial(pycirc.bandwidth, method="plugin", components=2)}
# R's optimize stops at the first peak of the criterion that it meets. The paper names no bound.
_LOCAL_LCV = {"lcv": partial(compat.bw_CV, upper=500)}
_SEED = 1
_CELL = ["n", "model", "method"]


def printed() -> pd.DataFrame:
    """The mean and standard deviation of ISE × 100, a row for each printed cell."""
    wide = pd.read_csv(Path(__file__).with_name("paper_tables.csv"))
    wide["model"] = "M" + wide["model"].astype(str)
    columns = [
        wide[["n", "model"]].assign(method=name, paper=wide[name], paper_sd=wide.get(f"{name}_sd"))
        for name in _METHODS | _TWO_PARTS
    ]
    return pd.concat(each.astype({"paper_sd": float}) for each in columns).dropna(subset="paper")


def simulate(
    folder: Path, numbers: Sequence[int], sizes: Sequence[int], replicates: int, n_jobs: int
) -> pd.DataFrame:
    """Run the study, or resume it from the checkpoints in `folder`."""
    tables = []
    for n in sizes:
        methods = _METHODS | _TWO_PARTS if n == SIZES[0] else _METHODS
        checkpoint = folder / f"n{n}-models{'-'.join(map(str, numbers))}-x{replicates}.jsonl"
        options: dict[str, Any] = {"rng": _SEED, "n_jobs": n_jobs, "checkpoint": checkpoint}
        tables.append(simulation.run(numbers, n, methods, replicates, **options))
    return pd.concat(tables, ignore_index=True)


def compare(results: pd.DataFrame) -> pd.DataFrame:
    """Each cell beside the printed one, with the verdict in `agrees`."""
    table = simulation.summary(results).merge(printed(), on=_CELL)
    table["ours"], table["ours_sd"] = 100 * table["mean_ise"], 100 * table["sd_ise"]
    oracle = table["method"] == "oracle"
    paper_sd = table["paper_sd"].where(~oracle, table["ours_sd"])
    variance = paper_sd**2 / PRINTED_REPLICATES + table["ours_sd"] ** 2 / table["replicates"]
    # The printed values are rounded to four places.
    table["z"] = (table["ours"] - table["paper"]) / np.sqrt(variance + 1e-8 / 12)
    within = np.where(
        oracle, _near(table["ours"], table["paper"]), table["z"].abs() <= STANDARD_ERRORS
    )
    table["agrees"] = within & (table["failed"] == 0)
    table["exact"] = [
        100 * least_mise(model, n) if method == "oracle" else np.nan
        for n, model, method in table[_CELL].itertuples(index=False)
    ]
    shown = ["paper", "paper_sd", "ours", "ours_sd", "exact", "z", "failed", "warned", "agrees"]
    return table[_CELL + shown]


def explained(table: pd.DataFrame, replicates: int) -> pd.DataFrame:
    """Add `cause`: for a cell that disagrees, the evidence of why, or "" if none is found."""
    causes = ["" if cell.agrees else _cause(cell, replicates) for cell in table.itertuples()]
    return table.assign(cause=causes)


def _cause(cell: Any, replicates: int) -> str:
    if cell.method == "oracle" and abs(cell.z) <= STANDARD_ERRORS and _near(cell.exact, cell.paper):
        return f"chance, as the exact value is {cell.exact:.4f}"
    if cell.method == "lcv" and not cell.failed:
        again = simulation.run(cell.model, cell.n, _LOCAL_LCV, replicates, rng=_SEED)
        (local,) = compare(again).itertuples()
        if local.agrees:
            return f"R's local search, which gives {local.ours:.4f} (z = {local.z:+.1f})"
    return ""


def _near(ours: Any, paper: Any) -> Any:
    return np.isclose(ours, paper, rtol=ORACLE_SHARE, atol=5e-5)


def least_mise(model: str, n: int) -> float:
    """The least exact MISE: what the column for the best bandwidth estimates."""
    mise = partial(models.mise, models.paper(int(model[1:])), n)
    nu = np.r_[0, np.geomspace(0.1, 5000, 60)]
    best = int(np.argmin(mise(nu)))
    around = nu[max(best - 1, 0)], nu[best + 1]
    return float(minimize_scalar(mise, bounds=around, method="bounded").fun)
