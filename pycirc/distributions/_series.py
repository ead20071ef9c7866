"""`MomentSum`: a density that is known by its moments alone."""

import numpy as np

from .._math import TAU, Complexes, Floats, harmonics
from ._density import Density

# Enough of the uniform density to keep the sum of a series positive, and its logarithm accurate.
_BACKGROUND = 1e-7


class MomentSum(Density):
    _terms: Complexes

    @staticmethod
    def _positive(moments: Complexes) -> Complexes:
        return (1 - _BACKGROUND) * moments

    @property
    def _order(self) -> int:
        return self._terms.size

    def _moments(self, count: int) -> Complexes:
        return harmonics.resized(self._terms, count)

    def _logpdf(self, theta: Floats) -> Floats:
        return np.log(np.maximum(harmonics.density_at(self._terms, theta), _BACKGROUND / TAU))

    def _draw(self, n: int, rng: np.random.Generator) -> Floats:
        # The distribution function, exact at the edges of cells much finer than any feature.
        cells = harmonics.power_of_two(max(1 << 14, 16 * self._order))
        integrated = 1j * self._terms / np.arange(1, self._order + 1)
        swell = harmonics.on_grid(integrated, cells)
        edges = np.linspace(0, TAU, cells + 1)
        below = edges / TAU + np.r_[swell, swell[0]] - swell[0]
        return np.interp(rng.random(n), np.maximum.accumulate(below), edges)
