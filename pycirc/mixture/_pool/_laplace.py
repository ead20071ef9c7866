"""Many small mixtures fitted at once under mild priors, with Laplace's approximation to each."""

from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..._base import TAU, Floats, blocks
from ._shapes import ABSENT, SHAPED, Codes, evaluate, log_area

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
        # The gain that one more step of the fit promises.
        ("promise", float),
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
    most_log_kappa: float


def orders_of(batch: Batch) -> Codes:
    return (batch["shapes"] != ABSENT).sum(axis=-1)


def weights_of(parameters: Floats, shapes: Codes) -> Floats:
    weights = np.exp(parameters[..., LOGIT, :]) * (shapes != ABSENT)
    return weights / weights.sum(axis=-1, keepdims=True)


def trimmed(batch: Batch) -> tuple[Floats, Codes]:
    """The parameters and shapes, without the columns that no mixture uses."""
    width = orders_of(batch).max()
    return batch["parameters"][:, :, :width].copy(), batch["shapes"][:, :width].copy()


def climb(batch: Batch, target: Target, steps: int) -> Batch:
    """Take damped scoring steps up each posterior, keeping those that gain, and score the end."""
    parameters, shapes = trimmed(batch)
    count, width = shapes.shape
    ceiling = np.array([np.inf, np.inf, target.most_log_kappa])[:, None]
    precision, centre, log_prior_volume = _prior(parameters, shapes, batch["tied"], target)

    def assess(parameters: Floats) -> list[Floats]:
        parameters = np.minimum(parameters, ceiling)
        loglik, gradient, information = _likelihood(parameters, shapes, target)
        offset = parameters.reshape(count, -1) - centre
        pull = (precision @ offset[:, :, None])[:, :, 0]
        penalty = (pull * offset).sum(axis=1) / 2
        return [parameters, loglik, penalty, gradient - pull, information + precision]

    state, damping = assess(parameters), np.full((count, 1), 0.02)
    for remaining in range(steps, -1, -1):
        parameters, loglik, penalty, gradient, curvature = state
        kappa = np.exp(parameters[:, LOG_KAPPA]) * SHAPED[shapes]
        curvature = _with_imagined_members(curvature, kappa)
        # A concentration at its limit stays there, while the other parameters move.
        pressed = (parameters >= ceiling).reshape(count, -1) & (gradient > 0)
        damped = curvature.copy()
        _diagonals(damped)[:] *= 1 + damping + 1e6 * pressed
        step = np.linalg.solve(damped, gradient[:, :, None]).reshape(parameters.shape)
        length = abs(step)
        length[:, LOCATION] *= np.sqrt(kappa + 1)
        step /= np.maximum(length.max(axis=(1, 2), keepdims=True), 1)
        if not remaining:
            break
        trial = assess(parameters + step)
        worse = trial[1] - trial[2] < loglik - penalty
        if worse.any():
            for new, old in zip(trial, state, strict=True):
                new[worse] = old[worse]
        state, damping = trial, np.where(worse[:, None], np.maximum(6 * damping, 0.4), damping / 3)

    result = batch.copy()
    result["parameters"][:, :, :width] = parameters
    result["loglik"], result["penalty"] = loglik, penalty
    result["occam"] = np.linalg.slogdet(curvature)[1] / 2 + log_prior_volume
    result["promise"] = (gradient * step.reshape(count, -1)).sum(axis=1) / 2
    if steps > 2:
        variances = _diagonals(np.linalg.inv(curvature)).reshape(count, 3, width)
        result["location_variance"][:, :width] = variances[:, LOCATION]
    return result


def _diagonals(matrices: Floats) -> Floats:
    return np.einsum("bii->bi", matrices)


def _with_imagined_members(curvature: Floats, kappa: Floats) -> Floats:
    """Add what one observation would tell of each part: a few real ones can all score zero."""
    result = curvature.copy()
    width = kappa.shape[1]
    _diagonals(result)[:, width : 2 * width] += kappa**2 / (kappa + 2) + _LOCATION_PRECISION
    _diagonals(result)[:, 2 * width :] += kappa**2 / (2 * kappa**2 + 2)
    return result


def _prior(
    parameters: Floats, shapes: Codes, tied: Codes, target: Target
) -> tuple[Floats, Floats, Floats]:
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
    unused = np.minimum(centre[:, LOG_KAPPA], target.most_log_kappa)
    centre[:, LOG_KAPPA] = np.where(shaped, target.typical_log_kappa, unused)
    return precision.reshape(count, 3 * width, -1), centre.reshape(count, -1), volume.ravel() / 2


def weighted_parts(parameters: Floats, shapes: Codes, basis: Floats) -> Floats:
    """Each part's share of the density at each node, as mixtures × parts × nodes."""
    return _parts_and_slopes(parameters, shapes, basis)[0][0]


def _parts_and_slopes(parameters: Floats, shapes: Codes, basis: Floats) -> tuple[Floats, Floats]:
    log_kappa = parameters[:, LOG_KAPPA].ravel()
    result = evaluate(shapes.ravel(), parameters[:, LOCATION].ravel(), log_kappa, basis)
    area, area_slope = log_area(shapes.ravel(), log_kappa)
    # The floor keeps clear of subnormal numbers, which are slow, and bounds what an outlier costs.
    parts = np.exp(np.maximum(result[0], -32, out=result[0]), out=result[0])
    parts *= (weights_of(parameters, shapes).ravel() * np.exp(-area)).astype(basis.dtype)[:, None]
    return result.reshape(3, *shapes.shape, -1), area_slope.reshape(shapes.shape)


def _likelihood(parameters: Floats, shapes: Codes, target: Target) -> tuple[Floats, Floats, Floats]:
    """The log-likelihood, its gradient, and the outer product of the scores as its curvature."""
    (count, width), values = shapes.shape, target.weights.size
    root = np.sqrt(target.weights).astype(target.basis.dtype)
    loglik = np.empty(count)
    information = np.empty((count, 3 * width, 3 * width))
    area_slope = np.empty(shapes.shape)
    for rows in blocks(count, width * target.basis.shape[1]):
        terms, area_slope[rows] = _parts_and_slopes(parameters[rows], shapes[rows], target.basis)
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
    change = np.tile(np.eye(3 * width), (count, 1, 1))
    change[:, :width, :width] -= weights_of(parameters, shapes)[:, :, None]
    _diagonals(change[:, 2 * width :, :width])[:] = -area_slope
    half = change @ information
    return loglik, half[:, :, :width].sum(axis=2), half @ change.transpose(0, 2, 1)
