"""Figures on matplotlib, polar or unrolled, in which area is probability."""

from ._page import new_axes
from ._plot import plot

__all__ = ["plot"]
