"""Trigonometric moments c_p = E exp(ipθ), for p = 1, 2, ...: from points, and back to curves."""

from math import factorial, isqrt
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._base import TAU, Complexes, Floats, blocks

# With this many cells to the shortest wave, a few Taylor terms inside each cell are enough.
CELLS_PER_WAVE = 32
_TAYLOR_TERMS = 6


def power_of_two(least: float) -> int:
    return 1 << max(int(np.ceil(least)) - 1, 0).bit_length()


def _powers(first: Complexes, count: int) -> Complexes:
    """One row for each power from 1 to `count`."""
    rows = np.empty((count, first.size), dtype=complex)
    rows[:1] = first
    done = 1
    while done < count:
        more = min(done, count - done)
        np.multiply(rows[:more], rows[done - 1], out=rows[done : done + more])
        done += more
    return rows


def sum_waves(theta: Floats, weights: Floats, count: int) -> Complexes:
    """Σ w exp(ipθ) for p = 1 to `count`, as one matrix product."""
    total = np.zeros(count, dtype=complex)
    for part in blocks(theta.size, isqrt(count)):
        # Two tables of about √count rows each, whose products are all the waves.
        low = _powers(np.exp(1j * theta[part]), isqrt(count - 1) + 1)
        high = np.ones((-(-count // len(low)), low.shape[1]), dtype=complex)
        high[1:] = _powers(low[-1], len(high) - 1)
        total += ((high * weights[part]) @ low.T).reshape(-1)[:count]
    return total


def cell_sums(values: Floats, weights: Floats | None, period: float, cells: int) -> Floats:
    """One pass over the data: Σw, Σwu and Σwu² in each of `cells` equal cells.

    u is a value's offset from the centre of its cell, in cell widths. Cell j is centred on
    j/cells of the period, and `cells` is a power of two.
    """
    sums = np.zeros((3, cells))
    for part in blocks(values.size, 4):
        offset = values[part] * (cells / period)
        index = _split_off_cell(offset, cells)
        weight = 1.0 if weights is None else weights[part]
        np.add.at(sums[0], index, weight)
        term = offset if weights is None else offset * weight
        np.add.at(sums[1], index, term)
        term *= offset
        np.add.at(sums[2], index, term)
    return sums


def _split_off_cell(position: Floats, cells: int) -> NDArray[np.intp]:
    """Return the nearest cell, and leave in `position` the offset from its centre."""
    centre = np.rint(position)
    position -= centre
    index = centre.astype(np.intp)
    index &= cells - 1
    return index


def sum_waves_in_cells(sums: Floats, count: int) -> Complexes:
    """Σ w exp(ipθ) from `cell_sums`. Term p is off by at most (πp/cells)³/6 of Σw."""
    step = 1j * (TAU / sums.shape[1]) * np.arange(1, count + 1)
    # Row by row, long transforms stay in the cache.
    mass, first, second = (np.fft.rfft(row)[1 : count + 1].conj() for row in sums)
    return mass + step * (first + step / 2 * second)


def on_grid(moments: Complexes, points: int) -> Floats:
    """The density with these moments (last axis), at `points` equal steps from 0."""
    finer = power_of_two(2 * moments.shape[-1] // points + 1)
    spectrum = np.ones((*moments.shape[:-1], moments.shape[-1] + 1), dtype=complex)
    spectrum[..., 1:] = moments.conj()
    return np.fft.irfft(spectrum, points * finer, norm="forward")[..., ::finer] / TAU


def cells_for(concentration: float) -> int:
    """Enough equal cells that a kernel estimate loses nothing by living on their centres."""
    return power_of_two(max(64, 10 * np.sqrt(concentration)))


def smoothed(shares: Floats, kernel: Floats) -> Floats:
    """The kernel estimates from shares in equal cells (last axis), on those same cells."""
    cells = shares.shape[-1]
    return np.fft.irfft(np.fft.rfft(shares) * np.r_[1, kernel], cells) * (cells / TAU)


def density_at(moments: Complexes, theta: Floats) -> Floats:
    """The density with these moments (last axis), at any angles in [0, 2π]."""
    return (1 + 2 * real_series(moments, theta)) / TAU


def real_series(terms: Complexes, theta: Floats) -> Floats:
    """Re Σ t_p exp(−ipθ), for each row of terms that fade to nothing by the last."""
    rows = np.atleast_2d(terms)
    if not theta.size:
        return np.empty((*terms.shape[:-1], 0))
    # The grid costs the same for any number of points, and the plain sum grows with them.
    summed = _series_summed if theta.size <= 2048 else _series_from_grid
    return summed(rows, theta).reshape(*terms.shape[:-1], theta.size)


def _series_summed(terms: Complexes, theta: Floats) -> Floats:
    """Runs of terms, each summed about its middle one and then carried to its place."""
    series, count = terms.shape
    near = _powers(np.exp(-1j * theta), isqrt(count))
    width = 2 * len(near) + 1
    middles = np.ones(((count + len(near)) // width + 1, theta.size), dtype=complex)
    middles[1:] = _powers(near[-1] ** 2 * near[0], len(middles) - 1)
    runs = np.zeros((series, len(middles), width), dtype=complex)
    runs.reshape(series, -1)[:, len(near) + 1 :][:, :count] = terms
    # In Hartley's basis, cos + sin, the waves are real, which halves the work of the product.
    basis = np.vstack([(near.real - near.imag)[::-1], middles[0].real, near.real + near.imag])
    runs = (0.5 + 0.5j) * runs + (0.5 - 0.5j) * runs[..., ::-1]
    factors, carriers = np.hstack([runs.real, -runs.imag]), np.vstack([middles.real, middles.imag])
    result = np.empty((series, theta.size))
    for part in blocks(series, carriers.size):
        sums = factors[part].reshape(-1, width).dot(basis).reshape(-1, *carriers.shape)
        np.einsum("srn,rn->sn", sums, carriers, out=result[part])
    return result


def _series_from_grid(terms: Complexes, theta: Floats) -> Floats:
    series, count = terms.shape
    cells = power_of_two(CELLS_PER_WAVE // 2 * count)
    step = 1j * (TAU / cells) * np.arange(count + 1)
    taylor = np.array([step**k / (2 * factorial(k)) for k in reversed(range(_TAYLOR_TERMS))])
    result = np.empty((series, theta.size))
    for row, values in zip(terms, result, strict=True):
        tables = np.fft.irfft(taylor * np.r_[0, row.conj()], cells, norm="forward")
        for part in blocks(theta.size, 4):
            offset = theta[part] * (cells / TAU)
            index = _split_off_cell(offset, cells)
            total = tables[0].take(index)
            for table in tables[1:]:
                total *= offset
                total += table.take(index)
            values[part] = total
    return result


def resized(terms: NDArray[Any], count: int) -> NDArray[Any]:
    """The first `count` terms of a series whose later terms are nothing."""
    result = np.zeros(count, dtype=terms.dtype)
    result[: terms.size] = terms[:count]
    return result


def power(moments: Complexes) -> Floats:
    """|c_p|²."""
    return moments.real**2 + moments.imag**2


def curvature(moments: Complexes) -> float:
    """∫ f″²."""
    return float(np.arange(1.0, moments.size + 1) ** 4 @ power(moments) / np.pi)


def exact_mise(kernel: Floats, spectrum: Floats, size: float) -> Floats:
    """The MISE of kernels with moments `kernel` (last axis), for a density with these |c_p|²."""
    return ((1 - kernel) ** 2 * spectrum + kernel**2 * (1 - spectrum) / size).sum(axis=-1) / np.pi
