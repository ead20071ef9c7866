"""Bandwidth selectors. Each is a function from a sample to a `Bandwidth`, listed in one table."""

from collections.abc import Callable, Iterable
from typing import Any

from ..angles import DataOptions, Sample
from . import _auto, _emi, _plugin, _resampling, _staged, _thumb
from ._auto import nearest_kernel
from ._optimum import Bounds, checked_bounds, least_mise, minimise
from ._plugin import amise, curvature_of, reference_mixture, rule_of_thumb
from ._resampling import boot_criterion, lcv_criterion, lscv_criterion
from ._result import Bandwidth
from ._staged import direct_rule, rule_given_itself, von_mises_spectrum

__all__ = ["METHODS", "Bandwidth"]

_SELECTORS: dict[str, Callable[..., Bandwidth]] = {
    "auto": _auto.auto,
    "plugin": _plugin.plugin,
    "emi": _emi.emi,
    "dpi": _staged.dpi,
    "ste": _staged.ste,
    "taylor": _thumb.taylor,
    "rot": _thumb.rot,
    "cauchy": _thumb.cauchy,
    "lcv": _resampling.lcv,
    "lscv": _resampling.lscv,
    "boot": _resampling.boot,
}
METHODS = tuple(_SELECTORS)


class SelectorOptions(DataOptions, total=False):
    """The data's options, and those that some selector takes."""

    bounds: tuple[float, float] | None
    components: int | Iterable[int] | None
    resolution: float | None


def select(sample: Sample, method: str, **options: Any) -> Bandwidth:
    if not isinstance(method, str) or method not in _SELECTORS:
        raise ValueError(f"{method!r} is no method; choose from {', '.join(METHODS)}")
    selector = _SELECTORS[method]
    options = {name: value for name, value in options.items() if value is not None}
    known = selector.__kwdefaults__ or {}
    for name in options.keys() - known:
        raise TypeError(f"{method!r} has no option {name}=; it takes {', '.join(known)}")
    if method != "auto" and not sample.has_spread:
        cause = "there is only one value" if sample.n == 1 else "all the values are identical"
        raise ValueError(
            f"{cause}, so {method!r} has no spread to go by; pass a concentration as bw="
        )
    return selector(sample, **options)
