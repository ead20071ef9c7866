"""The twenty test densities of Oliveira et al. (2012), and measures of error."""

from functools import cache
from typing import Any

import numpy as np
from numpy import pi
from numpy.typing import ArrayLike

from ._math import bessel, harmonics, whole_number
from .angles import takes_r_objects
from .distributions import Blend, Cardioid, Density, Uniform
from .distributions import VonMises as VM
from .distributions import WrappedCauchy as WC
from .distributions import WrappedNormal as WN
from .distributions import WrappedSkewNormal as WSN

__all__ = ["ise", "mise", "paper"]


def paper(number: int) -> Blend:
    """One of the twenty test densities of Oliveira, Crujeiras and Rodríguez-Casal (2012).

    They are as the paper's appendix defines them, with which its tables agree.

    Parameters
    ----------
    number : int
        From 1 to 20, for M1 to M20.

    Returns
    -------
    pycirc.distributions.Blend
        The density, in radians.

    See Also
    --------
    pycirc.compat.dcircmix : NPCirc's versions, of which six differ.
    pycirc.simulation.run : Compares methods on samples from these.

    References
    ----------
    Oliveira, Crujeiras and Rodríguez-Casal (2012). A plug-in rule for bandwidth selection in
    circular density estimation. Computational Statistics and Data Analysis 56, 3898-3908.

    Examples
    --------
    >>> import pycirc
    >>> pycirc.models.paper(7)
    0.5 VonMises(location=0, concentration=4) + 0.5 VonMises(location=3.142, concentration=4)
    """
    return _appendix()[whole_number(number, "the model's number", most=20) - 1]


@cache
def _appendix() -> tuple[Blend, ...]:
    return (
        Blend([1], [Uniform()]),
        Blend([1], [VM(pi, 1)]),
        Blend([1], [WN(0, 0.9)]),
        Blend([1], [Cardioid(0, 0.5)]),
        Blend([1], [WC(0, 0.8)]),
        Blend([1], [WSN(0, 1, 20)]),
        Blend([1, 1], [VM(0, 4), VM(pi, 4)]),
        Blend([1, 1], [VM(2, 5), VM(4, 5)]),
        Blend([1, 3], [VM(0, 2), VM(pi / np.sqrt(3), 2)]),
        Blend([4, 1], [VM(pi, 5), WC(4 * pi / 3, 0.9)]),
        Blend([1, 1, 1], [VM(pi / 3, 6), VM(pi, 6), VM(5 * pi / 3, 6)]),
        Blend([2, 1, 2], [VM(pi / 2, 4), VM(pi, 5), VM(3 * pi / 2, 4)]),
        Blend([2, 2, 1], [VM(0.5, 6), VM(3, 6), VM(5, 24)]),
        Blend([1] * 4, [VM(k * pi / 2, 12) for k in range(4)]),
        Blend([6, 5, 5, 4], [WC(pi - 1, 0.6), WN(pi + 0.5, 0.9), VM(pi + 2, 3), WSN(6, 1, 3)]),
        Blend([1] * 5, [VM(k * pi / 5, 18) for k in (1, 3, 5, 7, 9)]),
        Blend([2, 1], [Cardioid(pi, 0.5), WC(pi, 0.9)]),
        Blend([3, 1, 1, 1], [VM(pi, 1), VM(pi - 0.8, 30), VM(pi, 30), VM(pi + 0.8, 30)]),
        Blend([16, 5, 5, 5, 5], [VM(2, 3), VM(4, 3), VM(3.5, 50), VM(4, 50), VM(4.5, 50)]),
        Blend(
            [2, 2, 1, 1],
            [WSN(0, 0.7, 20), WSN(pi, 0.7, 20), WC(3 * pi / 4, 0.9), WC(7 * pi / 4, 0.9)],
        ),
    )


@takes_r_objects
def ise(estimate: Density, truth: Density) -> float:
    """The integrated squared error of an estimate, ∫(estimate − truth)².

    The two periods are laid over each other, from zero and in the direction that values grow.

    Parameters
    ----------
    estimate, truth : Density
        Estimates or models. Their units may differ.

    Returns
    -------
    float
        The error, with both densities in the units of `estimate`.

    See Also
    --------
    pycirc.models.mise : Its exact mean for a kernel estimate.

    Examples
    --------
    >>> import pycirc
    >>> fit = pycirc.kde([2, 2.5, 3, 3.2, 4, 5.5], 2)
    >>> round(pycirc.models.ise(fit, pycirc.models.paper(2)), 4)
    0.0054
    """
    _check_densities(estimate=estimate, truth=truth)
    count = max(estimate._order, truth._order)
    error = harmonics.power(estimate._moments(count) - truth._moments(count)).sum()
    return float(error / pi * estimate._scale.stretch)


@takes_r_objects
def mise(truth: Density, n: float, concentration: ArrayLike) -> Any:
    """The exact mean integrated squared error of a kernel estimate.

    Parameters
    ----------
    truth : Density
        The density from which the samples are drawn, independently.
    n : float
        The size of a sample, at least 1.
    concentration : float or array_like
        That of the von Mises kernel, from 0 to 1e8.

    Returns
    -------
    float or ndarray
        The error at each concentration, in the units of `truth`.

    See Also
    --------
    pycirc.models.ise : The error of one estimate.
    pycirc.simulation.run : The error of a method that chooses its concentration from the data.

    Examples
    --------
    >>> import pycirc
    >>> pycirc.models.mise(pycirc.models.paper(7), 100, [2, 20, 200]).round(4).tolist()
    [0.0567, 0.0116, 0.0372]
    """
    _check_densities(truth=truth)
    nu = np.asarray(concentration, dtype=float)
    if not (n >= 1 and (nu >= 0).all() and (nu <= bessel.MAX_CONCENTRATION).all()):
        raise ValueError("n must be at least 1, and each concentration between 0 and 1e8")
    count = max(truth._order, bessel.order(nu))
    spectrum = harmonics.power(truth._moments(count))
    return harmonics.exact_mise(bessel.ratios(nu, count), spectrum, n) * truth._scale.stretch


def _check_densities(**given: Any) -> None:
    for name, value in given.items():
        if not isinstance(value, Density):
            # R's curves hold heights on a grid, which give no exact integral.
            is_curve = hasattr(value, "bw") and hasattr(value, "data")
            remedy = f"kde({name}.data, {name}.bw)" if is_curve else "a result of kde or paper"
            raise TypeError(f"{name} must be a Density, not {type(value).__name__}; pass {remedy}")
