"""`describe`: a sample's mean, spread and median, and whether it could be uniform.

Numbers in brackets are those of the equations in docs/methods.md.
"""

from typing import TYPE_CHECKING, Any, Unpack

import numpy as np
from scipy.special import stdtrit

from .._immutable import Immutable
from .._math import TAU, Floats, confidence_level, harmonics
from .._warnings import DependenceWarning, PycircWarning, warn
from ..angles import DataOptions, Sample, Scale, as_angles, lists_options
from ..distributions import methods_sentence
from ..noise import effective_sample, noise_of

if TYPE_CHECKING:
    import pandas as pd

# A resultant or a difference this small is rounding in the last digits.
_NOTHING = 1e-10
# Later waves would add under 1% to Watson's statistic in uniform data.
_WAVES = 64
# Fewer clusters too often agree by chance, and then the tests and the interval miss their level.
_FEWEST_CLUSTERS = 5


class Description(Immutable):
    """The result of `describe`. Angles are in the units of the data.

    Attributes
    ----------
    n : int
        The number of observations.
    effective_n : float
        How many independent ones they are worth.
    mean : float
        The mean direction, or NaN if the values balance exactly.
    interval : tuple of float
        An arc that covers the true mean with chance `level`. It runs the way that values grow,
        and may cross zero. It is the whole period if the mean could lie anywhere.
    level : float
        The confidence of the interval, such as 0.95.
    resultant : float
        The mean resultant length R, from 0 to 1.
    std : float
        The circular standard deviation, √(−2 log R) radians, in the units of the data. For axial
        data it is half that of the doubled angles.
    median : float
        The direction with the least mean distance to the values, or NaN if none stands out.
    uniformity : float
        The p-value of Watson's U², which any departure from the uniform density makes small.
    rayleigh : float
        The p-value of Rayleigh's test, which looks only for one preferred direction.

    See Also
    --------
    pycirc.describe : Makes one.
    """

    n: int
    effective_n: float
    mean: float
    interval: tuple[float, float]
    level: float
    resultant: float
    std: float
    median: float
    uniformity: float
    rayleigh: float
    _scale: Scale | None = None

    def to_frame(self) -> "pd.DataFrame":
        """The figures, as a table of one row.

        Returns
        -------
        pandas.DataFrame
            With a column for each attribute, and the interval as `lower` and `upper`.

        See Also
        --------
        pycirc.Description.methods : How they were found, in a sentence.

        Examples
        --------
        >>> import pycirc
        >>> summary = pycirc.describe([352, 3, 10, 17, 28], units="degrees")
        >>> summary.to_frame()[["n", "mean", "lower", "upper"]].round()
           n  mean  lower  upper
        0  5  10.0  353.0   27.0
        """
        return self._one_row(
            "n",
            "effective_n",
            "mean",
            "interval",
            "level",
            "resultant",
            "std",
            "median",
            "uniformity",
            "rayleigh",
        )

    def methods(self) -> str:
        """A sentence for a paper's methods section: what was used and found, and whom to cite.

        Returns
        -------
        str
            One sentence, which names the release of pycirc.

        See Also
        --------
        pycirc.Description.to_frame : The figures as a table.

        Examples
        --------
        >>> import pycirc
        >>> summary = pycirc.describe([352, 3, 10, 17, 28], units="degrees")
        >>> print(summary.methods())  # doctest: +ELLIPSIS, +NORMALIZE_WHITESPACE
        Using pycirc ..., the mean direction was estimated with a 95% interval, and uniformity
        was tested by Watson's U² and Rayleigh's test (Fisher 1993); the 5 records were counted
        as 5 independent ones.
        """
        what = (
            f"the mean direction was estimated with a {100 * self.level:g}% interval, and "
            "uniformity was tested by Watson's U² and Rayleigh's test (Fisher 1993)"
        )
        worth = f"the {self.n:,} records were counted as {self.effective_n:,.0f} independent ones"
        return methods_sentence(what, self._made_by, *[worth] * bool(np.isfinite(self.effective_n)))

    def __repr__(self) -> str:
        mean, median = (
            "undefined" if np.isnan(x) else f"{x:.4g}" for x in (self.mean, self.median)
        )
        return (
            f"Description(n={self.n}, mean={mean}, "
            f"interval=({self.interval[0]:.4g}, {self.interval[1]:.4g}), median={median}, "
            f"resultant={self.resultant:.3f}, std={self.std:.4g}, uniformity={self.uniformity:.3g})"
        )


@lists_options
def describe(
    data: Any,
    *,
    level: float = 0.95,
    resolution: float | None = None,
    **options: Unpack[DataOptions],
) -> Description:
    """Summarise a sample: its mean with an interval, its spread, its median and its uniformity.

    The interval and the p-values allow for dependent records. They are NaN for a table of shares
    with no `size`. They come with a warning if the clusters are too few for them to be trusted.

    Parameters
    ----------
    data : array_like or Angles
        Angles, times, or text that spells them.
    level : float
        The chance that the interval covers the true mean.
    resolution : float, optional
        The step that the data were rounded to, or 0 for none. By default it is found from them.
    **options
        As for `Angles`.

    Returns
    -------
    Description
        The `mean` and its `interval`, the `resultant`, `std` and `median`, and the p-values
        `uniformity` and `rayleigh`.

    See Also
    --------
    pycirc.kde : The whole density, which says more if there are several peaks.
    pycirc.two_sample_test : Whether two samples differ.

    References
    ----------
    Fisher, N. I. (1993). Statistical Analysis of Circular Data. Cambridge University Press.

    Examples
    --------
    >>> import pycirc
    >>> summary = pycirc.describe([352, 3, 10, 17, 28], units="degrees")
    >>> round(summary.mean), round(summary.resultant, 2)
    (10, 0.98)
    """
    level = confidence_level(level)
    sample = Sample(as_angles(data, **options), resolution=resolution)
    scale, (mean, resultant) = sample.scale, mean_and_resultant(sample)
    _warn_of_few_clusters(sample)
    reach = _reach(sample, level) if resultant else np.pi
    ends = scale.reported(sample.mean - reach, sample.mean + reach).tolist()
    inferred = {
        "effective_n": noise_of(sample).effective_n,
        "interval": tuple(ends) if reach < np.pi else (scale.least, scale.least + scale.period),
        "uniformity": uniformity(sample),
        "rayleigh": _rayleigh(sample),
    }
    if noise_of(sample).is_table:
        inferred = dict.fromkeys(inferred, np.nan) | {"interval": (np.nan, np.nan)}
    return Description(
        n=sample.n,
        mean=mean,
        level=level,
        resultant=resultant,
        std=float(np.sqrt(2 * np.log(1 / resultant)) / scale.stretch) if resultant else np.inf,
        median=scale.reported(_median(sample)).item(),
        _scale=scale,
        **inferred,
    )


