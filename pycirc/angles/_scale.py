"""How numbers map to the circle: units, zero, rotation, and whether they are axes."""

import math
from dataclasses import dataclass
from numbers import Real
from typing import Any, TypeAlias

import numpy as np

from .._math import TAU, Floats

Units: TypeAlias = str | float

_TURNS = {"radians": TAU, "degrees": 360.0, "hours": 24.0}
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

    @classmethod
    def checked(cls, units: Any, zero: Any, rotation: Any, axial: Any) -> "Scale":
        if not isinstance(axial, bool | np.bool_):
            raise ValueError(f"axial must be True or False, not {axial!r}")
        if zero is None and rotation is None:
            return cls(checked_units(units), axial=bool(axial))
        return cls(checked_units(units), _zero(zero), _rotation(rotation), bool(axial))

    @property
    def turn(self) -> float:
        """One full turn, in these units."""
        return _TURNS[self.units] if isinstance(self.units, str) else self.units

    @property
    def period(self) -> float:
        """The length after which values repeat: half a turn for axes."""
        return self.turn / 2 if self.axial else self.turn

    @property
    def stretch(self) -> float:
        """Radians of the working circle in one unit; it also turns densities into these units."""
        return TAU / self.period

    def to_radians(self, values: Floats) -> Floats:
        return wrap(values, self.period) * self.stretch

    def from_radians(self, theta: Floats) -> Floats:
        return wrap(theta / self.stretch, self.period)

    def convert(self, values: Floats, source: "Scale") -> Floats:
        """Write on this scale the directions that `values` give on the scale `source`."""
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
    raise ValueError(
        f"units must be 'radians', 'degrees', 'hours' or the length of the period, not {units!r}"
    )


def _zero(zero: Any) -> float:
    if zero is None:
        return 0.0
    if isinstance(zero, str) and zero.lower() in _ZEROS:
        return _ZEROS[zero.lower()]
    if isinstance(zero, Real) and abs(float(zero)) <= TAU:
        return float(zero)
    raise ValueError(
        "zero must be 'north', 'east', 'south', 'west' or, whatever the units, radians "
        f"counterclockwise from east as in R, not {zero!r}"
    )


def _rotation(rotation: Any) -> str:
    if rotation is None:
        return "counter"
    if isinstance(rotation, str) and rotation.lower() in _ROTATIONS:
        return _ROTATIONS[rotation.lower()]
    raise ValueError(f"rotation must be 'clock' or 'counter', not {rotation!r}")
