"""The activity package's fitact, compareCkern and compareAct."""

from collections.abc import Iterable, Iterator, Mapping
from functools import cache
from typing import TYPE_CHECKING, Any

import numpy as np
from scipy.special import chdtrc, i0e, ive

from .._immutable import Immutable
from .._math import TAU, Floats, Seed, bessel, blocks, harmonics, repeatable_rng, whole_number
from ..angles import Angles, Sample, takes_r_objects, unwrapped
from ..distributions import KernelSum
from ..selectors import rule_of_thumb
from ._arguments import as_circular, choice, only_defaults, positive, rows_of

if TYPE_CHECKING:
    import pandas as pd

_GRID = np.linspace(0, TAU, 513)
# R's rule takes the largest κ that one of the first three moments implies, and searches to 100.
_MOMENTS, _LARGEST_KAPPA = 3, 100.0
# Resamples are summed in this many cells, which moves them far less than chance does.
_CELLS = 1024
_SHARPEST, _MOST_REPS = 1e4, 100_000


class ActMod(Immutable):
    """R's ``actmod`` object, with an attribute for each slot.

    Attributes
    ----------
    data, wt : ndarray
        The times in radians, and their weights, which add up to 1. Without weights, `wt` is [1].
    bw, adj : float
        Their product is the kernel's concentration.
    pdf : DataFrame
        `x` and `y` at 513 angles from 0 to 2π; after resampling also `se`, `lcl` and `ucl`.
    act : Series
        The activity level "act"; after resampling also "se", "lcl.2.5%" and "ucl.97.5%".

    See Also
    --------
    pycirc.compat.fitact : The function that returns it.
    pycirc.Activity : pycirc's own estimate of a daily pattern.
    """

    data: Floats
    wt: Floats
    bw: float
    adj: float
    # The columns of `pdf` after `x`, and the values of `act`.
    _curves: Floats
    _levels: Floats

    def __init__(self, **attributes: Any) -> None:
        self._set(**attributes)

    @property
    def pdf(self) -> "pd.DataFrame":
        import pandas as pd

        names = ["x", "y", "se", "lcl", "ucl"][: 1 + len(self._curves)]
        return pd.DataFrame(np.c_[_GRID, self._curves.T], columns=names)

    @property
    def act(self) -> "pd.Series":
        import pandas as pd

        names = ["act", "se", "lcl.2.5%", "ucl.97.5%"][: self._levels.size]
        return pd.Series(self._levels, names, copy=True)

    def __repr__(self) -> str:
        return f"ActMod(n={self.data.size}, bw={self.bw:.4g}, act={self._levels[0]:.4g})"


@takes_r_objects
def fitact(
    dat: Any,
    wt: Any = None,
    reps: int = 999,
    bw: float | None = None,
    adj: float = 1,
    sample: str = "none",
    bounds: Any = None,
    show: bool = True,
    *,
    rng: Seed = None,
) -> ActMod:
    """activity's ``fitact``: a kernel estimate, and the activity level 1/(2π × its peak).

    Parameters
    ----------
    dat : array_like or Angles
        The times of day. Bare numbers are radians.
    wt : array_like, optional
        A weight for each time. As in R, resamples are drawn by weight and then weighted again.
    reps : int
        The number of resamples. As in R, each chooses its own `bw`, even if one was given.
    bw, adj : float
        Their product is the concentration, which may be at most 10,000. By default `bw` follows
        Ridout and Linkie (2009).
    sample : {"none", "data", "model"}
        What to resample for the standard errors and the 95% limits.
    bounds, show
        `bounds` is not supported, and no progress is shown.
    rng : int or numpy.random.Generator, optional
        The source of the resamples. Without it, every call draws the same ones.

    Returns
    -------
    ActMod
        The curve as `pdf`, and the activity level as `act`.

    See Also
    --------
    pycirc.activity_level : A more accurate level, which allows for dependent records.
    pycirc.compat.compareAct : Whether the levels of fits differ.
    pycirc.compat.compareCkern : Whether the patterns of two fits differ.

    References
    ----------
    Rowcliffe, J. M., Kays, R., Kranstauber, B., Carbone, C. and Jansen, P. A. (2014). Quantifying
    levels of animal activity using camera trap data. Methods in Ecology and Evolution 5, 1170-1179.

    Examples
    --------
    >>> from pycirc import compat
    >>> round(float(compat.fitact([1, 1.5, 2, 3], bw=5).act["act"]), 3)
    0.351
    """
    only_defaults(bounds=(bounds, None))
    source, adj = choice(sample, "sample", ("none", "data", "model")), positive(adj, "adj")
    angles = as_circular(dat, "dat")
    theta, weights = angles._scale.to_radians(rows_of(angles)), _weights(wt, angles)
    if bw is None:
        lengths = abs(harmonics.sum_waves(theta, np.full(theta.size, 1 / theta.size), _MOMENTS))
        bw = float(_rule(lengths, theta.size))
    if positive(bw, "bw") * adj > _SHARPEST:
        raise ValueError(f"bw × adj is {bw * adj:g}, too sharp for R's 513 points; use pycirc.kde")
    curve = KernelSum(Sample(Angles(theta, "radians", weights=weights)), bw * adj).pdf(_GRID)
    curves, levels = curve[None], np.array([1 / (TAU * curve.max())])
    if source != "none":
        count, generator = whole_number(reps, "reps", most=_MOST_REPS), repeatable_rng(rng)
        places, chances = (theta, weights) if source == "data" else _fine_cells(curve)
        drawn = _draw(places, chances, (count, theta.size), generator)
        refits = np.vstack([_refit(cells, weights, adj) for cells in drawn])
        curves = np.vstack([curve, _spread(refits)[:, np.arange(513) % 512]])
        levels = np.r_[levels, _spread(1 / (TAU * refits.max(axis=1)))]
    stored = np.ones(1) if weights is None else weights
    return ActMod(data=theta, wt=stored, bw=float(bw), adj=adj, _curves=curves, _levels=levels)


