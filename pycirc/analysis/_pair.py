"""Two samples, made ready to be compared."""

from dataclasses import asdict
from typing import Any, Unpack

from ..angles import PER_SAMPLE, Angles, DataOptions, as_angles
from ..estimator import Fitted
from ..sun import on_common_anchors


def as_pair(a: Any, b: Any, **options: Unpack[DataOptions]) -> tuple[Angles, Angles]:
    """Two samples, both on the scale of the first. What each has of its own comes in pairs."""
    a, b = (each._counted if isinstance(each, Fitted) else each for each in (a, b))
    each: list[Any] = [dict(options), dict(options)]
    for name, given in options.items():
        if name in PER_SAMPLE and given is not None and given is not False:
            each[0][name], each[1][name] = checked_pair(given, name)
    first, second = as_angles(a, **each[0]), as_angles(b, **each[1])
    if first.axial != second.axial:
        raise ValueError("one sample is axial and the other is not; make both so, or neither")
    if first._scale == second._scale:
        return on_common_anchors(first, second)
    values = first._scale.convert(second.values, second._scale) % first._scale.turn
    return first, second._changed(values=values, **asdict(first._scale))


def checked_pair(given: Any, name: str) -> tuple[Any, Any]:
    if not hasattr(given, "__len__") or len(given) != 2:
        raise ValueError(f"{name}= must be a pair, with one for each sample")
    first, second = given
    return first, second
