"""`conditional`: the density of the angles given a label or a number."""

from typing import TYPE_CHECKING, Any, Unpack

import numpy as np
from numpy.typing import NDArray

from .._immutable import Immutable
from .._math import TAU, Floats, Seed, checked_resamples, confidence_level, repeatable_rng
from .._warnings import PycircWarning, warn
from ..angles import Angles, DataOptions, Sample, cluster_codes, lists_options
from ..distributions import MomentSum, methods_sentence
from ..noise import Scores, noise_of
from ..process import (
    CELLS,
    GRID,
    LINK,
    NODE_WEIGHTS,
    NODES,
    Classes,
    design_at,
    magnified,
    moments_of,
)
from ._companion import with_companion
from ._covariate import Covariate, classes_of, covariate_of
from ._draws import DRAWS, band_of_draws, errors_of, widest
from ._no_effect import against_records, against_sites, trial_curves
from ._significance import peaks_in_draws

if TYPE_CHECKING:
    import pandas as pd


class Conditional(Immutable):
    """The result of `conditional`. Angles are in the units of the data.

    Attributes
    ----------
    pvalue : float
        The chance of so clear a change if the density is the same whatever is given. It is at
        least 0.0005.
    levels : tuple
        The labels or, for a number, its 10%, 50% and 90% points: where figures draw a curve.
    data : Angles
        The records that had a value. ``data.dropped`` counts the others.
    n, visits : int
        Those records, and the visits that they make, which are worth `effective_n` independent
        ones. Records with no dates are a visit each.
    sites : int or None
        For a covariate of sites, how many it was judged against.
    rates : DataFrame or None
        From `Survey.conditional`, the visits per camera-day and their ratios.
    name : str
        That of the covariate, if its column had one.
    """

    pvalue: float
    levels: tuple[Any, ...]
    data: Angles
    n: int
    visits: int
    effective_n: float
    sites: int | None
    name: str
    _sample: Sample
    # The fields of the `Covariate`, and the visits in each of the `levels` that are labels.
    _covariate: tuple[Any, ...]
    _sizes: tuple[int, ...]
    # Of `design_at`, in cells that are seen through the lens.
    _coefficients: Floats
    _covariance: Floats
    _degrees: float
    _waves: tuple[int, int]
    _lens: tuple[float, float]
    _rates: dict[str, Any] | None = None

    def __init__(self, **attributes: Any) -> None:
        self._set(**attributes)

    @property
    def rates(self) -> "pd.DataFrame | None":
        import pandas as pd

        return None if self._rates is None else pd.DataFrame(self._rates, copy=True)

    def at(self, value: Any) -> "ConditionalDensity":
        """The density where the covariate has this value.

        Parameters
        ----------
        value : label or float
            One of the `levels`, or any number.

        Returns
        -------
        ConditionalDensity
            A `Density` that also has a `band`.
        """
        return ConditionalDensity(self, Covariate(*self._covariate).checked(value))

    def to_frame(self, points: int = 512, level: float = 0.95) -> "pd.DataFrame":
        """The curve and band at each of the `levels`, and where it differs from the others.

        Parameters
        ----------
        points : int
            The number of angles in each curve.
        level : float
            The confidence of the bands, and of the differences.

        Returns
        -------
        DataFrame
            With the columns `given`, `angle`, `density`, `lower`, `upper` and `differs`. That is 1
            or −1 where the curve lies above or below the mean of them all, by more than noise
            explains anywhere along it. It is 0 throughout unless `pvalue` is under 1 − `level`.
        """
        import pandas as pd

        drawn = self._drawn(self.levels, DRAWS, None)
        apart = drawn - drawn.mean(axis=0)
        tables, is_clear = [], self.pvalue <= 1 - confidence_level(level)
        for value, own in zip(self.levels, apart, strict=True):
            table, middle = self.at(value).band(level, points=points), np.median(own, axis=0)
            ratio = middle / widest(own - middle, level)[1]
            ratio = np.interp(self._in_cells(table["angle"])[0], GRID, ratio, period=TAU)
            table.insert(0, "given", value)
            tables.append(table.assign(differs=np.trunc(ratio).clip(-1, 1).astype(int) * is_clear))
        return pd.concat(tables, ignore_index=True)

    def plot(self, ax: Any = None, **options: Any) -> Any:
        """Draw the curves, thick where they differ. `pycirc.plotting.plot` lists the options."""
        from ..plotting import plot  # matplotlib loads on first use

        return plot(self, ax=ax, **options)

    def methods(self) -> str:
        """A sentence for a paper's methods section: what was used and found, and whom to cite."""
        what = f"the density given {self.name} was estimated by Gaussian processes"
        how = "with a shared curve and a smooth effect (Leonard 1978; MacKay 1992)"
        made = f"made {self.visits:,} visits, which " * (self.visits != self.n)
        worth = f"the {self.n:,} records {made}were worth about {self.effective_n:,.0f}"
        test = f"permuting {self.sites} sites" if self.sites else "a score test"
        found = f"{worth} independent ones", f"{test} gave p = {self.pvalue:.2g} for no effect"
        return methods_sentence(f"{what} {how}", self._made_by, *found)

    def _design(self, value: Any) -> Floats:
        return design_at(Covariate(*self._covariate).regressors([value])[0], self._waves)

    def _drawn(self, values: Any, count: int, rng: Seed) -> Floats:
        """For each value, curves that the data allow, a row each, as their shares in the cells."""
        design = np.vstack([self._design(value) for value in values])
        curves = design @ self._coefficients + errors_of(
            design, self._covariance, self._degrees, count, rng
        )
        heights = np.exp(LINK(curves)[0]).reshape(count, -1, CELLS).transpose(1, 0, 2)
        return heights / heights.sum(axis=2, keepdims=True)

    def _in_cells(self, angle: Any) -> tuple[Floats, Floats]:
        """Where angles lie among the cells, and how much the lens stretches the circle there."""
        origin, zoom = self._lens
        return magnified(self.data._scale.to_radians(np.asarray(angle)) - origin, zoom)

    def __repr__(self) -> str:
        levels = Covariate(*self._covariate).levels
        given = f"{len(levels)} levels" if levels else "a number"
        return f"Conditional(n={self.n}, {self.data._scale}, {given}, pvalue={self.pvalue:.3g})"


