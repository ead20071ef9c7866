"""`Density`, which every estimate and model is, and the standard families, in radians."""

from ._curve import highest_arcs, mass_up_to
from ._density import MAX_POINTS, Density
from ._families import (
    Blend,
    Cardioid,
    Uniform,
    VonMises,
    WrappedCauchy,
    WrappedNormal,
    WrappedSkewNormal,
)
from ._kernel import SERIES_FLOOR, KernelSum, log_kernel_sum
from ._series import MomentSum
from ._wording import methods_sentence, records_in_words

__all__ = [
    "Blend",
    "Cardioid",
    "Uniform",
    "VonMises",
    "WrappedCauchy",
    "WrappedNormal",
    "WrappedSkewNormal",
]
