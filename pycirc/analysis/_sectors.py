"""Adding up rounded directions by sector, without favouring the sectors that hold more steps."""

import numpy as np
from numpy.typing import NDArray

from .._math import TAU, Floats
from ..angles import Sample, instrument_of

# An exact reading is given this width, so that one on an edge counts half on each side.
_HAIR = 1e-7


def sector_sums(
    sample: Sample,
    weights: Floats,
    classes: NDArray[np.intp],
    shape: tuple[int, int],
    resolution: float | None,
) -> tuple[Floats, float]:
    """The rows' weights in each sector and class, and the step of their grid in radians."""
    instrument = instrument_of(sample, resolution)
    theta = sample.scale.to_radians(sample.angles.values)
    sums = np.zeros(shape)
    # A vane can have coarser steps than the numbers that it is logged in, for all rows or some.
    for teeth, _ in sorted(instrument.combs, key=lambda comb: -comb[1]):
        wave = weights @ np.exp(1j * teeth * theta)
        miss = np.angle(np.exp(1j * teeth * theta) * wave.conjugate()) / teeth
        held = weights * (abs(miss) <= (0.51 * instrument.step or 0.1 * TAU / teeth))
        if held.any():
            moved = held * np.clip(abs(wave) / (held @ np.cos(teeth * miss)), 0, 1)
            sums += _spread(theta - miss, TAU / teeth, moved, classes, shape)
            weights = weights - moved
    sums += _spread(theta, instrument.step or _HAIR, weights, classes, shape)
    return sums, instrument.step


def _spread(
    theta: Floats, width: float, weights: Floats, classes: NDArray[np.intp], shape: tuple[int, int]
) -> Floats:
    """Lay each weight across `width` about its angle, leaning towards the fuller neighbour."""
    sectors, columns = shape
    lean = _lean(theta, width, weights) if width > _HAIR else 0.0
    length = width * sectors / TAU
    begin = theta * (sectors / TAU) + 0.5 - length / 2
    first = np.floor(begin)
    sums, before = np.zeros(sectors * columns), np.zeros(theta.size)
    for onward in range(int(length) + 2):
        so_far = np.minimum((first + onward + 1 - begin) / length, 1)
        so_far -= lean / 2 * so_far * (1 - so_far)
        cells = (first.astype(np.intp) + onward) % sectors * columns + classes
        sums += np.bincount(cells, weights * (so_far - before), sums.size)
        before = so_far
    return sums.reshape(shape)


def _lean(theta: Floats, width: float, weights: Floats) -> Floats:
    """How much the density rises across each row's step, over its mean there."""
    count = round(TAU / width)
    steps = np.rint((theta - theta[weights.argmax()]) / width).astype(np.intp) % count
    held = np.bincount(steps, weights, count)
    rise = (np.roll(held, -1) - np.roll(held, 1)) / 2
    # Any steeper, and one end of the step would hold less than nothing.
    return np.clip(np.divide(rise, held, out=0 * held, where=held > 0), -2, 2)[steps]
