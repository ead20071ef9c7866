"""`Scores`: the noise in what records add to a regression, or to a test of no effect.

Each row adds its weight, times its mark, times the `features` of its class. For a measurement the
mark is its residual and the class its angle. The visits, clusters and stretches of time are those
of any sample, but are gauged by this sum and not by the angles' own waves.
"""

from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from .._math import Floats
from ..angles import Sample
from ._dependence import Dependence
from ._groups import Gauge, Groups
from ._noise import noise_of, student, wild

# Groups with this many degrees of freedom are trusted half for where the noise lies.
_HALF_TRUSTED = 10


class Scores(Dependence):
    """`expected` is the variance of each class's sum, if the rows were independent.

    Weights are the sample's, which add up to its size. With no `marks`, rows are counted.
    """

    def __init__(
        self,
        sample: Sample,
        classes: NDArray[np.intp],
        marks: Floats | None,
        features: Floats,
        expected: Floats,
    ) -> None:
        super().__init__(sample)
        self._noise, self._classes, self._marks = noise_of(sample), classes, marks
        self._features, self._expected = features, expected
        self._values = np.ones(classes.size) if sample._weights is None else sample._weights
        self._values = self._values * (1 if marks is None else marks)
        # These are the angles' own, and are worked out once.
        self._times, self.visits = self._noise._times, self._noise.visits

    @cached_property
    def inflation(self) -> float:
        """How many times as noisy the sum is as that of independent rows."""
        added = sum(each.share * self._gauged_excess(each.groups) for each in self.layers)
        return self._repetition * max(1 + added, 1)

    @property
    def degrees(self) -> float:
        """The degrees of freedom of a variance from `covariance`, by Satterthwaite's rule."""
        unsure = self._repetition / self.sample.size
        for _, groups, share in self.layers:
            trust = self._trust(groups) ** 2
            unsure += share**2 * (trust + (1 - trust) / self._gauge.places) / groups.degrees
        return max(1 / unsure, 1.0)

    def covariance(self, features: Floats, fitted: float = 0.0) -> Floats:
        """That of the sum with these features, whose marks a fit shrank by `fitted` degrees."""
        plain = (features.T * self._expected) @ features * self._repetition
        total = plain
        for _, groups, share in self.layers:
            root, trust = self._table(groups) @ features, self._trust(groups)
            between = (
                trust * root.T @ root + (1 - trust) * (1 + self._gauged_excess(groups)) * plain
            )
            total = total + share * (between / max(1 - fitted / groups.degrees, 1 / 3) - plain)
        return total

    def draw(self, count: int, rng: np.random.Generator) -> Floats:
        """Errors that the sum might make, a row each."""
        unshared = max(1 - sum(each.share for each in self.layers), 0) * self._repetition
        sums = rng.standard_normal((count, self._expected.size)) * np.sqrt(
            unshared * self._expected
        )
        for _, groups, share in self.layers:
            widening = student(self._gauge.places * groups.degrees, count, rng)
            sums += wild(np.sqrt(share) * self._table(groups), count, rng) * widening
        return sums @ self._features

    def total(self) -> Floats:
        return np.bincount(self._classes, self._values, self._expected.size) @ self._features

    @cached_property
    def _repetition(self) -> float:
        """What visits and clumps multiply the noise by."""
        if self.visits is None or not self.visits.links.any():
            return self.sample.size / self._noise.size if self._marks is None else 1.0
        counts = self.sample.angles.counts
        each = self._values if counts is None else self._values / np.maximum(counts, 1)
        reach = self._values * (self._features**2).sum(axis=1)[self._classes]
        return max(float(reach @ self.visits.totals(each) / max(reach @ each, 1e-300)), 1.0)

    @cached_property
    def _gauge(self) -> Gauge:
        root = self._features * np.sqrt(self._expected)[:, None]
        covariance = root.T @ root
        places = covariance.trace() ** 2 / max((covariance**2).sum(), 1e-300)
        return Gauge(self._powers, max(float(places), 1.0))

    def _powers(self, groups: Groups) -> Floats:
        return ((self._table(groups) @ self._features) ** 2).sum(axis=1)

    def _gauged_excess(self, groups: Groups) -> float:
        plain = self._expected @ (self._features**2).sum(axis=1) * self._repetition
        return float(self._powers(groups).sum() / max(plain, 1e-300) - 1)

    def _table(self, groups: Groups) -> Floats:
        """Each contrast of the groups' sums in each class."""
        count, width = groups.contrasts.shape[1], self._expected.size
        sums = np.bincount(groups.labels * width + self._classes, self._values, count * width)
        return groups.contrasts @ sums.reshape(count, width)

    @staticmethod
    def _trust(groups: Groups) -> float:
        return groups.degrees / (groups.degrees + _HALF_TRUSTED)
