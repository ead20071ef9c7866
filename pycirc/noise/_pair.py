"""`Pair`: two samples in common classes, and their differences if they came from one density.

Numbers in brackets are those of the equations in docs/methods.md.
"""

from collections.abc import Callable

import numpy as np

from .._math import TAU, Floats
from ..angles import Sample, cluster_codes, wrap
from ._instrument import instrument_of
from ._noise import Noise, noise_of, wild

Draw = Callable[[int, np.random.Generator], Floats]

_MOST_CLASSES = 1024
# Values that differ by less, as after a change of units, are equal.
_TIE = 1e-6
# Past this many records, dealing them out one by one is slow. More than the next cannot be dealt.
_DEALT_BY_ROW, _MOST_DEALT = 20_000, 4 * 10**8


class Pair:
    """Arcs that start at `edges`, each sample's `shares` in them, and those of both, `pooled`."""

    def __init__(self, a: Sample, b: Sample) -> None:
        self.noises = [noise_of(a), noise_of(b)]
        if a.angles.cluster is not None and b.angles.cluster is not None:
            names = [np.asarray(each.angles.cluster, dtype=object) for each in (a, b)]
            codes = cluster_codes(np.concatenate(names))
            own, count = np.split(codes, [names[0].size]), int(codes.max()) + 1
            self.noises = [Noise(a, (own[0], count)), Noise(b, (own[1], count))]
        self.edges = _common_edges(a, b)
        self.shares = [each.spread(self.edges)[0] for each in self.noises]
        sizes = [each.size for each in self.noises]
        self.pooled: Floats = np.average(self.shares, axis=0, weights=sizes)

    def differences(self, scores: Floats) -> tuple[Floats, Draw]:
        """A square root of the covariance of the difference in mean scores, and a way to draw it.

        The pooled records are dealt out again, which for independent ones is exact at any size and
        with any ties. Clusters and stretches of time then add their own noise (T3).
        """
        first, second = (min(round(each.size), _MOST_DEALT) for each in self.noises)
        total = first + second
        counts = np.diff(np.rint(np.cumsum(self.pooled) * total), prepend=0).astype(np.int64)
        centred = (scores - self.pooled @ scores) * np.sqrt(self._unit_weights())[:, None]
        centred -= counts @ centred / total
        centred *= np.sqrt(sum(each.unshared for each in self.noises) * total / (first * second))
        layers = self._layers(scores)

        def draw(count: int, rng: np.random.Generator) -> Floats:
            by_row = total <= _DEALT_BY_ROW
            dealt = rng.multivariate_hypergeometric(
                counts, first, count, method="count" if by_row else "marginals"
            )
            return dealt @ centred + sum(wild(*layer, count, rng) for layer in layers)

        root = centred * np.sqrt(counts * (first * second / total / (total - 1)))[:, None]
        return np.vstack([root, *(table for table, _ in layers)]), draw

    def _unit_weights(self) -> Floats:
        """How heavy the records or visits in each class are, beside the usual one."""
        noisy = [
            shares if each.squares is None else each.spread(self.edges, None, _squares(each))[0]
            for each, shares in zip(self.noises, self.shares, strict=True)
        ]
        mean = np.average(noisy, axis=0, weights=[each.size for each in self.noises])
        return np.divide(mean, self.pooled, out=np.ones(mean.size), where=self.pooled > 1e-12)

    def _layers(self, scores: Floats) -> list[tuple[Floats, float]]:
        """Each layer's contrasts of the difference in scores, with their degrees of freedom."""
        layers, clusters, parts = [], [], []
        for sign, noise, other in zip((1, -1), self.noises, self.noises[::-1], strict=True):
            for source, groups, share in noise.layers:
                table = noise.spread(self.edges, groups.labels)
                table = np.pad(table, [(0, groups.contrasts.shape[1] - len(table)), (0, 0)])
                contrasts = sign * np.sqrt(share) * groups.contrasts @ table @ scores
                if source == "time":
                    layers.append((contrasts, groups.degrees))
                    continue
                clusters.append(contrasts)
                parts.append(table.sum(axis=1) * (np.sum(contrasts**2) + 1e-300))
                # One or two clusters hardly show their own error, which is that of these (T5).
                few = other.clusters.degrees if other.clusters else np.inf
                if few < min(groups.degrees, 2):
                    factor = (1 - few / 2) * (groups.degrees - few) / (few + 1)
                    layers.append((contrasts * np.sqrt(factor), groups.degrees))
        if clusters:
            # The noisier sample's cameras measure the noise, with a little help from the other's.
            own = np.sum(parts) ** 2 / np.sum(np.sum(parts, axis=0) ** 2) - 1
            most = max(each.clusters.degrees for each in self.noises if each.clusters)
            # What a camera adds to both samples cancels.
            layers.append((np.sum(clusters, axis=0), max(own, min(own + 2, most))))
        return layers


def _squares(noise: Noise) -> Floats:
    counts = noise.sample.angles.counts
    return np.asarray(noise.squares) * (1 if counts is None else counts)


def _common_edges(a: Sample, b: Sample) -> Floats:
    """Classes start at each distinct value, or at the edges of the coarser grid."""
    theta, weights = map(np.concatenate, zip(a.points(), b.points(), strict=True))
    coarser = max(a, b, key=lambda each: instrument_of(each).step)
    if step := instrument_of(coarser).step:
        own, shares = coarser.points()
        origin = np.angle(np.exp(1j * own * (TAU / step)) @ shares) * (step / TAU) - step / 2
        # A value that was rounded more finely can reach into the next class.
        lower = origin + step * np.floor((theta - origin) / step)
        theta, weights = np.r_[lower - step, lower, lower + step], np.tile(weights, 3)
    theta = wrap(theta - (0 if step else _TIE))
    order = np.argsort(theta)
    theta, below = theta[order], np.cumsum(weights[order])
    first = np.flatnonzero(np.diff(theta, prepend=-1.0) > 2 * _TIE)
    if first.size > _MOST_CLASSES:
        bundle = below[first] * _MOST_CLASSES // below[-1]
        first = first[np.diff(bundle, prepend=-1.0) > 0]
    return theta[first]
