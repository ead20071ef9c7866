"""Sun time as the packages overlap and activity have it.

Both measure a night by the sunrise and sunset of the record's own date, though half of it belongs
to another. `Angles.sun_time` takes the sunset before and the sunrise after.
"""

from typing import TYPE_CHECKING, Any

import numpy as np

from .._math import TAU, Floats
from ..angles import Instants, as_instants, takes_r_objects
from ..sun import EQUINOCTIAL, rescaled, sunrise_and_sunset

if TYPE_CHECKING:
    import pandas as pd

_HOUR = TAU / 24


@takes_r_objects
def sunTime(clockTime: Any, Dates: Any, Coords: Any) -> Floats:
    """overlap's ``sunTime``: times of day with sunrise at π/2 and sunset at 3π/2.

    R is hours off where the sun rises on one date of the clock and sets on another, as by UTC in
    America. This gives the answer there.

    Parameters
    ----------
    clockTime : array_like
        Times of day in radians.
    Dates : array_like
        Their dates, as timestamps in the zone of the clock.
    Coords : array_like
        Longitude and then latitude: one pair, or a row for each record.

    Returns
    -------
    ndarray
        Sun times in radians, with NaN in polar day or night.

    See Also
    --------
    pycirc.Angles.sun_time : Sun time that measures a night from the sunset before it.
    pycirc.compat.solartime : Sun time anchored to the mean sunrise and sunset.

    References
    ----------
    Nouvellet, P., Rasmussen, G. S. A., Macdonald, D. W. and Courchamp, F. (2012). Noisy clocks
    and silent sunrises. Journal of Zoology 286, 179-184.

    Examples
    --------
    >>> from pycirc import compat
    >>> compat.sunTime([1.0], ["2024-06-21 00:00Z"], [0, 52]).round(2).tolist()
    [1.6]
    """
    clock, dates = np.array(clockTime, dtype=float, ndmin=1), _dates(Dates)
    if ((clock < 0) | (clock > TAU)).any():
        raise ValueError("clockTime must be in radians, from 0 to 2π")
    if dates.utc_offset is None:
        raise ValueError("Dates need the clock's zone; give it one, as with tz_localize in pandas")
    if dates.clock.shape != clock.shape:
        raise ValueError(
            f"there are {dates.clock.size} Dates for {clock.size} times; give one each"
        )
    places = np.array(Coords, dtype=float, ndmin=2)
    if places.shape[1:] != (2,) or (abs(places[:, 1]) > 90).any():
        raise ValueError("Coords must be longitude and then latitude, in decimal degrees")
    longitude, latitude = (_for_each(column, "Coords", clock.size) for column in places.T)
    noon = np.floor(dates.elapsed() / 86_400) + 0.5 - longitude / 360
    sunrise, sunset = 24 * sunrise_and_sunset(noon, latitude) + dates.utc_offset / 3600
    return _HOUR * rescaled(clock / _HOUR, (sunrise, sunset), EQUINOCTIAL)


@takes_r_objects
def solartime(dat: Any, lat: Any, lon: Any, tz: Any) -> "pd.DataFrame":
    """activity's ``solartime``: sun time anchored to the records' mean sunrise and sunset.

    Parameters
    ----------
    dat : array_like
        Timestamps, or text that spells them. They are read as their clock shows them.
    lat, lon, tz : float or array_like
        The place in degrees, and the hours by which the clock is ahead of UTC.

    Returns
    -------
    DataFrame
        With the columns `input`, and in radians `clock` and `solar`, which is NaN if polar.

    See Also
    --------
    pycirc.Angles.sun_time : Sun time from more exact sunrises and sunsets.
    pycirc.compat.sunTime : Sun time with sunrise at 06:00 and sunset at 18:00.

    References
    ----------
    Vazquez, C., Rowcliffe, J. M., Spoelstra, K. and Jansen, P. A. (2019). Comparing diel activity
    patterns of wildlife across latitudes and seasons. Methods in Ecology and Evolution 10,
    2057-2066.

    Examples
    --------
    >>> from pycirc import compat
    >>> when = ["2024-03-20 06:00", "2024-06-21 04:00"]
    >>> compat.solartime(when, 52, 0, 0)["solar"].round(2).tolist()
    [1.27, 1.34]
    """
    import pandas as pd

    dates = _dates(dat)
    given = {"lat": lat, "lon": lon, "tz": tz}
    lat, lon, tz = (_for_each(each, name, dates.clock.size) for name, each in given.items())
    if (abs(lat) > 90).any():
        raise ValueError("lat must lie from -90 to 90; pass decimal degrees, latitude first")
    day = np.floor((dates.clock - dates.clock.astype("datetime64[Y]")) / np.timedelta64(1, "D")) + 1
    events = _teets(day, np.radians(lat)) + tz - lon / 15
    means = np.angle(np.nansum(np.exp(1j * _HOUR * events), axis=1)) / _HOUR
    solar = rescaled(dates.hours(), tuple(events), tuple(means))
    return pd.DataFrame(
        {"input": dates.clock, "clock": _HOUR * dates.hours(), "solar": _HOUR * solar}
    )


def _teets(day: Floats, latitude: Floats) -> Floats:
    """Sunrise and sunset in hours of local mean time, on a circular orbit. They are minutes off.

    Teets, D. A. (2003). Predicting sunrise and sunset times. College Mathematics Journal 34,
    317-321.
    """
    season, parallax = TAU * (day - 80) / 365.25, 6378 / 149_598_000
    declination = np.arcsin(np.sin(np.radians(23.45)) * np.sin(season))
    rise = parallax - np.sin(declination) * np.sin(latitude)
    cosine = rise / (np.cos(declination) * np.cos(latitude))
    half_day = np.arccos(np.where(abs(cosine) <= 1, cosine, np.nan)) / _HOUR + 5 / 60
    noon = 12 + (8 * np.sin(TAU * day / 365.25) - 10 * np.sin(2 * season)) / 60
    return np.array([noon - half_day, noon + half_day])


def _dates(given: Any) -> Instants:
    dates = as_instants(given if np.ndim(given) else [given])
    dates.check_dates()
    return dates


def _for_each(given: Any, name: str, count: int) -> Floats:
    try:
        return np.broadcast_to(np.asarray(given, dtype=float), count)
    except (TypeError, ValueError):
        raise ValueError(f"{name} must be numbers, for all {count} records or for each") from None
