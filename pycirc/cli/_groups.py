"""Do the same work for each group: on every core if it is long, and past any that fails."""

import time
import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, TypeVar

from .._warnings import PycircWarning, warn
from ._messages import about
from ._progress import Progress

_T = TypeVar("_T")
# What a worker needs to start Python and import pycirc.
_STARTING_SECONDS = 2.0


def for_each(
    work: Callable[[Any], _T],
    groups: Mapping[Any, Any],
    jobs: int | None = 1,
    progress: Progress | None = None,
) -> dict[Any, _T]:
    """The results by group. A failure is a warning, unless every group fails.

    `work` is sent to the workers again and again, so it should not hold on to all the groups.
    """
    if jobs is not None and jobs < 1:
        raise ValueError(f"--jobs must be at least 1, not {jobs}")
    results: dict[Any, Any] = {}
    errors: dict[Any, ValueError] = {}
    outcomes = _outcomes(work, list(groups.values()), jobs)
    for done, name in enumerate(groups, start=1):
        if progress:
            progress.begin("fitting", more=len(groups) - done)
        result, caught = next(outcomes)
        (errors if isinstance(result, ValueError) else results)[name] = result
        with about(name):
            for message in caught:
                warnings.warn(message, stacklevel=1)
    if not results and len(errors) > 1 and len(set(map(str, errors.values()))) == 1:
        raise errors.popitem()[1]  # the fault is not that of any one group
    for name, error in errors.items():
        with about(name):
            if not results:
                raise error
            warn(f"skipped, because {error}", PycircWarning)
    return results


def _outcomes(work: Callable[[Any], Any], items: Sequence[Any], jobs: int | None) -> Iterator[Any]:
    """Start alone, and call in workers once the pace shows that they would pay."""
    start = 0.0
    for done, item in enumerate(items):
        spent, left = time.perf_counter() - start, len(items) - done
        is_long = done > 1 and spent / (done - 1) * left > 2 * _STARTING_SECONDS
        if is_long and left > 1 and jobs != 1:
            from joblib import Parallel, delayed

            workers = Parallel(jobs or -1, return_as="generator")
            yield from workers(delayed(_attempt)(work, each) for each in items[done:])
            return
        yield _attempt(work, item)
        # The first one pays for imports and caches.
        start = start or time.perf_counter()


def _attempt(work: Callable[[Any], Any], item: Any) -> tuple[Any, list[Any]]:
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", PycircWarning)
        try:
            result = work(item)
        except ValueError as error:
            result = error
    return result, [each.message for each in caught]
