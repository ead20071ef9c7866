"""`two_sample_test`: whether two samples come from one density."""

from typing import Any, Unpack

import numpy as np
from numpy.typing import NDArray

from .._math import TAU, Floats, Immutable, Seed, blocks, repeatable_rng
from ..angles import DataOptions, Sample, as_pair, dependence_of, lists_options
from ..distributions import checked_resamples
from ._ranks import class_shares, common_edges

# The weight of each wave in the ranks. Watson's U² has 1/p².
_WEIGHTS = np.arange(1.0, 13) ** -1.5


class TwoSampleTest(Immutable):
    """The result of `two_sample_test`.

    Attributes
    ----------
    statistic : float
        The squared distance between the samples, over that which noise alone gives on average.
    pvalue : float
        The chance of so large a distance if both come from one density. It is at least
        1/(`resamples` + 1).
    """

    statistic: float
    pvalue: float
    resamples: int

    def __init__(self, statistic: float, pvalue: float, resamples: int) -> None:
        self._set(statistic=statistic, pvalue=pvalue, resamples=resamples)

    def __repr__(self) -> str:
        return f"TwoSampleTest(statistic={self.statistic:.3g}, pvalue={self.pvalue:.3g})"


@lists_options
def two_sample_test(
    a: Any, b: Any, *, resamples: int = 999, rng: Seed = None, **options: Unpack[DataOptions]
) -> TwoSampleTest:
    """Test whether two samples come from one density.

    It finds shifts and changes of shape alike, and allows for ties, for samples that were rounded
    differently, and for dependent records.

    Parameters
    ----------
    a, b : array_like or Angles
        The two samples.
    resamples : int
        The number of resamples behind the p-value.
    rng : int or numpy.random.Generator, optional
        Their source. Without it, every call draws the same ones.
    **options
        As for `Angles`. `units`, `axial` and `missing` hold for both samples. The others are
        pairs, with one for each sample; either may be None.

    Examples
    --------
    >>> dawn, dusk = [5, 5.5, 6, 6.2, 6.5, 7, 8], [17, 17.5, 18, 18.4, 19, 20, 21]
    >>> two_sample_test(dawn, dusk, units="hours").pvalue < 0.01
    True
    """
    resamples, generator = checked_resamples(resamples), repeatable_rng(rng)
    first, second = map(Sample, as_pair(a, b, **options))
    for sample in (first, second):
        dependence_of(sample).check_size("a test")
    difference, grouped, loose = _difference_and_noise(first, second)
    seen, usual = difference @ difference, (grouped**2).sum() + (loose**2).sum()
    if usual < 1e-12 / (first.size + second.size):
        return TwoSampleTest(0.0, 1.0, resamples)
    beyond = 1
    for part in blocks(resamples, len(grouped) + len(loose)):
        count = len(range(resamples)[part])
        noise = generator.choice([-1.0, 1.0], (count, len(grouped))) @ grouped
        noise += generator.standard_normal((count, len(loose))) @ loose
        beyond += int(np.count_nonzero((noise**2).sum(axis=1) >= seen * (1 - 1e-9)))
    return TwoSampleTest(float(seen / usual), float(beyond / (resamples + 1)), resamples)


def _difference_and_noise(a: Sample, b: Sample) -> tuple[Floats, Floats, Floats]:
    """The difference in mean scores, and rows that add up to its noise if the densities are one.

    The first rows are whole groups, which take random signs. The others take normal factors.
    """
    edges, labels = common_edges(a, b), _shared_labels(a, b)
    tables = [class_shares(*each) for each in zip((a, b), (edges, edges), labels, strict=True)]
    sizes = np.array([dependence_of(each).effective_n for each in (a, b)])
    pulls = sizes / sizes.sum()
    pooled = pulls @ [table.sum(axis=0) for table in tables]
    scores = _scores(pooled)

    grouped = np.zeros((max(map(len, tables)), scores.shape[1]))
    loose = 0.0
    for sign, table, own, size in zip((1, -1), tables, labels, sizes, strict=True):
        if own is None:
            loose += 1 / size
        else:
            grouped[: len(table)] += sign * table @ scores
    root = np.linalg.qr(scores * np.sqrt(pooled)[:, None], mode="r")
    loose *= sizes.sum() / max(sizes.sum() - 1, 1)
    difference = (tables[0].sum(axis=0) - tables[1].sum(axis=0)) @ scores
    return difference, grouped, root * np.sqrt(loose)


def _scores(pooled: Floats) -> Floats:
    """Weighted waves in each class's middle rank, about their means: a row for each class."""
    ranks = TAU * (np.cumsum(pooled) - pooled / 2)
    waves = np.exp(1j * np.outer(ranks, np.arange(1, _WEIGHTS.size + 1))) * np.sqrt(_WEIGHTS)
    return (waves - pooled @ waves).view(float)


def _shared_labels(a: Sample, b: Sample) -> list[NDArray[np.intp] | None]:
    """Each row's group, numbered across both samples; None for a sample with no groups."""
    groups = [dependence_of(each).groups for each in (a, b)]
    labels = [None if each is None else each.labels for each in groups]
    if labels[0] is not None and labels[1] is not None:
        labels[1] = labels[1] + labels[0].max() + 1
    return labels
