"""The time and memory of `pycirc activity`, beside a checkout of another release."""

import argparse
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

from .scores import show
from .sources import fetch
from .timing import ONE_THREAD


def large_survey(path: Path, rows: int = 500_000, species: int = 100) -> Path:
    """Visits of ten photographs at 200 stations, with a few species common and most rare."""
    rng, visits = np.random.default_rng(0), rows // 10
    shares = 1 / np.arange(1, species + 1)
    name = rng.choice(species, visits, p=shares / shares.sum())
    days = rng.integers(365, size=visits) + rng.vonmises(name, 2) / (2 * np.pi)
    table = pd.DataFrame({"station": rng.integers(200, size=visits), "species": name, "day": days})
    table = table.loc[table.index.repeat(10)]
    seconds = np.rint(86_400 * table.pop("day") + rng.uniform(0, 60, rows))
    table["timestamp"] = pd.Timestamp("2024-01-01") + pd.to_timedelta(seconds, "s")
    table.assign(species="species " + table["species"].astype(str)).to_csv(path, index=False)
    return path


def cost(checkout: Path, file: Path) -> dict[str, float]:
    command = [sys.executable, "-m", "pycirc", "activity", str(file), "--jobs=1"]
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    with subprocess.Popen(command, cwd=checkout, env=os.environ | ONE_THREAD, **quiet) as process:
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise RuntimeError(f"the command failed in {checkout}")
    return {"seconds": usage.ru_utime + usage.ru_stime, "MB": usage.ru_maxrss / 1024}


if __name__ == "__main__":
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("other", type=Path, help="the folder of the other release")
    checkouts = {"this": Path(__file__).parents[1], "other": arguments.parse_args().other}
    with tempfile.TemporaryDirectory() as folder:
        for file in (fetch("images.csv"), large_survey(Path(folder, "large.csv"))):
            runs = [pd.DataFrame({k: cost(c, file) for k, c in checkouts.items()}) for _ in "ab"]
            best = np.minimum(*runs)
            show(file.name, best.assign(ratio=best["other"] / best["this"]), 2)
