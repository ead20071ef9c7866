"""Random densities of eight kinds, for tuning the default methods and for judging them."""

import numpy as np

from pycirc.distributions import (
    Blend,
    Cardioid,
    Uniform,
    VonMises,
    WrappedCauchy,
    WrappedNormal,
    WrappedSkewNormal,
)

KINDS = ("smooth", "skewed", "heavy", "sharp", "flat", "regular", "mixed", "plateau")
# The constants in pycirc were tuned on the first set. Every reported figure uses the second.
TUNING, REPORTING = 1, 2


def random_density(collection: int, index: int) -> Blend:
    """Density number `index` of a collection. The kinds take turns."""
    rng = np.random.default_rng([collection, index])

    def place() -> float:
        return rng.uniform(0, 2 * np.pi)

    def between(low: float, high: float) -> float:
        return float(np.exp(rng.uniform(np.log(low), np.log(high))))

    def part(family: str) -> VonMises | WrappedSkewNormal | WrappedCauchy | Cardioid:
        if family == "skewed":
            skewness = rng.choice([-1, 1]) * between(2, 20)
            return WrappedSkewNormal(place(), between(0.35, 1.4), skewness)
        if family == "heavy":
            return WrappedCauchy(place(), 1 - between(0.08, 0.6))
        if family == "normal":
            return WrappedNormal(place(), 1 - between(0.02, 0.5))
        if family == "cardioid":
            return Cardioid(place(), rng.uniform(0.15, 0.5))
        return VonMises(place(), between(1, 50))

    def blend(parts: list) -> Blend:
        return Blend(rng.dirichlet(np.full(len(parts), 3.0)), parts)

    def some(most: int) -> range:
        return range(rng.integers(1, most + 1))

    kind = KINDS[index % len(KINDS)]
    if kind == "smooth":
        return blend([part("smooth") for _ in some(5)])
    if kind in ("skewed", "heavy"):
        return blend([part(kind)] + [part(rng.choice([kind, "smooth"])) for _ in some(3)[1:]])
    if kind == "sharp":
        peaks = [VonMises(place(), between(25, 300)) for _ in some(3)]
        return Blend([0.5, 0.5], [blend(peaks), VonMises(place(), between(0.3, 5))])
    if kind == "flat":
        swells = blend([part(rng.choice(["cardioid", "smooth"])) for _ in some(2)])
        share = rng.uniform(0.2, 0.7)
        return Blend([share, 1 - share], [swells, Uniform()])
    if kind == "regular":
        # Like axial data, or peaks at dawn and dusk: parts alike, and about evenly spaced.
        count, start, unlike = rng.integers(2, 6), place(), rng.choice([0.0, 0.25])
        kappa = count**2 * between(0.6, 3)
        means = start + 2 * np.pi * (np.arange(count) + rng.normal(0, 0.1, count)) / count
        parts = [VonMises(mean, kappa * np.exp(rng.normal(0, unlike))) for mean in means]
        return Blend(np.exp(rng.normal(0, unlike, count)), parts)
    if kind == "mixed":
        families = ["smooth", "skewed", "heavy", "normal", "cardioid"]
        return blend([part(rng.choice(families)) for _ in some(5)])
    # Like activity from sunrise to sunset: a sloping or rolling top, unlike any single family.
    start, width, edge = place(), rng.uniform(1.2, 4), between(0.12, 0.4)
    means = start + np.linspace(0, width, int(width / edge) + 2)
    roll = rng.uniform(0, 0.7) * np.cos(between(0.7, 4) * means + place())
    return Blend(np.exp(roll), [VonMises(mean, edge**-2) for mean in means])