class ConditionalDensity(MomentSum):
    """The density that `Conditional.at` returns.

    Attributes
    ----------
    value : label or float
        That of the covariate.
    """

    value: Any
    _model: Conditional

    def __init__(self, model: Conditional, value: Any) -> None:
        design = model._design(value)
        deviation = np.sqrt(np.maximum(np.vecdot(design @ model._covariance, design), 0))
        heights = NODE_WEIGHTS @ np.exp(LINK(design @ model._coefficients + NODES * deviation)[0])
        terms = self._positive(moments_of(heights, *model._lens))
        self._set(value=value, _model=model, _scale=model.data._scale, _terms=terms)

    def band(
        self,
        level: float = 0.95,
        rng: Seed = None,
        *,
        points: int = 512,
        resamples: int = DRAWS,
        simultaneous: bool = False,
    ) -> "pd.DataFrame":
        """A band for the true density, as `KernelDensity.band` gives, from the posterior."""
        model, table = self._model, self.to_frame(points)
        (drawn,) = model._drawn([self.value], checked_resamples(resamples), rng)
        theta, stretch = model._in_cells(table["angle"])
        heights, slack = drawn * CELLS / self.period, 1 / (model.effective_n * self.period)
        return band_of_draws(table, theta, heights, level, simultaneous, slack, stretch)

    def _significant(self, theta: Floats, level: float) -> NDArray[np.bool_]:
        model = self._model
        places, stretch = model._in_cells(self._scale.from_radians(GRID))
        (drawn,) = model._drawn([self.value], DRAWS, None)
        drawn = drawn[:, np.rint(places * (CELLS / TAU)).astype(np.intp) % CELLS] * stretch
        return peaks_in_draws(model._sample, drawn, theta, level)

    def __repr__(self) -> str:
        return f"ConditionalDensity({self._model.name}={self.value!r}, {self._scale})"


