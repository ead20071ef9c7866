"""A sample's density from processes and from mixtures, and the consensus of them all."""

import numpy as np

from .._math import TAU, Complexes, Floats, bessel, harmonics
from ..angles import Sample
from ..mixture import Fit, mixtures_with_evidence
from ..noise import EffectiveSample
from ._average import Member, average
from ._fit import CELLS, LEVEL_VARIANCE, NODE_WEIGHTS, fit_process
from ._likelihoods import Link, exponential, poisson, softplus

# A member this far behind the best, in log evidence, is not worth drawing.
_HOPELESS = 12
# The lens makes the densest half of the data at least this many radians long.
_LEAST_SPREAD = 0.5


class Densities:
    """The fits to one sample, each as its moments with its evidence."""

    def __init__(self, effective: EffectiveSample) -> None:
        self.sample, self.sharpest = effective.unrounded(), effective.sharpest

    def process(
        self, link: Link, spread: float, most_waves: int = CELLS, lens: bool = False
    ) -> Member:
        """The posterior mean of the density link(f).

        A tight cluster falls between the cells, unless a `lens` magnifies it first.
        """
        (theta, weights), size = self.sample.points(), self.sample.size
        origin, zoom = lens_for(self.sample) if lens else (self.sample.mean, 1)
        seen, stretch = magnified(theta - origin, zoom)
        waves = min(waves_for(size, self.sharpest / zoom**2), most_waves)
        fit = fit_process(poisson(binned(seen, weights), link), waves, spread)
        heights = NODE_WEIGHTS @ np.exp(np.maximum(link(fit.curves)[0], -100))
        # The counts were taken as Poisson, and their total says nothing of the density.
        total = size * (1 - np.log(TAU)) + np.log(size * LEVEL_VARIANCE) / 2
        # The lens could have been held at about `zoom` places.
        total += weights @ np.log(stretch) - np.log(zoom)
        return Member(moments_of(heights, origin, zoom), fit.log_evidence + total)

    def uniform(self) -> Member:
        return Member(np.zeros(1), -self.sample.size * np.log(TAU))

    def mixtures(self) -> Member:
        """The average of small von Mises mixtures, which draw what is too narrow for a process."""
        found = mixtures_with_evidence(self.sample, self.sharpest)
        least = max(evidence for _, evidence in found) - _HOPELESS
        members = [
            Member(_mixture_moments(fit) if evidence > least else 0j, evidence)
            for fit, evidence in found
        ]
        return average(members, [1] * len(members))


def consensus(effective: EffectiveSample) -> Complexes:
    """The moments of the average density."""
    fits = Densities(effective)
    members_and_odds = [
        (fits.mixtures(), 4),
        (fits.process(softplus, 1.5), 1),
        (fits.process(exponential, 0.7, lens=True), 1),
        # The other two would follow some noise where the density is very smooth, or flat.
        (fits.process(softplus, 1.5, most_waves=4), 0.5),
        (fits.uniform(), 0.25),
    ]
    moments = average(*zip(*members_and_odds, strict=True)).estimate
    return moments[: np.flatnonzero(np.r_[1, abs(moments)] > 1e-15)[-1] + 1]


def lens_for(sample: Sample) -> tuple[float, float]:
    """Where to hold the lens, and its zoom."""
    zoom = max(_LEAST_SPREAD / sample.shorth[1], 1)
    # Cells that start from the data's own middle make the fit turn and flip with them.
    return sample.shorth[0] if zoom > 1 else sample.mean, zoom


def waves_for(size: float, sharpest: float) -> int:
    """As many as a sample of this size could show, and its instrument resolve."""
    return int(min(10 + 0.7 * np.sqrt(size), max(1.55 * np.sqrt(sharpest), 1), 40))


def _mixture_moments(fit: Fit) -> Complexes:
    p = np.arange(1, bessel.order(fit.concentrations) + 1)
    turns = np.exp(1j * np.outer(fit.means, p))
    return np.dot(fit.weights, bessel.ratios(fit.concentrations, p.size) * turns)


def magnified(theta: Floats, zoom: float) -> tuple[Floats, Floats]:
    """Möbius's map that stretches the circle by `zoom` at 0, and its stretch at each θ."""
    sine, cosine = zoom * np.sin(theta / 2), np.cos(theta / 2)
    return 2 * np.arctan2(sine, cosine), zoom / (sine**2 + cosine**2)


def binned(theta: Floats, weights: Floats) -> Floats:
    """Each weight, shared between the two nearest cells."""
    whole, rest = np.divmod(theta * (CELLS / TAU), 1)
    cells = np.r_[whole, whole + 1].astype(int) % CELLS
    counts = np.bincount(cells, (weights * [1 - rest, rest]).ravel(), CELLS)
    # Sharing blurs by a sixth of a squared cell, which a large sample would show.
    mended = np.maximum(counts - (np.roll(counts, 1) + np.roll(counts, -1) - 2 * counts) / 12, 0)
    return mended * (counts.sum() / mended.sum())


def moments_of(heights: Floats, origin: float = 0.0, zoom: float = 1.0) -> Complexes:
    """Of the curve through these heights. Interpolating their logarithm keeps it positive."""
    cells = harmonics.power_of_two(8 * CELLS * min(zoom, 256))
    theta = np.arange(cells) * (TAU / cells)
    seen, stretch = magnified(theta, zoom)
    logs = np.fft.rfft(np.log(heights))[1:-1].conj() * (2 / CELLS)
    terms = np.fft.rfft(np.exp(harmonics.real_series(logs, seen % TAU)) * stretch)
    return terms[1:].conj() / terms[0].real * np.exp(1j * origin * np.arange(1, terms.size))
