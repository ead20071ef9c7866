"""`kde` and `bandwidth`: the kernel estimate, and the choice of its concentration."""

from numbers import Real
from typing import Any, Unpack

from .._math import MAX_CONCENTRATION
from ..angles import Sample, as_angles, lists_options, split_options
from ..distributions import KernelSum
from ..selectors import Bandwidth, SelectorOptions, select
from ._fitted import Fitted


class KernelDensity(KernelSum, Fitted):
    """A von Mises kernel estimate, as `kde` returns it.

    It is a `Density`, in the units of the data.

    Attributes
    ----------
    concentration : float
        The kernel's ν, as R's ``bw``. Larger is less smooth. Passed as ``bw=``, it repeats the
        estimate in any release.
    bandwidth : Bandwidth
        How the concentration was chosen.
    resolution : float or None
        The step of the data's grid in their own units, if one was given or found.
    data : Angles
        The observations.
    n : int
        Their number, counting repeats.
    effective_n : float
        How many independent records they are worth.
    units : str or float
        Those of the data.
    period : float
        One turn in those units, or half of one for axial data.

    See Also
    --------
    pycirc.kde : Makes one.
    pycirc.Density : What every density can do.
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
        A method of `bandwidth`, or a concentration from 0 (uniform) to 1e8. Larger is less smooth.
        The numbers from ``"auto"`` may improve between releases.
    **options
        As for `Angles`.
    bounds, components, resolution
        For the method; see `bandwidth`.

    Returns
    -------
    KernelDensity
        The estimate, per unit of the data. Its `concentration` is the ν that was used.

    See Also
    --------
    pycirc.bandwidth : The concentration alone, and the methods that choose it.
    pycirc.ensemble : A more accurate estimate, with no single concentration.
    pycirc.activity : For the records of camera traps.
    pycirc.compat.density_circular : R's ``density.circular``, with R's numbers.

    Examples
    --------
    >>> import pycirc
    >>> fit = pycirc.kde([350, 355, 5, 10, 20], bw=50, units="degrees")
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
        ``"auto"`` is the most accurate, and allows for rounding and for dependent records. Its
        numbers may improve between releases. The others are published rules for independent
        records: the plug-in rules ``"plugin"`` (Oliveira, Crujeiras and Rodríguez-Casal 2012),
        ``"emi"``, ``"dpi"``, ``"ste"`` and ``"fourier"``; the rules of thumb ``"taylor"``,
        ``"rot"`` and ``"cauchy"``; cross-validation, ``"lcv"`` and ``"lscv"``; and ``"boot"``.
    **options
        As for `Angles`.
    bounds, components, resolution
        ``bounds=(lower, upper)`` for any method; ``components=`` for ``"plugin"`` and ``"emi"``;
        ``resolution=`` for ``"auto"``, the step that the data were rounded to, or 0 for none.

    Returns
    -------
    Bandwidth
        The concentration, and how it was chosen. `kde` takes it as ``bw=``.

    See Also
    --------
    pycirc.kde : Chooses the concentration and makes the estimate.
    pycirc.compat.bw_pi : NPCirc's ``bw.pi``, with R's arguments.

    Examples
    --------
    >>> import pycirc
    >>> pycirc.bandwidth([10, 25, 30, 45, 80], "taylor", units="degrees")
    Bandwidth(concentration=9.863, method='taylor')
    """
    described, chosen = split_options(options)
    return select(Sample(as_angles(data, **described)), method, **chosen)
