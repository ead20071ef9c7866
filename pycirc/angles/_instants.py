"""When each record was made."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._math import Floats


class Instants(NamedTuple):
    # datetime64[us] as the clock showed, or floats in the user's own unit. Either may have gaps.
    clock: NDArray[Any]
    # How far each clock was ahead of UTC, in seconds, if that is known.
    utc_offset: Floats | None = None

    def take(self, rows: Any) -> "Instants":
        return Instants(*(None if column is None else column[rows] for column in self))  # type: ignore[arg-type]

    def elapsed(self) -> Floats:
        """Seconds on the clock, or the user's numbers, with NaN for an unknown time."""
        if self.clock.dtype.kind == "f":
            return self.clock
        return (self.clock - np.datetime64(0, "us")) / np.timedelta64(1, "s")


def as_instants(given: Any) -> Instants:
    """The argument `time`."""
    if isinstance(given, Instants):
        return given
    if not hasattr(given, "dtype"):
        given = np.asarray(given)
    if given.dtype.kind in "iuf":
        return Instants(np.array(given, dtype=float))
    import pandas as pd

    try:
        stamps = pd.DatetimeIndex(given)
    except (TypeError, ValueError) as error:
        raise ValueError(f"time must be timestamps, numbers or False: {error}") from None
    clock = stamps.tz_localize(None).to_numpy("datetime64[us]")
    if stamps.tz is None:
        return Instants(clock)
    utc = stamps.tz_convert(None).to_numpy("datetime64[us]")
    return Instants(clock, (clock - utc) / np.timedelta64(1, "s"))


def own_instants(values: Any) -> Instants | None:
    """Timestamps given as values are their own time, and so is a Series' DatetimeIndex."""
    for candidate in (values, getattr(values, "index", None)):
        if getattr(getattr(candidate, "dtype", None), "kind", None) == "M":
            return as_instants(candidate)
    return None
