"""`activity`: when a species is active, from the times of its records."""

from functools import cached_property
from typing import Any, Unpack

import numpy as np
from scipy.special import ndtri

from .._math import TAU, bessel, harmonics
from ..angles import Angles, DataOptions, as_angles, lists_options
from ..distributions import methods_sentence
from ..estimator import Fitted
from ..noise import effective_sample, noise_of
from ..process import DRAWS, PAUSE, Posterior, Setting, fit_model, prepare
from ..selectors import checked_bounds, nearest_kernel
from ..sun import days_of, place_of, watched
from ._format_2 import posterior_of_activity
from ._from_posterior import PosteriorDensity
from ._level_result import ActivityLevel

# The ν of a kernel that leaves little bias at a peak, over that of a rule of thumb; and its limit.
_UNDERSMOOTHING, _SHARPEST = 8, 1e5


class Activity(PosteriorDensity, Fitted):
    """The density that `activity` returns.

    It is a `Density`, in hours. `overlap`, `two_sample_test` and `activity_level` take it as it is.

    Attributes
    ----------
    n, visits : int
        The records in `data`, and the visits that they make by the fixed pause.
    effective_n : float
        How many independent visits those are worth. A long visit may be worth several.
    count : str
        ``"visits"`` or ``"records"``: what the curve is the density of.
    level : ActivityLevel
        The share of the day that the animals are active, with a 95% interval.
    diel : dict or None
        With the place, the probability of ``"diurnal"``, ``"nocturnal"`` and ``"crepuscular"``,
        each of which needs 80% of the activity, and else of ``"cathemeral"``. Those are the
        classes of R's Diel.Niche, but twilight is civil: the sun is under 6° down.
    shares : pandas.DataFrame or None
        With the place, the shares of the activity by day, in twilight and at night.
    window : tuple of float or None
        The hours at which watching began and ended, if it did not last all day.
    concentration : float
        The ν at which a kernel estimate of the visits comes nearest to this curve.
    bandwidth : Bandwidth
        The record of that concentration.
    resolution : float or None
        The step that the times were rounded to, if one was given or found.
    data : Angles
        The records.
    units : str
        ``"hours"``.
    period : float
        24 hours.

    See Also
    --------
    pycirc.activity : Makes one.
    pycirc.Density : What every density can do.
    """

    visits: int
    count: str
    level: ActivityLevel
    diel: dict[str, float] | None
    concentration: float
    window: tuple[float, float] | None = None
    _records: Angles
    # What ended a visit, in words.
    _rule: str
    # Format 2 stored neither.
    _posterior: tuple[Posterior, Setting] | None = None
    _effective_n: float | None = None

    def __init__(self, **attributes: Any) -> None:
        self._set(**attributes)
        self._set(_terms=self._mean_moments())
        self._set(level=self._level(0.95, self._drawn(DRAWS, None)), diel=self._diel())

    @property
    def data(self) -> Angles:
        """All the records, and not only one for each visit."""
        return self._records

    @property
    def n(self) -> int:
        """The number of records, which make `visits` visits."""
        return self._records.n

    @property
    def effective_n(self) -> float:
        """How many independent visits the records are worth."""
        return self._effective_n or super().effective_n

    def methods(self) -> str:
        """A sentence for a paper's methods section: what was used and found, and whom to cite.

        Returns
        -------
        str
            One sentence, which names the release of pycirc.

        See Also
        --------
        pycirc.ActivityLevel.methods : The same for the activity level.

        Examples
        --------
        >>> import pycirc
        >>> hours = [21.2, 22.5, 23.1, 23.8, 0.4, 1.3, 2.9, 4.6]
        >>> fit = pycirc.activity(hours, units="hours")
        >>> print(fit.methods())  # doctest: +ELLIPSIS, +NORMALIZE_WHITESPACE
        Using pycirc ..., the density of visits was estimated by an average of Gaussian
        processes (Leonard 1978), under a prior learnt from camera surveys; the 8 records made 8
        visits, which were worth about ... independent ones.
        """
        what = "visits" if self.count == "visits" else "time in view"
        how = "an average of Gaussian processes (Leonard 1978)"
        if self._posterior is not None:
            how += ", under a prior learnt from camera surveys"
        sun = ", with each record in the sun time of its date" * self._knows_the_sun
        what += " in the watched hours" * (self.window is not None)
        what = f"the density of {what} was estimated by {how}{sun}"
        return methods_sentence(what, self._made_by, self._records_in_words())

    def _in_words(self) -> str:
        return "by Gaussian processes" + " that knew the sun's times" * self._knows_the_sun

    @property
    def _knows_the_sun(self) -> bool:
        return bool(self.diel or (self._posterior and self._posterior[0].days))

    def _records_in_words(self) -> str:
        made = f"the {self.n:,} records made {self.visits:,} visits{self._rule}"
        return f"{made}, which were worth about {self.effective_n:,.0f} independent ones"

    @cached_property
    def _fit(self) -> tuple[Posterior, Setting]:
        return self._posterior or posterior_of_activity(vars(self))

    @property
    def _worth(self) -> float:
        return self.effective_n

    def _unseen_peak(self, estimate: float, level: float) -> float:
        """The prior knows the peaks of animals. For others, a sharp kernel sets a limit (A21)."""
        if self._fit[0].families[0].edges is not None:
            return 0.0
        effective = effective_sample(self._sample, None, self._worth)
        # A von Mises density with this level has about this κ.
        nu = _UNDERSMOOTHING * max(1 / (TAU * estimate**2), 0.5) * self._worth**0.4
        nu = min(nu, 2 * effective.sharpest, _SHARPEST)
        kernel = bessel.ratios(nu, cells := harmonics.cells_for(2 * nu))
        seen = TAU * harmonics.on_grid(kernel * effective.sample.moments(cells), cells).max()
        half = ndtri((1 + level) / 2) * np.sqrt(kernel @ kernel / (2 * self._worth))
        return float((half + np.sqrt(half**2 + seen)) ** 2)

    @property
    def _counted(self) -> Angles:
        """What the curve is the density of."""
        return self._sample.angles if self.count == "visits" else self._records

    def __repr__(self) -> str:
        habit = f", {max(self.diel, key=self.diel.__getitem__)}" if self.diel else ""
        return f"Activity(n={self.n}, visits={self.visits}, level={self.level.estimate:.2f}{habit})"


