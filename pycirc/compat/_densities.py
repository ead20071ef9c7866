"""circular's density.circular and NPCirc's kern.den.circ."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from .._immutable import Immutable
from .._math import TAU, Floats, harmonics, whole_number
from ..angles import Angles, Scale, takes_r_objects, unwrapped, wrap
from ..distributions import (
    MAX_POINTS,
    Density,
    KernelSum,
    VonMises,
    WrappedNormal,
    WrappedSkewNormal,
)
from ..selectors import Bandwidth
from ._arguments import as_circular, choice, only_defaults, places, positive, sample_of
from ._bandwidths import bw_boot, bw_CV, bw_pi, bw_rt
from ._staged import bw_AA

_KERNELS = ("vonmises", "wrappednormal")
_STAGED = {"aa": "ste", "ste": "ste", "dpi": "dpi"}
_RULES: dict[str, Callable[[Angles], float]] = {
    "pi": bw_pi,
    "rt": bw_rt,
    "cv": bw_CV,
    "lcv": bw_CV,
    "lscv": partial(bw_CV, method="LSCV"),
    "boot": bw_boot,
}


class DensityCircular(Immutable):
    """R's ``density.circular`` object.

    Attributes
    ----------
    x, y : ndarray
        The angles, and the density there. `y` is per radian whatever the units of `x`.
    bw : float
        The bandwidth used.
    kernel : str
        ``"vonmises"`` or ``"wrappednormal"``.
    data : Angles or None
        The observations. A model's density from R has none.
    n : int
        Their number.

    See Also
    --------
    pycirc.compat.density_circular : A function that returns it.
    pycirc.KernelDensity : pycirc's own estimate, which can be evaluated at any angle.
    """

    x: Floats
    y: Floats
    bw: float
    kernel: str
    data: Angles | None
    n: int
    # How `x` is written, which need not be how the data are.
    _scale: Scale

    def __init__(
        self, x: Floats, y: Floats, bw: float, kernel: str, data: Angles | None, scale: Scale
    ) -> None:
        self._set(x=x, y=y, bw=bw, kernel=kernel, data=data, _scale=scale)
        self._set(n=0 if data is None else data.n)

    def __repr__(self) -> str:
        return f"DensityCircular(n={self.n}, bw={self.bw:.4g}, points={self.x.size})"


@takes_r_objects
def density_circular(
    x: Any,
    z: Any = None,
    bw: float | Bandwidth | None = None,
    adjust: float = 1,
    type: str = "K",
    kernel: str = "vonmises",
    na_rm: bool = False,
    from_: Any = 0.0,
    to: Any = TAU,
    n: int = 512,
    K: int | None = None,
    min_k: int = 10,
    control_circular: Mapping[str, Any] | None = None,
) -> DensityCircular:
    """circular's ``density.circular``: a kernel estimate, per radian.

    Parameters
    ----------
    x : array_like or Angles
        The data. Here, as in `z`, `from_` and `to`, bare numbers are radians counterclockwise
        from east, whatever the units of `x`.
    z : array_like or Angles, optional
        Where to estimate. By default, on a grid.
    bw, adjust : float
        Their product is the concentration, or for the wrapped normal kernel the standard
        deviation. `bw` has no default, and may be a `pycirc.Bandwidth`.
    kernel : {"vonmises", "wrappednormal"}
        The shape of the kernel.
    na_rm : bool
        Drop missing values, which are otherwise an error.
    from_, to : float or Angles
        The ends of the grid, which includes both.
    n : int
        The number of points in the grid.
    control_circular : dict, optional
        The ``units``, ``zero``, ``rotation``, ``template`` and ``modulo`` of the result's `x`.
        By default they are those of `z` if it is `Angles`, and else those of the data.
    type, K, min_k
        Only R's defaults are supported.

    Returns
    -------
    DensityCircular
        The angles as `x`, and the density per radian as `y`.

    See Also
    --------
    pycirc.kde : An estimate that chooses its bandwidth, and is per unit of the data.
    pycirc.compat.kern_den_circ : NPCirc's version, which also gives derivatives.

    Examples
    --------
    >>> from pycirc import compat
    >>> compat.density_circular([0.5, 1, 2], z=[1], bw=10).y.round(4).tolist()
    [0.5412]
    """
    only_defaults(type=(type, "K"), K=(K, None), min_k=(min_k, 10))
    kernel = choice(kernel, "kernel", _KERNELS)
    width = positive(float(bw) if isinstance(bw, Bandwidth) else bw, "bw")
    width *= positive(adjust, "adjust")
    family: Any = VonMises if kernel == "vonmises" else partial(WrappedSkewNormal, skewness=0)
    shape = _kernel(family, width)
    data = _data(x, na_rm)
    theta, shown, scale = grid_for(data, z, from_, to, n, control_circular)
    return DensityCircular(shown, _estimate(data, shape, theta), width, kernel, data, scale)


@takes_r_objects
def kern_den_circ(
    x: Any,
    z: Any = None,
    bw: str | float = "AA",
    deriv_order: int = 0,
    kernel: str = "vonmises",
    na_rm: bool = False,
    from_: Any = 0.0,
    to: Any = TAU,
    n: int = 512,
    control_circular: Mapping[str, Any] | None = None,
) -> DensityCircular:
    """NPCirc's ``kern.den.circ``: a kernel estimate of the density or of a derivative, per radian.

    NPCirc 3.1.1 takes the numbers in a ``circular`` object for radians even when they are degrees
    or hours. This converts them.

    Parameters
    ----------
    x, z
        The data and where to estimate, as for `density_circular`.
    bw : float or str
        The concentration, or a rule: "AA", "ste" or "dpi" for `bw_AA`; "CV", "LCV" or "LSCV" for
        `bw_CV`; "pi" for `bw_pi`; "rt" for `bw_rt`; or "boot" for `bw_boot`.
    deriv_order : int
        The order of the derivative, from 0 to 8, or to 4 if `bw_AA` chooses the bandwidth.
    kernel : {"vonmises", "wrappednormal"}
        For the wrapped normal, `bw` must be a number, the kernel's mean resultant length.
    na_rm, from_, to, n, control_circular
        As for `density_circular`.

    Returns
    -------
    DensityCircular
        The angles as `x`, the density or its derivative as `y`, and the bandwidth used as `bw`.

    See Also
    --------
    pycirc.kde : An estimate with a more accurate default bandwidth, per unit of the data.
    pycirc.compat.density_circular : circular's version, which needs a number for `bw`.

    Examples
    --------
    >>> from pycirc import compat
    >>> compat.kern_den_circ([0.5, 1, 2], z=[0, 1], bw=10, deriv_order=1).y.round(3).tolist()
    [0.62, -0.55]
    """
    kernel = choice(kernel, "kernel", _KERNELS)
    derivative = whole_number(deriv_order, "deriv_order", least=0, most=8)
    data = _data(x, na_rm)
    theta, shown, scale = grid_for(data, z, from_, to, n, control_circular)
    if isinstance(bw, str):
        only_defaults(kernel=(kernel, "vonmises"))
        rule = choice(bw.lower(), "bw", [*_STAGED, *_RULES])
        bw = bw_AA(data, derivative, _STAGED[rule]) if rule in _STAGED else _RULES[rule](data)
    shape = _kernel(VonMises if kernel == "vonmises" else WrappedNormal, bw)
    return DensityCircular(
        shown, _estimate(data, shape, theta, derivative), float(bw), kernel, data, scale
    )


def _kernel(family: Callable[[float, float], Density], bw: Any) -> Density:
    try:
        return family(0.0, float(bw))
    except (TypeError, ValueError) as error:
        raise ValueError(f"bw={bw!r} does not suit this kernel: {error}") from None


def _data(x: Any, na_rm: bool) -> Angles:
    if not na_rm and not isinstance(x, Angles):
        import pandas as pd

        if pd.isna(np.asarray(unwrapped(x).values)).any():
            raise ValueError("x has missing values; pass na_rm=True to drop them")
    return as_circular(x)


def grid_for(
    data: Angles,
    z: Any,
    start: Any,
    end: Any,
    n: int,
    control: Mapping[str, Any] | None,
    name: str = "z",
) -> tuple[Floats, Floats, Scale]:
    """The places of the estimate in radians from east, and as the result shows them on a scale."""
    if z is None:
        ends = np.r_[places(start, "from_"), places(end, "to")]
        if ends.size != 2 or np.isnan(ends).any():
            raise ValueError("from_ and to must be one angle each")
        theta = np.linspace(ends[0], ends[1], whole_number(n, "n", most=MAX_POINTS))
    else:
        theta = places(z, name)
    scale, wrapped = _controlled((z if isinstance(z, Angles) else data)._scale, control or {})
    shown = scale._sense * (theta - (scale.zero or 0.0)) / scale.stretch
    return theta, shown % scale.turn if wrapped else shown, scale


def _controlled(scale: Scale, control: Mapping[str, Any]) -> tuple[Scale, bool]:
    """The scale that `control_circular` makes of this one, and whether to wrap values on it."""
    for key in control.keys() - {"units", "zero", "rotation", "template", "modulo"}:
        raise ValueError(f"{key!r} in control_circular is not supported; leave it out")
    scale = Scale.checked(
        control.get("units", scale.units),
        control.get("zero", (scale.zero or 0.0) if "rotation" in control else scale.zero),
        control.get("rotation", scale.rotation),
        axial=False,
    )
    templates = ("none", "geographics", "clock12", "clock24")
    if choice(control.get("template", "none"), "template", templates) != "none":
        scale = replace(scale, zero=TAU / 4, rotation="clock")
    return scale, choice(control.get("modulo", "asis"), "modulo", ("asis", "2pi")) == "2pi"


def _estimate(data: Angles, kernel: Density, theta: Floats, derivative: int = 0) -> Floats:
    sample = sample_of(data)
    if isinstance(kernel, VonMises) and not derivative:
        return KernelSum(sample, kernel.concentration).pdf(theta)
    count = kernel._order
    moments = kernel._moments(count) * sample.moments(count)
    terms = moments * (-1j * np.arange(1, count + 1)) ** derivative
    series = harmonics.real_series(terms, wrap(np.nan_to_num(theta))) / np.pi
    y = series if derivative else np.maximum(series + 1 / TAU, 0)
    return np.where(np.isnan(theta), np.nan, y)
