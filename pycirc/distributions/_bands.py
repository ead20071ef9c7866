"""What bands and intervals share: a checked request, and resamples that live on a grid."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from .._math import (
    TAU,
    Floats,
    Seed,
    blocks,
    confidence_level,
    harmonics,
    repeatable_rng,
    whole_number,
)
from ._density import Density

if TYPE_CHECKING:
    import pandas as pd


def checked_resamples(resamples: int) -> int:
    return whole_number(resamples, "resamples", least=20, most=1_000_000)


class BandRequest(NamedTuple):
    curve: Density
    angle: Floats
    level: float
    rng: np.random.Generator
    resamples: int
    simultaneous: bool

    @classmethod
    def checked(
        cls,
        curve: Density,
        level: float,
        rng: Seed,
        points: int,
        resamples: int,
        simultaneous: bool,
    ) -> "BandRequest":
        angle, count = curve._grid(points), checked_resamples(resamples)
        return cls(curve, angle, confidence_level(level), repeatable_rng(rng), count, simultaneous)

    def table(self, lower: Floats, upper: Floats) -> "pd.DataFrame":
        """Limits per radian as a table in the data's units, widened to hold the curve itself."""
        import pandas as pd

        density, stretch = self.curve.pdf(self.angle), self.curve._scale.stretch
        lower, upper = np.clip(lower * stretch, 0, density), np.maximum(upper * stretch, density)
        columns = {"angle": self.angle, "density": density, "lower": lower, "upper": upper}
        return pd.DataFrame(columns)


def grid_size(concentration: float) -> int:
    """Enough equal cells that a kernel estimate loses nothing by living on their centres."""
    return harmonics.power_of_two(max(64, 10 * np.sqrt(concentration)))


def resampled_shares(
    heights: Floats, size: float, resamples: int, rng: np.random.Generator
) -> Iterator[Floats]:
    """Blocks of resamples from cells of these heights: a row each, with its share in every cell."""
    chances = np.maximum(heights, 0)
    chances /= chances.sum()
    n = max(round(size), 1)
    for part in blocks(resamples, heights.size):
        yield rng.multinomial(n, chances, len(range(resamples)[part])) / n


def smoothed(shares: Floats, kernel: Floats) -> Floats:
    """The estimates on the same grid, for a kernel with these moments, one for each wave."""
    cells = shares.shape[-1]
    return np.fft.irfft(np.fft.rfft(shares) * np.r_[1, kernel], cells) * (cells / TAU)
