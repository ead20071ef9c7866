"""`Angles`: checked observations, together with what their numbers mean."""

from collections.abc import Iterator
from numbers import Real
from typing import Any, Unpack

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._math import TAU, Floats, Immutable, whole_number
from .._warnings import MissingValuesWarning, warn
from ._instants import Instants, as_instants, own_instants
from ._options import PER_SAMPLE, DataOptions
from ._scale import Scale, Units, checked_units
from ._thinning import first_of_each_visit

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
    time : array_like or False, optional
        When each record was made, as timestamps or numbers, so that bursts and series are allowed
        for. Timestamps given as values are their own time, and so is a Series' DatetimeIndex.
        False declares the records independent.
    cluster : array_like, optional
        The camera, animal or outcrop of each record. Conclusions are then about the population
        of clusters.
    size : int, optional
        The number of observations behind a table whose `weights` are shares.
    speed : array_like, optional
        Rows whose speed is 0 are calms. They have no direction, and are counted in `calms`.

    Attributes
    ----------
    values, counts, weights, time, cluster, speed : ndarray
        The rows that were kept, as given. All but `values` may be None.
    n, dropped, calms : int
        The observations kept, those dropped and the calms, all counting repeats.
    thinned : int
        How many of the dropped ones `thin` dropped. The others were missing.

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
    # The defaults also stand in for what older pickles lack.
    cluster: NDArray[Any] | None = None
    speed: Floats | None = None
    size: int | None = None
    calms: int = 0
    thinned: int = 0
    _instants: Instants | None = None
    # Whether the user said time=False.
    _independent: bool = False
    # The calms' counts times their weights, added up.
    _calm_weight: float = 0.0
    # The rows of the input that were left out, so that R can have its NA back in place.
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
        time: Any = None,
        cluster: ArrayLike | None = None,
        size: int | None = None,
        speed: ArrayLike | None = None,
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

        rows, extremes = numbers.size, _extremes(numbers)
        gone = np.flatnonzero(np.isnan(numbers)) if np.isnan(extremes[0]) else np.arange(0)
        speeds = None if speed is None else _speeds(speed, rows, missing)
        calm = np.arange(0) if speeds is None else np.flatnonzero(speeds == 0)
        gone = np.union1d(gone, calm) if calm.size else gone
        repeats, n, dropped = _counts(counts, rows, gone)
        shares = _weights(weights, rows, gone, repeats) if n else None
        calms, calm_weight = _calms(calm, counts, weights) if n else (calm.size, 0.0)
        dropped -= calms
        kept = np.delete(np.arange(rows), gone) if gone.size else slice(None)
        if gone.size:
            numbers = numbers[kept]
            extremes = _extremes(numbers)
        if n == 0:
            cause = f"all {dropped} values are missing" if dropped else "the sample is empty"
            cause = "every row is calm or missing" if calms else cause
            raise ValueError(f"{cause}; pass at least one angle")
        if size is not None:
            if weights is None or counts is not None:
                raise ValueError("size= is for a table of shares; pass those as weights=, alone")
            n = size = whole_number(size, "size")
        instants = own_instants(values) if time is None or time is False else as_instants(time)
        if instants is not None:
            _check_length(instants.clock, "time", rows)
            self._set(_instants=instants.take(kept))
        if cluster is not None:
            self._set(cluster=_check_length(np.array(cluster), "cluster", rows)[kept])
        self._set(speed=None if speeds is None else speeds[kept], size=size)
        self._set(calms=calms, _calm_weight=calm_weight, _independent=time is False)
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

    @property
    def time(self) -> NDArray[Any] | None:
        """When each record was made, as its clock showed; None if that is not known."""
        return None if self._instants is None else self._instants.clock

    def thin(self, interval: Any, since: str = "kept") -> "Angles":
        """Keep one record a visit, within each cluster.

        This changes what is estimated, from time in view to arrivals (Peral, Landman and Kerley
        2022). Estimates allow for bursts without it.

        Parameters
        ----------
        interval : str or timedelta
            A record is dropped if it follows another by less than this, such as ``"30min"``.
        since : {"kept", "any"}
            Count from the last record that was kept, or from the last record of all.

        Examples
        --------
        >>> stamps = np.array(["2024-05-02T21:10", "2024-05-02T21:11", "2024-05-03T04:00"], "M8[m]")
        >>> Angles(stamps).thin("30min")
        Angles(n=2, hours, dropped=1)
        """
        if self._instants is None:
            raise ValueError("thinning needs to know when each record was made; pass time=")
        if self.size is not None:
            raise ValueError("a table of shares has no records to thin; leave size= out")
        seen = np.arange(len(self)) if self.counts is None else np.flatnonzero(self.counts)
        clusters = None if self.cluster is None else cluster_codes(self.cluster[seen])
        rows = seen[first_of_each_visit(self._instants.take(seen), clusters, interval, since)]
        result = self._changed(rows, counts=None)
        lost = self.n - result.n
        result._set(thinned=self.thinned + lost, dropped=self.dropped + lost)
        return result

    def _changed(self, rows: Any = slice(None), **changes: Any) -> "Angles":
        """These rows, with other arguments. What was left out before stays counted."""
        names = ("values", "counts", "weights", "cluster", "speed")
        own = {name: getattr(self, name)[rows] for name in names if getattr(self, name) is not None}
        own |= {
            name: getattr(self, name) for name in ("units", "zero", "rotation", "axial", "size")
        }
        own["time"] = instants = None if self._instants is None else self._instants.take(rows)
        result = Angles(**(own | changes))
        if changes.get("time") is False:
            kept = np.delete(np.arange(len(own["values"])), result._missing_rows)
            result._set(_instants=None if instants is None else instants.take(kept))
        elif "time" not in changes:
            result._set(_independent=self._independent)
        tallies = ("dropped", "calms", "thinned", "_calm_weight")
        result._set(**{name: getattr(result, name) + getattr(self, name) for name in tallies})
        return result

    def __len__(self) -> int:
        return self.values.size

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> NDArray[Any]:
        return np.array(self.values, dtype=dtype, copy=copy)

    def __repr__(self) -> str:
        dropped = f", dropped={self.dropped}" if self.dropped else ""
        calms = f", calms={self.calms}" if self.calms else ""
        return f"Angles(n={self.n}, {self._scale}{dropped}{calms})"


