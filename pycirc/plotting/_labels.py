"""What is written round a circle or along its unrolled edge, and which way it turns."""

import textwrap
from dataclasses import replace
from fractions import Fraction

import numpy as np
from matplotlib.ticker import MaxNLocator

from .._math import TAU, Floats
from ..angles import Scale

_POINTS = ("N", "NE", "E", "SE", "S", "SW", "W", "NW")
_UNIT = {"radians": "radian", "degrees": "degree", "hours": "hour"}
_AXIS = {"radians": "Angle", "degrees": "Direction", "hours": "Time of day"}


def facing(scale: Scale) -> Scale:
    """The scale as it is drawn: undeclared, only radians run counterclockwise from east."""
    if scale.zero is not None:
        return scale
    if scale.units == "radians":
        return replace(scale, zero=0.0, rotation="counter")
    return replace(scale, zero=TAU / 4, rotation="clock")


def ticks(scale: Scale, length: float, most: int) -> Floats:
    """At most `most` round values from 0 to short of `length`."""
    if isinstance(scale.units, str):
        count = 8 if most >= 8 else 6 if most >= 6 and scale.units == "hours" else 4
        return np.arange(count) * length / count
    if length.is_integer():
        for count in range(most, 3, -1):
            if length % count == 0:
                return np.arange(count) * length / count
    values = np.asarray(MaxNLocator(most, steps=[1, 2, 5, 10]).tick_values(0, length))
    # The last one must not run into zero.
    return values[values < length - 0.6 * values[1]]


def tick_label(value: float, scale: Scale, compass: bool) -> str:
    if scale.units == "radians":
        share = Fraction(value / np.pi).limit_denominator(16)
        return str(share).replace("/", "π/").removeprefix("1") if share % 1 else _whole_pi(share)
    if scale.units == "hours":
        return "{:02d}:{:02d}".format(*divmod(round(60 * value), 60))
    if scale.units != "degrees":
        return f"{value:g}"
    bearing = scale.rotation == "clock" and np.isclose(scale.zero or 0, TAU / 4)
    return _POINTS[round(value / 45) % 8] if compass and bearing else f"{value:g}°"


def _whole_pi(count: Fraction) -> str:
    return {0: "0", 1: "π"}.get(int(count), f"{count}π")


def angle_label(scale: Scale) -> str:
    if not isinstance(scale.units, str):
        return f"Position in a period of {scale.period:g}"
    return "Orientation" if scale.axial and scale.units == "degrees" else _AXIS[scale.units]


def density_label(scale: Scale) -> str:
    return f"Density per {_UNIT.get(str(scale.units), 'unit')}"


def literal(text: object, width: int) -> str:
    """A user's text, in lines that fit, such that matplotlib shows it as it is."""
    lines = textwrap.wrap(str(text), width, max_lines=3, placeholder="…")
    escaped = "\n".join(lines).replace("$", r"\$")
    # A legend leaves out labels that start with an underscore.
    return "\N{ZERO WIDTH SPACE}" + escaped if escaped.startswith("_") else escaped
