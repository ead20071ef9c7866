"""How much noise a smoothed sample holds, and how sharply it may be smoothed in a test."""

import numpy as np

from .._math import TAU, Complexes, Floats, harmonics
from ..angles import Angles, Sample, dependence_of, effective_sample


def sharpest_to_test(sample: Sample) -> float:
    """Half the ν that an estimate may have: in a large sample even a faint ripple stands out."""
    return effective_sample(sample, None).sharpest / 2


def noise_moments(sample: Sample, count: int) -> Complexes:
    """The moments of where the noise comes from: of the rows, by their squared weights."""
    angles = sample.angles
    if angles.weights is None or angles.size is not None:
        return sample.moments(count)
    if "squared" not in sample.findings:
        theta = sample.scale.to_radians(angles.values)
        squares = (angles.weights / angles.weights.max()) ** 2
        squared = Angles(theta, "radians", weights=squares, counts=angles.counts, time=False)
        sample.findings["squared"] = Sample(squared)
    return np.asarray(sample.findings["squared"].moments(count))


def smoothed_variance(sample: Sample, terms: Complexes, points: int) -> Floats:
    """The variance of the curve with the moments `terms`·ĉ_p, at `points` equal steps from 0.

    The terms must have faded by half their number, so that the kernel's square has faded by all.
    """
    dependence, count = dependence_of(sample), terms.size

    def waves(moments: Complexes, points: int) -> Floats:
        return harmonics.on_grid(terms * moments, points) - 1 / TAU

    # The square of a kernel is a kernel too, and smoothing by it gives the mean square.
    squares = np.fft.rfft(waves(np.ones(count, dtype=complex), 4 * count) ** 2).real
    squares = squares[: count + 1] * (TAU / (4 * count))
    noise, curve = noise_moments(sample, count), waves(sample.moments(count), points)
    mean_square = squares[0] * harmonics.on_grid(squares[1:] / squares[0] * noise, points)
    variance = np.maximum(mean_square - 2 * curve * waves(noise, points) + curve**2, 0)
    variance /= max(dependence.size_for(harmonics.power(terms)) - 1, 1)
    if dependence.groups is None:
        return variance
    # Where sites differ or one visit is long, there is more noise than elsewhere.
    between = (waves(dependence.groups.residuals(count), points) ** 2).sum(axis=0)
    return np.maximum(variance, between)
