"""The files that commands write."""

import csv
import io
import os
import sys
from argparse import Namespace
from pathlib import Path
from typing import TYPE_CHECKING

from ._arguments import given
from ._report import Report

if TYPE_CHECKING:
    import pandas as pd

STANDARD_STREAM = Path("-")
_FIGURES = (".png", ".svg", ".pdf")
_NOT_TEXT = (*_FIGURES, ".xlsx", ".xls", ".rds", ".rda", ".json", ".parquet", ".gz", ".zip")
# What a spreadsheet would run. A plain signed number is harmless.
_FORMULA = r"^(?![-+]\d+\.?\d*\Z)(?=[\t\r]|\s*[-=+@＝＋－＠])"


def check_outputs(args: Namespace) -> None:
    """Refuse before any work the files that could not, or should not, be written."""
    if args.plot and args.plot.suffix.lower() not in _FIGURES:
        raise ValueError(f"--plot needs a name that ends in one of {', '.join(_FIGURES)}")
    if args.output and args.output.suffix.lower() in _NOT_TEXT:
        raise ValueError(f"--output writes CSV, not {args.output.suffix}; name a .csv file")
    if args.output == STANDARD_STREAM and args.json:
        raise ValueError("--output - and --json both want standard output; choose one")
    words = getattr(args, "models", []) + getattr(args, "methods", [])
    inputs = args.files + [word.rpartition(":")[0] for word in words if ":" in word]
    taken = {_identity(file): "the input" for file in inputs}
    for name in ("checkpoint", "output", "plot"):
        path = getattr(args, name, None)
        if path is None or path == STANDARD_STREAM:
            continue
        identity = _identity(path)
        if identity in taken:
            raise ValueError(f"--{name} would replace {taken[identity]}; give it another name")
        taken[identity] = f"the file of --{name}"
        if path.is_dir():
            raise ValueError(f"--{name} names the folder {path}; name a file in it")
        if not path.parent.is_dir():
            raise ValueError(f"--{name} is in the folder {path.parent}, which does not exist")
        if not os.access(path if path.exists() else path.parent, os.W_OK):
            raise ValueError(f"--{name} may not write {path}; choose another place")


def _identity(file: str | Path) -> object:
    """The same for one file under any of its names, and as standard input."""
    name = os.path.expanduser(file)
    try:
        status = os.fstat(sys.stdin.fileno()) if file == "-" else os.stat(name)
    except (OSError, AttributeError):
        return os.path.realpath(name)
    return status.st_dev, status.st_ino


def csv_bytes(table: "pd.DataFrame", path: Path) -> bytes:
    """A table in which no text is a formula, whichever separator a spreadsheet expects."""
    separator = "\t" if path.suffix.lower() == ".tsv" else ","
    texts = table.select_dtypes(exclude="number").astype(object)
    rows = table.assign(**texts.replace(_FORMULA, "'", regex=True)).to_csv(
        sep=separator, header=False, index=False, quoting=csv.QUOTE_NONNUMERIC, lineterminator="\n"
    )
    return f"{separator.join(table.columns)}\n{rows}".encode(errors="backslashreplace")


def figure_bytes(args: Namespace, report: Report) -> bytes:
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    from ..plotting import new_axes, plot

    # A bare Figure needs no display, whatever backend the user has set.
    ax = new_axes(not args.unrolled, Figure)
    plot(report.drawn, ax, **report.drawing, **given(args, "start", "bins", "title"))
    content = io.BytesIO()
    # Journals ask for text that stays text.
    with rc_context({"pdf.fonttype": 42, "svg.fonttype": "none"}):
        ax.figure.savefig(content, format=args.plot.suffix[1:].lower(), dpi=300)
    return content.getvalue()