@lists_options
def activity(
    data: Any,
    *,
    latitude: Any = None,
    longitude: Any = None,
    timezone: Any = None,
    visit: Any = PAUSE,
    count: str = "visits",
    resolution: float | None = None,
    window: Any = None,
    **options: Unpack[DataOptions],
) -> Activity:
    """Estimate when a species is active, in hours, from the times of its records.

    It counts visits and not photographs, so pass each record's station as `cluster`. Its prior was
    learnt from camera surveys, and so expects an animal; for other times of day, `ensemble` expects
    nothing. With the place, it knows when the sun rose and set on the date of each record. It stays
    right if the clock is wrong, or the animal ignores the sun. Its numbers may improve between
    releases.

    Parameters
    ----------
    data : array_like or Angles
        Timestamps, or times of day. Those with no dates count one visit each.
    latitude, longitude : float, array_like or dict, optional
        Degrees north and east: for all records, for each, or by cluster.
    timezone : str or float, optional
        The clock's zone, as for `Angles.sun_time`. The place needs it, unless the timestamps carry
        their own. Those that do are converted to it.
    visit : str, timedelta or None
        A visit ends when so long passes with no record in its `cluster`. In the curve, a burst of
        records counts once, and a long visit about once for each such span. With None, or with
        ``time=False``, each record is one visit.
    count : {"visits", "records"}
        With "records", every record counts in full, so the curve is of time in view.
    resolution : float, optional
        The step in hours that the times were rounded to, or 0. By default it is found from them.
    window : pair of times, or "night", optional
        The hours that were watched, such as ``("20:00", "06:00")``, for a recorder that did not run
        all day. ``"night"`` is from each sunset to sunrise, and needs the place. The other hours
        are then unknown and not empty. The curve and `shares` are those of the watched hours, the
        level's interval allows for any activity in the others, and there is no `diel` class.
    **options
        As for `Angles`.

    Returns
    -------
    Activity
        The density, with the number of `visits`, the activity `level` and, given the place, the
        probability of each `diel` class.

    See Also
    --------
    pycirc.read_survey : Every species of an export at once.
    pycirc.overlap : How much of their activity two of these fits share.
    pycirc.two_sample_test : Whether two of these fits differ.
    pycirc.kde : A kernel estimate in which every record counts.

    Examples
    --------
    >>> import pycirc
    >>> nights = [f"2024-03-{day:02} {(21 + day % 7) % 24:02}:{2 * day:02}" for day in range(1, 29)]
    >>> fit = pycirc.activity(nights, latitude=47.1, longitude=8.3, timezone="UTC+1")
    >>> fit.visits, fit.diel["nocturnal"] > 0.8
    (28, True)
    """
    angles = in_hours(as_angles(data, **options), timezone)
    place = place_of(latitude, longitude)
    return fit_activity(angles, place, timezone, visit, count, resolution, window)


def fit_activity(
    angles: Angles,
    place: Any,
    zone: Any,
    visit: Any,
    count: str,
    resolution: float | None,
    window: Any = None,
) -> Activity:
    """`activity`, in the units of the data."""
    days, has_place = days_of(angles, place, zone)
    angles, days, hours = watched(angles, days, has_place, window)
    records = prepare(angles, visit, count, resolution).on_their_days(days, has_place, hours)
    sample = records.sample
    noise_of(sample).check_size("an activity")
    posterior, (setting,), effective_n = fit_model(records)
    fit = Activity(
        visits=records.visits,
        count=count,
        window=hours.ends(angles),
        _records=angles,
        _sample=sample,
        _scale=sample.scale,
        _rule="" if records.openers is None else f", each ended by a pause of {visit}",
        _posterior=(posterior, setting),
        _effective_n=effective_n,
    )
    effective = effective_sample(sample, resolution, effective_n)
    chosen = nearest_kernel(fit._terms, effective, sample, checked_bounds(None), "activity")
    fit._set(bandwidth=chosen, concentration=chosen.concentration)
    return fit


def in_hours(angles: Angles, zone: Any) -> Angles:
    """The times of day, on the clock of `zone` if they carry another."""
    if angles.axial or angles.units == "year":
        raise ValueError(f"activity is for times of day, and these are {angles._scale}; use kde")
    hours, time = angles.values * (24 / angles._scale.turn), angles._instants
    if zone is not None and time is not None and time.utc_offset is not None:
        time = angles._timestamps().in_zone(zone)
        hours = (hours + np.nan_to_num(time.elapsed() - angles._timestamps().elapsed()) / 3600) % 24
    elif angles.units == "hours":
        return angles
    result = angles._changed(values=hours, units="hours", zero=None, rotation=None)
    result._set(_instants=time, _missing_rows=angles._missing_rows)
    return result
