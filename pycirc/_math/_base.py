"""Type names and argument checks, shared by every layer."""

import operator
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.floating]
Complexes: TypeAlias = NDArray[np.complex128]
Seed: TypeAlias = int | float | np.random.Generator | np.random.SeedSequence | None

TAU = 2 * np.pi
# Elements in one block of work, so that temporary arrays stay in the processor's cache.
CHUNK = 1 << 16


def whole_number(value: Any, name: str, least: int = 1, most: int | None = None) -> int:
    """Return the argument `name` as an int, or say what it should have been."""
    try:
        number = operator.index(int(value) if float(value).is_integer() else value)
    except (TypeError, ValueError):
        number = least - 1
    if isinstance(value, bool | str) or number < least or (most is not None and number > most):
        allowed = f"of at least {least}" if most is None else f"from {least} to {most:,}"
        raise ValueError(f"{name} must be a whole number {allowed}, not {value!r}")
    return number


def checked_resamples(resamples: int) -> int:
    return whole_number(resamples, "resamples", least=20, most=1_000_000)


def confidence_level(level: float) -> float:
    if not 0 < level < 1:
        raise ValueError(f"level must lie between 0 and 1, such as 0.95, not {level!r}")
    return float(level)


def as_rng(rng: Seed) -> np.random.Generator:
    """The generator for the argument `rng`. R has no other 1 to pass than the float 1.0."""
    if isinstance(rng, float | np.floating):
        return np.random.default_rng(whole_number(rng, "rng", least=0))
    return np.random.default_rng(rng)


def repeatable_rng(rng: Seed) -> np.random.Generator:
    """The generator for a result that should not change from call to call unless asked to."""
    return as_rng(0 if rng is None else rng)


def spaced(length: int, most: int) -> NDArray[np.intp]:
    """Every index below `length`, or `most` of them that fall in with no cycle of the rows."""
    if length <= most:
        return np.arange(length)
    return (np.arange(most) * 0.6180339887498949 % 1 * length).astype(np.intp)


def blocks(length: int, width: int = 1, chunk: int = CHUNK) -> list[slice]:
    """Cut `length` rows of `width` elements into slices of about `chunk` elements."""
    step = max(1, chunk // max(width, 1))
    return [slice(start, start + step) for start in range(0, length, step)]
