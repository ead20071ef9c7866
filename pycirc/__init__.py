"""Density estimation for angles and times of day."""

from ._warnings import (
    BoundaryWarning,
    ConvergenceWarning,
    FallbackWarning,
    MissingValuesWarning,
    PycircWarning,
)
from .angles import Angles

__version__ = "0.1.0"
