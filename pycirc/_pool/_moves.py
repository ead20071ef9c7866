"""Which mixtures the pool tries: the first ones, and the neighbours of a good one."""

import numpy as np

from .._math import Floats, inverse_a1, log_peak
from ..angles import Points
from ..mixture import farthest_centres
from ._laplace import (
    LOCATION,
    LOG_KAPPA,
    LOGIT,
    MOST_PARTS,
    RECORD,
    Batch,
    Target,
    orders_of,
    weights_of,
)
from ._shapes import (
    ABSENT,
    CARDIOID,
    CAUCHY,
    HEAVY,
    LEFT,
    RIGHT,
    SHAPED,
    SHAPES,
    UNIFORM,
    VON_MISES,
    Codes,
)

_SHARPEN = np.array([shape.sharpen for shape in SHAPES])
_SHIFT = np.array([shape.shift for shape in SHAPES])
# Only a part with a smaller log κ is tried as a cardioid.
_BROAD = 1.0
# Bumps are added several at once while each gains this much log-likelihood.
_LONGEST_RUN, _WORTH_A_TRY = 3, 1.5


def first_mixtures(points: Points, most: int) -> Batch:
    """Single parts, and k-means clusters from the "S" start, with free and with equal κ."""
    present = np.tri(most, dtype=bool)
    centres = np.tile(farthest_centres(points.theta, 0.0, most), (most, 1))
    z = np.exp(1j * points.theta)
    for _ in range(5):
        closeness = (np.exp(-1j * centres)[:, :, None] * z).real - 3 * ~present[:, :, None]
        members = (closeness >= closeness.max(axis=1, keepdims=True) - 1e-13) * points.weights
        sums, mass = members @ z, members.sum(axis=2)
        centres = np.where(mass > 0, np.angle(sums), centres)
    overall = abs(sums).sum(axis=1, keepdims=True) / mass.sum(axis=1, keepdims=True)
    # Hard clusters look tighter than the parts that overlap to make them.
    kappa = 0.7 * inverse_a1((abs(sums) + 2 * overall) / (mass + 2)) + 0.05
    batch = np.zeros(2 * most, dtype=RECORD)
    batch["shapes"] = ABSENT
    batch["shapes"][:, :most] = np.tile(np.where(present, VON_MISES, ABSENT), (2, 1))
    clusters = np.stack([np.log(mass + 1), centres, np.log(kappa)], axis=1)
    batch["parameters"][:, :, :most] = np.tile(clusters, (2, 1, 1))
    batch["tied"][most:, 1] = 1
    batch["shapes"][most, 0] = UNIFORM
    return _settled(np.concatenate([batch, _single_parts(batch[:1], float(overall[0, 0]))]))


def _single_parts(von_mises: Batch, resultant: float) -> Batch:
    """Other shapes alone. With many data, the von Mises density is too far behind to lead there."""
    batch = von_mises.repeat(4)
    shapes = batch["shapes"].copy()
    shapes[:, 0] = CARDIOID, CAUCHY, RIGHT, LEFT
    batch["parameters"][:, LOG_KAPPA, 0] = np.log(inverse_a1(resultant) + 0.05)
    _reshape(batch, shapes)
    twice_rho = np.clip(2 * resultant, 0.05, 0.98)
    batch["parameters"][0, LOG_KAPPA, 0] = np.log(twice_rho / (1 - twice_rho))
    return batch


