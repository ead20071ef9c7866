"""Many small mixtures fitted at once under mild priors, with Laplace's approximation to each."""

from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from .._math import TAU, Floats, blocks
from ._shapes import ABSENT, FINENESS, SHAPED, Codes, evaluate, log_area

MOST_PARTS = 14
LOGIT, LOCATION, LOG_KAPPA = range(3)
# One record for each mixture. The parts that it has come first, and the rest are ABSENT.
Batch: TypeAlias = NDArray[np.void]
RECORD = np.dtype(
    [
        ("parameters", float, (3, MOST_PARTS)),
        ("shapes", np.intp, MOST_PARTS),
        # Whether the weights, and whether the concentrations, are nearly equal.
        ("tied", np.intp, 2),
        ("loglik", float),
        # What the prior charges for where the parameters are, and for how finely they are set.
        ("penalty", float),
        ("occam", float),
        ("location_variance", float, MOST_PARTS),
    ]
)

# Prior standard deviations among the parts of one mixture: free, and nearly equal.
_LOGIT_SPREAD = np.array([0.9, 0.15])
_LOG_KAPPA_SPREAD = np.array([1.3, 0.15])
# The prior standard deviation of the log κ that the parts scatter about.
_LEVEL_SPREAD = 1.5
# A uniform prior on a location weighs like a normal one of this precision.
_LOCATION_PRECISION = 1 / TAU


class Target(NamedTuple):
    """What the mixtures are fitted to."""

    # `half_angle_basis` of the nodes. A rounded value has several nodes, across its class.
    basis: Floats
    weights: Floats
    typical_log_kappa: float
    # The largest log κ that the data can resolve, at these angles in [0, 2π).
    places: Floats
    ceilings: Floats

    def most_log_kappa(self, location: Floats) -> Floats:
        return np.interp(location % TAU, self.places, self.ceilings)


def orders_of(batch: Batch) -> Codes:
    return (batch["shapes"] != ABSENT).sum(axis=-1)


def weights_of(parameters: Floats, shapes: Codes) -> Floats:
    weights = np.exp(parameters[..., LOGIT, :]) * (shapes != ABSENT)
    return weights / weights.sum(axis=-1, keepdims=True)


def trimmed(batch: Batch) -> tuple[Floats, Codes]:
    """The parameters and shapes, without the columns that no mixture uses."""
    width = orders_of(batch).max()
    return batch["parameters"][:, :, :width].copy(), batch["shapes"][:, :width].copy()


class _State(NamedTuple):
    parameters: Floats
    loglik: Floats
    penalty: Floats
    gradient: Floats
    curvature: Floats
    # The concentrations that are at their limit.
    pressed: NDArray[np.bool_]


class Ascent:
    """Damped scoring steps up each mixture's posterior. A step that loses is taken back."""

    step: Floats

    def __init__(self, batch: Batch, target: Target) -> None:
        parameters, self.shapes = trimmed(batch)
        self.batch, self.target = batch, target
        self.prior = _prior(parameters, self.shapes, batch["tied"], target)
        self.damping = np.full((len(batch), 1), 0.02)
        self.state = self._assess(parameters)
        self._propose()

    def advance(self) -> None:
        trial = self._assess(self.state.parameters + self.step)
        worse = trial.loglik - trial.penalty < self.state.loglik - self.state.penalty
        self.damping /= 3
        if worse.any():
            for new, old in zip(trial, self.state, strict=True):
                new[worse] = old[worse]
            self.damping[worse] = np.maximum(18 * self.damping[worse], 0.4)
        self.state = trial
        self._propose()

    def keep(self, rows: Codes) -> None:
        self.batch, self.shapes = self.batch[rows], self.shapes[rows]
        self.damping, self.step = self.damping[rows], self.step[rows]
        self.prior = tuple(each[rows] for each in self.prior)
        self.state = _State._make(each[rows] for each in self.state)

    def promise(self) -> Floats:
        """The gain to be expected from the next step."""
        return np.vecdot(self.state.gradient, self.step.reshape(len(self.step), -1)) / 2

    def scored(self, *, variances: bool) -> Batch:
        result, (count, width) = self.batch.copy(), self.shapes.shape
        parameters, result["loglik"], result["penalty"], _, curvature, _ = self.state
        result["parameters"][:, :, :width] = parameters
        result["occam"] = np.linalg.slogdet(curvature)[1] / 2 + self.prior[2]
        result["location_variance"] = 0
        if variances:
            every = _diagonals(np.linalg.inv(curvature)).reshape(count, 3, width)
            result["location_variance"][:, :width] = every[:, LOCATION]
        return result

    def _assess(self, parameters: Floats) -> _State:
        precision, centre, _ = self.prior
        ceiling = self.target.most_log_kappa(parameters[:, LOCATION]) - FINENESS[self.shapes]
        pressed = parameters[:, LOG_KAPPA] >= ceiling
        np.minimum(parameters[:, LOG_KAPPA], ceiling, out=parameters[:, LOG_KAPPA])
        loglik, gradient, curvature = _likelihood(parameters, self.shapes, self.target)
        offset = parameters.reshape(centre.shape) - centre
        pull = (precision @ offset[:, :, None])[:, :, 0]
        curvature += precision
        # Add what one observation would tell of each part: a few real ones can all score zero.
        kappa = np.exp(parameters[:, LOG_KAPPA]) * SHAPED[self.shapes]
        diagonals, width, square = _diagonals(curvature), kappa.shape[1], kappa * kappa
        diagonals[:, width : 2 * width] += square / (kappa + 2) + _LOCATION_PRECISION
        diagonals[:, 2 * width :] += square / (2 * square + 2)
        penalty = np.vecdot(pull, offset) / 2
        return _State(parameters, loglik, penalty, gradient - pull, curvature, pressed)

    def _propose(self) -> None:
        parameters, _, _, gradient, curvature, pressed = self.state
        damped, width = curvature.copy(), pressed.shape[1]
        diagonals = _diagonals(damped)
        diagonals *= 1 + self.damping
        # A concentration at its limit stays there, while the other parameters move.
        diagonals[:, 2 * width :][pressed & (gradient[:, 2 * width :] > 0)] *= 1e6
        step = np.linalg.solve(damped, gradient[:, :, None]).reshape(parameters.shape)
        length = abs(step)
        length[:, LOCATION] *= np.sqrt(np.exp(parameters[:, LOG_KAPPA]) * SHAPED[self.shapes] + 1)
        self.step = step / np.maximum(length.max(axis=(1, 2), keepdims=True), 1)


