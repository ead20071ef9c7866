"""`run`: share a study among workers, and gather its results."""

import os
from collections.abc import Iterator
from contextlib import nullcontext
from typing import Any

import joblib
import numpy as np
import pandas as pd
from tqdm import tqdm

import pycirc

from .._math import Seed
from .._warnings import PycircWarning, warn
from ._checkpoint import Checkpoint
from ._measure import Outcome, Results, best_concentration, measure
from ._study import ENSEMBLE, ORACLE, Study

# The most samples in one task, and so the most that a worker loses in an interruption.
_BATCH = 20


def run(
    models: Any,
    sizes: Any,
    methods: Any,
    replicates: int,
    *,
    rng: Seed = None,
    n_jobs: int | None = None,
    client: Any = None,
    checkpoint: str | os.PathLike[str] | None = None,
    progress: bool | None = None,
) -> pd.DataFrame:
    """Measure the error of each method on samples from each model.

    Every method sees the same samples. A sample depends only on `rng`, the model's name, its size
    and its replicate, so the numbers are the same with any workers, and after a resumption.

    Parameters
    ----------
    models : list or dict
        Each is the number of one of the paper's models, a `Density`, or any object with
        ``pdf(x)`` and ``sample(n, rng=)``, in radians unless it has an attribute ``units``.
        The keys of a dict are their names.
    sizes : list of int
        The sizes of the samples.
    methods : list or dict
        Each is a method of `pycirc.bandwidth`, ``"ensemble"``, ``"oracle"`` for the one
        concentration with the least mean ISE on these samples, a fixed concentration, or a
        function. A function takes an array of angles in the model's units, and returns a
        concentration or a density. It must give the same answer for the same sample.
    replicates : int
        The number of samples for each model and size.
    rng : int or numpy.random.Generator, optional
        The source of the samples. Without it, every call draws the same ones.
    n_jobs : int, optional
        The number of processes; -1 is one for each core. The default is 1.
    client : dask.distributed.Client, optional
        Run on this client's cluster instead. It needs the extra ``dask``.
    checkpoint : str or path, optional
        A file that keeps the finished samples. The same call resumes from it, and a different
        study is refused. It also resumes in a later release of pycirc, and warns if the rows then
        come from two.
    progress : bool, optional
        Show a progress bar. By default there is one on a terminal.

    Returns
    -------
    DataFrame
        A row for each `model`, `n`, `replicate` and `method`, with its `concentration` and `ise`.
        `warning` and `error` hold what the method said, or ``""``. After an error, `ise` is NaN.

    See Also
    --------
    pycirc.simulation.summary : The means of these rows.
    pycirc.models.paper : The twenty test densities.
    pycirc.models.mise : The exact mean error at a fixed concentration.

    Examples
    --------
    >>> import pycirc
    >>> results = pycirc.simulation.run([7], [100], ["taylor", 20], 3, rng=1)
    >>> results.groupby("method")["ise"].mean().round(2).to_dict()
    {'20': 0.01, 'taylor': 0.11}
    """
    study = Study.checked(models, sizes, methods, replicates, rng)
    if isinstance(n_jobs, float) and n_jobs.is_integer():
        n_jobs = int(n_jobs)
    if n_jobs == 0 or not isinstance(n_jobs, int | np.integer | None):
        raise ValueError(f"n_jobs= must be a number of processes, or -1 for all, not {n_jobs!r}")
    store = None if checkpoint is None else Checkpoint(checkpoint, study)
    results = {} if store is None else store.resume()
    if store is not None:
        _check_unchanged(study, results, store)
        _warn_of_two_releases(study, store)
    cluster = nullcontext() if client is None else joblib.parallel_config("dask", client=client)
    bar = tqdm(
        total=len(study.cells) * study.replicates,
        initial=len(results),
        unit="sample",
        disable=None if progress is None else not progress,
    )
    with cluster, bar:
        for finished in _work(study, results, n_jobs if client is None else -1):
            results.update(finished)
            if store is not None:
                store.add(finished)
            bar.update(len(finished))
    return _table(study, results)


