"""How numbers map to the circle: units, zero, rotation, and whether they are axes."""

import math
from bisect import bisect
from dataclasses import dataclass
from numbers import Real
from typing import Any, TypeAlias

import numpy as np

from .._math import TAU, Floats
from .._warnings import UnitsWarning, warn

Units: TypeAlias = str | float

_TURNS = {
    "radians": TAU,
    "degrees": 360.0,
    "hours": 24.0,
    "hh.mm": 24.0,
    "days": 1.0,
    "week": 7.0,
    "year": 365.25,
    "months": 365.25,
}
# These are only ways of writing other units, and are read into them.
READ_INTO = {"hh.mm": "hours", "months": "year"}
# The turns that measure the same circle: gons and mils; days, minutes and seconds of the day.
# Times are never degrees, because 12:30:15 may be degrees, minutes and seconds.
SAME_CIRCLE = {
    "degrees": (360, TAU, 400, 6400),
    "radians": (TAU, 360),
    "hours": (24, TAU, 1, 1440, 86400),
}
MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
# The day of a common year on which each month begins.
MONTH_STARTS = (1, 32, 60, 91, 121, 152, 182, 213, 244, 274, 305, 335)
_ZEROS = {"east": 0.0, "north": TAU / 4, "west": TAU / 2, "south": 3 * TAU / 4}
_ROTATIONS = {
    "clock": "clock",
    "clockwise": "clock",
    "counter": "counter",
    "counterclockwise": "counter",
}


@dataclass(frozen=True)
class Scale:
    """A way of writing angles.

    All computing is done on `to_radians(values)`, which only stretches one period to 2π.
    Zero and rotation matter when drawing, and when two declared scales meet. Both are None
    when the user declared neither.
    """

    units: Units = "radians"
    zero: float | None = None
    rotation: str | None = None
    axial: bool = False
    # Whether answers run from minus half a period, and not from 0.
    signed: bool = False
    # For a wind or a current: whether it comes "from" each direction, or goes "toward" it.
    flow: str | None = None

    @classmethod
    def checked(
        cls, units: Any, zero: Any, rotation: Any, axial: Any, signed: Any = False, flow: Any = None
    ) -> "Scale":
        for name, switch in (("axial", axial), ("signed", signed)):
            if not isinstance(switch, bool | np.bool_):
                raise ValueError(f"{name} must be True or False, not {switch!r}")
        if isinstance(units, str) and units in READ_INTO:
            raise ValueError(
                f"units={units!r} is for reading data; here, pass {READ_INTO[units]!r}"
            )
        if flow not in (None, "from", "toward"):
            raise ValueError(f"flow must be 'from' or 'toward', not {flow!r}")
        units = checked_units(units)
        return cls(units, *_facing(units, zero, rotation), bool(axial), bool(signed), flow)

    @property
    def turn(self) -> float:
        """One full turn, in these units."""
        return _TURNS[self.units] if isinstance(self.units, str) else self.units

    @property
    def period(self) -> float:
        """The length after which values repeat: half a turn for axes."""
        return self.turn / 2 if self.axial else self.turn

    @property
    def least(self) -> float:
        """Where the period that answers are given in begins."""
        return -self.period / 2 if self.signed else 0.0

    def wrapped(self, values: Floats) -> Floats:
        """The same places, within the period that answers are given in."""
        values = wrap(values, self.period)
        return values - self.period * (values >= self.period / 2) if self.signed else values

    def steps(self, count: int) -> Floats:
        """So many places at equal steps from 0 on, as answers give them."""
        return self.wrapped(np.arange(count) * self.period / count)

    @property
    def stretch(self) -> float:
        """Radians of the working circle in one unit; it also turns densities into these units."""
        return TAU / self.period

    @property
    def is_clock(self) -> bool:
        """Whether values are times of day."""
        return self.units in ("hours", "days")

    def format(self, value: float) -> str:
        """A place on the circle as people write it: 08:45, Sat, 12 Apr, 234.0° or 1.234."""
        if not math.isfinite(value):
            return "undefined"
        if self.is_clock:
            minutes = round(1440 * value / self.turn) % (720 if self.axial else 1440)
            return "{:02d}:{:02d}".format(*divmod(minutes, 60))
        if self.units == "week":
            return WEEKDAYS[math.floor(value - 0.5) % 7]
        if self.units == "year":
            day = min(math.floor((value - 0.5) % self.turn) + 1, 365)
            month = bisect(MONTH_STARTS, day) - 1
            return f"{day - MONTH_STARTS[month] + 1} {MONTHS[month]}"
        if self.units == "degrees":
            return f"{(round(value, 1) - self.least) % self.period + self.least:.1f}°"
        return f"{value:.{max(0, 3 - math.floor(math.log10(self.period)))}f}"

    def to_radians(self, values: Floats) -> Floats:
        return wrap(values, self.period) * self.stretch

    def from_radians(self, theta: Floats) -> Floats:
        return self.wrapped(theta / self.stretch)

    def reported(self, *theta: float) -> Floats:
        """`from_radians` for summaries: one at zero is not put a hair below the full period."""
        return self.from_radians(np.where(np.abs(theta) < 1e-12, 0.0, theta))

    def convert(self, values: Floats, source: "Scale") -> Floats:
        """Write on this scale the directions that `values` give on the scale `source`."""
        if {self.flow, source.flow} == {"from", "toward"}:
            warn(
                "one sample says where the flow comes from, and another where it goes; those that "
                f"say {source.flow!r} were turned by half a circle, so that all say {self.flow!r}",
                UnitsWarning,
            )
            values = wrap(values + source.turn / 2, source.turn)
        if self.zero is None or source.zero is None or self._facing == source._facing:
            return values * (self.turn / source.turn)
        from_east = source.zero + source._sense * values * (TAU / source.turn)
        return wrap(self._sense * (from_east - self.zero) * (self.turn / TAU), self.turn)

    @property
    def _sense(self) -> int:
        return -1 if self.rotation == "clock" else 1

    @property
    def _facing(self) -> tuple[float | None, str | None]:
        return self.zero, self.rotation

    def __str__(self) -> str:
        name = self.units if isinstance(self.units, str) else f"period {self.units:g}"
        return f"{name}, axial" if self.axial else name


