"""The shapes that a part in the pool may take, and their densities with derivatives.

With d the distance from the part's location and u = 1 − cos d, a part is proportional to
exp(−κu), or to (1 + au)^−m with a = κ/m near the peak. A skewed part is the first times
2/(1 + exp(−λ√κ sin d)), which leaves its integral as it was.
"""

from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy.special import i0e, i1e

from .._math import TAU, Floats

Codes: TypeAlias = NDArray[np.intp]


class Shape(NamedTuple):
    name: str
    power: float  # m, or 0 for exp(−κu)
    skew: float  # λ
    # How a von Mises part of the same mean and spread turns into this one: the step in log κ,
    # and the step in location, in standard deviations.
    sharpen: float
    shift: float
    # What the prior charges for it, in units of log-likelihood.
    cost: float
    neighbours: tuple[int, ...]


VON_MISES, HEAVY, CAUCHY, CARDIOID, UNIFORM, RIGHT, LEFT, RIGHT_EDGE, LEFT_EDGE, ABSENT = range(10)
SHAPES = (
    Shape("von Mises", 0, 0, 0, 0, 0, (HEAVY, CAUCHY, RIGHT, LEFT, CARDIOID)),
    Shape("heavy", 2, 0, 0.6, 0, 3.0, (VON_MISES, CAUCHY)),
    Shape("Cauchy", 1, 0, 1.1, 0, 1.1, (VON_MISES, HEAVY)),
    Shape("cardioid", -1, 0, 0.5, 0, 1.5, (VON_MISES, UNIFORM)),
    Shape("uniform", 0, 0, 0, 0, 1.4, (CARDIOID,)),
    Shape("skewed right", 0, 6, -0.85, -0.75, 2.2, (VON_MISES, RIGHT_EDGE)),
    Shape("skewed left", 0, -6, -0.85, 0.75, 2.2, (VON_MISES, LEFT_EDGE)),
    Shape("edge, tail right", 0, 24, -0.95, -0.8, 2.4, (RIGHT,)),
    Shape("edge, tail left", 0, -24, -0.95, 0.8, 2.4, (LEFT,)),
    Shape("absent", 0, 0, 0, 0, 0, ()),
)
_POWER = np.array([shape.power for shape in SHAPES], dtype=float)
_SKEW = np.array([shape.skew for shape in SHAPES], dtype=float)
SHAPED = np.array([index not in (UNIFORM, ABSENT) for index in range(len(SHAPES))])
# The shape that each becomes in a mirror.
MIRRORED = np.r_[:RIGHT, LEFT, RIGHT, LEFT_EDGE, RIGHT_EDGE, ABSENT]
# How much finer, in log κ, each shape's finest feature is than its peak. The flat ones have none.
FINENESS = np.where(SHAPED, 2 * np.log(np.maximum(abs(_SKEW) / 3, 1)), -np.inf)


def half_angle_basis(theta: Floats, dtype: type = np.float64) -> Floats:
    """Sines of half distances follow from this with no loss of digits, even in single precision."""
    return np.array([np.sin(theta / 2), np.cos(theta / 2)], dtype=dtype)


def evaluate(shape: Codes, location: Floats, log_kappa: Floats, basis: Floats) -> Floats:
    """Each part's log-density before division by its area, and its slopes in location and log κ.

    The result is 3 × parts × angles, in the precision of `basis`.
    """

    def column(values: Floats) -> Floats:
        return values.astype(basis.dtype)[:, None]

    kappa = np.exp(log_kappa) * SHAPED[shape]
    root = np.sqrt(2 * kappa)
    cos, sin = root * np.cos(location / 2), root * np.sin(location / 2)
    # One product gives √2κ sin(d/2), its negative, and √2κ cos(d/2).
    turns = np.empty((3, shape.size, 2), dtype=basis.dtype)
    turns[0, :, 0], turns[0, :, 1], turns[1, :, 0], turns[1, :, 1] = cos, -sin, sin, cos
    turns[2] = -turns[0]
    result = (turns.reshape(-1, 2) @ basis).reshape(3, shape.size, -1)
    log_density, by_location, by_sharpness = result
    by_location *= log_density  # κ sin d
    by_sharpness *= log_density  # −κu
    log_density[:] = by_sharpness

    rows = _POWER[shape].nonzero()[0]
    if rows.size:
        m = _POWER[shape[rows]]
        damping = column(_damping(m, kappa[rows]))
        fall = by_sharpness[rows] * damping
        base = np.maximum(1 - fall / column(m), 1e-6)
        log_density[rows] = np.log(base) * column(-m)
        pull = damping / base
        by_location[rows] *= pull
        by_sharpness[rows] = pull * fall

    rows = _SKEW[shape].nonzero()[0]
    if rows.size:
        steepness = column(_SKEW[shape[rows]] / np.sqrt(kappa[rows]))
        lean = steepness * by_location[rows]
        odds = 0.5 + 0.5 * np.exp(np.clip(-lean, -30, 60))
        rest = 1 - 0.5 / odds
        by_location[rows] -= rest * steepness * (column(kappa[rows]) + by_sharpness[rows])
        by_sharpness[rows] += rest * lean / 2
        log_density[rows] -= np.log(odds)
    return result


def _damping(power: Floats, kappa: Floats) -> Floats:
    """am/κ. It keeps the cardioid's a above −1/2, and so its density positive."""
    return 1 / (1 + 2 * kappa * (power < 0))


def log_area(shape: Codes, log_kappa: Floats) -> tuple[Floats, Floats]:
    """The logarithm of the area under each part as `evaluate` gives it, and its slope in log κ."""
    kappa, m = np.exp(log_kappa) * SHAPED[shape], _POWER[shape]
    scaled_i0 = i0e(kappa)
    area, slope = np.log(scaled_i0), kappa * (i1e(kappa) / scaled_i0 - 1)
    rows = m.nonzero()[0]
    if rows.size:
        m = m[rows]
        damping = _damping(m, kappa[rows])
        a = kappa[rows] / m * damping
        # For m = 1, 2 and −1 the area is 2π(1 + a)^α/(1 + 2a)^β.
        alpha, beta = m != 1, np.maximum(m - 0.5, 0)
        area[rows] = alpha * np.log1p(a) - beta * np.log1p(2 * a)
        slope[rows] = a * damping * (alpha / (1 + a) - 2 * beta / (1 + 2 * a))
    return area + np.log(TAU), slope


def terms_needed(shape: Codes, log_kappa: Floats, digits: int) -> Floats:
    """About how many moments of each part exceed 10^−digits."""
    root, folds = np.exp(log_kappa / 2) * SHAPED[shape], digits * np.log(10)
    # A normal peak fades as exp(−p²/2κ). The others have poles near the circle, and fade slower.
    poles = np.where(_POWER[shape] > 0, 0.71, abs(_SKEW[shape]) / np.pi)
    return 2 * digits + root * np.maximum(np.sqrt(2 * folds), folds * poles)
