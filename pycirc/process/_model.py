"""The one model of `activity` and `conditional`: its members, weighed by their evidence.

The records fall into classes of a covariate. `activity` has one class, and no regressors.
Numbers in brackets are those of the equations in docs/methods.md.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._math import TAU, Floats
from ..angles import wrap
from ._animal import Animals
from ._densities import magnified
from ._fit import CELLS, GRID, LONG_WAVES
from ._plain import plain_families
from ._posterior import Family, Posterior, Setting, cell_among, shares_of
from ._records import Records
from ._sandwich import Pieces, with_sandwich

# The odds that times are no animal's: if they are bare, and if they have a place or stations.
_BARE, _SURVEYED = 1.0, 0.05
# No real animal's curve is quite the model's, so a survey's design effect is at least this (A4).
_LEAST_DESIGN_EFFECT = 1.25
# Past so many, the evidence would go to the frame whose cells happen to suit the data best.
_MOST_VISITS = 20_000
# Members with less than this share of the likeliest one's chance are left out.
_NEGLIGIBLE = 0.01


class Fit(NamedTuple):
    posterior: Posterior
    # That of each class.
    settings: list[Setting]
    effective_n: float


def fit_model(
    records: Records,
    classes: NDArray[np.intp] | None = None,
    regressors: Floats | None = None,
    fitted: float = 0.0,
) -> Fit:
    """`fitted` is how many degrees of freedom of the clusters the regressors use up."""
    classes = np.zeros(len(records.angles), dtype=np.intp) if classes is None else classes
    regressors = np.empty((1, 0)) if regressors is None else regressors
    origin, zoom = records.magnification
    edges = np.unwrap(wrap(magnified(GRID - np.pi / CELLS, 1 / zoom)[0] + origin))
    shares = records.shares(records.theta, edges, classes)
    pieces, cells = Pieces(records, classes[records.rows], shares.sum(axis=1)), records.cells

    # One animal's nights repeat each other, and so do the records of a series or of a site (A4).
    size = records.most
    if size == np.inf or fitted:
        waves = np.tile(LONG_WAVES, (len(shares), 1))
        size = min(size, pieces.scores(cells, waves, shares_of(shares)).effective_n)
    if records.days is not None:
        size = min(size, _MOST_VISITS)
    if records.is_survey:
        size = min(size, records.sample.size / _LEAST_DESIGN_EFFECT)

    sharpest = records.instrument.sharpest(records.sample) / zoom**2
    families = plain_families(shares * size, regressors, sharpest, records.window)
    days, dates = None, shares_of(pieces.totals[:, None])
    if is_daily := records.days is not None:
        log_odds = np.log(_SURVEYED if records.is_survey else _BARE)
        families = [each._replace(chances=each.chances + log_odds) for each in families]
        animals = Animals(records, classes)
        families += animals.families(size, regressors)
        days, dates = animals.days if records.has_place else None, animals.dates
    families, dates = _weighed(families), dates * pieces.totals[:, None] * size

    # Noise is measured in the likeliest member's own cells, where the sun's move is none of it.
    if (best := families[0]).edges is not None:
        theta = animals.theta[records.rows] - best.offsets[0] * (TAU / CELLS)
        cells = cell_among(best.edges, animals.kinds[records.rows], theta)
    settings = list(map(Setting, regressors, dates))
    families, scores = with_sandwich(families, settings, pieces, cells, size, fitted)
    # With few records to a class, the size of an effect is itself uncertain.
    reciprocal = (
        bool(scores.layers) / scores.degrees + bool(regressors.size) * (len(shares) + 1) / size
    )
    degrees = 1 / reciprocal if reciprocal else np.inf
    posterior = Posterior(
        tuple(families), records.magnification, degrees, days, is_daily, records.window
    )
    return Fit(posterior, settings, float(min(scores.effective_n, records.most)))


def _weighed(families: list[Family]) -> list[Family]:
    """Bayes's rule (A10). The likeliest members come first, and the negligible ones go."""
    best, kept = max(each.chances.max() for each in families), []
    for family in sorted(families, key=lambda each: -each.chances.max()):
        odds = np.exp(family.chances - best)
        if (own := np.argsort(-odds)[: np.count_nonzero(odds >= _NEGLIGIBLE)]).size:
            kept.append(
                family._replace(
                    chances=odds[own],
                    offsets=family.offsets[own],
                    coefficients=family.coefficients[own],
                    covariances=family.covariances[own],
                )
            )
    total = sum(each.chances.sum() for each in kept)
    return [each._replace(chances=each.chances / total) for each in kept]
