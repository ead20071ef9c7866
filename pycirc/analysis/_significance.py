"""Which modes of an estimate the data vouch for.

Numbers in brackets are those of the equations in docs/methods.md.
"""

import numpy as np
from numpy.typing import NDArray

from .._math import Floats, confidence_level, repeatable_rng
from ..angles import Sample
from ..noise import noise_of
from ..process import DRAWS, PAUSE, Posterior, fit_model, prepare
from ._describe import uniformity

# A smooth curve ripples by up to this factor where it follows a flat top between steep edges.
_RIPPLE = 1.2


def significant_modes(sample: Sample | None, theta: Floats, level: float) -> NDArray[np.bool_]:
    """Whether each of these modes, given tallest first, is real. The prior favours no angle."""
    if sample is None:
        raise ValueError("level= needs data, and a model has none; all its modes are real")
    noise = noise_of(sample)
    noise.check_size("the significance of a mode")
    # A few long visits carry most of the weight and say little, so each visit counts once.
    is_daily = (
        noise.visits is not None and bool(noise.visits.links.any()) and sample.scale.units != "year"
    )
    records = prepare(sample.few_rows(), PAUSE, "visits", sample.resolution, is_daily=is_daily)
    posterior, settings, worth = fit_model(records)
    (drawn,) = posterior.draw(settings, DRAWS, repeatable_rng(None))
    return peaks_in_draws(records.sample, posterior, drawn, worth, theta, level)


def peaks_in_draws(
    sample: Sample, posterior: Posterior, drawn: Floats, worth: float, theta: Floats, level: float
) -> NDArray[np.bool_]:
    """The same from curves that were drawn from a posterior, a row each (A22)."""
    error, real = 1 - confidence_level(level), np.zeros(theta.size, dtype=bool)
    # The density of one record is added, so that a ripple where none fell is no peak.
    heights = posterior.heights(drawn) + 1 / worth
    # Ranks break the ties on a flat top.
    curve = heights.mean(axis=0).argsort().argsort() * 1.0
    tops = np.flatnonzero((curve > np.roll(curve, 1)) & (curve > np.roll(curve, -1)))
    # The tallest peak must stand above some watched hour, and not merely above the unwatched ones.
    lowest = [int(np.where(posterior.watched > 0.5, curve, np.inf).argmin())]
    for top in tops.tolist() if theta.size else ():
        is_tallest = curve[top] == curve.max()
        dips = heights[:, lowest if is_tallest else _saddles(curve, top)].max(axis=1)
        # The prior hardly allows for a flat density, in which the tallest peak is chance too.
        if np.mean(heights[:, top] <= _RIPPLE * dips) < (error / 10 if is_tallest else error):
            real[np.cos(theta - posterior.cells[0][top]).argmax()] = True
    # On a flat top, the tallest mode stands for the peak that the draws found anywhere on it.
    if real.sum() < 2:
        is_uneven = real.any() or (posterior.window.is_whole and uniformity(sample) < error / 2)
        real = (np.arange(theta.size) == 0) & is_uneven
    return real


def _saddles(curve: Floats, top: int) -> list[int]:
    """The lowest cell on the way to higher ground, on either side."""
    found = []
    for way in (-1, 1):
        path = (top + way * np.arange(1, curve.size)) % curve.size
        higher = curve[path] > curve[top]
        path = path[: higher.argmax()] if higher.any() else path
        found.append(int(path[curve[path].argmin()]))
    return found
