"""The reader's options, declared once for `read_angles`, `read_groups` and the command line."""

from collections.abc import Sequence
from typing import Literal, TypeAlias, TypedDict

# A name, or a number counting from 1.
Column: TypeAlias = str | int


class ReadOptions(TypedDict, total=False):
    """The options that are only given by name. `read_angles` documents them."""

    weights: Column | None
    time: Column | Sequence[Column] | Literal[False] | None
    cluster: Column | None
    size: int | None
    speed: Column | None
    floored: bool | None
    axial: bool | None
    zero: str | float | None
    rotation: str | None
    sheet: str | int | None
    header: int | None
    separator: str | None
    decimal: str | None
    encoding: str | None
    timezone: str | None
    relabel: bool | None
