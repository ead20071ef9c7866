"""`activity`: when a species is active, from the times of its records."""

from functools import cached_property
from typing import TYPE_CHECKING, Any, Unpack

import numpy as np
from numpy.typing import NDArray

from .._immutable import Immutable
from .._math import TAU, Floats, Seed, checked_resamples, repeatable_rng
from ..angles import Angles, DataOptions, Sample, as_angles, lists_options
from ..distributions import MomentSum, methods_sentence, records_in_words
from ..estimator import Fitted
from ..noise import EffectiveSample, effective_sample, noise_of
from ..process import GRID, NODE_WEIGHTS, Daily, moments_of, visit_sizes
from ..selectors import checked_bounds, nearest_kernel
from ..sun import HORIZON, Days, days_in_sun_time, days_of, place_of
from ._draws import DRAWS, band_of_draws
from ._significance import peaks_in_draws

if TYPE_CHECKING:
    import pandas as pd

# The top of a curve is weighted by this power of its height. A smooth curve that follows a flat
# top between steep edges overshoots it, by up to this factor.
_TOP, _OVERSHOOT = 8, 1.12
# Diel.Niche's "Traditional" classes need this share of the activity by day, by night or in
# twilight. Its twilight of 18° is a fifth of a tropical night, and leaves few animals nocturnal.
_MOSTLY, _TWILIGHT = 0.8, 6
_CLASSES = ("diurnal", "nocturnal", "crepuscular", "cathemeral")
# The pause that ends a visit, unless the user gives another.
PAUSE = "30min"


class ActivityLevel(Immutable):
    """The result of `activity_level`. ``float(result)`` is its estimate.

    Attributes
    ----------
    estimate : float
        From near 0, if all records fall at one moment, to 1 for a uniform density.
    interval : tuple of float
        An interval for the true activity level, at `level`.
    level : float
        The confidence of the interval, such as 0.95.

    See Also
    --------
    pycirc.activity_level : Makes one.
    pycirc.Activity : Has one as its `level`.
    """

    estimate: float
    interval: tuple[float, float]
    level: float

    def __init__(self, estimate: float, interval: tuple[float, float], level: float) -> None:
        self._set(estimate=estimate, interval=interval, level=level)

    def to_frame(self) -> "pd.DataFrame":
        """The figures, as a table of one row.

        Returns
        -------
        pandas.DataFrame
            With the columns `estimate`, `lower`, `upper` and `level`.

        See Also
        --------
        pycirc.ActivityLevel.methods : The same in a sentence.

        Examples
        --------
        >>> import pycirc
        >>> hours = [21.2, 22.5, 23.1, 23.8, 0.4, 1.3, 2.9, 4.6]
        >>> pycirc.activity(hours, units="hours").level.to_frame().columns.tolist()
        ['estimate', 'lower', 'upper', 'level']
        """
        return self._one_row("estimate", "interval", "level")

    def methods(self) -> str:
        """A sentence for a paper's methods section: what was used and found, and whom to cite.

        Returns
        -------
        str
            One sentence, which names the release of pycirc.

        See Also
        --------
        pycirc.ActivityLevel.to_frame : The figures as a table.

        Examples
        --------
        >>> import pycirc
        >>> hours = [21.2, 22.5, 23.1, 23.8, 0.4, 1.3, 2.9, 4.6]
        >>> level = pycirc.activity(hours, units="hours").level
        >>> print(level.methods())  # doctest: +ELLIPSIS, +NORMALIZE_WHITESPACE
        Using pycirc ..., the activity level (Rowcliffe et al. 2014) was estimated by Gaussian
        processes; it was ..., with a 95% interval from ...
        """
        what = "the activity level (Rowcliffe et al. 2014) was estimated by Gaussian processes"
        interval = "{:g}% interval from {:.2f} to {:.2f}".format(100 * self.level, *self.interval)
        return methods_sentence(
            what, self._made_by, f"it was {self.estimate:.2f}, with a {interval}"
        )

    def __float__(self) -> float:
        return self.estimate

    def __repr__(self) -> str:
        lower, upper = self.interval
        return (
            f"ActivityLevel(estimate={self.estimate:.3f}, interval=({lower:.3f}, {upper:.3f}), "
            f"level={self.level:g})"
        )


