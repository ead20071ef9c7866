"""The table of selectors, and `select`, which checks a request and runs one."""

from collections.abc import Callable, Iterable
from typing import Any

from .._math import harmonics
from .._warnings import DependenceWarning, warn
from ..angles import DataOptions, Sample
from ..noise import noise_of
from ._auto import auto
from ._emi import emi
from ._fourier import fourier
from ._plugin import plugin
from ._resampling import boot, lcv, lscv
from ._result import CITED, Bandwidth
from ._staged import dpi, ste
from ._thumb import cauchy, rot, taylor

# Each selector, and what a paper would call it.
_SELECTORS: dict[str, tuple[Callable[..., Bandwidth], str]] = {
    "auto": (auto, "pycirc's automatic selector"),
    "plugin": (plugin, "the plug-in rule of Oliveira, Crujeiras and Rodríguez-Casal (2012)"),
    "emi": (emi, "the exact MISE of a fitted mixture (García-Portugués 2013)"),
    "dpi": (dpi, "the direct plug-in rule of Ameijeiras-Alonso (2024)"),
    "ste": (ste, "the solve-the-equation rule of Ameijeiras-Alonso (2024)"),
    "taylor": (taylor, "the rule of thumb of Taylor (2008)"),
    "rot": (rot, "the rule of thumb of García-Portugués (2013)"),
    "cauchy": (cauchy, "the rule of thumb with a wrapped Cauchy reference"),
    "lcv": (lcv, "likelihood cross-validation (Hall, Watson and Cabrera 1987)"),
    "lscv": (lscv, "least-squares cross-validation (Hall, Watson and Cabrera 1987)"),
    "boot": (boot, "the bootstrap of Di Marzio, Panzera and Taylor (2011)"),
    "fourier": (fourier, "the Fourier series plug-in rule of Tenreiro (2022)"),
}
METHODS = tuple(_SELECTORS)
CITED.update({method: words for method, (_, words) in _SELECTORS.items()})


class SelectorOptions(DataOptions, total=False):
    """The data's options, and those that some selector takes."""

    bounds: tuple[float, float] | None
    components: int | Iterable[int] | None
    resolution: float | None


def select(sample: Sample, method: str, **options: Any) -> Bandwidth:
    if not isinstance(method, str) or method not in _SELECTORS:
        raise ValueError(f"{method!r} is no method; choose from {', '.join(METHODS)}")
    selector, _ = _SELECTORS[method]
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
    worth = noise_of(sample).effective_n
    # Half as many records would lower ν by a quarter.
    if worth < sample.size / 2:
        warn(
            f"{method!r} assumes independent records, but these {sample.n:,} are worth about "
            f"{worth:,.0f}, so it will smooth too little; use 'auto', which allows for that, or "
            "pass time=False if they are independent",
            DependenceWarning,
        )
