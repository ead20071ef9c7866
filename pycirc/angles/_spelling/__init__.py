"""Angles as people type them: degree signs, compass points, clock times and timestamps."""

from ._cells import LONGEST_CELL, folded, read_cells
from ._column import SpellingError, parse_angles, shown
from ._shape import BARE, Kind

__all__ = [
    "BARE",
    "LONGEST_CELL",
    "Kind",
    "SpellingError",
    "folded",
    "parse_angles",
    "read_cells",
    "shown",
]
