"""`daylight_shares`: how many of the records fell by day, in twilight and at night."""

from typing import Any, Unpack

import numpy as np

from .._math import TAU
from ..angles import DataOptions, Sample, as_angles, lists_options
from ..noise import grid_step
from ..sun import light_shares

# A rounded time is spread over so many moments.
_PIECES = 30


@lists_options
def daylight_shares(
    data: Any,
    latitude: Any,
    longitude: Any,
    timezone: Any = None,
    *,
    twilight: float = 6,
    resolution: float | None = None,
    **options: Unpack[DataOptions],
) -> dict[str, float]:
    """The shares of ``"day"``, ``"twilight"`` and ``"night"``, by the sun's height at each record.

    Records in polar day or night count too.

    Parameters
    ----------
    data : array_like or Angles
        Timestamps, or times of day on the clock with their dates as ``time=``.
    latitude, longitude, timezone
        As for `Angles.sun_time`.
    twilight : float
        Night begins when the sun is this many degrees below the horizon: 6 for civil twilight,
        12 for nautical and 18 for astronomical.
    resolution : float, optional
        The step that the times were rounded to. Each then stands for its whole step. By default
        they are taken as exact.
    **options
        As for `Angles`.

    Returns
    -------
    dict
        The shares of ``"day"``, ``"twilight"`` and ``"night"``, which add up to 1.

    See Also
    --------
    pycirc.activity : Its `diel` gives the probability that a species is diurnal or nocturnal.
    pycirc.Angles.sun_time : The records' hours by the sun.

    Examples
    --------
    >>> import pycirc
    >>> stamps = ["2024-06-21 04:20", "2024-06-21 09:00", "2024-06-21 21:00", "2024-12-21 21:00"]
    >>> pycirc.daylight_shares(stamps, 51.5, 0, "Europe/London")
    {'day': 0.5, 'twilight': 0.25, 'night': 0.25}
    """
    angles = as_angles(data, **options)
    step = grid_step(Sample(angles), resolution or 0) / TAU
    shifts = step * ((np.arange(_PIECES) + 0.5) / _PIECES - 0.5) if step else np.zeros(1)
    return light_shares(angles, latitude, longitude, timezone, twilight, shifts)
