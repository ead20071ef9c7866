"""The work on one model and size: every method on each sample, and the best fixed concentration."""

import threading
import warnings
from typing import Any, NamedTuple, TypeAlias

import numpy as np

import pycirc

from .._math import Floats, bessel, harmonics, minimise
from ..angles import Angles, Sample, wrap
from ..distributions import KernelSum
from ..selectors import least_mise, select
from ._model import Model, moments_of
from ._study import ENSEMBLE, is_concentration

# Catching warnings changes the whole process, so threads take turns.
_CATCHING = threading.RLock()


class Outcome(NamedTuple):
    """What one method made of one sample."""

    concentration: float | None
    ise: float | None
    warning: str
    error: str


# For a model's name, a size and a replicate: the outcome of each method.
Results: TypeAlias = dict[tuple[str, int, int], list[Outcome]]


def measure(model: Model, n: int, replicates: list[int], methods: list[Any], seed: int) -> Results:
    results = {}
    for replicate in replicates:
        sample = _sample(model, n, replicate, seed)
        results[model.name, n, replicate] = [_outcome(each, sample, model) for each in methods]
    return results


def best_concentration(model: Model, n: int, replicates: int, seed: int) -> float:
    """The one concentration with the least mean ISE over these samples."""
    limit = bessel.MAX_CONCENTRATION
    upper = min(4 * least_mise(harmonics.power(model.moments), n, (0, limit)) + 20, limit)
    while (best := _best_below(upper, model, n, replicates, seed)) == upper < limit:
        upper = min(16 * upper, limit)
    return best


def _best_below(upper: float, model: Model, n: int, replicates: int, seed: int) -> float:
    count = bessel.order(upper)
    true_moments = model.leading(count)
    power, agreement = np.zeros((2, count))
    for replicate in range(replicates):
        moments = _sample(model, n, replicate, seed).moments(count)
        power += harmonics.power(moments)
        agreement += (moments * true_moments.conj()).real

    def error(nu: Floats) -> Floats:
        """The total ISE, less that of the uniform density."""
        kernel = bessel.ratios(nu, count)
        return kernel**2 @ power - 2 * kernel @ agreement

    best = minimise(error, 0.0, upper)
    return best if error(np.array([best]))[0] < -1e-14 else 0.0


def _sample(model: Model, n: int, replicate: int, seed: int) -> Sample:
    scale = model.scale
    values = wrap(model.draw(n, replicate, seed), scale.period)
    facing: dict[str, Any] = {"zero": scale.zero, "rotation": scale.rotation}
    return Sample(Angles(values, scale.units, axial=scale.axial, **facing))


def _outcome(method: Any, sample: Sample, model: Model) -> Outcome:
    nu, ise, error = None, None, ""
    with _CATCHING, warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            estimate = _estimate(method, sample)
            ise = model.ise(moments_of(estimate, model.scale))
            own: Any = getattr(estimate, "concentration", None)
            nu = float(own) if is_concentration(own) else None
        except Exception as failure:  # one bad sample must not cost the whole study
            error = f"{type(failure).__name__}: {failure}"
    notes = dict.fromkeys(f"{each.category.__name__}: {each.message}" for each in caught)
    return Outcome(nu, ise, " | ".join(notes), error)


def _estimate(method: Any, sample: Sample) -> Any:
    if callable(method):
        # A copy, so that a function that sorts or shifts it spoils nothing for the next.
        answer = method(sample.angles.values.copy())
    elif method == ENSEMBLE:
        answer = pycirc.ensemble(sample.angles)
    else:
        answer = select(sample, method) if isinstance(method, str) else method
    if hasattr(answer, "pdf"):
        return answer
    if not is_concentration(answer):
        raise ValueError(f"{answer!r:.60} is neither a concentration from 0 to 1e8 nor a density")
    return KernelSum(sample, float(answer))