def _diagonals(matrices: Floats) -> Floats:
    """A view, for a contiguous stack of square matrices."""
    return matrices.reshape(len(matrices), -1)[:, :: matrices.shape[1] + 1]


def _prior(parameters: Floats, shapes: Codes, tied: Codes, target: Target) -> tuple[Floats, ...]:
    """The precision matrix, the mean and the log volume of each mixture's normal prior."""
    count, width = shapes.shape
    shaped = SHAPED[shapes] * 1.0
    logit_variance = _LOGIT_SPREAD[tied[:, 0], None, None] ** 2
    among = _LOG_KAPPA_SPREAD[tied[:, 1], None, None] ** 2
    total = among + shaped.sum(axis=1)[:, None, None] * _LEVEL_SPREAD**2
    precision = np.zeros((count, 3, width, 3, width))
    precision[:, LOGIT, :, LOGIT] = np.eye(width) / logit_variance
    together = _LEVEL_SPREAD**2 / total * shaped[:, :, None] * shaped[:, None, :]
    precision[:, LOG_KAPPA, :, LOG_KAPPA] = (np.eye(width) - together) / among
    volume = width * np.log(logit_variance * among / _LOCATION_PRECISION) + np.log(total / among)
    # Parameters that a part does not use are left where they are, at no charge.
    centre = parameters.copy()
    centre[:, LOGIT] *= shapes == ABSENT
    centre[:, LOG_KAPPA][SHAPED[shapes]] = target.typical_log_kappa
    return precision.reshape(count, 3 * width, -1), centre.reshape(count, -1), volume.ravel() / 2


def weighted_parts(parameters: Floats, shapes: Codes, basis: Floats) -> Floats:
    """Each part's share of the density at each node, as mixtures × parts × nodes."""
    return _parts_and_slopes(parameters, shapes, _heights(parameters, shapes)[1], basis)[0]


def _heights(parameters: Floats, shapes: Codes) -> tuple[Floats, Floats, Floats]:
    """Each part's weight, that weight over its area, and the slope of its log area."""
    weights = weights_of(parameters, shapes)
    area, slope = log_area(shapes.ravel(), parameters[:, LOG_KAPPA].ravel())
    return weights, weights * np.exp(-area).reshape(shapes.shape), slope.reshape(shapes.shape)


def _parts_and_slopes(parameters: Floats, shapes: Codes, heights: Floats, basis: Floats) -> Floats:
    location, log_kappa = parameters[:, LOCATION].ravel(), parameters[:, LOG_KAPPA].ravel()
    result = evaluate(shapes.ravel(), location, log_kappa, basis)
    # The floor keeps clear of subnormal numbers, which are slow, and bounds what an outlier costs.
    parts = np.exp(np.maximum(result[0], -32, out=result[0]), out=result[0])
    parts *= heights.astype(basis.dtype).reshape(-1, 1)
    return result.reshape(3, *shapes.shape, -1)


def _likelihood(parameters: Floats, shapes: Codes, target: Target) -> tuple[Floats, Floats, Floats]:
    """The log-likelihood, its gradient, and the outer product of the scores as its curvature."""
    (count, width), values = shapes.shape, target.weights.size
    root = np.sqrt(target.weights).astype(target.basis.dtype)
    loglik = np.empty(count)
    information = np.empty((count, 3 * width, 3 * width))
    weights, heights, area_slope = _heights(parameters, shapes)
    for rows in blocks(count, width * target.basis.shape[1]):
        terms = _parts_and_slopes(parameters[rows], shapes[rows], heights[rows], target.basis)
        terms[1:] *= terms[0]
        if terms.shape[-1] > values:
            terms = terms.reshape(*terms.shape[:3], -1, values).mean(axis=3)
        density = np.einsum("bkn->bn", terms[0])
        loglik[rows] = np.log(density) @ target.weights
        scores: Floats = np.empty((len(density), 3, width, values), dtype=terms.dtype)
        np.multiply(terms, (root / density)[:, None], out=scores.transpose(1, 0, 2, 3))
        scores = scores.reshape(len(density), -1, values)
        # Against a copy, numpy calls a product that is faster at this size than the symmetric one.
        information[rows] = scores @ scores.copy().transpose(0, 2, 1)

    # The true scores are linear in those above: memberships, which add up to 1, less the
    # weights, and slopes less each area's. That is cheaper to apply to the small matrices.
    change, part = np.zeros_like(information), np.arange(width)
    _diagonals(change)[:] = 1
    change[:, :width, :width] -= weights[:, :, None]
    change[:, 2 * width + part, part] = -area_slope
    half = change @ information
    return loglik, half[:, :, :width].sum(axis=2), half @ change.transpose(0, 2, 1)
