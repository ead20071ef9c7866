"""The differences that two samples would show if they came from one density."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from .._math import Floats
from ..angles import Sample, cluster_codes, dependence_of
from ._classes import Classes

Draw = Callable[[int, np.random.Generator], Floats]

# Past this many rows, dealing them out one by one is slow.
_DEALT_BY_ROW = 20_000
_MOST_DEALT = 10**9
# Fewer pairs than this have too few patterns of signs to give a small p-value.
_FEWEST_PAIRS = 8
_MOST_PAIRS = 256


def null_differences(classes: Classes, scores: Floats) -> tuple[Floats, Draw]:
    """A square root of the covariance of the difference in mean scores, and a way to draw it."""
    if all(map(_exchangeable, classes.samples)):
        return _permuted(classes, scores)
    return _wild(classes, scores)


def _exchangeable(sample: Sample) -> bool:
    weights = sample.angles.weights
    equal = weights is None or sample.angles.size is not None or np.ptp(weights) == 0
    return bool(equal and dependence_of(sample).source is None and sample.size < _MOST_DEALT / 2)


def _permuted(classes: Classes, scores: Floats) -> tuple[Floats, Draw]:
    """Deal the pooled records out again, which is exact at any size and with any ties."""
    first, second = (max(round(sample.size), 1) for sample in classes.samples)
    total = first + second
    counts = np.diff(np.rint(np.cumsum(classes.pooled) * total), prepend=0).astype(np.int64)
    centred, factor = scores - counts @ scores / total, total / (first * second)

    def draw(count: int, rng: np.random.Generator) -> Floats:
        if total <= _DEALT_BY_ROW:
            dealt = rng.multivariate_hypergeometric(counts, first, count, method="count")
        else:
            dealt = rng.multivariate_hypergeometric(counts, first, count)
        return dealt @ centred * factor

    return centred * np.sqrt(counts * factor / (total - 1))[:, None], draw


def _wild(classes: Classes, scores: Floats) -> tuple[Floats, Draw]:
    """Give each group's part of the difference a random sign (Cameron, Gelbach and Miller 2008).

    Rows that are in no group add normal noise, by their squared weights.
    """
    labels = _shared_labels(*classes.samples)
    grouped = np.zeros((max(0 if own is None else own.max() + 1 for own in labels), len(scores)))
    variances = np.zeros(len(scores))
    for sign, sample, own in zip((1, -1), classes.samples, labels, strict=True):
        if own is None:
            variances += classes.squared_shares(sample) / dependence_of(sample).effective_n
        else:
            table = classes.by_group(sample, own)
            grouped[: len(table)] += sign * table
    grouped = grouped @ scores
    loose = np.linalg.qr(scores * np.sqrt(variances)[:, None], mode="r")

    def draw(count: int, rng: np.random.Generator) -> Floats:
        signs = rng.choice([-1.0, 1.0], (count, len(grouped)))
        return signs @ grouped + rng.standard_normal((count, len(loose))) @ loose

    return np.vstack([grouped, loose]), draw


def _shared_labels(a: Sample, b: Sample) -> list[NDArray[np.intp] | None]:
    """Each row's group, numbered across both samples; None for a sample with no groups."""
    found = [dependence_of(each) for each in (a, b)]
    if all(each.source == "cluster" for each in found):
        # What a camera adds to both samples cancels, if both its parts take the same sign.
        names = [np.asarray(each.angles.cluster, dtype=object) for each in (a, b)]
        codes = cluster_codes(np.concatenate(names))
        count = int(codes.max()) + 1
        if count >= _FEWEST_PAIRS:
            return list(np.split(codes * min(count, _MOST_PAIRS) // count, [names[0].size]))
    labels = [None if each.groups is None else each.groups.labels for each in found]
    if labels[0] is not None and labels[1] is not None:
        labels[1] = labels[1] + labels[0].max() + 1
    return labels
