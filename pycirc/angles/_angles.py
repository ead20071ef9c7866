"""`Angles`: checked observations, together with what their numbers mean."""

from collections.abc import Iterator
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._math import TAU, Floats, Immutable
from .._warnings import MissingValuesWarning, warn
from ._scale import Scale, Units, checked_units

# 2π printed to three places or more may round up.
_LARGEST_BARE_NUMBER = TAU + 1e-3


class Angles(Immutable):
    """Angles or times of day, with their units.

    Parameters
    ----------
    values : array_like
        Numbers, times, timestamps, or text such as ``"NNE"``, ``"N45E"`` and ``"1:30 pm"``.
        Missing values are dropped with one warning.
    units : {"radians", "degrees", "hours"} or float, optional
        A number is the length of one turn, such as 365.25. Bare numbers are radians.
    zero : {"north", "east", "south", "west"} or float, optional
        Where 0 points. A number is radians counterclockwise from east, as in R.
    rotation : {"clock", "counter"}, optional
        The way that values grow. With neither `zero` nor `rotation`, figures draw degrees as a
        compass, hours as a clock, and radians counterclockwise from east.
    axial : bool
        The values are axes, such as strikes: 10° is 190°, and the period is half a turn.
    counts : array_like of int, optional
        How often each value occurred. The result is exactly that of repeating rows.
    weights : array_like, optional
        Relative weights. Selectors then use the effective size (Σw)²/Σw².
    missing : sequence, optional
        Codes that stand for a missing value, such as 999.

    Attributes
    ----------
    values, counts, weights : ndarray
        The rows that were kept, as given. `counts` and `weights` may be None.
    n, dropped : int
        The observations kept and the missing ones dropped, both counting repeats.

    Examples
    --------
    >>> Angles([350, 10, 20], units="degrees", counts=[1, 4, 2])
    Angles(n=7, degrees)
    """

    values: Floats
    counts: NDArray[np.int64] | None
    weights: Floats | None
    n: int
    dropped: int
    _scale: Scale
    # The rows of the input that were missing, so that R can have its NA back in place.
    _missing_rows: NDArray[np.intp]
    # The largest absolute value.
    _farthest: float

    def __init__(
        self,
        values: Any,
        units: Units | None = None,
        *,
        zero: str | float | None = None,
        rotation: str | None = None,
        axial: bool = False,
        counts: ArrayLike | None = None,
        weights: ArrayLike | None = None,
        missing: Any = (),
    ) -> None:
        if isinstance(values, Angles):
            raise ValueError("these values are Angles already; pass their .values to change them")
        units = None if units is None else checked_units(units)
        numbers, units, compass = as_numbers(values, units, missing)
        if numbers.ndim > 2 or (numbers.ndim == 2 and numbers.shape[1] != 1):
            raise ValueError(f"values have shape {numbers.shape}; pass one column of angles")
        numbers = numbers.reshape(-1)
        if compass and zero is None and rotation is None:
            zero, rotation = "north", "clock"
        scale = Scale.checked(units or "radians", zero, rotation, axial)

        extremes = _extremes(numbers)
        gone = np.flatnonzero(np.isnan(numbers)) if np.isnan(extremes[0]) else np.arange(0)
        repeats, n, dropped = _counts(counts, numbers.size, gone)
        shares = _weights(weights, numbers.size, gone, repeats) if n else None
        if gone.size:
            numbers = np.delete(numbers, gone)
            extremes = _extremes(numbers)
        if n == 0:
            cause = f"all {dropped} values are missing" if dropped else "the sample is empty"
            raise ValueError(f"{cause}; pass at least one angle")
        for extreme in reversed(extremes):
            check_in_range(extreme, scale, declared=units is not None)
        if dropped:
            plural = "s" if dropped > 1 else ""
            warn(f"dropped {dropped} missing value{plural}; {n} remain", MissingValuesWarning)
        self._set(values=numbers, counts=repeats, weights=shares, n=n, dropped=dropped)
        self._set(_scale=scale, _missing_rows=gone, _farthest=max(map(abs, extremes)))

    @property
    def units(self) -> Units:
        return self._scale.units

    @property
    def period(self) -> float:
        """The length after which values repeat: one turn, or half of one for axial data."""
        return self._scale.period

    @property
    def zero(self) -> float | None:
        """Where 0 points, in radians counterclockwise from east; None if not declared."""
        return self._scale.zero

    @property
    def rotation(self) -> str | None:
        """``"clock"`` or ``"counter"``; None if not declared."""
        return self._scale.rotation

    @property
    def axial(self) -> bool:
        return self._scale.axial

    def __len__(self) -> int:
        return self.values.size

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> NDArray[Any]:
        return np.array(self.values, dtype=dtype, copy=copy)

    def __repr__(self) -> str:
        dropped = f", dropped={self.dropped}" if self.dropped else ""
        return f"Angles(n={self.n}, {self._scale}{dropped})"


