"""What R returned, and the means to ask it again."""

import json
from pathlib import Path
from typing import Any

import numpy as np

from pycirc import r
from pycirc._math._base import Floats
from pycirc.r._compare import plain

FOLDER = Path(__file__).parent
DATASETS = ("cross_beds", "dragonfly")


def recorded(name: str) -> Any:
    """The results in NAME.json."""
    return _read(name)["results"]


def live(name: str, given: dict[str, Floats] | None = None) -> Any:
    """The value of the script NAME.R, whose list `samples` holds these or the stored ones."""
    code = (FOLDER / f"{name}.R").read_text(encoding="utf-8")
    return plain(r.run(code, samples=given or samples()))


def samples() -> dict[str, Floats]:
    """The stored samples, in radians."""
    return {name: np.array(values) for name, values in _read("samples").items()}


def _read(name: str) -> Any:
    return json.loads((FOLDER / f"{name}.json").read_text(encoding="utf-8"))