@lists_options
def conditional(
    x: Any,
    given: Any,
    *,
    visit: Any = "30min",
    resolution: float | None = None,
    rng: Seed = None,
    **options: Unpack[DataOptions],
) -> Conditional:
    """Estimate how the density changes with a label or a number, such as the habitat or the depth.

    Levels share what they have in common, so a rare one borrows its shape from the others. The
    bands and the test allow for bursts, series and clusters. A covariate that is the same
    throughout each `cluster` is judged against the clusters, which may differ in any way.

    Parameters
    ----------
    x : array_like or Angles
        The angles or times.
    given : array_like
        A label or a number for each. Pass numbers that are codes as text, or as a categorical.
        Rows with none are dropped and counted.
    visit : str, timedelta or None
        Times of day with their dates are counted in visits, as in `activity`. None counts records.
    resolution : float, optional
        The step that the angles were rounded to, or 0. By default it is found from them.
    rng : int or numpy.random.Generator, optional
        The source of the test's resamples. Without it, every call draws the same ones.
    **options
        As for `Angles`. Pass each record's station as `cluster`.

    Returns
    -------
    Conditional

    See Also
    --------
    Survey.conditional : The same for a species of a camera survey, with its rates of visits.
    regress : How the mean of a measurement changes with the angle.

    Examples
    --------
    >>> hours = np.r_[np.linspace(4, 9, 30), np.linspace(17, 22, 30)]
    >>> model = conditional(hours, ["forest"] * 30 + ["town"] * 30, units="hours")
    >>> model.pvalue < 0.01, round(model.at("town").mean() - model.at("forest").mean())
    (True, 13)
    """
    angles, column = with_companion(x, given, "given", options)
    weights = angles._row_weights()
    if not weights.all():
        angles, column = angles._changed(np.flatnonzero(weights)), column[weights > 0]
    covariate, values = covariate_of(column)
    rows = visit_rows(angles, values if covariate.levels else None, visit)
    sample = Sample(angles if rows is None else angles._changed(rows, counts=None))
    values = values if rows is None else values[rows]
    noise_of(sample).check_size("a test")
    classes, regressors = classes_of(covariate, values, sample.angles._row_weights())
    if len(regressors) < 2 or not sample.has_spread:
        raise ValueError("the records are all one visit, or at one angle; pass more of them")
    data, sites = Classes(sample, classes, resolution), _sites(sample, covariate, values)
    surface = data.fit(
        regressors,
        0 if sites is None else regressors.var(axis=0).sum() / regressors.var(axis=0).max() / 2,
    )
    counts = np.bincount(classes, sample.angles.counts)
    typical = [float(f"{each:.3g}") for each in covariate.quantiles[2::8]]
    return Conditional(
        pvalue=_pvalue(data, regressors, classes, sites, repeatable_rng(rng)),
        levels=covariate.levels or tuple(np.unique(typical).tolist()),
        data=angles,
        n=angles.n,
        visits=sample.n,
        effective_n=surface.effective_n,
        sites=None if sites is None else int(sites.max()) + 1,
        name=covariate.name,
        _sample=sample,
        _covariate=tuple(covariate),
        _sizes=tuple(map(int, counts)) if covariate.levels else (),
        _coefficients=surface.coefficients,
        _covariance=surface.covariance,
        _degrees=surface.degrees,
        _waves=surface.waves,
        _lens=data.lens,
    )


def visit_rows(angles: Angles, levels: Any, visit: Any) -> NDArray[np.intp] | None:
    """The first record of each visit, within its cluster and level. None if they have no visits."""
    is_dated = angles.time is not None and angles.time.dtype.kind == "M" and not angles._independent
    if visit is None or not (is_dated and angles._scale.is_clock and angles.size is None):
        return None
    if levels is not None:
        cameras = 0 if angles.cluster is None else cluster_codes(angles.cluster)
        angles = angles._changed(cluster=cameras * (levels.max() + 1) + levels)
    return angles._visits(visit, "any")[0]


def _sites(sample: Sample, covariate: Covariate, values: Any) -> NDArray[np.intp] | None:
    """The number of each row's cluster, if the covariate is the same throughout each."""
    if sample.angles.cluster is None:
        return None
    sites = cluster_codes(sample.angles.cluster)
    own = np.zeros(sites.max() + 1, dtype=values.dtype)
    own[sites] = values
    if (own[sites] != values).any():
        return None
    if len(own) == len(np.unique(own)) and (covariate.levels or len(own) < 3):
        raise ValueError(
            f"each value of {covariate.name} occurs at one site only, so its effect cannot be told "
            "from the site's own; add sites or, to compare just these, leave cluster= out"
        )
    if lone := [repr(name) for at, name in enumerate(covariate.levels) if (own == at).sum() == 1]:
        warn(
            f"{covariate.name} is {' or '.join(lone)} at one site only, so that curve is the site's "
            "own as much as the level's; join it to another level, or leave it out",
            PycircWarning,
        )
    return sites


def _pvalue(
    data: Classes, regressors: Floats, classes: Any, sites: Any, rng: np.random.Generator
) -> float:
    sample, totals = data.sample, data.counts.sum(axis=1)
    shares = np.bincount(data.cells, sample._weights, CELLS) / sample.size
    if np.count_nonzero(shares) < 2:
        return 1.0
    curves, cuts = trial_curves(GRID, shares)
    # The regressors are made uncorrelated over the records, and keep their prior sizes.
    axes = np.linalg.qr(np.c_[np.ones(totals.size), regressors] * np.sqrt(totals)[:, None]).Q[:, 1:]
    axes = axes / np.sqrt(totals)[:, None] * np.linalg.norm(regressors, axis=0)[: axes.shape[1]]
    if sites is not None:
        counts = np.bincount(sites * CELLS + data.cells, sample._weights, (sites.max() + 1) * CELLS)
        own = np.zeros(sites.max() + 1, dtype=np.intp)
        own[sites] = classes
        sizes = np.linalg.norm(regressors, axis=0)[: axes.shape[1]]
        return against_sites(counts.reshape(-1, CELLS), axes[own], sizes, curves, cuts, rng)
    features = (axes[:, None, None, :] * curves[:, :, None]).reshape(totals.size * CELLS, -1)
    scores = Scores(sample, data.places, None, features, np.outer(totals, shares).ravel())
    return against_records(scores, cuts * axes.shape[1], rng)
