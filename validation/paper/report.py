"""The comparison as Markdown, laid out as the paper's tables are."""

from typing import Any

import pandas as pd

from .tables import ORACLE_SHARE, SIZES, STANDARD_ERRORS

_HEADINGS = {
    "oracle": "best ν",
    "rt": "rule of thumb",
    "pi": "plug-in",
    "lcv": "likelihood CV",
    "pi_m2": "plug-in, M = 2",
}


def markdown(table: pd.DataFrame, replicates: int) -> str:
    parts = [
        "# The paper's tables, simulated again",
        f"Each cell is the mean ISE × 100 of {replicates:,} samples: ours, then the paper's. "
        "One in bold disagrees.",
        verdict(table),
    ]
    for n, cells in table.groupby("n"):
        parts += [f"## Table {SIZES.index(n) + 1}: n = {n}", _grid(cells)]
    return "\n\n".join(parts) + "\n"


def verdict(table: pd.DataFrame) -> str:
    """How many cells agree, and a line for each that does not."""
    oracle = table["method"] == "oracle"
    best, chosen = table[oracle], table[~oracle]
    lines = [
        f"- Selectors: {chosen['agrees'].sum()} of {len(chosen)} cells lie within "
        f"{STANDARD_ERRORS} standard errors of the paper's.",
        f"- Best ν: {best['agrees'].sum()} of {len(best)} cells lie within {ORACLE_SHARE:.0%}.",
    ]
    for cell in table[~table["agrees"]].itertuples():
        failed = f", {cell.failed} samples failed" if cell.failed else ""
        lines.append(
            f"- {cell.model}, n = {cell.n}, {_HEADINGS[cell.method]}: ours {cell.ours:.4f}, "
            f"the paper's {cell.paper:.4f} (z = {cell.z:+.1f}){failed}. "
            f"Cause: {cell.cause or 'unknown'}."
        )
    return "\n".join(lines)


def _grid(cells: pd.DataFrame) -> str:
    methods = cells["method"].unique()
    rows = [["model", *(_HEADINGS[method] for method in methods)], ["---"] * (len(methods) + 1)]
    for model, own in cells.groupby("model", sort=False):
        rows.append([model, *map(_pair, own.itertuples())])
    return "\n".join(f"| {' | '.join(row)} |" for row in rows)


def _pair(cell: Any) -> str:
    text = f"{cell.ours:.4f} / {cell.paper:.4f}"
    return text if cell.agrees else f"**{text}**"
