"""Angles as people type them: degree signs, compass points, clock times and timestamps."""

from ._cells import Kind, folded, read_cells
from ._column import SpellingError, parse_angles, shown

__all__ = ["Kind", "SpellingError", "folded", "parse_angles", "read_cells", "shown"]