def as_angles(data: Any, **options: Unpack[DataOptions]) -> Angles:
    """Apply the shortcuts that every entry point takes."""
    given: dict[str, Any] = {name: value for name, value in options.items() if value is not None}
    if not isinstance(data, Angles):
        return Angles(data, **given)
    units = given.pop("units", None)
    if units is not None and Scale(checked_units(units)).turn != data._scale.turn:
        raise ValueError(f"units={units!r} contradicts the data ({data._scale}); leave it out")
    if given.get("axial") == data.axial:
        del given["axial"]
    if not np.size(given.get("missing", ())):
        given.pop("missing", None)
    for name in given.keys() & {"counts", "weights"}:
        if getattr(data, name) is not None:
            raise ValueError(f"the data have {name} already; leave {name}= out")
    for name in given.keys() & set(PER_SAMPLE):
        # A column from the user's table still has the rows whose angle was missing.
        if np.ndim(given[name]) and len(given[name]) == len(data) + data._missing_rows.size:
            column = as_instants(given[name]) if name == "time" else np.asarray(given[name])
            given[name] = column.take(np.delete(np.arange(len(given[name])), data._missing_rows))
    return data._changed(**given) if given else data


def as_pair(a: Any, b: Any, **options: Unpack[DataOptions]) -> tuple[Angles, Angles]:
    """Two samples, both on the scale of the first. What each has of its own comes in pairs."""
    each: list[Any] = [dict(options), dict(options)]
    for name, given in options.items():
        if name in PER_SAMPLE and given is not None and given is not False:
            each[0][name], each[1][name] = checked_pair(given, name)
    first, second = as_angles(a, **each[0]), as_angles(b, **each[1])
    if first.axial != second.axial:
        raise ValueError("one sample is axial and the other is not; make both so, or neither")
    if first._scale == second._scale:
        return first, second
    values = first._scale.convert(second.values, second._scale) % first._scale.turn
    scale = {name: getattr(first, name) for name in ("units", "zero", "rotation")}
    return first, second._changed(values=values, **scale)


def checked_pair(given: Any, name: str) -> tuple[Any, Any]:
    if not hasattr(given, "__len__") or len(given) != 2:
        raise ValueError(f"{name}= must be a pair, with one for each sample")
    first, second = given
    return first, second


def cluster_codes(labels: NDArray[Any]) -> NDArray[np.intp]:
    """A number for each label, whatever the order of the rows. Missing labels share one."""
    if labels.dtype.kind in "iu":
        return np.unique(labels, return_inverse=True)[1]
    import pandas as pd

    codes, distinct = pd.factorize(labels, use_na_sentinel=False)
    return np.argsort(np.argsort([str(label) for label in distinct]))[codes]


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
    return _check_length(column, name, rows)


def _check_length(column: NDArray[Any], name: str, rows: int) -> NDArray[Any]:
    if column.shape != (rows,):
        raise ValueError(f"{name} has shape {column.shape} for {rows} values; give one for each")
    return column


def _speeds(given: ArrayLike, rows: int, missing: Any) -> Floats:
    column = _column(given, "speed", rows)
    codes = [code for code in np.ravel(np.array(missing, dtype=object)) if isinstance(code, Real)]
    column[np.isin(column, np.array(codes, dtype=float)) & (column != 0)] = np.nan
    _check_amounts(column[~np.isnan(column)], "speed")
    return column


def _calms(rows: NDArray[np.intp], counts: Any, weights: Any) -> tuple[int, float]:
    """How many observations are in these rows, and what they weigh."""
    repeats, each = (
        np.ones(rows.size) if given is None else np.asarray(given, dtype=float)[rows]
        for given in (counts, weights)
    )
    repeats = np.nan_to_num(repeats, nan=1)
    return int(repeats.sum()), float(repeats @ np.nan_to_num(each))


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
