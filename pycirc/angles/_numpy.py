"""What NumPy's functions do with `Angles`: the mean of 350° and 10° is 0°, and not 180°."""

from typing import TYPE_CHECKING, Any

import numpy as np

from .._warnings import PycircWarning, warn

if TYPE_CHECKING:
    from ._angles import Angles

_MEANS = {np.mean, np.nanmean, np.average}
# These depend on where the circle is cut, and have no one circular meaning.
_ON_A_LINE = {
    *(np.median, np.std, np.var, np.percentile, np.quantile),
    *(np.nanmedian, np.nanstd, np.nanvar, np.nanpercentile, np.nanquantile),
}


def apply_numpy(angles: "Angles", function: Any, arguments: Any, keywords: dict[str, Any]) -> Any:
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
    kind = type(angles)
    return function(*_bare(arguments, kind), **{k: _bare(v, kind) for k, v in keywords.items()})


def _mean(angles: "Angles", extra_weights: Any) -> np.float64:
    weights = angles._row_weights() * np.asarray(1 if extra_weights is None else extra_weights)
    resultant = np.average(np.exp(1j * angles._scale.to_radians(angles.values)), weights=weights)
    if abs(resultant) < 1e-12:
        warn("the values balance each other, so their mean is undefined", PycircWarning)
        return np.float64("nan")
    # A mean at zero should not be reported a hair below the full period.
    theta = np.angle(resultant) * (abs(np.angle(resultant)) > 1e-12)
    return angles._scale.from_radians(np.array([theta]))[0]


def _bare(value: Any, kind: type) -> Any:
    if isinstance(value, list | tuple):
        items = [_bare(item, kind) for item in value]
        return items if isinstance(value, list) else tuple(items)
    return np.asarray(value) if isinstance(value, kind) else value
