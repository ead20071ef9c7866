"""The fast path: prove that a block of lines is regular, then let pandas read it.

pandas pads short rows, cuts long ones when it reads only some columns, and lets a stray quote
swallow lines. So it sees only blocks in which none of that can happen.
"""

import io
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ._dialect import ONE_COLUMN, WHITESPACE

_NEWLINE, _RETURN, _QUOTE, _SPACE, _TAB = b'\n\r" \t'
# The commonest words for no value, which would otherwise turn a block of numbers into text.
_NO_VALUE = ["", "NA", "NaN", "nan", "N/A", "#N/A", "null", "NULL", "M", "VRB", "Calm", "calm"]


def _among(characters: bytes) -> NDArray[np.bool_]:
    table = np.zeros(256, dtype=bool)
    table[list(characters)] = True
    return table


def regular_lines(block: bytes, separator: str, width: int, comments: bool) -> int | None:
    """Count the lines of a block, if each is whole, is no comment, and has `width` cells."""
    if comments and b"#" in block and _has_comment(block):
        return None
    text = np.frombuffer(block, dtype=np.uint8)
    is_end = text == _NEWLINE
    if width == 1 and separator != WHITESPACE and b'"' not in block:
        return None if separator.encode() in block else int(np.count_nonzero(is_end))
    if separator == WHITESPACE:
        gap = is_end | (text == _SPACE) | (text == _TAB) | (text == _RETURN)
        marks = ~gap
        marks[1:] &= gap[:-1]
    else:
        marks = text == ord(separator)
    if b'"' in block:
        quoted = _quoted(text, separator)
        if quoted is None or (quoted & is_end).any():
            return None
        marks &= ~quoted
    # With all else taken out, each line must be its marks and then its end.
    ends = is_end[np.flatnonzero(marks | is_end)]
    lines = int(np.count_nonzero(is_end))
    step = width + (separator == WHITESPACE)
    return lines if len(ends) == lines * step and ends[step - 1 :: step].all() else None


def _has_comment(block: bytes) -> bool:
    return block.startswith(b"#") or b"\n#" in block or b" #" in block


def _quoted(text: NDArray[np.uint8], separator: str) -> NDArray[np.bool_] | None:
    """Mark what follows an opening quote up to its closing one, if all quotes enclose cells."""
    quotes = np.flatnonzero(text == _QUOTE)
    edges = b'\n\r"' + (b" \t" if separator == WHITESPACE else separator.encode())
    opening, closing = quotes[::2], quotes[1::2]
    # The block ends in a newline, which also stands in for what precedes its start.
    if len(quotes) % 2 or not _among(edges)[np.append(text[opening - 1], text[closing + 1])].all():
        return None
    lengths = np.diff(quotes + 1, prepend=0, append=len(text))
    return np.repeat(np.arange(len(lengths)) % 2 == 1, lengths)


def read_block(
    block: bytes,
    lines: int,
    separator: str,
    columns: Sequence[int],
    numeric: dict[int, str],
) -> list[NDArray[Any]] | None:
    """Read columns of a regular block; `numeric` has the decimal mark of those that hold numbers.

    Return None if the block has empty rows, which the careful path tells from missing values.
    """
    decimal = next(iter(numeric.values()), ".")
    numbers = [column for column, mark in numeric.items() if mark == decimal]
    try:
        frame = pd.read_csv(
            io.BytesIO(block),
            sep={WHITESPACE: r"\s+", ONE_COLUMN: "\x1f"}.get(separator, separator),
            header=None,
            index_col=False,
            usecols=sorted(set(columns)),
            dtype={column: object for column in columns if column not in numbers},
            na_values=dict.fromkeys(numbers, _NO_VALUE),
            keep_default_na=False,
            decimal=decimal,
            skipinitialspace=True,
            low_memory=False,
        )
    except (ValueError, OverflowError):
        return None
    if len(frame) != lines:
        return None
    arrays = {column: frame[column].to_numpy() for column in columns}
    if any(arrays[column].dtype.kind not in "iuf" for column in numbers):
        return read_block(block, lines, separator, columns, {})
    first = arrays[columns[0]]
    blank = np.isnan(first) if columns[0] in numbers else first == ""
    if blank.any() and _has_empty_row(block, separator, blank):
        return None
    return [arrays[column] for column in columns]


def _has_empty_row(block: bytes, separator: str, suspects: NDArray[np.bool_]) -> bool:
    text = np.frombuffer(block, dtype=np.uint8)
    ends = np.flatnonzero(text == _NEWLINE)
    starts, ends = np.append(0, ends[:-1] + 1)[suspects], ends[suspects]
    filler = b' \t\r"' + separator.encode()
    is_filler = _among(filler)
    edges = is_filler[text[starts]] & is_filler[text[ends - 1]]
    return any(
        not block[start:end].strip(filler)
        for start, end in zip(starts[edges].tolist(), ends[edges].tolist(), strict=True)
    )
