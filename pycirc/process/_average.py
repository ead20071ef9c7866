"""The one way to average fits: each by its prior odds and its evidence."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import softmax

from .._math import Floats, harmonics


class Member(NamedTuple):
    """An estimate, and the logarithm of the data's probability under its prior."""

    estimate: Any
    log_evidence: float


def chances_of(log_evidence: ArrayLike, odds: ArrayLike) -> Floats:
    """Bayes's rule."""
    return softmax(log_evidence + np.log(odds))


def average(members: Sequence[Member], odds: Sequence[float], temperature: float = 1.0) -> Member:
    """The mean of these numbers or moments, each weighted by its prior `odds` and its evidence."""
    evidence = np.array([each.log_evidence for each in members])
    chances = chances_of(evidence / temperature, odds)
    estimates = [np.atleast_1d(each.estimate) for each in members]
    count = max(each.size for each in estimates)
    mean = chances @ [harmonics.resized(each, count) for each in estimates]
    return Member(mean, np.logaddexp.reduce(evidence + np.log(odds / np.sum(odds))))
