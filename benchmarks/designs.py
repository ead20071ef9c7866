"""Simpler and other designs for the ensemble, all made from the same pool of mixtures."""

from functools import lru_cache, partial

import numpy as np

import pycirc
from pycirc._math import bessel, harmonics
from pycirc._pool._average import mixture_moments
from pycirc.angles._effective import effective_sample
from pycirc.angles._sample import Sample
from pycirc.estimator._ensemble import _blend, _pool_for
from pycirc.selectors._auto import from_pool

TERMS = 1024
NAMES = (
    "the likeliest mixture",
    "the average mixture",
    "the average, with locations blurred",
    "0.7 of that and 0.3 of the kernel estimate",
    "that average and its smoothed residual",
    "ensemble",
)


@lru_cache(maxsize=1)
def _all_designs(data: bytes) -> dict[str, pycirc.Density]:
    sample = Sample(pycirc.Angles(np.frombuffer(data)))
    effective = effective_sample(sample, None)
    pool = _pool_for(effective)
    bandwidth = from_pool(pool, effective, sample, (0, 1e8), "ensemble")
    chances, batch = pool.likely()
    each = mixture_moments(batch, pool.origin, digits=8, blurred=False)
    mean, seen = harmonics.resized(pool.mean(), TERMS), sample.moments(TERMS)
    kernel = bessel.ratios(bandwidth.concentration, TERMS)
    moments = (
        each[0],
        chances @ each,
        mean,
        0.7 * mean + 0.3 * kernel * seen,
        mean + kernel * (seen - mean),
        _blend(pool, sample, effective, bandwidth.concentration)[1],
    )
    densities = [pycirc.Ensemble(sample, bandwidth, np.nan, terms) for terms in moments]
    return dict(zip(NAMES, densities, strict=True))


def _design(name: str, x: np.ndarray) -> pycirc.Density:
    return _all_designs(x.tobytes())[name]


DESIGNS = {name: partial(_design, name) for name in NAMES}
