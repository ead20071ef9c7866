"""The fast path: prove that a block of lines is regular, then let pandas read it.

pandas pads short rows, cuts long ones when it reads only some columns, and lets a stray quote
swallow lines. So it sees only blocks in which none of that can happen.
"""

import io
import re
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from .._spelling import Kind, read_cells
from ._dialect import ONE_COLUMN, WHITESPACE

# pandas takes no NUL for a separator, so this one stands in for ONE_COLUMN.
_STAND_IN = "\x1f"
_NEWLINE, _RETURN, _QUOTE, _SPACE, _TAB = b'\n\r" \t'
# The commonest words for no value, which would otherwise turn a block of numbers into text.
_NO_VALUE = ["", "NA", "NaN", "nan", "N/A", "#N/A", "null", "NULL", "M", "VRB", "Calm", "calm"]


def _among(characters: bytes) -> NDArray[np.bool_]:
    table = np.zeros(256, dtype=bool)
    table[list(characters)] = True
    return table


def regular_lines(block: bytes, separator: str, width: int, comments: bool) -> int | None:
    """Count the lines of a block, if each is whole, is no comment, and has `width` cells."""
    if comments and b"#" in block and re.search(rb"\n *#", b"\n" + block):
        return None
    if separator == ONE_COLUMN and _STAND_IN.encode() in block:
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


class Plan(NamedTuple):
    """The columns to read, the first being the angles, and how pandas should hold them."""

    columns: list[int]
    numbers: frozenset[int]
    # Text with few distinct values, for which pandas need not make a string in each row.
    categories: frozenset[int]
    decimal: str


def read_block(block: bytes, lines: int, separator: str, plan: Plan) -> list[Any] | None:
    """Read a regular block, unless it has empty rows, which look like missing values here."""
    texts = set(plan.columns) - plan.numbers
    try:
        frame = pd.read_csv(
            io.BytesIO(block),
            sep={WHITESPACE: r"\s+", ONE_COLUMN: _STAND_IN}.get(separator, separator),
            header=None,
            index_col=False,
            usecols=sorted(set(plan.columns)),
            dtype={column: "category" if column in plan.categories else object for column in texts},
            na_values=dict.fromkeys(plan.numbers, _NO_VALUE),
            keep_default_na=False,
            decimal=plan.decimal,
            skipinitialspace=b" " in block,  # it slows the parser down
            low_memory=False,
        )
    except (ValueError, OverflowError):
        return None
    if len(frame) != lines:
        return None
    # pandas also takes the words TRUE and inf for values.
    numbers = [frame[column].to_numpy() for column in plan.numbers]
    if any(own.dtype.kind not in "iuf" or np.isinf(own).any() for own in numbers):
        return read_block(block, lines, separator, plan._replace(numbers=frozenset()))
    arrays = [frame[column].values for column in plan.columns]
    blank = np.isnan(arrays[0]) if plan.columns[0] in plan.numbers else arrays[0] == ""
    return None if blank.any() and _has_empty_row(block, separator, blank) else arrays


def joined(pieces: list[Any], decimal: str) -> Any:
    """Join the blocks of one column, in the most compact form that holds them all."""
    if any(isinstance(piece, pd.Categorical) for piece in pieces):
        return pd.api.types.union_categoricals([_categorical(piece) for piece in pieces])
    if any(piece.dtype != object for piece in pieces):
        pieces = [_numbers(piece, decimal) if piece.dtype == object else piece for piece in pieces]
    return np.concatenate(pieces)


def _categorical(piece: Any) -> pd.Categorical:
    codes, texts = pd.factorize(piece)
    return pd.Categorical.from_codes(codes, pd.Index(list(texts), dtype=object))


def _numbers(texts: NDArray[np.object_], decimal: str) -> NDArray[Any]:
    """Read the plain numbers as pandas did in the other blocks, and leave the rest as text."""
    plain = [Kind.MISSING, Kind.NUMBER, Kind.FOUR_DIGITS]
    plain += [Kind.DECIMAL_COMMA, Kind.DOUBTFUL_COMMA] if decimal == "," else []
    values, kinds = read_cells(texts)
    known = np.isin(kinds, plain)
    return values if known.all() else np.where(known, values.astype(object), texts)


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