def compareCkern(fit1: ActMod, fit2: ActMod, reps: int = 999, *, rng: Seed = None) -> "pd.Series":
    """activity's ``compareCkern``: whether two fits overlap less than resamples of both do.

    As in R, all resamples are smoothed as `fit1` was, and the data of a weighted fit are together
    drawn as often as one unweighted time.

    Parameters
    ----------
    fit1, fit2 : ActMod
        Results of `fitact`.
    reps : int
        The number of resamples.
    rng : int or numpy.random.Generator, optional
        The source of the resamples. Without it, every call draws the same ones.

    Returns
    -------
    Series
        "obs" is the overlap Δ4, and "null" and "seNull" are its mean and standard deviation in the
        resamples. "pNull" is the share of those that overlap no more than the fits do.

    See Also
    --------
    pycirc.two_sample_test : A test that does neither, and allows for dependent records.
    pycirc.compat.compareAct : Whether the activity levels differ.

    Examples
    --------
    >>> from pycirc import compat
    >>> a, b = compat.fitact([1, 1.5, 2, 3]), compat.fitact([2, 2.5, 3.5, 4])
    >>> round(float(compat.compareCkern(a, b, reps=99)["obs"]), 2)
    0.5
    """
    import pandas as pd

    if not (isinstance(fit1, ActMod) and isinstance(fit2, ActMod)):
        raise TypeError("fit1 and fit2 must be results of fitact")
    count, generator = whole_number(reps, "reps", most=_MOST_REPS), repeatable_rng(rng)
    seen = 0.0
    for own, other in ((fit1, fit2), (fit2, fit1)):
        mine, theirs = (np.interp(own.data, _GRID, each._curves[0]) for each in (own, other))
        seen += _lower_share(mine, theirs).mean() / 2

    theta, nu = np.r_[fit1.data, fit2.data], fit1.bw * fit1.adj
    weights = np.concatenate([np.broadcast_to(each.wt, each.data.size) for each in (fit1, fit2)])
    overlaps = []
    for cells in _draw(theta, weights / weights.sum(), (count, theta.size), generator):
        a, b = (_shares(part, None) for part in np.hsplit(cells, [fit1.data.size]))
        f, g = (_smoothed(shares, nu, _CELLS) for shares in (a, b))
        overlaps.append((a * _lower_share(f, g) + b * _lower_share(g, f)).sum(axis=1) / 2)
    null = np.concatenate(overlaps)
    values = seen, null.mean(), _spread(null)[0], np.mean(null <= seen)
    return pd.Series(values, ["obs", "null", "seNull", "pNull"])


