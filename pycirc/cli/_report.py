"""`Report`: what a command found, and how that is put for people and for programs."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np

from ..angles import Angles
from ._messages import printable

if TYPE_CHECKING:
    import pandas as pd

_MODES_SHOWN = 6
_TALLIES = ("dropped", "thinned", "calms", "time")


def _no_table() -> "pd.DataFrame":
    raise ValueError("this command has no table to write")


@dataclass(frozen=True)
class Report:
    """`facts` are for ``--json``, `table` for ``--output``, and the rest for ``--plot``."""

    facts: dict[str, Any]
    text: str
    table: Callable[[], "pd.DataFrame"] = _no_table
    drawn: Any = None
    drawing: dict[str, Any] = field(default_factory=dict)


def plain(value: Any) -> Any:
    """The value as strict JSON holds it, with null for NaN and infinity."""
    if isinstance(value, Mapping):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple | np.ndarray):
        return [plain(item) for item in value]
    if isinstance(value, np.generic):
        value = value.item()
    return None if isinstance(value, float) and not math.isfinite(value) else value


def described(facts: Mapping[str, Any], angles: Angles | None) -> str:
    """A line for each fact that is worth saying, then a table for each list of them."""
    said = {name: plain(value) for name, value in facts.items() if name != "effective_n"}
    said = {
        name: value
        for name, value in said.items()
        if not (value is None or value is False or (name in _TALLIES and not value))
    }
    said |= {name: tuple(said[name]) for name in said.keys() & {"interval", "time"}}
    if worth := _worth(facts):
        said["n"] = worth
    lines = [
        f"{name.replace('_', ' '):<15}{_cell(name, value, angles)}"
        for name, value in said.items()
        if not isinstance(value, list)
    ]
    for name, rows in said.items():
        if isinstance(rows, list) and rows:
            shown = rows[:_MODES_SHOWN] if name == "modes" else rows
            lines += [name, *(f"  {line}" for line in tabulated(shown, angles))]
            if len(rows) > len(shown):
                lines.append(f"  and {len(rows) - len(shown)} lower; --json lists them all")
    return "\n".join(lines)


def _worth(facts: Mapping[str, Any]) -> str | None:
    n, size = facts.get("n", 0), facts.get("effective_n", math.nan)
    about = float(f"{size:.2g}") if size >= 10 else round(size, 0)
    if not (size <= 0.95 * n and about < n):
        return None
    return f"{n:,} records, worth about {about:,.0f} independent one{'s' * (about != 1)}"


def tabulated(rows: Sequence[Mapping[str, Any]], angles: Angles | None = None) -> list[str]:
    columns = []
    for name in rows[0]:
        cells = [_cell(name, row[name], angles) for row in rows]
        if any(cells):
            width = max(map(len, [name, *cells]))
            pad = str.ljust if isinstance(rows[0][name], str) else str.rjust
            columns.append([pad(cell, width) for cell in (name, *cells)])
    return ["  ".join(cells).rstrip() for cells in zip(*columns, strict=True)]


def _cell(name: str, value: Any, angles: Angles | None) -> str:
    value = plain(value)
    if value is None:
        return ""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, list):
        return (", " if name == "time" else " to ").join(_cell(name, end, angles) for end in value)
    if not isinstance(value, float):
        return printable(str(value))
    if name in ("angle", "mean") and angles is not None:
        return _angle(value, angles)
    if name in ("loglik", "aic", "bic"):
        return f"{value:.2f}"
    return f"{value:.0f}" if abs(value) >= 1000 else f"{value:.{6 if name == 'units' else 4}g}"


def _angle(value: float, angles: Angles) -> str:
    if angles.units == "hours":
        return "{:02d}:{:02d}".format(*divmod(round(60 * value) % round(60 * angles.period), 60))
    if angles.units == "degrees":
        return f"{round(value, 1) % angles.period:.1f}°"
    return f"{value:.{max(0, 3 - math.floor(math.log10(angles.period)))}f}"
