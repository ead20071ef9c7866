"""The options that describe data, declared once for every entry point."""

import inspect
import re
from collections.abc import Callable
from difflib import get_close_matches
from functools import wraps
from typing import Any, ParamSpec, TypedDict, TypeVar, get_args

from ._containers import is_r_object, without_r
from ._scale import Units

_P = ParamSpec("_P")
_R = TypeVar("_R")


class DataOptions(TypedDict, total=False):
    """Shortcuts for the arguments of `Angles`, which documents them."""

    units: Units | None
    axial: bool | None
    counts: Any
    weights: Any
    missing: Any
    time: Any
    cluster: Any
    size: Any
    speed: Any
    calm: Any
    signed: bool | None
    zero: str | float | None
    rotation: str | None


# Where there are two samples, each has its own of these.
PER_SAMPLE = ("counts", "weights", "time", "cluster", "size", "speed")


# The entries of `Angles`' help. That class lies above this file, so `angles` hands them down.
DATA_HELP: list[str] = []


def entries_of(docstring: str | None) -> list[str]:
    """Those under "Parameters" that are the data's options."""
    section = inspect.cleandoc(docstring or "").partition("----------\n")[2].partition("\n\n")[0]
    entries = re.split(r"\n(?=\S)", section)
    return [each for each in entries if each.partition(" ")[0] in DataOptions.__annotations__]


def _explained(docstring: str) -> str:
    return docstring.replace("**options\n    As for `Angles`.", "\n".join(DATA_HELP))


def split_options(options: Any) -> tuple[Any, dict[str, Any]]:
    """The data's options, and the others."""
    own = {name: options[name] for name in DataOptions.__annotations__ if name in options}
    return own, {name: value for name, value in options.items() if name not in own}


def takes_r_objects(function: Callable[_P, _R]) -> Callable[_P, _R]:
    """Convert each argument that is an rpy2 object, such as a bandwidth or a fit of R's."""

    def converted(value: Any) -> Any:
        # These are left for `unwrapped`, since `from_r` would drop their NA or their units.
        is_data = is_r_object(value) and {"circular", "units", "data.frame"} & set(value.rclass)
        return value if is_data else without_r(value)

    @wraps(function)
    def converting(*arguments: Any, **keywords: Any) -> _R:
        named = {name: converted(value) for name, value in keywords.items()}
        return function(*map(converted, arguments), **named)

    return converting


def lists_options(function: Callable[_P, _R]) -> Callable[_P, _R]:
    """Make ``**options: Unpack[...]`` work at run time as it does for a type checker.

    `help` then explains each option in place, and any other name is refused.
    """
    signature = inspect.signature(function)
    *named, packed = signature.parameters.values()
    (declared,) = get_args(packed.annotation)
    named += [
        inspect.Parameter(
            name, packed.KEYWORD_ONLY, default=() if name == "missing" else None, annotation=kind
        )
        for name, kind in declared.__annotations__.items()
    ]
    known = [parameter.name for parameter in named]
    function = takes_r_objects(function)

    @wraps(function)
    def checked(*arguments: _P.args, **keywords: _P.kwargs) -> _R:
        for name in keywords.keys() - known:
            meant = get_close_matches(name, known, 1)
            advice = f"did you mean {meant[0]}=?" if meant else f"it takes {', '.join(known)}"
            raise TypeError(f"{function.__name__}() has no option {name}=; {advice}")
        return function(*arguments, **keywords)

    checked.__signature__ = signature.replace(parameters=named)  # type: ignore[attr-defined]
    checked.__doc__ = checked.__doc__ and _explained(inspect.cleandoc(checked.__doc__))
    return checked
