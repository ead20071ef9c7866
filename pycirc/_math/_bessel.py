"""Ratios of Bessel functions: A_p(κ) = I_p(κ)/I_0(κ), the moments of a von Mises density."""

from functools import cache

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import i0e, i1e

from ._base import TAU, Floats

# A standard deviation of 0.006°. Past it, 1 − cos θ has too few digits left to fit anything.
MAX_CONCENTRATION = 1e8


def order(concentration: ArrayLike) -> int:
    """The number of terms after which A_p is lost in rounding, for the largest κ given."""
    return int(8.6 * np.asarray(concentration).max() ** 0.5) + 14


def ratios(concentration: ArrayLike, count: int) -> Floats:
    """A_1 to A_count along a new last axis, to an absolute error near 1e-16.

    They are the Fourier coefficients of the density, and one FFT finds them many times faster
    than a Bessel function finds each.
    """
    kappa = np.asarray(concentration, dtype=float)
    flat = kappa.reshape(-1)
    result = np.zeros((flat.size, count))
    # Powers of two at or above `order`, so that similar κ share one transform.
    halves = 2 ** np.frexp(np.maximum(8.6 * np.sqrt(flat) + 14, 127))[1].astype(int)
    for half in set(halves.tolist()):
        rows = halves == half
        # The floor keeps clear of underflow, which is slow.
        curve = np.exp(np.maximum(np.multiply.outer(flat[rows], _cosine_less_one(half)), -100))
        terms = np.fft.irfft(curve)[:, : min(count, half) + 1]
        result[rows, : terms.shape[1] - 1] = terms[:, 1:] / terms[:, :1]
    return result.reshape(*kappa.shape, count)


@cache
def _cosine_less_one(half: int) -> Floats:
    return -2 * np.sin(np.linspace(0, np.pi / 2, half + 1)) ** 2


def log_peak(concentration: ArrayLike) -> Floats:
    """The logarithm of the von Mises density at its mean."""
    return -np.log(TAU * i0e(concentration))


def inverse_a1(resultant: ArrayLike, most: ArrayLike = MAX_CONCENTRATION) -> Floats:
    """The κ with A_1(κ) = `resultant`, to eight digits, and at most `most`."""
    knots, factors = _inverse_table()
    length = np.minimum(resultant, 1 - 0.25 / MAX_CONCENTRATION)
    kappa = np.interp(length, knots, factors) * length / (1 - length)
    return np.minimum(kappa, most)


def approximate_inverse_a1(resultant: float) -> float:
    """Best and Fisher's (1981) inverse of A_1, good to about 1%. R's circular package uses it.

    References
    ----------
    Best and Fisher (1981). The bias of the maximum likelihood estimators of the von Mises-Fisher
    concentration parameters. Communications in Statistics B 10, 493-502.
    """
    r = resultant
    if r < 0.53:
        return 2 * r + r**3 + 5 * r**5 / 6
    if r < 0.85:
        return -0.4 + 1.39 * r + 0.43 / (1 - r)
    return 1 / max(r * (1 - r) * (3 - r), 1 / MAX_CONCENTRATION)


@cache
def _inverse_table() -> tuple[Floats, Floats]:
    """κ(1 − R)/R against R. It falls smoothly from 2 to 1/2, so it interpolates well."""
    share = np.linspace(0, 1, 1 << 14)[1:-1]
    kappa = 3 * share / (1 - share)
    length = i1e(kappa) / i0e(kappa)
    return np.r_[0, length, 1], np.r_[2, kappa * (1 - length) / length, 0.5]
