"""The overlap package's bootstrap, and its limits bootCI and bootCIlogit."""

from contextlib import suppress
from numbers import Real
from typing import TYPE_CHECKING, Any

import numpy as np
from scipy.special import expit, logit, ndtri

from .._math import Floats, Seed, repeatable_rng, whole_number
from ..analysis import OVERLAP_ESTIMATORS
from ..angles import takes_r_objects, unwrapped, wrap
from ._arguments import as_circular, choice, positive, rows_of
from ._overlap import getBandWidth, overlapEst

if TYPE_CHECKING:
    import pandas as pd

_ADJUSTS = {"Dhat1": 0.8, "Dhat4": 1, "Dhat5": 4}
_MOST_RESAMPLES = 1_000_000


@takes_r_objects
def bootstrap(
    A: Any,
    B: Any,
    nb: int,
    smooth: bool = True,
    kmax: int = 3,
    adjust: float | None = None,
    n_grid: int = 128,
    type: str = "Dhat1",
    cores: int | None = 1,
    *,
    rng: Seed = None,
) -> Floats:
    """overlap's ``bootstrap``: `overlapEst` of resamples of both samples.

    Parameters
    ----------
    A, B : array_like or Angles
        Bare numbers are radians.
    nb : int
        The number of resamples.
    smooth : bool
        Draw from the kernel estimates at `getBandWidth`, and not from the data themselves.
    kmax, n_grid
        As for `overlapEst`.
    adjust : float, optional
        As for `overlapEst`, and by default its value for this `type`. Draws do not depend on it.
    type : {"Dhat1", "Dhat4", "Dhat5"}
        The estimator.
    cores : int, optional
        It changes nothing: one core is used.
    rng : int or numpy.random.Generator, optional
        The source of the resamples. Without it, every call draws the same ones.

    Returns
    -------
    ndarray
        The `nb` estimates, with NaN where there is none, as for a resample of one distinct value.

    See Also
    --------
    pycirc.compat.bootCI : Confidence limits from these.
    pycirc.overlap : An estimate and limits that allow for dependent records.

    Examples
    --------
    >>> from pycirc import compat
    >>> compat.bootstrap([1, 1.5, 2, 3], [2, 2.5, 3.5, 4], 5, type="Dhat4").shape
    (5,)
    """
    kind = choice(type, "type", OVERLAP_ESTIMATORS)
    is_default = adjust is None or (isinstance(adjust, float) and np.isnan(adjust))
    divisor = _ADJUSTS[kind] if is_default else positive(adjust, "adjust")
    estimates = np.full(whole_number(nb, "nb", most=_MOST_RESAMPLES), np.nan)
    first, second, generator = as_circular(A, "A"), as_circular(B, "B"), repeatable_rng(rng)
    # Faults in the data or the arguments are raised here, and not taken for failed resamples.
    overlapEst(first, second, kmax, divisor, n_grid, kind)
    scale = first._scale
    samples = [scale.to_radians(scale.convert(rows_of(x), x._scale)) for x in (first, second)]
    kernels = [getBandWidth(x, kmax) if smooth else None for x in samples]
    for index in range(estimates.size):
        a, b = (_resample(x, nu, generator) for x, nu in zip(samples, kernels, strict=True))
        with suppress(ValueError):
            estimates[index] = overlapEst(a, b, kmax, divisor, n_grid, kind)
    return estimates


@takes_r_objects
def bootCI(t0: float, bt: Any, conf: float = 0.95) -> "pd.DataFrame":
    """overlap's ``bootCI``: five kinds of confidence limits from a bootstrap.

    Parameters
    ----------
    t0 : float
        The estimate from the data.
    bt : array_like
        The estimates from the resamples. Those that are missing or infinite are left out.
    conf : float
        The level of confidence.

    Returns
    -------
    DataFrame
        The columns `lower` and `upper`. The row "perc" has the quantiles of `bt`. "norm" and
        "basic" go with the estimate corrected for bias, and "norm0" and "basic0" with `t0`.
        Quantiles are NaN if there are too few resamples: 95% takes 40.

    See Also
    --------
    pycirc.compat.bootstrap : The resamples of an overlap.
    pycirc.compat.bootCIlogit : Limits that stay between 0 and 1.

    Examples
    --------
    >>> import numpy as np
    >>> from pycirc import compat
    >>> compat.bootCI(0.5, np.arange(1, 200) / 200).loc["perc"].round(3).tolist()
    [0.025, 0.975]
    """
    return _limits(*_estimates(t0, bt), conf)


@takes_r_objects
def bootCIlogit(t0: float, bt: Any, conf: float = 0.95) -> "pd.DataFrame":
    """overlap's ``bootCIlogit``: `bootCI` on the logit scale, and transformed back.

    Parameters
    ----------
    t0, bt, conf
        As for `bootCI`, with estimates from 0 to 1. As in R, resamples at 0 or 1 are left out.

    Returns
    -------
    DataFrame
        As for `bootCI`.

    See Also
    --------
    pycirc.compat.bootCI : The same kinds of limits, on the scale of the estimate.

    Examples
    --------
    >>> import numpy as np
    >>> from pycirc import compat
    >>> compat.bootCIlogit(0.9, np.arange(1, 200) / 200).loc["basic0"].round(4).tolist()
    [0.1875, 0.9972]
    """
    estimate, resampled = _estimates(t0, bt)
    if not 0 <= estimate <= 1:
        raise ValueError(f"t0={t0!r} has no logit, as it is not from 0 to 1; use bootCI")
    return expit(_limits(logit(estimate), logit(resampled), conf))


def _resample(theta: Floats, nu: float | None, rng: np.random.Generator) -> Floats:
    drawn = rng.choice(theta, theta.size)
    return drawn if nu is None else wrap(rng.vonmises(drawn, nu))


def _estimates(t0: Any, bt: Any) -> tuple[float, Floats]:
    estimate, resampled = (
        np.asarray(t0).squeeze()[()],
        np.asarray(unwrapped(bt).values, float).squeeze(),
    )
    if not isinstance(estimate, Real) or resampled.ndim > 1:
        raise ValueError("t0 must be one number and bt one column; give overlapEst a type=")
    return float(estimate), resampled.reshape(-1)


def _limits(t0: float, bt: Floats, conf: float) -> "pd.DataFrame":
    import pandas as pd

    if positive(conf, "conf") >= 1:
        raise ValueError(f"conf must lie between 0 and 1, such as 0.95, not {conf!r}")
    bt, tail = np.sort(bt[np.isfinite(bt)]), (1 - conf) / 2
    mean, deviation = (bt.mean(), bt.std(ddof=1)) if bt.size > 1 else (np.nan, np.nan)
    z, quantiles = ndtri([tail, 1 - tail]), np.full(2, np.nan)
    # As in boot.ci: the value of rank (n + 1)α, interpolated on the scale of normal quantiles.
    if (bt.size + 1) * tail > 1 + 1e-9:
        quantiles = np.interp(z, ndtri(np.arange(1, bt.size + 1) / (bt.size + 1)), bt)
    rows = {
        "norm": 2 * t0 - mean + z * deviation,
        "norm0": t0 + z * deviation,
        "basic": 2 * t0 - quantiles[::-1],
        "basic0": quantiles - mean + t0,
        "perc": quantiles,
    }
    return pd.DataFrame.from_dict(rows, orient="index", columns=["lower", "upper"])
