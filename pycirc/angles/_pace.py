"""The pace at which a logger wrote, and the time that each of its records stands for."""

from typing import Any

import numpy as np

from .._math import Floats
from ._instants import Instants
from ._rows import cluster_codes

# The pace at a record is the median of so many steps about it, so an outage gives no weight.
_STEPS = 9


def is_logged(time: Instants) -> bool:
    """Whether most steps between the moments are as long as the one before."""
    steps = np.diff(np.unique(time.elapsed()))
    return steps.size > _STEPS and bool(np.isclose(steps[1:], steps[:-1], rtol=0.02).mean() > 0.5)


def durations(time: Instants | None, cluster: Any = None) -> Floats:
    """The pace about each record, in its own cluster. One with no time gets the usual pace."""
    from scipy.ndimage import median_filter

    if time is None:
        raise ValueError("weights='duration' needs to know when each record was made; pass time=")
    elapsed = time.elapsed()
    codes = np.zeros(elapsed.size, dtype=np.intp) if cluster is None else cluster_codes(cluster)
    paces = np.full(elapsed.size, np.nan)
    for code in np.unique(codes):
        rows = np.flatnonzero((codes == code) & ~np.isnan(elapsed))
        moments, places = np.unique(elapsed[rows], return_inverse=True)
        if moments.size > 1:
            steps = median_filter(np.diff(moments), _STEPS, mode="mirror")
            paces[rows] = np.r_[steps, steps[-1]][places]
    known = paces[~np.isnan(paces)]
    return np.where(np.isnan(paces), np.median(known) if known.size else 1.0, paces)