class Bumps:
    """Von Mises bumps of several widths on the data, to find where a mixture lacks a part."""

    def __init__(self, points: Points, target: Target) -> None:
        self.weights = points.weights.astype(np.float32)
        sharp = target.typical_log_kappa + 1 + np.log(points.weights.sum()) / 2
        self.centres = points.theta[:: 1 + points.theta.size // 80]
        levels = min(sharp, target.ceilings.max()) - np.linspace(4.5, 0, 4)
        self.log_kappa = np.minimum(levels[:, None], target.most_log_kappa(self.centres))
        kappa = np.exp(self.log_kappa)[:, :, None]
        fall = 2 * np.sin((points.theta - self.centres[:, None]) / 2) ** 2
        logs = np.maximum(log_peak(kappa) - kappa * fall, -30)
        self.heights = np.exp(logs.astype(np.float32))

    def wanted(self, density: Floats) -> tuple[Floats, Floats]:
        """The best bump of each width, and a run of bumps that are each best given those before.

        Both have the rows weight, location and log κ.
        """
        density = density.astype(np.float32)
        gain, weight = self._gains(self.heights, density)
        widths, best = np.arange(len(gain)), gain.argmax(axis=1)
        singles = np.array([weight[widths, best], self.centres[best], self.log_kappa[widths, best]])
        # Peaks that stand in a row are often alike, and each alone may not pay for itself.
        width = 1 + int(gain[1:].max(axis=1).argmax())
        gain, weight = gain[width], weight[width]
        run: list[tuple[float, float, float]] = []
        while len(run) < _LONGEST_RUN and gain.max() > _WORTH_A_TRY:
            place = gain.argmax()
            run.append((weight[place], self.centres[place], self.log_kappa[width, place]))
            density += weight[place] * (self.heights[width, place] - density)
            gain, weight = self._gains(self.heights[width], density)
        return singles, np.array(run).reshape(-1, 3).T

    def _gains(self, heights: Floats, density: Floats) -> tuple[Floats, Floats]:
        """What each bump adds to the log-likelihood, and at what weight."""
        # One Newton step from a small weight, not from none, so that no stray point decides.
        share = np.float32(3 / (self.weights.sum() + 6))
        lift = heights / density - 1
        ratio = 1 + share * lift
        lift /= ratio
        slope, bend = lift @ self.weights, lift**2 @ self.weights + 1e-9
        step = np.maximum(slope / bend, -share / 2)
        gain = np.log(ratio) @ self.weights + step * (slope - step * bend / 2)
        return gain, np.minimum(share + step, 0.5)


def neighbours(parent: Batch, bumps: Bumps, density: Floats) -> Batch:
    """A batch of one mixture itself, which has this `density`, and those one change away."""
    order = int(orders_of(parent)[0])
    moves = [_other_shapes(parent, order)]
    if order > 1:
        retied = parent.repeat(3)
        retied["tied"] ^= [[0, 1], [1, 0], [1, 1]]
        moves += [retied, _one_part_fewer(parent, order)]
    if order < MOST_PARTS:
        singles, run = bumps.wanted(density)
        moves += [_one_part_more(parent, order, singles), _one_part_split(parent, order)]
        for length in range(2, min(run.shape[1], MOST_PARTS - order) + 1):
            moves.append(_several_parts_more(parent, order, run[:, :length]))
    batch = np.concatenate(moves)
    # The mixture itself, first, keeps what its fit has reached.
    batch[1:] = _settled(batch[1:])
    uniform_parts = (batch["shapes"] == UNIFORM).sum(axis=1)
    return batch[uniform_parts < 2]


def _settled(batch: Batch) -> Batch:
    """Move fresh parameters to where their prior expects them."""
    parameters, shapes, orders = batch["parameters"], batch["shapes"], orders_of(batch)
    batch["tied"][:, 0] *= orders > 1
    batch["tied"][:, 1] *= SHAPED[shapes].sum(axis=1) > 1
    shares = weights_of(parameters, shapes) * SHAPED[shapes] + 1e-300
    level = (parameters[:, LOG_KAPPA] * shares).sum(axis=1) / shares.sum(axis=1)
    equal_weights, equal_kappa = batch["tied"].T.astype(bool)
    parameters[equal_kappa, LOG_KAPPA] = level[equal_kappa, None]
    mean_logit = (parameters[:, LOGIT] * (shapes != ABSENT)).sum(axis=1) / orders
    parameters[:, LOGIT] -= mean_logit[:, None]
    parameters[equal_weights, LOGIT] = 0
    return batch


def _spread(log_kappa: Floats) -> Floats:
    return 1 / np.sqrt(np.exp(log_kappa) + 0.3)


def _reshape(batch: Batch, shapes: Codes) -> Batch:
    """Give the parts other shapes, each keeping about its mean and spread."""
    parameters, old = batch["parameters"], batch["shapes"]
    parameters[:, LOCATION] -= _SHIFT[old] * _spread(parameters[:, LOG_KAPPA])
    parameters[:, LOG_KAPPA] += _SHARPEN[shapes] - _SHARPEN[old]
    parameters[:, LOCATION] += _SHIFT[shapes] * _spread(parameters[:, LOG_KAPPA])
    batch["shapes"] = shapes
    return batch


def _other_shapes(parent: Batch, order: int) -> Batch:
    shapes, log_kappa = parent["shapes"][0].tolist(), parent["parameters"][0, LOG_KAPPA]
    choices = [shapes] + [
        [*shapes[:part], new, *shapes[part + 1 :]]
        for part in range(order)
        for new in SHAPES[shapes[part]].neighbours
        if new != CARDIOID or log_kappa[part] < _BROAD or shapes[part] == UNIFORM
    ]
    for new in (VON_MISES, HEAVY, CAUCHY):
        alike = [new if SHAPED[shape] else shape for shape in shapes]
        if alike not in choices:
            choices.append(alike)
    return _reshape(parent.repeat(len(choices)), np.array(choices))


def _one_part_fewer(parent: Batch, order: int) -> Batch:
    batch, rows = parent.repeat(order), np.arange(order)
    batch["parameters"][rows, :, rows] = parent["parameters"][0, :, order - 1]
    batch["shapes"][rows, rows] = parent["shapes"][0, order - 1]
    batch["shapes"][:, order - 1] = ABSENT
    return batch


def _one_part_more(parent: Batch, order: int, bumps: Floats) -> Batch:
    """With each of the bumps, and with a uniform background."""
    weight, location, log_kappa = np.column_stack([bumps, [0.15, 0.0, -1.0]])
    batch = parent.repeat(weight.size)
    others = np.exp(parent["parameters"][0, LOGIT, :order]).sum()
    added = [np.log(others * weight / (1 - weight)), location, log_kappa]
    batch["parameters"][:, :, order] = np.transpose(added)
    batch["shapes"][:, order] = VON_MISES
    batch["shapes"][-1, order] = UNIFORM
    batch["tied"][:, 0] = batch["tied"][:-1, 1] = 0
    return batch


def _several_parts_more(parent: Batch, order: int, bumps: Floats) -> Batch:
    batch, (weight, location, log_kappa) = parent.copy(), bumps
    added = slice(order, order + weight.size)
    others = np.exp(parent["parameters"][0, LOGIT, :order]).sum()
    logits = np.log(others * weight / np.cumprod(1 - weight))
    batch["parameters"][0, :, added] = logits, location, log_kappa
    batch["shapes"][0, added], batch["tied"] = VON_MISES, 0
    return batch


def _one_part_split(parent: Batch, order: int) -> Batch:
    """With one of the heaviest parts cut into two von Mises parts, side by side."""
    shares = weights_of(parent["parameters"][0], parent["shapes"][0]) * SHAPED[parent["shapes"][0]]
    parts = np.argsort(-shares, kind="stable")[: min(3, np.count_nonzero(shares))]
    batch, rows = parent.repeat(parts.size), np.arange(parts.size)
    shapes = batch["shapes"].copy()
    shapes[rows, parts] = VON_MISES
    parameters = _reshape(batch, shapes)["parameters"]
    halves = parameters[rows, :, parts] + [-0.7, 0, 0.7]
    shift = np.outer(_spread(halves[:, LOG_KAPPA]), [0, 1, 0])
    parameters[rows, :, parts], parameters[:, :, order] = halves - shift, halves + shift
    batch["shapes"][:, order] = VON_MISES
    return batch
