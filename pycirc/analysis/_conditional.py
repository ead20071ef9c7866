"""`conditional`: the density of the angles given a label or a number."""

from typing import Any, Unpack

import numpy as np
from numpy.typing import NDArray

from .._math import Floats, Seed, repeatable_rng
from .._warnings import PycircWarning, warn
from ..angles import Angles, DataOptions, Sample, cluster_codes, lists_options
from ..noise import Scores, noise_of
from ..process import (
    CELLS,
    GRID,
    Classes,
)
from ._activity import PAUSE, check_count
from ._companion import with_companion
from ._conditional_model import Conditional
from ._covariate import Covariate, classes_of, covariate_of
from ._no_effect import against_records, against_sites, trial_curves


@lists_options
def conditional(
    x: Any,
    given: Any,
    *,
    count: str = "visits",
    resolution: float | None = None,
    rng: Seed = None,
    **options: Unpack[DataOptions],
) -> Conditional:
    """Estimate how the density changes with a label or a number, such as the habitat or the depth.

    Levels share what they have in common, so a rare one borrows its shape from the others. The
    bands and the test allow for bursts, series and clusters, so pass each record's station as
    `cluster`. A covariate that is the same throughout each cluster is judged against the clusters,
    which may differ in any way.

    Parameters
    ----------
    x : array_like or Angles
        The angles or times.
    given : array_like
        A label or a number for each, with at most 24 different labels. Pass numbers that are codes
        as text, or as a categorical. Rows with none are dropped and counted.
    count : {"visits", "records"}
        What the curves are of, for times of day with their dates. If the records come in bursts, a
        visit ends after 30 minutes with none, as in `activity`.
    resolution : float, optional
        The step that the angles were rounded to, or 0. By default it is found from them.
    rng : int or numpy.random.Generator, optional
        The source of the test's resamples. Without it, every call draws the same ones.
    **options
        As for `Angles`.

    Returns
    -------
    Conditional
        Its `at` gives the density at any value, and its `pvalue` tests for no effect.

    See Also
    --------
    pycirc.Survey.conditional : The same for a species of a camera survey, with its rates of visits.
    pycirc.regress : How the mean of a measurement changes with the angle.
    pycirc.two_sample_test : Only the test, for two samples.

    Examples
    --------
    >>> import numpy as np
    >>> import pycirc
    >>> hours = np.r_[np.linspace(4, 9, 30), np.linspace(17, 22, 30)]
    >>> model = pycirc.conditional(hours, ["forest"] * 30 + ["town"] * 30, units="hours")
    >>> model.pvalue < 0.01, round(model.at("town").mean() - model.at("forest").mean())
    (True, 13)
    """
    check_count(count)
    angles, column = with_companion(x, given, "given", options)
    weights = angles._row_weights()
    if not weights.all():
        angles, column = angles._changed(np.flatnonzero(weights)), column[weights > 0]
    covariate, values = covariate_of(column)
    counted, tested = _visits(angles, values if covariate.levels else None, count)
    data, regressors = _classes(angles, counted, covariate, values, resolution)
    sample, generator = data.sample, repeatable_rng(rng)
    sites = _sites(sample, covariate, values[slice(None) if counted is None else counted])
    # Regressors of sites use up the sites' degrees of freedom, as far as the fit heeds them.
    spreads = regressors.var(axis=0)
    surface = data.fit(regressors, 0 if sites is None else spreads.sum() / spreads.max() / 2)
    if sites is None and tested is not counted:
        pvalue = _pvalue(*_classes(angles, tested, covariate, values, resolution), None, generator)
    else:
        pvalue = _pvalue(data, regressors, sites, generator)
    counts = np.bincount(data.places // CELLS, sample.angles.counts)
    return Conditional(
        pvalue=pvalue,
        levels=covariate.levels or covariate.typical(),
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


def _visits(angles: Angles, levels: Any, count: str) -> tuple[Any, Any]:
    """The rows that begin visits, for the fit and for the test; None if every record is one.

    A fixed pause also joins records that met by chance. That leaves the rest too evenly spaced for
    a test to keep its size, so the test joins only those that are closer than chance explains.
    """
    if angles.time is None or not angles._scale.is_clock or count == "records":
        return None, None
    if levels is not None:
        cameras = 0 if angles.cluster is None else cluster_codes(angles.cluster)
        angles = angles._changed(cluster=cameras * (levels.max() + 1) + levels)
    likely = noise_of(Sample(angles)).first_rows()
    if likely is None or angles.time is None or angles.time.dtype.kind != "M":
        return likely, likely
    paused = angles._visits(PAUSE, "any")[0]
    # In a dense stream there is never a pause.
    return paused if 2 * paused.size > likely.size else likely, likely


def _classes(
    angles: Angles, rows: Any, covariate: Covariate, values: Any, resolution: float | None
) -> tuple[Classes, Floats]:
    """Those of these rows, or of all, and their regressors."""
    if rows is not None:
        angles, values = angles._changed(rows, counts=None), values[rows]
    sample = Sample(angles)
    noise_of(sample).check_size("a test")
    if rows is None and noise_of(sample).first_rows() is None:
        noise_of(sample).visits = None
    classes, regressors = classes_of(covariate, values, angles._row_weights())
    if len(regressors) < 2 or not sample.has_spread:
        raise ValueError("the records are all one visit, or at one angle; pass more of them")
    return Classes(sample, classes, resolution), regressors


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
            f"{covariate.name} is {' or '.join(lone)} at one site only, so that curve is the "
            "site's as much as the level's; join it to another level, or leave it out",
            PycircWarning,
        )
    return sites


def _pvalue(data: Classes, regressors: Floats, sites: Any, rng: np.random.Generator) -> float:
    sample, totals = data.sample, data.counts.sum(axis=1)
    shares = np.bincount(data.cells, sample._weights, CELLS) / sample.size
    if np.count_nonzero(shares) < 2:
        return 1.0
    curves, cuts = trial_curves(GRID, shares)
    # The regressors are made uncorrelated over the records, and keep their prior sizes.
    axes = np.linalg.qr(np.c_[np.ones(totals.size), regressors] * np.sqrt(totals)[:, None]).Q[:, 1:]
    sizes = np.linalg.norm(regressors, axis=0)[: axes.shape[1]]
    axes = axes / np.sqrt(totals)[:, None] * sizes
    if sites is not None:
        counts = np.bincount(sites * CELLS + data.cells, sample._weights, (sites.max() + 1) * CELLS)
        own = np.zeros(sites.max() + 1, dtype=np.intp)
        own[sites] = data.places // CELLS
        return against_sites(counts.reshape(-1, CELLS) * 1.0, axes[own], sizes, curves, cuts, rng)
    features = (axes[:, None, None, :] * curves[:, :, None]).reshape(totals.size * CELLS, -1)
    scores = Scores(sample, data.places, None, features, np.outer(totals, shares).ravel())
    return against_records(scores, cuts * axes.shape[1], rng)
