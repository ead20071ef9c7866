"""`Noise`: how far a sample may lie from the density behind it.

Numbers in brackets are those of the equations in docs/methods.md.
"""

from collections.abc import Iterator
from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from scipy.special import ndtr, stdtrit

from .._math import TAU, Complexes, Floats, bessel, blocks, harmonics, inverse_a1
from ..angles import Sample
from ._clumps import copies
from ._dependence import Dependence
from ._groups import Groups
from ._instrument import instrument_of
from ._sandwich import Sandwich

# Groups are measured on a grid, whose size this bounds.
_SHARPEST_PILOT = 1e5


def noise_of(sample: Sample) -> "Noise":
    if "noise" not in sample.findings:
        sample.findings["noise"] = Noise(sample)
    return sample.findings["noise"]


class Noise(Dependence, Sandwich):
    """It answers four questions: `worth`, `variance`, `resample` and `spread`."""

    @property
    def dependence(self) -> Dependence:  # type: ignore[override]
        return self

    @cached_property
    def terms(self) -> float:
        """Data that crowd into part of the circle have fewer."""
        weights = self._long_waves
        crowding = 1 + 2 * weights @ harmonics.power(self.sample.moments(weights.size))
        return float(max(2 * weights.sum() ** 2 / (weights @ weights) / crowding, 1))

    def powers(self, groups: Groups) -> Floats:
        return harmonics.power(groups.waves(self._long_waves.size)) @ self._long_waves

    def excess(self, groups: Groups, weights: Floats | None = None) -> float:
        """That in Σ weights_p·Var ĉ_p."""
        weights = self._long_waves if weights is None else weights
        seen, noisy = (each.moments(weights.size) for each in (self.sample, self.by_noise))
        each = (1 - 2 * (seen.conj() * noisy).real + harmonics.power(seen)) @ weights
        between = harmonics.power(groups.waves(weights.size)).sum(axis=0) @ weights
        return float(between * (self.size - 1) / each - 1)

    @cached_property
    def _long_waves(self) -> Floats:
        """Their weights. Sites and series differ most in these."""
        return pilot_kernel(self.sample, self.sample.size, 1 / 4) ** 2

    @property
    def unshared(self) -> float:
        """The factor on one record's variance that gives the noise which no layer stands for."""
        return max(1 - sum(each.share for each in self.layers), 0) / self.size

    def worth(self, weights: Floats) -> float:
        """The number of independent records with the same Σ weights_p·Var ĉ_p, for p = 1, 2, ...

        Series and sites add more noise to long waves than to short ones (N10).
        """
        added = (each.share * max(self.excess(each.groups, weights), 0) for each in self.layers)
        return max(self.size / (1 + sum(added)), 1.0)

    def variance(self, terms: Complexes, points: int = 1) -> Floats:
        """The variance of the curve with the moments `terms`·ĉ_p, at `points` equal steps from 0.

        At 0, that curve is a constant and the sum of waves Re Σ terms_p·ĉ_p/π.
        """
        count = terms.size

        def waves(moments: Complexes, points: int) -> Floats:
            return harmonics.on_grid(terms * moments, points) - 1 / TAU

        # The square of a sum of waves is one too, and its mean is a sum over the moments.
        cells = harmonics.power_of_two(4 * count + 2)
        squares = np.fft.ifft(waves(np.ones(count, dtype=complex), cells) ** 2)[: 2 * count + 1]
        noisy = self.by_noise.moments(2 * count)
        mean_square = squares[0].real + TAU * harmonics.on_grid(squares[1:] * noisy, points) - 1
        curve = waves(self.sample.moments(count), points)
        own = np.maximum(mean_square - 2 * curve * waves(noisy[:count], points) + curve**2, 0)
        own /= max(self.size - 1, 1)
        return self.sandwich(
            own,
            lambda groups: np.maximum((waves(groups.waves(count), points) ** 2).sum(axis=0), own),
        )

    def resample(self, shares: Floats, count: int, rng: np.random.Generator) -> Iterator[Floats]:
        """Blocks of the errors that a sample like this might make of these `shares`, a row each.

        They are the shares of equal cells, of which the first is about 0.
        """
        chances, n = np.maximum(shares, 0) / np.maximum(shares, 0).sum(), round(self.size)
        tables = [np.sqrt(share) * groups.on_cells(shares.size) for _, groups, share in self.layers]
        for part in blocks(count, shares.size):
            rows = len(range(count)[part])
            errors = (rng.multinomial(n, chances, rows) - n * chances) * np.sqrt(self.unshared / n)
            errors += sum(wild(table, np.inf, rows, rng) for table in tables)
            # Pooled round the circle, a variance has at least a cosine's and a sine's degrees.
            yield errors * student(2 * self.degrees, rows, rng)

    def spread(
        self,
        edges: Floats,
        labels: NDArray[np.intp] | None = None,
        weights: Floats | None = None,
        *,
        resolution: float | None = None,
    ) -> Floats:
        """The share of the rows in each arc from `edges`, with a row for each of `labels`.

        A rounded value stands for its whole class. `weights` replace the rows' own.
        """
        angles, instrument = self.sample.angles, instrument_of(self.sample, resolution)
        weights = angles._row_weights() if weights is None else weights
        theta = self.sample.scale.to_radians(angles.values)
        return instrument.spread(theta, weights / weights.sum(), edges, labels)

    @cached_property
    def effective_n(self) -> float:
        """How many independent records would give a density estimate that is as precise (N11)."""
        size = self.size
        for _ in range(2 * bool(self.layers)):
            size = self.worth(pilot_kernel(self.sample, size) ** 2)
        return size

    @property
    def reported_n(self) -> float:
        """`effective_n` as users see it: NaN for a table of unknown size."""
        return float("nan") if self.is_table else self.effective_n

    @property
    def source(self) -> str | None:
        """The main cause of dependence: "time", "cluster", "clumps" or "copies". None if slight."""
        if self.effective_n > 0.9 * self.sample.size:
            return None
        if self.size / self.effective_n > self.sample.size / self.size:
            return self.layers[0].source
        return "time" if self.visits else "copies" if copies(self.sample) > 1 else "clumps"

    @property
    def degrees(self) -> float:
        """The degrees of freedom of a `variance`, by Satterthwaite's rule."""
        reciprocal = sum(each.share**2 / each.groups.degrees for each in self.layers)
        # A few long visits make most of the noise, so they too measure it poorly.
        reciprocal += (
            self.unshared * self.size * (1 - self.size / self.sample.size)
        ) ** 2 / self.size
        return max(1 / reciprocal, 1.0) if reciprocal > 1e-6 else np.inf

    def widened(self, critical: float) -> float:
        """A critical value in standard errors, allowing that a few groups measured those."""
        return float(-stdtrit(self.degrees, ndtr(-critical)))

    def check_size(self, what: str) -> None:
        """Refuse a statement of uncertainty about a table whose size is unknown."""
        if self.is_table:
            raise ValueError(
                f"{what} depends on how many observations stand behind these shares; "
                "pass that number as size=, or the counts themselves as counts="
            )

    def blocks(self) -> NDArray[np.intp] | None:
        """A label for each row, in blocks that are about independent, if any are known."""
        groups = self.groups.get(self.source or "")
        if groups is None or self.source == "cluster":
            return None if groups is None else groups.labels
        return groups.labels * int(groups.degrees + 1) // groups.contrasts.shape[1]


def pilot_kernel(sample: Sample, size: float, factor: float = 1.0) -> Floats:
    """The A_p of a rule of thumb, at `factor` times its ν. They only say which waves matter."""
    nu = min(factor * (2 + inverse_a1(sample.resultant)) * size**0.4, _SHARPEST_PILOT)
    return bessel.ratios(nu, int(3 * np.sqrt(nu)) + 2)


def wild(contrasts: Floats, degrees: float, count: int, rng: np.random.Generator) -> Floats:
    """Errors that groups with these contrasts might make, a row each (N12)."""
    sums = rng.choice([-1.0, 1.0], (count, len(contrasts))) @ contrasts
    # Each way in which the groups differ measures their scatter again. A few show only one way.
    return sums * student(max(degrees * (1 + degrees / 8), 1), count, rng)


def student(degrees: float, count: int, rng: np.random.Generator) -> Floats | float:
    """A factor for each resample, which allows that its variance was itself only estimated."""
    if np.isinf(degrees):
        return 1.0
    return np.sqrt(degrees / rng.chisquare(degrees, (count, 1)))