def as_angles(
    data: Any,
    units: Units | None = None,
    axial: bool | None = None,
    counts: ArrayLike | None = None,
    weights: ArrayLike | None = None,
    missing: Any = (),
) -> Angles:
    """Apply the shortcuts that every entry point takes."""
    if not isinstance(data, Angles):
        axial = False if axial is None else axial
        return Angles(data, units, axial=axial, counts=counts, weights=weights, missing=missing)
    if units is not None and Scale(checked_units(units)).turn != data._scale.turn:
        raise ValueError(f"units={units!r} contradicts the data ({data._scale}); leave it out")
    if axial in (None, data.axial) and counts is None and weights is None and not np.size(missing):
        return data
    for name, given in (("counts", counts), ("weights", weights)):
        if given is not None and getattr(data, name) is not None:
            raise ValueError(f"the data have {name} already; leave {name}= out")

    def kept(column: ArrayLike | None, own: ArrayLike | None) -> ArrayLike | None:
        # A column from the user's table still has the rows whose angle was missing.
        if column is not None and np.size(column) == len(data) + data._missing_rows.size:
            return np.delete(np.asarray(column), data._missing_rows)
        return own if column is None else column

    changed = Angles(
        data.values,
        data.units,
        zero=data.zero,
        rotation=data.rotation,
        axial=data.axial if axial is None else axial,
        counts=kept(counts, data.counts),
        weights=kept(weights, data.weights),
        missing=missing,
    )
    changed._set(dropped=changed.dropped + data.dropped)
    return changed


def as_numbers(values: Any, units: Units | None, missing: Any) -> tuple[Floats, Any, bool]:
    """Return a fresh array with NaN for missing values, its units, and whether it is a compass."""
    codes = [missing] if isinstance(missing, str | Real) else list(missing)
    if isinstance(values, Iterator):
        values = list(values)
    if isinstance(values, np.ma.MaskedArray) and values.dtype.kind in "iuf":
        values = np.ma.filled(values.astype(float), np.nan)
    # A column of timestamps would be slow to turn into an array, and lose its time zone.
    array = values if hasattr(values, "dtype") else np.asarray(values)
    if getattr(array.dtype, "kind", "O") in "bc":
        raise ValueError(f"values of type {array.dtype} are no angles; pass numbers or times")
    plain = isinstance(array.dtype, np.dtype) and array.dtype.kind in "iuf"
    if not plain or any(isinstance(code, str) for code in codes):
        from ._spelling import parse_angles  # needs pandas, which plain numbers do not

        return parse_angles(values, units, codes)
    numbers = np.array(array, dtype=np.float64)
    if codes:
        # Compare in the data's own precision, where 999.9 is another number than in float64.
        own = np.dtype(array.dtype if array.dtype.kind == "f" else float)
        numbers[np.isin(numbers, np.array(codes, dtype=own))] = np.nan
    return numbers, units, False


def _extremes(numbers: Floats) -> tuple[float, float]:
    return (float(numbers.min()), float(numbers.max())) if numbers.size else (0.0, 0.0)


def check_in_range(value: float, scale: Scale, declared: bool) -> None:
    if np.isinf(value):
        raise ValueError("the values include infinity, which is no angle; remove it or make it NaN")
    if not declared and abs(value) > _LARGEST_BARE_NUMBER:
        raise ValueError(
            f"{value:g} runs past ±2π, so these do not look like radians; "
            "pass units='degrees', 'hours', 'radians' or the length of the period"
        )
    if scale.units != "radians" and not -scale.turn <= value <= 2 * scale.turn:
        raise ValueError(
            f"{value:.10g} lies more than one turn outside 0 to {scale.turn:g} ({scale}); "
            f"if it is a code for no reading, pass missing=[{value:.10g}]"
        )


def _column(given: ArrayLike, name: str, rows: int) -> Floats:
    try:
        column = np.array(given, dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise ValueError(f"{name} must be numbers: {error}") from None
    if column.shape != (rows,):
        raise ValueError(f"{name} has shape {column.shape} for {rows} values; give one for each")
    return column


def _check_amounts(column: Floats, name: str) -> None:
    bad = ~(np.isfinite(column) & (column >= 0))
    if bad.any():
        raise ValueError(
            f"{name} must be finite and not negative, but include {column[bad][0]:g}; "
            "mend or remove those rows"
        )


def _counts(
    given: ArrayLike | None, rows: int, gone: NDArray[np.intp]
) -> tuple[NDArray[np.int64] | None, int, int]:
    """Return the counts of the kept rows, and how many observations are kept and dropped."""
    if given is None:
        return None, rows - gone.size, gone.size
    column = _column(given, "counts", rows)
    column[gone] = np.where(np.isnan(column[gone]), 1, column[gone])
    _check_amounts(column, "counts")
    if (column != np.rint(column)).any() or column.sum() > 2**53:
        raise ValueError("counts must be whole numbers below 2⁵³; for shares, pass weights=")
    kept = np.delete(column, gone).astype(np.int64)
    return kept, int(kept.sum()), int(column[gone].sum())


def _weights(
    given: ArrayLike | None, rows: int, gone: NDArray[np.intp], counts: NDArray[np.int64] | None
) -> Floats | None:
    if given is None:
        return None
    column = np.delete(_column(given, "weights", rows), gone)
    _check_amounts(column, "weights")
    if not (column if counts is None else column[counts > 0]).any():
        raise ValueError("all weights are zero; give at least one value a positive weight")
    return column
