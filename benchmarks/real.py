"""The error on real shapes: draw n rows of a large real sample, and score against the others."""

import warnings
import zlib
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import joblib
import numpy as np
import pandas as pd
from scipy.special import ive

import pycirc
from pycirc import compat

from .shapes import Shape

SIZES = (50, 200, 1000)
# A sample must be this many times n, or the rest is too noisy to stand for the truth.
_LEAST_MULTIPLE = 2.8
_FIXED = np.r_[0, np.geomspace(0.05, 5000, 400)]

OURS = {"ensemble": pycirc.ensemble, "auto": pycirc.kde}
R_RULES = {
    "getBandWidth": compat.getBandWidth,
    "bw.AA": compat.bw_AA,
    "bw.AA, dpi": partial(compat.bw_AA, method="dpi"),
    "bw.pi": compat.bw_pi,
    "bw.CV": compat.bw_CV,
    "bw.CV, LSCV": partial(compat.bw_CV, method="LSCV"),
    "bw.boot": compat.bw_boot,
    "bw.rt": compat.bw_rt,
    "bw.nrd.circular": compat.bw_nrd_circular,
    "bw.cv.ml.circular": compat.bw_cv_ml_circular,
    "bw.cv.mse.circular": compat.bw_cv_mse_circular,
}
# Each takes angles in radians, and returns a density or a concentration.
Methods = Mapping[str, Callable[[Any], Any]]


def errors(shapes: list[Shape], methods: Methods, draws: int, jobs: int) -> pd.DataFrame:
    """A row for each shape, n, draw and method, and for "oracle", the cell's best fixed ν."""
    cells = [(s, n) for s in shapes for n in SIZES if s.theta.size >= _LEAST_MULTIPLE * n]
    work = (joblib.delayed(_cell)(shape, n, methods, draws) for shape, n in cells)
    return pd.concat(joblib.Parallel(jobs)(work), ignore_index=True)


def _cell(shape: Shape, n: int, methods: Methods, draws: int) -> pd.DataFrame:
    rng = np.random.default_rng([zlib.crc32(shape.name.encode()), n])
    p, others = np.arange(1, shape.waves + 1), shape.theta.size - n
    waves = np.exp(1j * np.outer(shape.theta, p))
    total, kernels = waves.sum(axis=0), _kernel(_FIXED[:, None], p)
    rows, fixed = [], []
    for draw in range(draws):
        chosen = rng.choice(shape.theta.size, n, replace=False)
        seen = waves[chosen].mean(axis=0)
        rest = (total - n * seen) / others
        fixed.append(_ise(kernels * seen, rest, others))
        for name, method in methods.items():
            with warnings.catch_warnings(action="ignore"):
                answer = method(shape.theta[chosen])
            own = answer.moments(p.size) if hasattr(answer, "pdf") else _kernel(answer, p) * seen
            rows.append((name, draw, _ise(own, rest, others)))
    best = np.mean(fixed, axis=0).argmin()
    rows += [("oracle", draw, each[best]) for draw, each in enumerate(fixed)]
    table = pd.DataFrame(rows, columns=["method", "replicate", "ise"])
    return table.assign(model=shape.name, kind=shape.kind, n=n)


def _kernel(nu: Any, p: np.ndarray) -> np.ndarray:
    return ive(p, nu) / ive(0, nu)


def _ise(moments: np.ndarray, rest: np.ndarray, others: int) -> np.ndarray:
    """The squared distance to the other rows' moments, less what their own noise adds to it."""
    return (abs(moments - rest) ** 2 - (1 - abs(rest) ** 2) / others).sum(axis=-1) / np.pi
