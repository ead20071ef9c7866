"""The fast path: prove that a block of lines is regular, then let pandas read it.

pandas pads short rows, cuts long ones when it reads only some columns, and lets a stray quote
swallow lines. So it sees only blocks in which none of that can happen.
"""

import io
import re
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from pandas.api.types import infer_dtype, union_categoricals

from ...angles import LONGEST_CELL, Kind, read_cells
from ._cut import cut_cells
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


class Lines(NamedTuple):
    rows: int
    # For each line, the places of its separators and its newline, if they had to be found.
    ends: NDArray[np.intp] | None = None


def regular_lines(block: bytes, separator: str, width: int, comments: bool) -> Lines | None:
    """The lines of a block, if each is whole, is no comment, and has `width` cells."""
    if comments and b"#" in block and re.search(rb"\n *#", b"\n" + block):
        return None
    if separator == ONE_COLUMN and _STAND_IN.encode() in block:
        return None
    text = np.frombuffer(block, dtype=np.uint8)
    is_end = text == _NEWLINE
    if width == 1 and separator != WHITESPACE and b'"' not in block:
        return None if separator.encode() in block else Lines(int(np.count_nonzero(is_end)))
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
    ends = np.flatnonzero(marks | is_end)
    rows = int(np.count_nonzero(is_end))
    step = width + (separator == WHITESPACE)
    if len(ends) != rows * step or not is_end[ends[step - 1 :: step]].all():
        return None
    return Lines(rows, ends.reshape(rows, step))


def has_label_ending(block: bytes, lines: Lines, separator: str, endings: Sequence[bytes]) -> bool:
    """Whether a line's first cell may end in one of these fours of letters, or them and a colon."""
    if lines.ends is None or separator == WHITESPACE or len(block) < 4:
        return any(map(block.lower().__contains__, endings))
    text, stops = np.frombuffer(block, dtype=np.uint8), lines.ends[:, 0]
    for mark in b' ":':
        if mark in block:
            stops = stops - (text[stops - 1] == mark)
    # Item i is the four bytes from i on. The bits that are set make letters lower case.
    fours = (
        np.ndarray(len(block) - 3, np.uint32, block, strides=(1,))[np.maximum(stops - 4, 0)]
        | 0x20202020
    )
    return any((fours == ending).any() for ending in np.frombuffer(b"".join(endings), np.uint32))


def _newlines(block: bytes) -> NDArray[np.intp]:
    return np.flatnonzero(np.frombuffer(block, dtype=np.uint8) == _NEWLINE)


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
    # Further words for no value, as this file spells them.
    blanks: frozenset[str]
    # Text with many distinct values, such as timestamps, which is cut out without pandas.
    cut: frozenset[int]
    # Numbers that stay text unless they are plainly whole.
    whole: frozenset[int]


def read_block(block: bytes, lines: Lines, separator: str, plan: Plan) -> list[Any] | None:
    """Read a regular block, unless it has empty rows, which look like missing values here."""
    found = {}
    if plan.cut:
        ends = _newlines(block)[:, None] if lines.ends is None else lines.ends
        found = {i: cells for i in plan.cut if (cells := cut_cells(block, ends, i)) is not None}
    others = [column for column in plan.columns if column not in found]
    parsed = _parsed(block, lines, separator, plan._replace(columns=others)) if others else {}
    if parsed is None:
        return None
    arrays = [(found | parsed)[column] for column in plan.columns]
    blank = _maybe_blank(arrays[0])
    return None if blank.any() and _has_empty_row(block, separator, blank) else arrays


