"""`Study`: the checked design of a simulation."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from numbers import Real
from typing import Any

import numpy as np

from .._math import MAX_CONCENTRATION, Seed, repeatable_rng, whole_number
from ..models import paper
from ..selectors import METHODS
from ._model import Model

ORACLE = "oracle"
ENSEMBLE = "ensemble"


@dataclass(frozen=True)
class Study:
    models: dict[str, Model]
    sizes: list[int]
    methods: dict[str, Any]
    replicates: int
    seed: int

    @classmethod
    def checked(cls, models: Any, sizes: Any, methods: Any, replicates: Any, rng: Seed) -> "Study":
        densities = _named(models, "models", _model)
        return cls(
            {name: Model(name, density) for name, density in densities.items()},
            list(_named(_listed(sizes), "sizes", _size).values()),
            _named(methods, "methods", _method),
            whole_number(replicates, "replicates", most=10**6),
            int(repeatable_rng(rng).integers(2**53)),
        )

    @property
    def cells(self) -> list[tuple[str, int]]:
        return [(name, n) for name in self.models for n in self.sizes]

    def description(self) -> dict[str, Any]:
        """What tells this study from another, as plain data."""
        return {
            "models": list(self.models),
            "sizes": self.sizes,
            "methods": list(self.methods),
            "replicates": self.replicates,
            "rng": self.seed,
        }


def _listed(given: Any) -> list[Any]:
    return list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]


def _named(given: Any, what: str, check: Callable[[Any], tuple[str, Any]]) -> dict[str, Any]:
    """Check each item, and name it by its key, else by itself, else by its place."""
    if isinstance(given, Mapping):
        pairs = [(str(name), check(item)[1]) for name, item in given.items()]
    else:
        numbered = enumerate(map(check, _listed(given)), start=1)
        pairs = [(name or f"{what[:-1]} {place}", item) for place, (name, item) in numbered]
    named: dict[str, Any] = {}
    for name, item in pairs:
        if name in named:
            remedy = "" if what == "sizes" else ", or name them in a dict"
            raise ValueError(f"{name!r} is in {what}= twice; leave one out{remedy}")
        named[name] = item
    if not named:
        raise ValueError(f"{what}= is empty; give at least one")
    return named


def _size(given: Any) -> tuple[str, int]:
    n = whole_number(given, "each of sizes=", most=10**9)
    return str(n), n


def _model(given: Any) -> tuple[str, Any]:
    if isinstance(given, str) and re.fullmatch(r"M\d+", given):
        given = int(given[1:])
    if isinstance(given, Real):
        given = paper(given)  # type: ignore[arg-type]
    if not (callable(getattr(given, "pdf", None)) and callable(getattr(given, "sample", None))):
        raise ValueError(
            f"{given!r} is no model; give a number from 1 to 20, or an object with "
            "pdf(x) and sample(n, rng=)"
        )
    return next((f"M{number}" for number in range(1, 21) if paper(number) is given), ""), given


def _method(given: Any) -> tuple[str, Any]:
    if callable(given):
        name = getattr(given, "__name__", "")
        return name if name.isidentifier() and name != ORACLE else "", given
    if isinstance(given, str) and given in (*METHODS, ENSEMBLE, ORACLE):
        return str(given), str(given)
    if is_concentration(given):
        return f"{float(given):.10g}", float(given)
    raise ValueError(
        f"{given!r} is no method; choose from {', '.join(METHODS)}, {ENSEMBLE}, {ORACLE}, "
        "a concentration from 0 to 1e8, or a function"
    )


def is_concentration(value: Any) -> bool:
    number = hasattr(value, "__float__") and np.ndim(value) == 0
    return (
        number
        and not isinstance(value, bool | np.bool_ | str)
        and 0 <= float(value) <= MAX_CONCENTRATION
    )
