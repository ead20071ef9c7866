"""What the unit of a quantity, or a ``units`` attribute, says about a column of numbers."""

import re
from typing import Any

from .._math import Floats
from ._scale import SAME_CIRCLE, Scale, Units

# Spelled as pint, astropy and the CF conventions do, and as people do in attributes.
_NAMES = {
    "degrees": r"°t?|(arc_?|angular_|decimal[ _])?deg(ree)?s?\.?"
    r"([ _]?\(?([tne]|(true|north|east|from|clockwise|cw|relative)([^a-z].*)?)\)?)?",
    "radians": r"rad(ian)?s?",
    "hours": r"h|hrs?|hours?|hourangle",
    "days": r"d|days?",
}
_TIMES = ("hours", "days")


def units_named(unit: Any) -> str | None:
    """Our name for a unit, if we have one."""
    # pint's default format can be set to LaTeX, so it is asked for its plain one.
    text = (format(unit, "D") if hasattr(unit, "dimensionality") else str(unit)).strip().lower()
    return next((name for name, spelled in _NAMES.items() if re.fullmatch(spelled, text)), None)


def measure_of(unit: Any) -> tuple[str | None, float]:
    """Named units that this unit is a multiple of, and the multiple. None for a pure number."""
    if name := units_named(unit):
        return name, 1.0
    if str(unit) in ("", "dimensionless"):
        return None, 1.0
    for name, target in (("degrees", "deg"), ("hours", "hour")):
        try:
            converted = (1.0 * unit).to(target)
        except (TypeError, ValueError):
            continue
        return name, float(getattr(converted, "magnitude", None) or converted.value)
    raise ValueError(f"values in {unit} are no angles or times; pass the column of directions")


def converted(numbers: Floats, own: str, multiple: float, units: Units) -> Floats:
    """Numbers that count `multiple` of the `own` units, written in `units`."""
    turn, own_turn = Scale(units).turn, Scale(own).turn
    if units == "year" and own in _TIMES:
        return numbers * (multiple / own_turn)
    if not isinstance(units, str) and turn not in SAME_CIRCLE["hours" if own in _TIMES else own]:
        # A period of the user's own, such as 168 for hours of the week, is in the numbers' unit.
        return numbers
    return numbers * (multiple * turn / own_turn)
