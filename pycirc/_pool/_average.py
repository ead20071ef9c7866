"""`Pool`: the mixtures that the search kept, and averages of their moments."""

from typing import NamedTuple

import numpy as np

from .._math import TAU, Complexes, Floats, blocks
from ._laplace import LOCATION, LOG_KAPPA, Batch, orders_of, trimmed, weights_of
from ._merit import merit
from ._shapes import ABSENT, Codes, evaluate, half_angle_basis, terms_needed

# No mixture is the truth, so plain posterior odds are too sure of the best one.
_TEMPERATURE = 1.2
_NEGLIGIBLE = 2e-3
# The most moments to compute, over all parts. Only a spread of a few arcminutes reaches it.
_MOST_TERMS = 1 << 21


class Pool(NamedTuple):
    """Mixtures, with their locations measured from `origin`."""

    batch: Batch
    origin: float

    def mean(self, digits: int) -> Complexes:
        """The moments of the average density, until they fall under 10^−digits."""
        chances, batch = self.likely()
        return chances @ mixture_moments(batch, self.origin, digits)

    def log_evidence(self) -> float:
        return float(np.logaddexp.reduce(merit(self.batch)))

    def likely(self) -> tuple[Floats, Batch]:
        """The chances of the mixtures that matter, and those mixtures."""
        value = merit(self.batch) / _TEMPERATURE
        rows = np.argsort(-value, kind="stable")
        batch, chances = self.batch[rows], np.exp(value[rows] - value.max())
        longest = terms_needed(batch["shapes"], batch["parameters"][:, LOG_KAPPA], 16).max(axis=1)
        work = np.maximum.accumulate(longest) * np.cumsum(orders_of(batch))
        count = max(np.count_nonzero((chances > _NEGLIGIBLE) & (work < _MOST_TERMS)), 1)
        return chances[:count] / chances[:count].sum(), batch[:count]


def mixture_moments(batch: Batch, origin: float, digits: int) -> Complexes:
    """A row for each mixture. Each part is averaged over its uncertain location."""
    parameters, shapes = trimmed(batch)
    present = shapes != ABSENT
    location, log_kappa = (parameters[:, row][present] for row in (LOCATION, LOG_KAPPA))
    weights = weights_of(parameters, shapes)[present]
    variance = batch["location_variance"][:, : shapes.shape[1]][present]
    owner, shapes = np.nonzero(present)[0], shapes[present]
    lengths = 2 ** np.ceil(np.log2(terms_needed(shapes, log_kappa, digits))).astype(int)
    result = np.zeros((len(batch), lengths.max()), dtype=complex)
    for length in set(lengths.tolist()):
        alike = np.flatnonzero(lengths == length)
        p_squared = np.arange(1.0, length + 1) ** 2
        for span in blocks(alike.size, 2 * length):
            rows = alike[span]
            terms = _part_moments(shapes[rows], location[rows] + origin, log_kappa[rows], length)
            terms *= np.exp(-np.minimum(np.outer(variance[rows] / 2, p_squared), 100))
            result[:, :length] += (
                (owner[rows] == np.arange(len(batch))[:, None]) * weights[rows] @ terms
            )
    return result


def _part_moments(shapes: Codes, location: Floats, log_kappa: Floats, count: int) -> Complexes:
    basis = half_angle_basis(np.arange(2 * count) * (TAU / (2 * count)))
    log_density = evaluate(shapes, location, log_kappa, basis)[0]
    terms = np.fft.rfft(np.exp(np.maximum(log_density, -100)))
    return terms[:, 1:].conj() / terms[:, :1].real
