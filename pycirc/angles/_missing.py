"""The codes that stand for no reading, such as 999."""

from typing import Any

import numpy as np

from .._math import Floats
from ._containers import unwrapped


def missing_codes(missing: Any) -> list[Any]:
    codes = unwrapped(missing).values
    return list(codes) if np.iterable(codes) and not isinstance(codes, str) else [codes]


def blanked(array: Any, codes: list[Any]) -> Floats:
    """A fresh array of floats, with NaN for the codes."""
    if isinstance(array, np.ndarray):
        numbers, own = np.array(array, dtype=np.float64), array.dtype
    else:
        numbers = np.array(array.to_numpy(dtype=np.float64, na_value=np.nan))
        own = np.dtype(getattr(array.dtype, "numpy_dtype", float))
    if codes:
        # Compare in the data's own precision, where 999.9 is another number than in float64.
        numbers[np.isin(numbers, np.array(codes, dtype=own if own.kind == "f" else float))] = np.nan
    return numbers
