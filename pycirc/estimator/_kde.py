"""`kde` and `bandwidth`: the kernel estimate, and the choice of its concentration."""

from numbers import Real
from typing import Any, Unpack

from .._math import MAX_CONCENTRATION
from ..angles import (
    Sample,
    as_angles,
    lists_options,
    split_options,
)
from ..distributions import KernelSum
from ..selectors import Bandwidth, SelectorOptions, select
from ._fitted import Fitted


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


@lists_options
def kde(
    data: Any,
    bw: str | float | Bandwidth = "auto",
    **options: Unpack[SelectorOptions],
) -> KernelDensity:
    """Estimate a density on the circle with a von Mises kernel.

    Every row counts. For the records of camera traps, `activity` counts visits and errs less.

    Parameters
    ----------
    data : array_like or Angles
        Angles, times, or text that spells them.
    bw : str, float or Bandwidth
        A method of `bandwidth`, or a concentration from 0 (uniform) to 1e8.
    **options
        As for `Angles`.
    bounds, components, resolution
        For the method; see `bandwidth`.

    Examples
    --------
    >>> fit = kde([350, 355, 5, 10, 20], bw=50, units="degrees")
    >>> round(float(fit.probability(340, 20)), 2)
    0.84
    """
    described, chosen = split_options(options)
    return kernel_estimate(Sample(as_angles(data, **described)), bw, **chosen)


def kernel_estimate(sample: Sample, bw: str | float | Bandwidth, **options: Any) -> KernelDensity:
    if isinstance(bw, str):
        return KernelDensity(sample, select(sample, bw, **options))
    if options:
        raise TypeError(f"{next(iter(options))}= is for a method, but bw= is a concentration")
    number = isinstance(bw, Real | Bandwidth) and not isinstance(bw, bool)
    if not (number and 0 <= float(bw) <= MAX_CONCENTRATION):
        raise ValueError(f"bw must be a method's name or a concentration from 0 to 1e8, not {bw!r}")
    return KernelDensity(sample, bw if isinstance(bw, Bandwidth) else Bandwidth(bw))


@lists_options
def bandwidth(
    data: Any,
    method: str = "auto",
    **options: Unpack[SelectorOptions],
) -> Bandwidth:
    """Choose the concentration of a von Mises kernel.

    Parameters
    ----------
    data : array_like or Angles
        Angles, times, or text that spells them.
    method : str
        ``"auto"`` is the most accurate, and ``"plugin"`` is the rule of Oliveira, Crujeiras and
        Rodríguez-Casal (2012). `pycirc.selectors.METHODS` lists them all.
    **options
        As for `Angles`.
    bounds, components, resolution
        ``bounds=(lower, upper)`` for any method; ``components=`` for ``"plugin"`` and ``"emi"``;
        ``resolution=`` for ``"auto"``, the step that the data were rounded to, or 0 for none.

    Examples
    --------
    >>> bandwidth([10, 25, 30, 45, 80], "taylor", units="degrees")
    Bandwidth(concentration=9.863, method='taylor')
    """
    described, chosen = split_options(options)
    return select(Sample(as_angles(data, **described)), method, **chosen)
