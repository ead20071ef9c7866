"""Clocks for Python calls, R calls and whole processes. All count processor time."""

import os
import resource
import shutil
import subprocess
import tempfile
import time
import tracemalloc
from collections.abc import Callable
from pathlib import Path

import numpy as np

ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
_SHORTEST_RUN = 0.25


class MissingPeerError(Exception):
    """Its text names what is not installed."""


def seconds(work: Callable[[], object], repeats: int = 5) -> float:
    """The best of a few runs, after one that pays for imports and caches.

    Short work is repeated within a run and averaged. A shared machine's speed swings from moment
    to moment, and the peers' long calls average over that too.
    """
    work()
    times = []
    for _ in range(repeats):
        start, calls = time.process_time(), 0
        while (elapsed := time.process_time() - start) < _SHORTEST_RUN:
            work()
            calls += 1
        times.append(elapsed / calls)
    return min(times)


def peak_bytes(work: Callable[[], object]) -> int:
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def process_seconds(*commands: list[str], repeats: int = 3) -> list[float]:
    """The best time of each command. They take turns, so that they meet the same machine."""
    times = np.empty((repeats, len(commands)))
    for run, column in np.ndindex(times.shape):
        before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
        subprocess.run(
            commands[column], check=True, capture_output=True, env=os.environ | ONE_THREAD
        )
        times[run, column] = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before
    return times.min(axis=0).tolist()


def r_seconds(package: str, call: str, samples: list, repeats: int, setup: str = "") -> float:
    """The best time that R needs for `call` on each sample `x` (also `circ`), per sample."""
    if not shutil.which("Rscript"):
        raise MissingPeerError("R")
    script = f"""
        if (!suppressMessages(require({package}, quietly = TRUE))) quit(status = 3)
        once <- function(file) {{
            x <- readBin(file, "double", 1e7)
            if (exists("circular")) circ <- circular(x)
            {setup}
            min(replicate({repeats}, sum(system.time(suppressWarnings({call}))[1:2])))
        }}
        cat("\\n", mean(sapply(commandArgs(TRUE), once)))
    """
    with tempfile.TemporaryDirectory() as folder:
        files = [Path(folder, f"{index}.bin") for index in range(len(samples))]
        for file, sample in zip(files, samples, strict=True):
            sample.tofile(file)
        Path(folder, "time.R").write_text(script)
        done = subprocess.run(
            ["Rscript", Path(folder, "time.R"), *files],
            capture_output=True,
            text=True,
            env=os.environ | ONE_THREAD | {"RGL_USE_NULL": "TRUE"},
        )
    if done.returncode == 3:
        raise MissingPeerError(f"the R package {package}")
    if done.returncode:
        raise RuntimeError(f"R failed on {call}: {done.stderr}")
    return float(done.stdout.split()[-1])
