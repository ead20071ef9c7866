"""Cut a column of text straight from the bytes of a regular block.

Timestamps seldom repeat, and a Python string for each would cost more than all the rest.
"""

import numpy as np
from numpy.typing import NDArray

from ...angles import LONGEST_CELL

_RETURN, _QUOTE = b'\r"'


def cut_cells(block: bytes, ends: NDArray[np.intp], column: int) -> NDArray[np.bytes_] | None:
    """The cells of a column, unless one is very long, is not ASCII or has a quote inside.

    `ends` has a row for each line, with the places of its separators and of its newline.
    """
    text = np.frombuffer(block, dtype=np.uint8)
    starts = (ends[:, column - 1] if column else np.append(-1, ends[:-1, -1])) + 1
    stops = ends[:, column] - (text[ends[:, column] - 1] == _RETURN)
    if b'"' in block:
        quoted = text[starts] == _QUOTE
        starts, stops = starts + quoted, stops - quoted
    lengths = stops - starts
    width = max(int(lengths.max()), 1)
    if width > LONGEST_CELL:
        return None
    # Item i is the text from byte i on. NumPy takes the NULs at the end of one for padding.
    cells = np.ndarray(len(block), f"S{width}", block + bytes(width), strides=(1,))[starts]
    characters = cells.view(np.uint8).reshape(-1, width)
    if lengths.min() < width:
        characters *= np.arange(width) < lengths[:, None]
    return None if characters.max() > 127 or (characters == _QUOTE).any() else cells
