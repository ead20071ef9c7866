"""The files that commands write."""

import csv
import io
import os
import sys
from argparse import Namespace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from ._arguments import given
from ._report import Report

if TYPE_CHECKING:
    import pandas as pd

STANDARD_STREAM = Path("-")
_FIGURES = (".png", ".svg", ".pdf")
_ON_A_PAGE = 24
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
    inputs = (
        args.files
        + list(given(args, "deployments").values())
        + [word.rpartition(":")[0] for word in words if ":" in word]
    )
    if "deployments" in args:
        from ..survey import tables_beside

        inputs += [each for file in args.files for each in tables_beside(file)]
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
    from matplotlib.backends.backend_pdf import PdfPages

    content, kind = io.BytesIO(), args.plot.suffix[1:].lower()
    figures = (_figure(*page, args, report) for page in _pages(report.drawn, args, kind))
    # Journals ask for text that stays text.
    with rc_context({"pdf.fonttype": 42, "svg.fonttype": "none"}):
        if kind != "pdf":
            next(figures).savefig(content, format=kind, dpi=300)
        else:
            with PdfPages(content) as book:
                for figure in figures:
                    book.savefig(figure, dpi=300)
    return content.getvalue()


def _pages(drawn: Any, args: Namespace, kind: str) -> list[tuple[Any, str | None]]:
    """What goes on each page, and its title. Only a PDF has more than one."""
    if args.command in ("conditional", "regress"):
        return [(each, ": ".join(filter(None, [args.title, name]))) for name, each in drawn.items()]
    if not isinstance(drawn, dict) or "deployments" not in args or len(drawn) <= _ON_A_PAGE:
        return [(drawn, args.title)]
    groups = list(drawn.items())
    if kind != "pdf":
        most = sorted(drawn, key=lambda name: -getattr(drawn[name], "visits", drawn[name].n))
        page = {name: each for name, each in groups if name in most[:_ON_A_PAGE]}
        note = f"The {_ON_A_PAGE} commonest of {len(drawn)}; a PDF has all"
        return [(page, f"{args.title}\n{note}" if args.title else note)]
    # Pages that are about equally full have panels of one size.
    pages = np.array_split(np.arange(len(groups)), -(-len(groups) // _ON_A_PAGE))
    return [(dict(groups[page[0] : page[-1] + 1]), args.title) for page in pages]


def _figure(drawn: Any, title: str | None, args: Namespace, report: Report) -> Any:
    from matplotlib.figure import Figure

    from ..plotting import is_daily, new_axes, plot

    polar = getattr(args, "polar", None) or not (args.unrolled or is_daily(drawn))
    # A bare Figure needs no display, whatever backend the user has set.
    ax = new_axes(polar, Figure)
    return plot(drawn, ax, title=title, **report.drawing, **given(args, "start", "bins")).figure
