"""What users call: `kde`, `bandwidth` and `fit_mixture`."""

from collections.abc import Iterable
from numbers import Real
from typing import Any

from numpy.typing import ArrayLike

from ._base import Seed, repeatable_rng, whole_number
from ._bessel import MAX_CONCENTRATION
from ._fitted import Fitted
from ._kernel import KernelSum
from ._sample import Sample
from ._scale import Units
from .angles import _as_angles
from .mixture import Mixture
from .mixture._search import checked_orders, search
from .selectors import Bandwidth, _select

__all__ = ["KernelDensity", "bandwidth", "fit_mixture", "kde"]


class KernelDensity(KernelSum, Fitted):
    """A von Mises kernel estimate, as `kde` returns it.

    Attributes
    ----------
    concentration : float
        The kernel's ν, as R's ``bw``. Larger is less smooth.
    bandwidth : Bandwidth
        How the concentration was chosen.
    data : Angles
        The observations, of which there are `n`.
    """

    def __init__(self, sample: Sample, bandwidth: Bandwidth) -> None:
        super().__init__(sample, bandwidth.concentration)
        self._set(bandwidth=bandwidth)

    def __repr__(self) -> str:
        return (
            f"KernelDensity(n={self.n}, {self._scale}, "
            f"concentration={self.concentration:.4g}, method={self.bandwidth.method!r})"
        )


def kde(
    data: Any,
    bw: str | float | Bandwidth = "auto",
    *,
    units: Units | None = None,
    axial: bool | None = None,
    counts: ArrayLike | None = None,
    weights: ArrayLike | None = None,
    missing: Any = (),
    **options: Any,
) -> KernelDensity:
    """Estimate a density on the circle with a von Mises kernel.

    Parameters
    ----------
    data : array_like or Angles
        Angles, times, or text that spells them.
    bw : str, float or Bandwidth
        A method of `bandwidth`, or a concentration from 0 (uniform) to 1e8.
    units, axial, counts, weights, missing
        As for `Angles`.
    **options
        For the method, such as ``resolution=10``.

    Examples
    --------
    >>> fit = kde([350, 355, 5, 10, 20], bw=50, units="degrees")
    >>> round(float(fit.probability(340, 20)), 2)
    0.84
    """
    sample = Sample(_as_angles(data, units, axial, counts, weights, missing))
    return _estimate(sample, bw, **options)


def _estimate(sample: Sample, bw: str | float | Bandwidth, **options: Any) -> KernelDensity:
    if isinstance(bw, str):
        return KernelDensity(sample, _select(sample, bw, **options))
    if options:
        raise TypeError(f"{next(iter(options))}= is for a method, but bw= is a concentration")
    number = isinstance(bw, Real | Bandwidth) and not isinstance(bw, bool)
    if not (number and 0 <= float(bw) <= MAX_CONCENTRATION):
        raise ValueError(f"bw must be a method's name or a concentration from 0 to 1e8, not {bw!r}")
    return KernelDensity(sample, bw if isinstance(bw, Bandwidth) else Bandwidth(bw))


def bandwidth(
    data: Any,
    method: str = "auto",
    *,
    units: Units | None = None,
    axial: bool | None = None,
    counts: ArrayLike | None = None,
    weights: ArrayLike | None = None,
    missing: Any = (),
    **options: Any,
) -> Bandwidth:
    """Choose the concentration of a von Mises kernel.

    Parameters
    ----------
    data : array_like or Angles
        Angles, times, or text that spells them.
    method : str
        ``"auto"`` is the most accurate, and ``"plugin"`` is the rule of Oliveira, Crujeiras and
        Rodríguez-Casal (2012). The others are ``"emi"``, ``"dpi"``, ``"ste"``, ``"taylor"``,
        ``"rot"``, ``"cauchy"``, ``"lcv"``, ``"lscv"`` and ``"boot"``.
    units, axial, counts, weights, missing
        As for `Angles`.
    **options
        ``bounds=(lower, upper)`` for any method; ``components=`` for ``"plugin"`` and ``"emi"``;
        ``resolution=`` for ``"auto"``, the step that the data were rounded to, or 0 for none.

    Examples
    --------
    >>> bandwidth([10, 25, 30, 45, 80], "taylor", units="degrees")
    Bandwidth(concentration=9.863, method='taylor')
    """
    sample = Sample(_as_angles(data, units, axial, counts, weights, missing))
    return _select(sample, method, **options)


def fit_mixture(
    data: Any,
    components: int | Iterable[int] | None = None,
    *,
    criterion: str = "aic",
    rng: Seed = None,
    start: str | Mixture | None = None,
    resolution: float | None = None,
    max_steps: int = 20_000,
    units: Units | None = None,
    axial: bool | None = None,
    counts: ArrayLike | None = None,
    weights: ArrayLike | None = None,
    missing: Any = (),
) -> Mixture:
    """Fit a mixture of von Mises densities by EM, and choose its number of parts.

    Parameters
    ----------
    data : array_like or Angles
        Angles, times, or text that spells them.
    components : int or iterable of int, optional
        The number of parts, or the numbers to choose from. The default is 1 to 5.
    criterion : {"aic", "bic"}
        What chooses among them.
    rng : int or numpy.random.Generator, optional
        The source of the random starts. Without it, every call draws the same ones.
    start : "S" or Mixture, optional
        Run EM from movMF's "S" start or from this mixture alone, instead of searching.
    resolution : float, optional
        The step that the data were rounded to, or 0 for none. By default it is found from them.
        No part is made so sharp that it would resolve a single class.
    max_steps : int
        The most steps of EM from any start.
    units, axial, counts, weights, missing
        As for `Angles`.

    Examples
    --------
    >>> from pycirc import models
    >>> fit_mixture(models.paper(11).sample(300, rng=1), criterion="bic").components
    3
    """
    if not isinstance(criterion, str) or criterion.lower() not in ("aic", "bic"):
        raise ValueError(f"criterion must be 'aic' or 'bic', not {criterion!r}")
    if not (
        start is None or isinstance(start, Mixture) or (isinstance(start, str) and start == "S")
    ):
        raise ValueError(f"start must be 'S' or a Mixture, not {start!r}")
    default = [start.components] if isinstance(start, Mixture) else range(1, 6)
    orders = checked_orders(default if components is None else components)
    if isinstance(start, Mixture) and orders != default:
        raise ValueError(f"start has {start.components} parts; leave components= out")
    sample = Sample(_as_angles(data, units, axial, counts, weights, missing))
    return search(
        sample,
        orders,
        criterion.lower(),
        repeatable_rng(rng),
        start=start,
        resolution=resolution,
        max_steps=whole_number(max_steps, "max_steps"),
    )
