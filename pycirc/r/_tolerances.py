"""How near to R each quantity must be, and why. `compare` and the validation suite share this."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .._math import Floats


class Tolerance(NamedTuple):
    """A difference passes if it is within `absolute`, or within `relative` of R's value."""

    absolute: float
    relative: float
    reason: str

    def share_used(self, ours: ArrayLike, theirs: ArrayLike) -> Floats:
        """Each difference over the most that it may be. Above 1 fails, and so does NaN."""
        allowed = np.maximum(self.absolute, self.relative * np.abs(theirs))
        return np.nan_to_num(abs(np.subtract(ours, theirs)) / allowed, nan=np.inf, posinf=np.inf)


_LAST_STEP = "EM may stop one step apart, where the likelihood is flat"
_CHANCE = "each side draws its own resamples, R 2,000 of them"

TOLERANCES = {
    "count": Tolerance(0.5, 0, "whole numbers must be equal"),
    "weight": Tolerance(1e-3, 0, _LAST_STEP),
    "mean": Tolerance(1e-3, 0, f"in radians; {_LAST_STEP}"),
    "concentration": Tolerance(2e-3, 2e-3, _LAST_STEP),
    "loglik": Tolerance(1e-3, 0, "far below any difference that could change a choice of M"),
    "aic": Tolerance(2e-3, 0, "twice that of the log-likelihood"),
    "bandwidth": Tolerance(2e-3, 2e-3, "R solves for κ to about 1e-4, and integrates on a grid"),
    "boot": Tolerance(0.1, 0, "the tolerance at which bw.boot stops its search"),
    "ste": Tolerance(2.0**-13, 0, "in h = 1/ν, the tolerance at which bw.AA stops its search"),
    "overlap": Tolerance(1e-3, 0, "R integrates and interpolates on a grid of 128 points"),
    "density": Tolerance(1e-8, 0, "per radian; both sides are exact but for rounding"),
    "sunTime": Tolerance(4e-3, 0, "in radians, under a minute: sunrise is found by iteration"),
    "solartime": Tolerance(1e-8, 0, "in radians; both sides have the same closed form"),
    "activity": Tolerance(1e-4, 0, "it follows the bandwidth, whose κ R solves for to about 1e-4"),
    "error": Tolerance(2e-3, 0.1, f"a standard error; {_CHANCE}"),
    "limit": Tolerance(0.015, 0.05, f"a confidence limit; {_CHANCE}"),
    "chance": Tolerance(0.05, 0, f"a p-value; {_CHANCE}"),
    "summary": Tolerance(1e-8, 0, "both sides use the same closed form"),
    "watson": Tolerance(0.02, 0, "a p-value; R's U² sums all waves, and pycirc's the first 64"),
    "cut": Tolerance(2.0**-12, 0, "per radian; twice the tolerance of modal.region's search"),
    "arc": Tolerance(0.01, 0, "in radians, the step of modal.region's grid"),
    "area": Tolerance(1e-3, 0, "it follows the ends of the arc"),
    "map": Tolerance(0.1, 0, "a share of cells; R's limits are resampled, and ours are not"),
}