def _work(study: Study, done: Results, n_jobs: int | None) -> Iterator[Results]:
    """The samples that are not done yet, in batches as they finish."""
    best = _oracles(study, done)
    if ORACLE in study.methods.values():
        cells = [cell for cell in study.cells if cell not in best]
        search = joblib.delayed(best_concentration)
        searches = (search(study.models[m], n, study.replicates, study.seed) for m, n in cells)
        best.update(zip(cells, joblib.Parallel(n_jobs)(searches), strict=True))

    # A small study still makes enough tasks for every worker.
    batch = min(1 + len(study.cells) * study.replicates // 200, _BATCH)
    tasks = []
    for name, n in study.cells:
        methods = _with_oracle(study, best.get((name, n)))
        left = [each for each in range(study.replicates) if (name, n, each) not in done]
        tasks += [
            joblib.delayed(measure)(study.models[name], n, left[i : i + batch], methods, study.seed)
            for i in range(0, len(left), batch)
        ]
    # Some backends cannot start on no tasks.
    if tasks:
        yield from joblib.Parallel(n_jobs, return_as="generator_unordered", batch_size=1)(tasks)


def _oracles(study: Study, done: Results) -> dict[tuple[str, int], float | None]:
    """The best concentrations that the finished samples record."""
    places = [place for place, method in enumerate(study.methods.values()) if method == ORACLE]
    return {key[:2]: done[key][place].concentration for place in places[:1] for key in done}


def _with_oracle(study: Study, best: float | None) -> list[Any]:
    return [best if method == ORACLE else method for method in study.methods.values()]


def _check_unchanged(study: Study, done: Results, store: Checkpoint) -> None:
    """Repeat one finished sample of each cell, as a model or a function may keep only its name."""
    best = _oracles(study, done)
    for (name, n), replicate in {key[:2]: key[2] for key in done}.items():
        methods = _with_oracle(study, best.get((name, n)))
        (again,) = measure(study.models[name], n, [replicate], methods, study.seed).values()
        other_release = store.releases[name, n, replicate] != pycirc.__version__
        for method, old, new in zip(study.methods, done[name, n, replicate], again, strict=True):
            if other_release and _may_improve(study.methods[method]):
                continue
            before, now = np.array([old.ise, new.ise], dtype=float)
            if not np.isclose(before, now, rtol=1e-4, atol=1e-15, equal_nan=True):
                raise store.refusal(f"holds other numbers than {method!r} now gives on {name!r}")


def _may_improve(method: Any) -> bool:
    """Whether its numbers may change between releases. A function may call either of the two."""
    return callable(method) or method in ("auto", ENSEMBLE)


def _warn_of_two_releases(study: Study, store: Checkpoint) -> None:
    releases = set(store.releases.values())
    if len(store.releases) < len(study.cells) * study.replicates:
        releases.add(pycirc.__version__)
    if len(releases) > 1:
        warn(
            f"the rows of {store.path} come from releases {' and '.join(sorted(releases))} of "
            "pycirc, between which 'auto' and 'ensemble' may differ; for rows from one release, "
            "give checkpoint= a new file",
            PycircWarning,
        )


def _table(study: Study, results: Results) -> pd.DataFrame:
    rows = [
        (name, n, method, replicate, *outcome)
        for name, n in study.cells
        for replicate in range(study.replicates)
        for method, outcome in zip(study.methods, results[name, n, replicate], strict=True)
    ]
    table = pd.DataFrame(rows, columns=["model", "n", "method", "replicate", *Outcome._fields])
    if len(failed := table[table["error"] != ""]):
        method, error = failed.iloc[0][["method", "error"]]
        warn(
            f"{len(failed)} of {len(table)} estimates failed, first {method!r} with {error}; "
            "the column 'error' has them all",
            PycircWarning,
        )
    return table.astype({"concentration": float, "ise": float})
