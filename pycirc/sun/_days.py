"""`Days`: the sun's course on the day of each record, as the record's own clock shows it."""

from typing import Any, NamedTuple

import numpy as np

from .._math import TAU, Floats
from ..angles import Angles
from ._position import half_day, height_at, place_of_sun
from ._sightings import sightings_of

# In radians of the clock. Even a polar day or night keeps four hours for the other.
_LEAST_HALF = TAU / 12
# Sun time keeps no place, so unless one is given its twilight is that of this latitude.
_MIDDLE_LATITUDE = 40
_TILT = np.radians(23.44)


class Days(NamedTuple):
    """One value for each record, all in radians."""

    noon: Floats
    # From noon to sunset: 0 in polar night, and π in polar day.
    half: Floats
    latitude: Floats
    declination: Floats

    def take(self, rows: Any) -> "Days":
        return Days(*(column[rows] for column in self))

    def sun_angle(self, theta: Floats) -> Floats:
        """Times of the clock, moved so that every sunrise is at π/2 and every sunset at 3π/2."""
        since_noon, half = (theta - self.noon + np.pi) % TAU - np.pi, self._bounded_half
        away = abs(since_noon)
        quarters = np.where(away < half, away / half, 1 + (away - half) / (np.pi - half))
        return np.pi + np.sign(since_noon) * quarters * (np.pi / 2)

    def clock_angle(self, sun_angle: Floats) -> Floats:
        """The inverse of `sun_angle`."""
        quarters, half = abs(sun_angle - np.pi) / (np.pi / 2), self._bounded_half
        away = np.where(quarters < 1, quarters * half, half + (quarters - 1) * (np.pi - half))
        return self.noon + np.sign(sun_angle - np.pi) * away

    def elevation(self, theta: Floats) -> Floats:
        """The sun's height in degrees at these times of the clock."""
        return height_at(theta - self.noon, self.latitude, self.declination)

    @property
    def _bounded_half(self) -> Floats:
        return np.clip(self.half, _LEAST_HALF, np.pi - _LEAST_HALF)


def days_of(angles: Angles, latitude: Any, longitude: Any, zone: Any) -> Days:
    """A record with no date or place is given those of the one before it that has."""
    seen = sightings_of(angles, latitude, longitude, zone)
    known = np.flatnonzero(seen.known)
    rows = known[np.maximum(np.cumsum(seen.known) - 1, 0)]
    declination, lead = place_of_sun(seen.moment[rows])
    noon = TAU * (0.5 - seen.longitude[rows] / 360 - lead + seen.offset[rows])
    phi = np.radians(seen.latitude[rows])
    return Days(noon, half_day(phi, declination), phi, declination)


def days_in_sun_time(sunrise: float, sunset: float, count: int, latitude: Any) -> Days:
    half = (sunset - sunrise) % 24 * (TAU / 48)
    phi = np.radians(np.nanmean(_MIDDLE_LATITUDE if latitude is None else latitude))
    # The declination that would give this latitude a day of that length.
    declination = np.clip(np.arctan(-np.cos(half) / (np.tan(phi) or 1)), -_TILT, _TILT)
    values = sunrise * (TAU / 24) + half, half, phi, declination
    return Days(*(np.full(count, value) for value in values))
