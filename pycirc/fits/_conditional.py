"""`conditional`: the density of the angles given a label or a number."""

from typing import Any, Unpack

import numpy as np
from numpy.typing import NDArray
from scipy.special import gammaln

from .._math import Seed, repeatable_rng
from .._warnings import PycircWarning, warn
from ..angles import DataOptions, Sample, as_angles, cluster_codes, lists_options
from ..noise import noise_of
from ..process import PAUSE, Records, cell_of, fit_model, prepare
from ..sun import days_of, place_by_row, place_of
from ._activity import in_hours
from ._companion import with_companion
from ._conditional_model import Conditional
from ._covariate import Covariate, classes_of, covariate_of
from ._no_effect import against_covariate

_USUAL_LEVEL = 0.05


@lists_options
def conditional(
    x: Any,
    given: Any,
    *,
    latitude: Any = None,
    longitude: Any = None,
    timezone: Any = None,
    visit: Any = PAUSE,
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

    Times of day get the model of `activity`, which expects an animal. With the place, the levels
    are fitted together in sun time, and the test asks for a difference beyond the move of sunrise
    and sunset. Directions get a prior that favours no angle.

    Parameters
    ----------
    x : array_like or Angles
        The angles or times.
    given : array_like
        A label or a number for each, with at most 24 different labels. Pass numbers that are codes
        as text, or as a categorical. Rows with none are dropped and counted.
    latitude, longitude, timezone
        For times of day, the place and the clock's zone, as for `activity`.
    visit : str, timedelta or None
        For times of day with their dates, the pause that ends a visit, as for `activity`.
    count : {"visits", "records"}
        What the curves are of, as for `activity`.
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
    whole, place = as_angles(x, **options), place_of(latitude, longitude)
    angles, column = with_companion(x, whole, given, "given")
    weights = angles._row_weights()
    if not weights.all():
        angles, column = angles._changed(np.flatnonzero(weights)), column[weights > 0]
    covariate, values = covariate_of(column)
    is_daily = place is not None or (angles._scale.is_clock and not angles.axial)
    if timezone is not None and not is_daily:
        raise ValueError(
            f"timezone= is for times of day, and these are {angles._scale}; leave it out"
        )
    angles = angles if timezone is None else in_hours(angles, timezone)
    levels = values if covariate.levels else None
    records = prepare(angles, visit, count, resolution, levels, is_daily)
    if place is not None:
        own_place = [each[column.index] for each in place_by_row(*place, whole)]
        records = records.on_their_days(*days_of(angles, own_place, timezone))
    elif is_daily:
        records = records.on_their_days(*days_of(angles, None, None))
    sample, tested = records.sample, values[records.rows]
    noise_of(sample).check_size("a test")
    if np.ptp(tested) == 0 or not sample.has_spread:
        raise ValueError("the records are all one visit, or at one angle; pass more of them")
    classes, regressors = classes_of(covariate, values, records.weights)
    sites = _sites(sample, covariate, tested)
    # Regressors of sites use up the sites' degrees of freedom, as far as the fit heeds them.
    variances = regressors.var(axis=0)
    fitted = 0 if sites is None else variances.sum() / variances.max() / 2
    fit = fit_model(records, classes, regressors, fitted)
    generator = repeatable_rng(rng)
    # The effect must stand out however the animal follows the sun.
    pvalue = max(
        against_covariate(*each, covariate, tested, sites, records.nights, generator)
        for each in _views(records)
    )
    return Conditional(
        pvalue=pvalue,
        levels=covariate.levels or covariate.typical(),
        data=angles,
        n=angles.n,
        visits=records.visits,
        effective_n=fit.effective_n,
        sites=None if sites is None else int(sites.max()) + 1,
        name=covariate.name,
        _sample=sample,
        _covariate=tuple(covariate),
        _sizes=records.visits_by(values) if covariate.levels else (),
        _posterior=fit.posterior,
        _classes=regressors[:, 0],
        _dates=np.array([each.dates for each in fit.settings]),
    )


def _views(records: Records) -> list[tuple[Sample, NDArray[np.intp]]]:
    """The visits and their cells: on the clock, or for each way to follow the sun (A23)."""
    sample = records.sample
    if records.days is None or not records.has_place:
        return [(sample, records.cells)]
    views, own = [], sample.angles
    for theta, weights in records.days.take(records.rows).ways_to_follow(
        records.theta[records.rows]
    ):
        weighted = sample
        if weights is not None:
            weighted = Sample(
                own._changed(weights=weights * (1 if own.weights is None else own.weights))
            )
        views.append((weighted, cell_of(theta)))
    return views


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
    elif (least := _least_pvalue(own, bool(covariate.levels))) > _USUAL_LEVEL:
        warn(
            f"{len(own)} sites can share the values of {covariate.name} in so few ways that the "
            f"test cannot give a p under {least:.2g}, however large the effect; add sites",
            PycircWarning,
        )
    return sites


def _least_pvalue(own: Any, are_labels: bool) -> float:
    """The share of the ways to deal these values to the sites that part them just as they are."""
    sizes = np.unique(own, return_counts=True)[1]
    # Labels with equally many sites may change places, and a number may run either way.
    alike = np.bincount(sizes) if are_labels else np.array([1 + (sizes == sizes[::-1]).all()])
    return float(np.exp(gammaln(np.r_[sizes, alike] + 1).sum() - gammaln(own.size + 1)))
