"""circular's rayleigh.test."""

from typing import Any

import numpy as np
from scipy.special import ndtr

from .._math import TAU
from ..angles import takes_r_objects
from ._arguments import places, radians_of

# From this size on, R leaves out the terms in 1/n of the test without a direction.
_LARGE = 50


@takes_r_objects
def rayleigh_test(x: Any, mu: Any = None) -> dict[str, Any]:
    """circular's ``rayleigh.test``: uniformity, against one preferred direction.

    Parameters
    ----------
    x : array_like or Angles
        Here, as in `mu`, bare numbers are radians counterclockwise from east.
    mu : float or Angles, optional
        The direction, if it was known beforehand. This is then the V test.

    Returns
    -------
    dict
        "statistic" is the mean resultant length or, with `mu`, the mean of cos(x − mu).
        "p.value" is its tail, and "mu" is as given.

    See Also
    --------
    pycirc.describe : Tests of uniformity that allow for dependent records.

    Examples
    --------
    >>> from pycirc import compat
    >>> round(compat.rayleigh_test([0.2, 0.5, 1, 1.4, 2.5, 6], mu=1)["p.value"], 3)
    0.011
    """
    theta = radians_of(x, "x")
    n, moment = theta.size, np.exp(1j * theta).mean()
    if mu is None:
        statistic = abs(moment)
        z = n * statistic**2
        first, second = 2 * z - z**2, 24 * z - 132 * z**2 + 76 * z**3 - 9 * z**4
        pvalue = np.exp(-z) * (1 + (first / (4 * n) - second / (288 * n**2)) * (n < _LARGE))
    else:
        direction = places(mu, "mu")
        if direction.size != 1 or np.isnan(direction[0]):
            raise ValueError("mu must be one angle; leave it out if the direction is not known")
        statistic = (moment * np.exp(-1j * direction[0])).real
        z = np.sqrt(2 * n) * statistic
        # The normal tail, and two terms of Edgeworth's series.
        first, second = 3 * z - z**3, 15 * z + 305 * z**3 - 125 * z**5 + 9 * z**7
        density = np.exp(-(z**2) / 2) / np.sqrt(TAU)
        pvalue = ndtr(-z) + density * (first / (16 * n) + second / (4608 * n**2))
    return {"statistic": float(statistic), "p.value": float(np.clip(pvalue, 0, 1)), "mu": mu}
