"""`daylight_shares`: how many of the records fell by day, in twilight and at night."""

from typing import Any, Unpack

from ..angles import DataOptions, as_angles, lists_options
from ..sun import light_shares


@lists_options
def daylight_shares(
    data: Any,
    latitude: Any,
    longitude: Any,
    timezone: Any = None,
    *,
    twilight: float = 6,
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
    **options
        As for `Angles`.

    Examples
    --------
    >>> stamps = ["2024-06-21 04:20", "2024-06-21 09:00", "2024-06-21 21:00", "2024-12-21 21:00"]
    >>> daylight_shares(stamps, 51.5, 0, "Europe/London")
    {'day': 0.5, 'twilight': 0.25, 'night': 0.25}
    """
    return light_shares(as_angles(data, **options), latitude, longitude, timezone, twilight)