def compareAct(fits: Iterable[ActMod] | Mapping[Any, ActMod]) -> "pd.DataFrame":
    """activity's ``compareAct``: Wald's test of the difference between each two activity levels.

    Parameters
    ----------
    fits : list or dict of ActMod
        Two or more results of `fitact`, with ``sample="data"`` or ``"model"``.

    Returns
    -------
    DataFrame
        The `Difference`, its `SE`, the statistic `W` and its p-value `p`, in a row for each pair:
        "1v2", "1v3" and so on. The p-values are not corrected for the number of pairs.

    See Also
    --------
    pycirc.compat.compareCkern : Whether the patterns differ.

    Examples
    --------
    >>> from pycirc import compat
    >>> samples = [1, 1.5, 2, 3], [0, 2, 3.5, 4]
    >>> fits = [compat.fitact(x, sample="data", reps=50) for x in samples]
    >>> compat.compareAct(fits)["Difference"].round(2).to_dict()
    {'1v2': 0.02}
    """
    import pandas as pd

    given = fits.values() if isinstance(fits, Mapping) else fits
    models = list(given) if isinstance(given, Iterable) else []
    if len(models) < 2 or not all(isinstance(each, ActMod) for each in models):
        raise TypeError("fits must be a list of two or more results of fitact")
    if any(each._levels.size == 1 for each in models):
        raise ValueError("a fit has no standard error; call fitact with sample='data' or 'model'")
    level, error = np.array([each._levels[:2] for each in models]).T
    i, j = np.triu_indices(len(models), 1)
    difference, se = level[i] - level[j], np.hypot(error[i], error[j])
    wald = (difference / np.maximum(se, 1e-100)) ** 2
    columns = {"Difference": difference, "SE": se, "W": wald, "p": chdtrc(1, wald)}
    return pd.DataFrame(columns, [f"{a + 1}v{b + 1}" for a, b in zip(i, j, strict=True)])


def _weights(wt: Any, angles: Angles) -> Floats | None:
    if wt is None:
        return None
    weights = np.asarray(unwrapped(wt).values, dtype=float)
    if weights.shape != (angles.n,) or not (weights.min() >= 0 and 0 < weights.sum() < np.inf):
        raise ValueError(f"wt must be {angles.n} weights of 0 or more, one for each value of dat")
    return weights / weights.sum()


def _rule(lengths: Floats, n: int) -> Floats:
    """The concentration for these |ĉ_1| to |ĉ_3| (last axis)."""
    ratios, rules = _rule_table()
    each = [np.interp(lengths[..., p], ratios[p], rules) for p in range(_MOMENTS)]
    return np.max(each, axis=0) * n**0.4


@cache
def _rule_table() -> tuple[Floats, Floats]:
    """A_p(κ), and Taylor's rule for one observation, at the same closely spaced κ."""
    kappa = np.r_[0, np.geomspace(1e-3, _LARGEST_KAPPA, 4000)]
    ratios = ive(np.arange(1, _MOMENTS + 1)[:, None], kappa) / i0e(kappa)
    return ratios, np.array([rule_of_thumb(each, 1) for each in kappa])


def _fine_cells(curve: Floats) -> tuple[Floats, Floats]:
    places = np.arange(_CELLS) * (TAU / _CELLS)
    heights = np.interp(places, _GRID, curve)
    return places, heights / heights.sum()


def _draw(
    places: Floats, chances: Floats | None, shape: tuple[int, int], rng: np.random.Generator
) -> Iterator[Any]:
    """Blocks of resamples, a row each, as the numbers of their cells."""
    cells = np.rint(places * (_CELLS / TAU)).astype(np.intp) % _CELLS
    if chances is not None and np.ptp(chances) == 0:
        chances = None
    for part in blocks(shape[0], max(shape[1], _CELLS)):
        yield rng.choice(cells, (len(range(shape[0])[part]), shape[1]), p=chances)


def _shares(cells: Any, weights: Floats | None) -> Floats:
    count, n = cells.shape
    each = np.tile(np.full(n, 1 / n) if weights is None else weights, count)
    index = (cells + _CELLS * np.arange(count)[:, None]).ravel()
    return np.asarray(np.bincount(index, each, count * _CELLS), float).reshape(count, _CELLS)


def _smoothed(shares: Floats, nu: Any, points: int) -> Floats:
    count = min(bessel.order(nu), _CELLS // 2)
    moments = np.fft.rfft(shares)[:, 1 : count + 1].conj()
    return np.maximum(harmonics.on_grid(moments * bessel.ratios(nu, count), points), 0)


def _refit(cells: Any, weights: Floats | None, adj: float) -> Floats:
    """Each resample's curve, at its own bandwidth, which takes no account of weights."""
    plain = _shares(cells, None)
    nu = adj * _rule(abs(np.fft.rfft(plain)[:, 1 : _MOMENTS + 1]), cells.shape[1])
    return _smoothed(plain if weights is None else _shares(cells, weights), nu, _GRID.size - 1)


def _lower_share(own: Floats, other: Floats) -> Floats:
    return np.minimum(own, other) / np.maximum(own, 1e-300)


def _spread(resampled: Floats) -> Floats:
    """The standard deviation and the 95% limits, over the first axis."""
    deviation = resampled.std(axis=0, ddof=1) if len(resampled) > 1 else resampled[0] * np.nan
    return np.array([deviation, *np.quantile(resampled, [0.025, 0.975], axis=0)])
