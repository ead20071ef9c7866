"""The selector "fourier" against circularKDE's bwFo, as r_reference/fourier.R runs it."""

import warnings
from collections.abc import Iterator, Mapping
from typing import Any

import pycirc
from pycirc._math import Floats
from pycirc.r._checks import Pair


def fourier(x: Floats, r: Mapping[str, Any]) -> Iterator[Pair]:
    with warnings.catch_warnings(action="ignore", category=pycirc.PycircWarning):
        chosen = [pycirc.bandwidth(x[: int(n)], "fourier", units="radians") for n in r["sizes"]]
    yield Pair("fourier: h", [each.concentration**-0.5 for each in chosen], r["h"], "summary")
