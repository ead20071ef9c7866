"""The command simulate."""

import re
import runpy
from argparse import ArgumentTypeError, Namespace
from collections.abc import Iterator
from contextlib import AbstractContextManager, nullcontext
from typing import Any

from ._progress import Progress
from ._report import Report, tabulated
from ._values import keyword, whole_numbers


def simulate(args: Namespace, progress: Progress) -> Report:
    from ..simulation import (
        run,  # it brings its own progress bar
        summary,  # it brings its own progress bar
    )

    models = dict(pair for word in args.models for pair in _models(word))
    methods = dict(pair for word in args.methods for pair in _methods(word))
    sizes = [n for listed in args.sizes for n in listed]
    with _client(args.scheduler) as client:
        options = {"n_jobs": args.jobs, "client": client, "checkpoint": args.checkpoint}
        results = run(models, sizes, methods, args.replicates, rng=args.seed, **options)
    cells = summary(results).to_dict("records")
    return Report({"cells": cells}, "\n".join(tabulated(cells)), lambda: results)


def _models(word: str) -> Iterator[tuple[str, Any]]:
    if ".py:" in word:
        yield word, _from_file(word)
        return
    try:
        numbers = whole_numbers(re.sub("[Mm]", "", word))
    except ArgumentTypeError:
        raise ValueError(f"{word!r} is no model; give 1 to 20, or FILE.py:NAME") from None
    yield from ((f"M{number}", number) for number in numbers)


def _methods(word: str) -> list[tuple[str, Any]]:
    if ".py:" in word:
        return [(word, _from_file(word))]
    return [(name.lower(), keyword(name)) for name in word.split(",")]


def _from_file(word: str) -> Any:
    """The object that FILE.py:NAME names."""
    file, _, name = word.rpartition(":")
    try:
        names = runpy.run_path(file)
    except Exception as error:
        raise ValueError(f"{file} could not be run ({type(error).__name__}: {error})") from error
    if name not in names:
        raise ValueError(f"{file} defines no {name!r}; check the name after the colon")
    return names[name]


def _client(address: str | None) -> AbstractContextManager[Any]:
    if address is None:
        return nullcontext()
    try:
        from distributed import Client
    except ImportError:
        raise ValueError("--scheduler needs Dask; pip install 'dask[distributed]'") from None
    return Client(address)
