"""Bandwidth selectors. Each is a function from a sample to a `Bandwidth`, listed in one table."""

from collections.abc import Callable, Iterable
from typing import Any

from .._math import harmonics
from .._warnings import DependenceWarning, warn
from ..angles import DataOptions, Sample, dependence_of
from . import _auto, _emi, _fourier, _plugin, _resampling, _staged, _thumb
from ._auto import nearest_kernel
from ._optimum import Bounds, checked_bounds, least_mise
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
    "fourier": _fourier.fourier,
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
    if method != "auto":
        _check_published_rule_applies(sample, method)
    return selector(sample, **options)


def _check_published_rule_applies(sample: Sample, method: str) -> None:
    """The published rules take the records for independent draws, and still give R's number."""
    if not sample.has_spread:
        cause = "there is only one value" if sample.n == 1 else "all the values are identical"
        raise ValueError(
            f"{cause}, so {method!r} has no spread to go by; pass a concentration as bw="
        )
    labelled = sample.angles.time is not None or sample.angles.cluster is not None
    # A search for clumps costs more than most rules do, and plain ones show in the short waves.
    if not labelled and sample.size * harmonics.power(sample.moments(64)[12:]).mean() < 1.5:
        return
    worth = dependence_of(sample).effective_n
    # Half as many records would lower ν by a quarter.
    if worth < sample.size / 2:
        warn(
            f"{method!r} assumes independent records, but these {sample.n:,} are worth about "
            f"{worth:,.0f}, so it will smooth too little; use 'auto', which allows for that, or "
            "pass time=False if they are independent",
            DependenceWarning,
        )
