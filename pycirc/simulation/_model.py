"""`Model`: a true density as a study needs it, whether it is ours or a user's own object."""

import zlib
from typing import Any

import numpy as np

from .._math import TAU, Complexes, Floats, harmonics
from ..angles import Scale, checked_units
from ..distributions import Density

# A density that gives no moments is measured at this many points.
_GRID = 1 << 14


class Model:
    """A named density, with the moments that every error is measured against."""

    def __init__(self, name: str, density: Any) -> None:
        self.name, self.density = name, density
        if isinstance(density, Density):
            self.scale = density._scale
        else:
            self.scale = Scale(checked_units(getattr(density, "units", "radians")))
        self.moments = moments_of(density, self.scale)
        # Entry m is the power of the moments after the first m.
        self._tail = np.r_[np.cumsum(harmonics.power(self.moments)[::-1])[::-1], 0.0]

    def draw(self, n: int, replicate: int, seed: int) -> Floats:
        """One sample. It depends on nothing else in the study, nor on who draws it."""
        key = (zlib.crc32(self.name.encode()), n, replicate)
        rng = np.random.default_rng(np.random.SeedSequence(seed, spawn_key=key))
        values = np.asarray(self.density.sample(n, rng=rng), dtype=float)
        if values.shape != (n,) or not np.isfinite(values).all():
            raise ValueError(f"sample({n}, rng=) of {self.name!r} must return {n} finite angles")
        return values

    def leading(self, count: int) -> Complexes:
        """The first `count` moments."""
        moments = np.zeros(count, dtype=complex)
        moments[: self.moments.size] = self.moments[:count]
        return moments

    def ise(self, moments: Complexes) -> float:
        """The integrated squared error of the estimate with these moments, in the model's units."""
        error = harmonics.power(moments - self.leading(moments.size)).sum()
        error += self._tail[min(moments.size, self.moments.size)]
        return float(error / np.pi * self.scale.stretch)


def moments_of(density: Any, scale: Scale) -> Complexes:
    """The moments of anything with a `pdf` on this scale."""
    if isinstance(density, Density):
        if not np.isclose(density.period, scale.period):
            raise ValueError(
                f"the estimate is in {density._scale}, but the model is in {scale}; "
                "pass units= when estimating"
            )
        return density._moments(density._order)
    # Midpoints keep clear of the round angles at which a density is likely to jump.
    heights = np.asarray(density.pdf((np.arange(_GRID) + 0.5) * scale.period / _GRID), dtype=float)
    if heights.shape != (_GRID,):
        raise ValueError("pdf must take an array of angles and return one height for each")
    terms = np.fft.rfft(heights * scale.period / _GRID)[: _GRID // 2].conj()
    if not abs(terms[0] - 1) < 0.01:
        raise ValueError(
            f"pdf integrates to {terms[0].real:.4g} from 0 to {scale.period:.4g} ({scale}), not "
            "to 1; a model that is not in radians needs an attribute such as units = 'degrees'"
        )
    return terms[1:] * np.exp(0.5j * TAU / _GRID * np.arange(1, _GRID // 2))