def _parsed(block: bytes, lines: Lines, separator: str, plan: Plan) -> dict[int, Any] | None:
    numbers, texts = plan.numbers & set(plan.columns), set(plan.columns) - plan.numbers
    dtypes = {column: "category" if column in plan.categories else object for column in texts}
    try:
        frame = pd.read_csv(
            io.BytesIO(block),
            sep={WHITESPACE: r"\s+", ONE_COLUMN: _STAND_IN}.get(separator, separator),
            header=None,
            index_col=False,
            usecols=sorted(set(plan.columns)),
            dtype=dtypes or None,  # even an empty dict has pandas copy the table
            na_values={column: [*_NO_VALUE, *plan.blanks] for column in numbers},
            keep_default_na=False,
            decimal=plan.decimal,
            skipinitialspace=b" " in block,  # it slows the parser down
            low_memory=False,
        )
    except (ValueError, OverflowError):
        return None
    if len(frame) != lines.rows:
        return None
    arrays = {column: frame[column].values for column in plan.columns}
    # pandas also takes the words TRUE and inf for values.
    if any(arrays[i].dtype.kind not in "iuf" or np.isinf(arrays[i]).any() for i in numbers):
        return _parsed(block, lines, separator, plan._replace(numbers=frozenset()))
    if pointed := {i for i in numbers & plan.whole if arrays[i].dtype.kind == "f"}:
        return _parsed(block, lines, separator, plan._replace(numbers=numbers - pointed))
    # From 3.1, it turns categories into numbers if it can, and 007 into 7.
    if any(infer_dtype(arrays[i].categories) != "string" for i in texts & plan.categories):
        return _parsed(block, lines, separator, plan._replace(categories=frozenset()))
    return arrays


def _maybe_blank(cells: Any) -> NDArray[np.bool_]:
    if isinstance(cells, pd.Categorical):
        return _maybe_blank(cells.categories.to_numpy(dtype=object))[cells.codes]
    if cells.dtype.kind == "S":
        return cells.view(np.uint8)[:: cells.itemsize] <= _SPACE
    # Text that sorts before "!" is empty or starts with a blank.
    return cells < "!" if cells.dtype == object else np.isnan(cells)


def joined(pieces: list[Any], decimal: str, whole: bool) -> Any:
    """Join the blocks of one column, in the most compact form that holds them all."""
    if any(isinstance(piece, pd.Categorical) for piece in pieces):
        return union_categoricals([_categorical(piece) for piece in pieces])
    kinds = {piece.dtype.kind for piece in pieces}
    if "S" in kinds:
        if all(_fits_bytes(piece) for piece in pieces):
            return np.concatenate([piece.astype("S", copy=False) for piece in pieces])
        return np.concatenate([p if p.dtype == object else p.astype(str) for p in pieces])
    if kinds != {"O"}:
        pieces = [
            _numbers(piece, decimal, whole) if piece.dtype == object else piece for piece in pieces
        ]
    return np.concatenate(pieces)


def _fits_bytes(piece: NDArray[Any]) -> bool:
    return piece.dtype != object or all(t.isascii() and len(t) <= LONGEST_CELL for t in piece)


def _categorical(piece: Any) -> pd.Categorical:
    codes, texts = pd.factorize(piece)
    return pd.Categorical.from_codes(codes, pd.Index(list(texts), dtype=object))


def _numbers(texts: NDArray[np.object_], decimal: str, whole: bool) -> NDArray[Any]:
    """Read the plain numbers as pandas did in the other blocks, and leave the rest as text."""
    plain = [Kind.MISSING, Kind.NUMBER, Kind.FOUR_DIGITS]
    plain += [Kind.DECIMAL_COMMA, Kind.DOUBTFUL_COMMA] if decimal == "," else []
    values, kinds = read_cells(texts)
    known = np.isin(kinds, plain)
    if whole:
        known &= np.array([not ("." in text or "," in text) for text in texts], dtype=bool)
    return values if known.all() else np.where(known, values.astype(object), texts)


def _has_empty_row(block: bytes, separator: str, suspects: NDArray[np.bool_]) -> bool:
    text = np.frombuffer(block, dtype=np.uint8)
    ends = _newlines(block)
    starts, ends = np.append(0, ends[:-1] + 1)[suspects], ends[suspects]
    filler = b' \t\r\n"' + separator.encode()
    is_filler = _among(filler)
    edges = is_filler[text[starts]] & is_filler[text[ends - 1]]
    return any(
        not block[start:end].strip(filler)
        for start, end in zip(starts[edges].tolist(), ends[edges].tolist(), strict=True)
    )