def wrap(values: Floats, period: float = TAU) -> Floats:
    """Bring values into [0, period)."""
    if values.size and values.min() >= 0 and values.max() < period:
        return values
    wrapped = np.mod(values, period)
    # A tiny negative value rounds up to the period itself.
    return np.where(wrapped == period, 0.0, wrapped)


def checked_units(units: Any) -> Units:
    if isinstance(units, str) and units in _TURNS:
        return units
    if isinstance(units, Real) and not isinstance(units, bool) and 0 < float(units) < math.inf:
        return float(units)
    names = ", ".join(map(repr, _TURNS))
    raise ValueError(f"units must be {names} or the length of the period, not {units!r}")


def _facing(units: Units, zero: Any, rotation: Any) -> tuple[float | None, str | None]:
    """What is left unsaid is as on a compass, unless the rest is as in mathematics or in R."""
    if zero is None and rotation is None:
        return None, None
    if rotation is None:
        rotation = "clock" if isinstance(zero, str) and zero.lower() != "east" else "counter"
    if zero is None:
        zero = "north" if _rotation(rotation) == "clock" and units != "radians" else "east"
    return _zero(zero), _rotation(rotation)


def _zero(zero: Any) -> float:
    if isinstance(zero, str) and zero.lower() in _ZEROS:
        return _ZEROS[zero.lower()]
    if isinstance(zero, Real) and abs(float(zero)) <= TAU:
        return float(zero)
    raise ValueError(
        "zero must be 'north', 'east', 'south', 'west' or, whatever the units, radians "
        f"counterclockwise from east as in R, not {zero!r}"
    )


def _rotation(rotation: Any) -> str:
    if isinstance(rotation, str) and rotation.lower() in _ROTATIONS:
        return _ROTATIONS[rotation.lower()]
    raise ValueError(f"rotation must be 'clock' or 'counter', not {rotation!r}")
