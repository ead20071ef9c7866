"""`Scores`: the noise in what records add to a regression, or to a test of no effect.

Each row adds its weight, times its mark, times the `features` of its class. For a measurement the
mark is its residual and the class its angle. The visits, clusters and stretches of time are those
of any sample, but are measured by this sum and not by the angles' own waves.
"""

from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from .._math import Floats
from ..angles import Sample
from ._groups import Groups
from ._noise import noise_of, wild
from ._sandwich import Layer, Sandwich

# Groups with this many degrees of freedom have half the say in where the noise lies.
_PRIOR_DEGREES = 5
# Independent rows are joined into so many, which hardly changes the distribution of their sum.
_BUNDLES = 256
# The signs of fewer clusters than this have too few patterns to give a small p-value.
_FLIPPED = 8
# The degrees of freedom by which a test on a series is too bold, as found by simulation.
_HIDDEN = 3


class Scores(Sandwich):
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
        self.sample, self.dependence = sample, noise_of(sample)
        self.visits = self.dependence.visits
        self._classes, self._marks = classes, marks
        self._features, self._expected = features, expected
        self._values = np.ones(classes.size) if sample._weights is None else sample._weights
        self._values = self._values * (1 if marks is None else marks)
        # Each is kept beside its groups, so that no others can take their id.
        self._tables: dict[int, tuple[Groups, Floats]] = {}

    @cached_property
    def repetition(self) -> Floats:
        """In each class, what visits and clumps multiply the noise by."""
        width, counts = self._expected.size, self.sample.angles.counts
        if self._marks is None:
            return np.full(width, self.sample.size / self.dependence.size)
        if self.visits is None or not self.visits.links.any():
            return np.ones(width)
        each = self._values if counts is None else self._values / np.maximum(counts, 1)
        others = self.visits.totals(np.ones(each.size)) - 1
        # How alike the marks of one visit are, from 0 to 1.
        alike = self._values @ (self.visits.totals(each) - each) / (self._values * each @ others)
        rows = np.bincount(self._classes, minlength=width).clip(1)
        return 1 + np.clip(alike, 0, 1) * np.bincount(self._classes, others, width) / rows

    @cached_property
    def inflation(self) -> float:
        """What clusters and stretches of time then multiply it by."""
        return max(1 + sum(each.share * self.excess(each.groups) for each in self.layers), 1)

    @property
    def effective_n(self) -> float:
        repetition = np.average(self.repetition, weights=self._expected)
        return max(float(self.sample.size / (self.inflation * repetition)), 1.0)

    @property
    def degrees(self) -> float:
        """The degrees of freedom of a variance from `covariance`, by Satterthwaite's rule."""
        reciprocal = self.repetition.mean() / self.sample.size
        for _, groups, share in self.layers:
            own = self._shrinkage(groups) ** 2
            reciprocal += share**2 * (own + (1 - own) / self.terms) / groups.degrees
        return max(1 / reciprocal, 1.0)

    def covariance(self, features: Floats, fitted: float = 0.0) -> Floats:
        """That of the sum with these features, whose marks a fit shrank by `fitted` degrees."""
        plain = (features.T * (self._expected * self.repetition)) @ features

        def between(groups: Groups) -> Floats:
            root, own = self._table(groups) @ features, self._shrinkage(groups)
            shrunk = own * root.T @ root + (1 - own) * (1 + self.excess(groups)) * plain
            return shrunk / max(1 - fitted / groups.degrees, 1 / 3)

        return self.sandwich(plain, between)

    def draw(self, count: int, rng: np.random.Generator) -> Floats:
        """Errors that a sum of marks might make, a row each."""
        root, layers = self._units()
        signs = 2.0 * rng.integers(2, size=(count, len(root)), dtype=bool) - 1
        return self.with_layers(signs @ root, rng, layers)

    def with_layers(
        self, errors: Floats, rng: np.random.Generator, layers: list[Layer] | None = None
    ) -> Floats:
        """Rows of the errors of independent records, with those of clusters and time in part."""
        layers, count = self.layers if layers is None else layers, len(errors)
        errors = errors * np.sqrt(max(1 - sum(each.share for each in layers), 0))
        for source, groups, share in layers:
            # A covariate that changes slowly hides the slowest cosines.
            hidden = _HIDDEN / groups.degrees * (source == "time" and self._marks is None)
            drawn = wild(self._table(groups) @ self._features, groups.degrees, count, rng)
            errors += drawn * np.sqrt(share * (1 + hidden))
        return errors

    def _units(self) -> tuple[Floats, list[Layer]]:
        """Independent parts of the sum, a row each, and the layers that they leave to be added.

        Marks give their own variance, which only flipping the signs of whole parts allows for.
        """
        clusters = self.groups.get("cluster")
        if clusters and len(clusters.contrasts) >= _FLIPPED:
            sums = self._sums(clusters.labels, len(clusters.contrasts), self._values)
            return sums @ self._features, [each for each in self.layers if each.source != "cluster"]
        labels, counts = np.arange(self._classes.size), self.sample.angles.counts
        if self.visits is not None:
            labels[self.visits.rows] = np.cumsum(self.visits.links < 0.5)
        values = self._values if counts is None else self._values / np.sqrt(counts.clip(1))
        return self._sums(labels % _BUNDLES, _BUNDLES, values) @ self._features, self.layers

    def total(self) -> Floats:
        return np.bincount(self._classes, self._values, self._expected.size) @ self._features

    @cached_property
    def terms(self) -> float:
        root = self._features * np.sqrt(self._expected)[:, None]
        covariance = root.T @ root
        return max(float(covariance.trace() ** 2 / max((covariance**2).sum(), 1e-300)), 1.0)

    def powers(self, groups: Groups) -> Floats:
        return ((self._table(groups) @ self._features) ** 2).sum(axis=1)

    def excess_degrees(self, groups: Groups) -> float:
        """The rows' own squares scatter too, about what was `expected` of them."""
        return 1 / (1 / super().excess_degrees(groups) + self.repetition.mean() / self.sample.size)

    def excess(self, groups: Groups) -> float:
        plain = (self._expected * self.repetition) @ (self._features**2).sum(axis=1)
        return float(self.powers(groups).sum() / max(plain, 1e-300) - 1)

    def _table(self, groups: Groups) -> Floats:
        """Each contrast of the groups' sums in each class."""
        if id(groups) not in self._tables:
            sums = self._sums(groups.labels, groups.contrasts.shape[1], self._values)
            self._tables[id(groups)] = groups, groups.contrasts @ sums
        return self._tables[id(groups)][1]

    def _sums(self, labels: NDArray[np.intp], count: int, values: Floats) -> Floats:
        width = self._expected.size
        sums = np.bincount(labels * width + self._classes, values, count * width)
        return sums.reshape(count, width) * 1.0

    @staticmethod
    def _shrinkage(groups: Groups) -> float:
        return groups.degrees / (groups.degrees + _PRIOR_DEGREES)
