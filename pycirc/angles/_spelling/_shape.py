"""Cells that differ only in their digits, which one pattern match can read all at once."""

import re
from collections.abc import Iterator
from enum import IntEnum
from typing import TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ..._math import Floats


class Kind(IntEnum):
    """What the spelling of a cell says that it is."""

    MISSING = 0
    NUMBER = 1
    FOUR_DIGITS = 2  # 0830 is a number or a time
    DECIMAL_COMMA = 3
    DOUBTFUL_COMMA = 4  # 1,234 has decimals or thousands
    DEGREES = 5
    RADIANS = 6
    HOURS = 7
    COMPASS = 8
    CLOCK = 9
    TIMESTAMP = 10
    DATE = 11
    TEXT = 12


# Numbers that do not say their units.
BARE = [Kind.NUMBER, Kind.FOUR_DIGITS, Kind.DECIMAL_COMMA, Kind.DOUBTFUL_COMMA]
# The values of the cells, NaN where one is impossible, and their kind.
Reading: TypeAlias = tuple[Floats | float, Kind]

# Each character maps to exactly one, so that a match in the pattern locates digits in the cells.
_LOOKALIKES = {
    " ": "\t\n\r\xa0\u2002\u2003\u2007\u2009\u200a\u200b\u200e\u200f\u202f\u3000\ufeff",
    "-": "‐‑‒–—−",
    "°": "º˚∘⁰ᵒ度",
    "'": "′’‘´`ʹ",
    '"': "″”“ʺ",
    "i": "İ",
}
PLAIN = {ord(odd): plain for plain, odds in _LOOKALIKES.items() for odd in odds}
_FULL_WIDTH_SHIFT = ord("！") - ord("!")
_ZERO = ord("0")


class Shape:
    """Cells with one `pattern`: their text in lower case, with every digit written as 0."""

    def __init__(self, pattern: str, characters: NDArray[np.unsignedinteger]) -> None:
        plain = pattern.translate(PLAIN).lower()
        self.pattern = plain.strip(" ")
        self._characters = characters[:, len(plain) - len(plain.lstrip(" ")) :]

    def whole(self, match: re.Match[str], group: str | int) -> Floats:
        """The whole number that a group of digits holds in each cell; 0 if it is absent."""
        number = np.zeros(len(self._characters))
        for place in range(*match.span(group)):
            number = 10 * number + (self._characters[:, place] - _ZERO)
        return number

    def number(self, match: re.Match[str], group: str | int) -> Floats:
        """The same for a group that may have a sign, decimals and an exponent."""
        spelled = match[group]
        if not spelled or (spelled.isdigit() and len(spelled) < 16):
            return self.whole(match, group)
        text = self._characters[:, slice(*match.span(group))].astype(np.uint8, order="C")
        for place, character in enumerate(spelled):
            if character != "0":
                text[:, place] = ord("." if character == "," else character)
        with np.errstate(over="ignore"):
            return text.view(f"S{len(spelled)}").ravel().astype(np.float64)


def shapes(
    texts: NDArray[np.str_] | NDArray[np.bytes_],
) -> Iterator[tuple[NDArray[np.intp], Shape]]:
    """Sort cells by shape, and yield the positions of each shape with it."""
    code: type[np.unsignedinteger] = np.uint32 if texts.dtype.kind == "U" else np.uint8
    characters = texts.view(code).reshape(len(texts), -1)
    if int(characters.max()) >= ord("！"):
        full_width = (characters >= ord("！")) & (characters <= ord("～"))
        characters = np.where(full_width, characters - _FULL_WIDTH_SHIFT, characters)
    # Unsigned, so whatever lies below "0" wraps to a large number.
    digits = characters - _ZERO
    patterns = (characters - digits * (digits < 10)).view(texts.dtype).ravel()
    changes = np.flatnonzero(np.append(True, patterns[1:] != patterns[:-1]))
    labels, distinct = factorized(patterns[changes].astype(str).astype(object))
    labels = np.repeat(labels, np.diff(changes, append=len(texts)))
    ends = np.cumsum(np.bincount(labels))[:-1]
    members = np.split(np.argsort(labels, kind="stable"), ends)
    for pattern, rows in zip(distinct, members, strict=True):
        yield rows, Shape(pattern, characters[rows])


def factorized(texts: NDArray[np.object_]) -> tuple[NDArray[np.intp], NDArray[np.object_]]:
    """Label each text with its place among the distinct ones; a missing one gets -1."""
    # pandas compares pure text as C strings, which end at a NUL. One None makes it compare all.
    labels, distinct = pd.factorize(np.append(texts, np.array([None])))
    return labels[:-1], distinct