def mean_and_resultant(sample: Sample) -> tuple[float, float]:
    """The mean is in the data's units, or NaN if the values balance."""
    if sample.resultant >= _NOTHING:
        return sample.scale.reported(sample.mean).item(), sample.resultant
    advice = "" if sample.scale.axial else "; if they are axes, pass axial=True"
    warn(f"the values balance each other, so their mean is undefined{advice}", PycircWarning)
    return np.nan, 0.0


def _warn_of_few_clusters(sample: Sample) -> None:
    """A single cluster is described for its own sake, and so needs no warning."""
    clusters = noise_of(sample).clusters
    if clusters and clusters.degrees > _NOTHING and round(clusters.degrees + 1) < _FEWEST_CLUSTERS:
        warn(
            f"the clusters are worth {clusters.degrees + 1:.2g} of equal size, which is too few to "
            "show how much they differ, so the mean's interval may be too narrow and the p-values "
            "too small; add clusters or, to describe just these, leave cluster= out",
            DependenceWarning,
        )


def _reach(sample: Sample, level: float) -> float:
    """Half the arc of the directions across which the resultant is no more than noise (B6)."""
    noise = noise_of(sample)
    if noise.size <= 1:
        return np.pi
    # The variance is across the mean. Rounding hides a spread of up to its own.
    across = noise.variance(np.array([1j * np.pi * np.exp(-1j * sample.mean)]))[0]
    variance = max(across, effective_sample(sample, None).step ** 2 / 12 / (noise.size - 1))
    margin = stdtrit(min(noise.degrees, noise.size - 1), (1 + level) / 2) * np.sqrt(variance)
    return float(np.arcsin(margin / sample.resultant)) if margin < sample.resultant else np.pi


def _median(sample: Sample) -> float:
    """The mean of the values whose mean distance to all the others is least."""
    theta, weights = sample.points()
    around, shares = np.r_[theta, theta + TAU], np.tile(weights / weights.sum(), 2)
    mass, moment = (np.r_[0, np.cumsum(column)] for column in (shares, shares * around))
    own, opposite = np.arange(theta.size), np.searchsorted(around, theta + np.pi)
    ahead = moment[opposite] - moment[own] - theta * (mass[opposite] - mass[own])
    own += theta.size
    behind = (theta + TAU) * (mass[own] - mass[opposite]) - (moment[own] - moment[opposite])
    best = ahead + behind < (ahead + behind).min() + 1e-12
    centre = np.average(np.exp(1j * theta[best]), weights=weights[best])
    return float(np.angle(centre)) if abs(centre) > _NOTHING else np.nan


def uniformity(sample: Sample, count: int = _WAVES) -> float:
    """The p-value of n·Σ|ĉ_p|²/p², which is 2π²U² as `count` grows, and Rayleigh's at 1 (T1)."""
    if step := effective_sample(sample, None).step:
        # Shorter waves than these repeat longer ones on the data's grid, or are the grid itself.
        count = int(np.clip(np.pi / step - 0.25, 1, count))
    noise, p = noise_of(sample), np.arange(1.0, count + 1)
    # Sites and series add their noise to a few long waves, so each wave has its own worth.
    worth = np.array([noise.worth(wave) for wave in np.eye(count)])
    seen, n = float(worth * harmonics.power(sample.moments(count)) @ p**-2), worth[0]
    if count > 1:
        # Stephens's (1970) correction for small samples.
        seen = max(seen - 2 * np.pi**2 * (0.1 / n - 0.1 / n**2), 0) * (1 + 0.8 / n)
    # Each n|ĉ_p|² is exponential, so the tail of their sum is a sum of exponential tails.
    factors = -2 * np.cumprod((p - count - 1) / (p + count))
    return float(np.clip(factors @ _exponential_tail(p**2 * seen, noise.degrees), 0, 1))


def _exponential_tail(x: Floats, degrees: float) -> Floats:
    """exp(−x), or more if the variance in x was itself estimated."""
    return np.exp(-x if np.isinf(degrees) else -degrees * np.log1p(x / degrees))


def _rayleigh(sample: Sample) -> float:
    pvalue, n = uniformity(sample, 1), noise_of(sample).worth(np.ones(1))
    if n >= 50:
        return pvalue
    z = n * sample.resultant**2
    small = (2 * z - z**2) / (4 * n) - (24 * z - 132 * z**2 + 76 * z**3 - 9 * z**4) / (288 * n**2)
    return float(np.clip(pvalue * (1 + small), 0, 1))