class Activity(MomentSum, Fitted):
    """The density that `activity` returns.

    It is a `Density`, in hours. `overlap`, `two_sample_test` and `activity_level` take it as it is.

    Attributes
    ----------
    n, visits : int
        The records in `data`, and the visits that they make.
    effective_n : float
        How many independent visits those are worth.
    count : str
        ``"visits"`` or ``"records"``: what the curve is the density of.
    level : ActivityLevel
        The share of the day that the animals are active, with a 95% interval.
    diel : dict or None
        With the place, the probability of ``"diurnal"``, ``"nocturnal"`` and ``"crepuscular"``,
        each of which needs 80% of the activity, and else of ``"cathemeral"``. Those are the
        classes of R's Diel.Niche, but twilight is civil: the sun is under 6° down.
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
    _records: Angles
    # The records in each visit, and the columns of its `Days`.
    _sizes: Floats
    _days: tuple[Floats, ...] | None
    _resolution: float | None
    # What ended a visit, in words.
    _rule: str

    def __init__(self, **attributes: Any) -> None:
        self._set(**attributes)
        effective, shares = self._effective, self._daily.mean()
        if self.count == "records":
            shares = shares * (NODE_WEIGHTS @ np.exp(self._log_sizes.curves))
        terms = self._positive(moments_of(shares))
        chosen = nearest_kernel(terms, effective, self._sample, checked_bounds(None), "activity")
        self._set(_terms=terms, bandwidth=chosen, concentration=chosen.concentration)
        drawn = self._drawn(DRAWS, None)
        self._set(level=self._level(0.95, drawn), diel=self._diel(drawn))

    @property
    def data(self) -> Angles:
        """All the records, and not only the first of each visit."""
        return self._records

    @property
    def n(self) -> int:
        """The number of records, which make `visits` visits."""
        return self._records.n

    def band(
        self,
        level: float = 0.95,
        rng: Seed = None,
        *,
        points: int = 512,
        resamples: int = DRAWS,
        simultaneous: bool = False,
    ) -> "pd.DataFrame":
        """A band for the true density, from the posterior.

        Parameters
        ----------
        level : float
            The chance of covering the true density at any one angle.
        rng : int or numpy.random.Generator, optional
            The source of random numbers. Without it, every call draws the same ones.
        points : int
            The number of angles, at equal steps through 0.
        resamples : int
            The number of curves drawn from the posterior, 20 or more.
        simultaneous : bool
            Cover the whole curve at once with chance `level`, which takes a wider band.

        Returns
        -------
        pandas.DataFrame
            With the columns `angle`, `density`, `lower` and `upper`.

        See Also
        --------
        pycirc.KernelDensity.band : The bootstrap band of a kernel estimate.
        pycirc.Density.modes : Tests which peaks are real.

        Examples
        --------
        >>> import pycirc
        >>> hours = [21.2, 22.5, 23.1, 23.8, 0.4, 1.3, 2.9, 4.6]
        >>> band = pycirc.activity(hours, units="hours").band(points=24, resamples=100)
        >>> band.columns.tolist(), len(band)
        (['angle', 'density', 'lower', 'upper'], 24)
        """
        table, drawn = self.to_frame(points), self._drawn(checked_resamples(resamples), rng)
        theta = self._scale.to_radians(table["angle"].to_numpy())
        heights, slack = drawn * GRID.size / self.period, 1 / (self.effective_n * self.period)
        return band_of_draws(table, theta, heights, level, simultaneous, slack)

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
        Using pycirc ..., the density of visits was estimated by an average of locally adaptive
        Gaussian processes (Leonard 1978; MacKay 1992); the 8 records made 8 visits, which were
        worth about ... independent ones.
        """
        what = "visits" if self.count == "visits" else "time in view, from visits and their sizes,"
        sun = ", with terms for daylight, dawn and dusk in sun time" * (self._days is not None)
        how = "an average of locally adaptive Gaussian processes (Leonard 1978; MacKay 1992)"
        made = f"the {self.n:,} records made {self.visits:,} visits{self._rule}"
        worth = f"which were worth about {self.effective_n:,.0f} independent ones"
        what = f"the density of {what} was estimated by {how}{sun}"
        return methods_sentence(what, self._made_by, f"{made}, {worth}")

    def _in_words(self) -> str:
        return "by Gaussian processes" + " that knew the sun's times" * (self._days is not None)

    def _records_in_words(self) -> str:
        return records_in_words(self._sample, self.resolution, allowed_for=True)

    @property
    def _counted(self) -> Angles:
        """What the curve is the density of."""
        return self._sample.angles if self.count == "visits" else self._records

    @property
    def _night(self) -> tuple[float, float] | None:
        """The mean sunset and sunrise, in the units of the data."""
        if self._days is None or (half := Days(*self._days).half.mean()) == np.pi:
            return None
        noon = np.angle(np.exp(1j * Days(*self._days).noon).sum())
        sunset, sunrise = self._scale.from_radians(noon + np.array([1, -1]) * max(half, 1e-6))
        return sunset, sunrise

    @cached_property
    def _effective(self) -> EffectiveSample:
        return effective_sample(self._sample, self._resolution)

    @cached_property
    def _daily(self) -> Daily:
        days = None if self._days is None else Days(*self._days)
        return Daily(self._effective, self._theta, self._sample.angles._row_weights(), days)

    @cached_property
    def _log_sizes(self) -> Any:
        return visit_sizes(self._theta, self._sizes)

    @property
    def _theta(self) -> Floats:
        return self._scale.to_radians(self._sample.angles.values)

    def _drawn(self, count: int, rng: Seed) -> Floats:
        """Curves that the data allow, a row each, as their shares in the cells of `GRID`."""
        noise, generator = noise_of(self._sample), repeatable_rng(rng)
        # Stations differ most in the long waves, which the fit took to be surer than they are.
        widening = np.sqrt(max(self._effective.sample.size / noise.effective_n, 1))
        drawn = self._daily.draw(count, widening, generator)
        if self.count == "records":
            drawn *= np.exp(self._log_sizes.draw(count, 1.0, generator))
        return drawn / drawn.sum(axis=1, keepdims=True)

    def _level(self, level: float, drawn: Floats) -> ActivityLevel:
        """A draw's highest wobble overstates a flat top, and the mean flattens a narrow one."""
        curve = self._pdf(GRID) * TAU
        highest, top = GRID.size * drawn.max(axis=1), (curve / curve.max()) ** _TOP
        # No mean of a curve's heights exceeds its peak. That bound is seldom near, and a draw's
        # highest point is too high, so the lower end takes twice the chance of an error.
        at_top = GRID.size * drawn @ top / top.sum()
        upper = min(_OVERSHOOT / np.quantile(at_top, (1 - level) / 2), 1)
        lower = min(1 / np.quantile(highest, level**2), upper)
        estimate = np.clip(1 / np.sqrt(np.median(highest) * curve.max()), lower, upper)
        return ActivityLevel(float(estimate), (float(lower), float(upper)), level)

    def _significant(self, theta: Floats, level: float) -> NDArray[np.bool_]:
        return peaks_in_draws(self._sample, self._drawn(DRAWS, None), theta, level)

    def _diel(self, drawn: Floats) -> dict[str, float] | None:
        if self._daily.days is None:
            return None
        height = self._daily.days.take((slice(None), None)).elevation(GRID)
        day, night = (height > HORIZON).mean(axis=0), (height < -_TWILIGHT).mean(axis=0)
        chances = (drawn @ np.transpose([day, night, 1 - day - night]) >= _MOSTLY).mean(axis=0)
        return dict(zip(_CLASSES, [*chances.tolist(), float(1 - chances.sum())], strict=True))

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
    **options: Unpack[DataOptions],
) -> Activity:
    """Estimate when a species is active, in hours, from the times of its records.

    It counts visits and not photographs, so pass each record's station as `cluster`. With the
    place, it knows when the sun rose and set on the date of each, which about halves the error of a
    small sample. It stays right if the clock is wrong, or the animal ignores the sun. Its numbers
    may improve between releases.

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
        A visit ends when so long passes with no record in its `cluster`. With None, or with
        ``time=False``, each record is one.
    count : {"visits", "records"}
        "records" estimates time in view: the visits' density times a smooth mean size of a visit.
    resolution : float, optional
        The step in hours that the times were rounded to, or 0. By default it is found from them.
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
    angles = _in_hours(as_angles(data, **options), timezone)
    return fit_activity(angles, place_of(latitude, longitude), timezone, visit, count, resolution)


def fit_activity(
    angles: Angles, place: Any, zone: Any, visit: Any, count: str, resolution: float | None
) -> Activity:
    """`activity`, in the units of the data."""
    check_count(count)
    visits, rows, sizes = visits_in(angles, visit)
    sample, days = Sample(visits), None
    noise_of(sample).check_size("an activity")
    if angles.sunrise is not None and angles.sunset is not None:
        days = tuple(days_in_sun_time(angles.sunrise, angles.sunset, rows.size, place and place[0]))
    elif place is not None:
        days = tuple(days_of(angles, place[0], place[1], zone).take(rows))
    rule = "" if visits is angles else f", each ended by a pause of {visit}"
    return Activity(
        visits=visits.n,
        count=count,
        _records=angles,
        _sample=sample,
        _scale=sample.scale,
        _sizes=sizes,
        _days=days,
        _resolution=resolution,
        _rule=rule,
    )


def check_count(count: str) -> None:
    if count not in ("visits", "records"):
        raise ValueError(f"count must be 'visits' or 'records', not {count!r}")


def visits_in(angles: Angles, visit: Any) -> tuple[Angles, NDArray[np.intp], Floats]:
    """The first record of each visit, its row, and the number of records in it."""
    is_dated = angles.time is not None and angles.size is None and not angles._independent
    if visit is None or not is_dated:
        return angles, np.arange(len(angles)), np.ones(len(angles))
    rows, sizes = angles._visits(visit, "any")
    return angles._changed(rows, counts=None), rows, sizes


def _in_hours(angles: Angles, zone: Any) -> Angles:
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
