"""What NumPy's functions do with `Angles`: the mean of 350° and 10° is 0°, and not 180°."""

from typing import TYPE_CHECKING, Any

import numpy as np

from .._math import TAU
from .._warnings import PycircWarning, warn

if TYPE_CHECKING:
    from ._angles import Angles

_MEANS = {np.mean, np.nanmean, np.average}
# These depend on where the circle is cut, and have no one circular meaning.
_ON_A_LINE = {
    *(np.median, np.std, np.var, np.percentile, np.quantile),
    *(np.nanmedian, np.nanstd, np.nanvar, np.nanpercentile, np.nanquantile),
    *(np.ptp, np.corrcoef, np.cov),
}
# These join or compare their arguments, which must therefore be written alike.
_JOINING = {
    *(np.concatenate, np.append, np.hstack, np.insert, np.where, np.union1d, np.intersect1d),
    *(np.setdiff1d, np.isin, np.searchsorted, np.allclose, np.isclose, np.array_equal),
}
_TRIGONOMETRIC = {np.sin, np.cos, np.tan}
# Each with the length of a turn in the units that it gives.
_CONVERSIONS = {np.radians: TAU, np.deg2rad: TAU, np.degrees: 360.0, np.rad2deg: 360.0}
# The numbers that these would give for degrees or hours mean nothing.
_FOR_RADIANS = {
    *(np.exp, np.expm1, np.sinh, np.cosh, np.tanh, np.sinc, np.i0),
    *(np.arcsin, np.arccos, np.arctan, np.arcsinh, np.arccosh, np.arctanh),
}


def apply_function(
    angles: "Angles", function: Any, arguments: Any, keywords: dict[str, Any]
) -> Any:
    """A function such as ``np.mean`` or ``np.concatenate``. The result is plain numbers."""
    given = {name: value for name, value in keywords.items() if value is not None}
    of_all = given.keys() <= {"axis", "weights"} and given.get("axis", 0) in (0, -1)
    if function in _MEANS and of_all and len(arguments) == 1 and arguments[0] is angles:
        return _mean(angles, given.get("weights"))
    if function in _MEANS | _ON_A_LINE:
        warn(
            f"np.{function.__name__} takes the angles for numbers on a line; use pycirc.describe, "
            "or pass .values if that is meant",
            PycircWarning,
        )
    _check_radians(angles, function)
    if function is np.unwrap:
        keywords = {"period": angles.period} | keywords
    alike = function in _JOINING
    named = {name: _bare(value, angles, alike) for name, value in keywords.items()}
    return function(*_bare(arguments, angles, alike), **named)


def apply_ufunc(
    angles: "Angles", ufunc: Any, method: str, inputs: Any, keywords: dict[str, Any]
) -> Any:
    """A function of each element, such as ``np.cos``. The result is plain numbers."""
    written = inputs[:1] if method == "at" else keywords.get("out", ())
    if any(isinstance(each, type(angles)) for each in written):
        raise TypeError("Angles cannot be changed in place; make new ones, as with x = x + 90")
    _check_radians(angles, ufunc)
    if method == "__call__" and ufunc in _CONVERSIONS:
        return np.multiply(np.asarray(angles), _CONVERSIONS[ufunc] / angles._scale.turn, **keywords)
    if method == "__call__" and ufunc in _TRIGONOMETRIC:
        return ufunc(np.radians(angles), **keywords)
    return getattr(ufunc, method)(*_bare(inputs, angles, alike=True), **keywords)


def _check_radians(angles: "Angles", function: Any) -> None:
    if function in _FOR_RADIANS and angles.units != "radians":
        raise TypeError(
            f"np.{function.__name__} has no meaning for angles in {angles._scale}; "
            "pass np.radians(x), or x.values if the bare numbers are meant"
        )


def _mean(angles: "Angles", extra_weights: Any) -> np.float64:
    if not angles.n:
        return np.float64("nan")
    if np.shape(extra_weights) == (len(angles),) and angles._shows_gaps:
        extra_weights = np.delete(np.asarray(extra_weights), angles._missing_rows)
    weights = angles._row_weights() * np.asarray(1 if extra_weights is None else extra_weights)
    resultant = np.average(np.exp(1j * angles._scale.to_radians(angles.values)), weights=weights)
    if abs(resultant) < 1e-12:
        warn("the values balance each other, so their mean is undefined", PycircWarning)
        return np.float64("nan")
    return angles._scale.reported(np.angle(resultant))[0]


def _bare(value: Any, first: "Angles", alike: bool) -> Any:
    """Arrays in place of `Angles`, which with `alike` are all written as the first are."""
    if isinstance(value, list | tuple):
        items = [_bare(item, first, alike) for item in value]
        return items if isinstance(value, list) else tuple(items)
    if not isinstance(value, type(first)):
        return value
    return first._scale.convert(np.asarray(value), value._scale) if alike else np.asarray(value)
