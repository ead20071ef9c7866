"""`activity_level`: the share of the day that animals are active."""

from typing import Any, Unpack

import numpy as np

from .._math import TAU, Immutable, Seed, confidence_level, repeatable_rng
from ..angles import DataOptions, Sample, as_angles, dependence_of, lists_options
from ..distributions import checked_resamples
from ._heights import peak_heights


class ActivityLevel(Immutable):
    """The result of `activity_level`. ``float(result)`` is its estimate.

    Attributes
    ----------
    estimate : float
        From near 0, if all records fall at one moment, to 1 for a uniform density.
    interval : tuple of float
        An interval for the true activity level, at `level`.
    """

    estimate: float
    interval: tuple[float, float]
    level: float

    def __init__(self, estimate: float, interval: tuple[float, float], level: float) -> None:
        self._set(estimate=estimate, interval=interval, level=level)

    def __float__(self) -> float:
        return self.estimate

    def __repr__(self) -> str:
        lower, upper = self.interval
        return (
            f"ActivityLevel(estimate={self.estimate:.3f}, interval=({lower:.3f}, {upper:.3f}), "
            f"level={self.level:g})"
        )


@lists_options
def activity_level(
    data: Any,
    *,
    level: float = 0.95,
    resamples: int = 999,
    rng: Seed = None,
    **options: Unpack[DataOptions],
) -> ActivityLevel:
    """Estimate the activity level, 1/(period × peak density), with an interval.

    If all animals are active at the peak, this is the share of the day that they are active.

    Parameters
    ----------
    data : array_like or Angles
        Angles, times, or text that spells them.
    level : float
        The chance that the interval covers the true activity level.
    resamples : int
        The number of curves drawn for the interval.
    rng : int or numpy.random.Generator, optional
        Their source. Without it, every call draws the same ones.
    **options
        As for `Angles`.

    Examples
    --------
    >>> import numpy as np
    >>> daytime = np.random.default_rng(1).uniform(6, 18, 2000)
    >>> round(activity_level(daytime, units="hours").estimate, 1)
    0.5
    """
    level, resamples = confidence_level(level), checked_resamples(resamples)
    sample = Sample(as_angles(data, **options))
    dependence_of(sample).check_size("an activity level with its interval")
    levels = 1 / (TAU * peak_heights(sample, resamples, repeatable_rng(rng)))
    lower, middle, upper = np.quantile(levels, [(1 - level) / 2, 0.5, (1 + level) / 2]).tolist()
    return ActivityLevel(middle, (lower, upper), level)
