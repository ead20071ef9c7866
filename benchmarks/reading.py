"""How fast files are read, as ratios within one run: ``python -m benchmarks.reading``.

A workbook is compared with openpyxl's quickest way through its cells, which any reader built on
that library needs at least. Text is compared with pandas, told what each column holds.
"""

import argparse
import io
import time
from collections.abc import Callable

import numpy as np
import openpyxl
import pandas as pd

import pycirc


def records(rows: int) -> pd.DataFrame:
    rng = np.random.default_rng(1)
    seconds = np.cumsum(rng.integers(1, 600, rows))
    return pd.DataFrame(
        {
            "site": rng.choice(["ridge", "ford", "gate"], rows),
            "seen": pd.Timestamp("2020-01-01") + pd.to_timedelta(seconds, unit="s"),
            "direction": rng.uniform(0, 360, rows).round(1),
            "speed": rng.weibull(2, rows).round(2) + 0.1,
        }
    )


def workbook(table: pd.DataFrame) -> bytes:
    book, file = openpyxl.Workbook(write_only=True), io.BytesIO()
    sheet = book.create_sheet()
    for row in [list(table), *table.itertuples(index=False)]:
        sheet.append(row)
    book.save(file)
    return file.getvalue()


def by_openpyxl(file: io.BytesIO) -> object:
    return list(openpyxl.load_workbook(file, read_only=True).active.values)


def by_pandas(file: io.BytesIO) -> object:
    return pd.read_csv(file, usecols=["seen", "direction"], parse_dates=["seen"])


def by_pycirc(file: io.BytesIO) -> object:
    return pycirc.read_angles(file, "direction", "degrees")


def compare(title: str, data: bytes, peer: Callable[[io.BytesIO], object]) -> None:
    """The best processor time of each. They take turns, so that they meet the same machine."""
    times = np.empty((2, 2))
    for run, column in np.ndindex(times.shape):
        start = time.process_time()
        (by_pycirc, peer)[column](io.BytesIO(data))
        times[run, column] = time.process_time() - start
    ours, theirs = times.min(axis=0)
    name = peer.__name__.removeprefix("by_")
    print(f"{title}: {ours:.2f} s, {name} {theirs:.2f} s, {theirs / ours:.1f} times as fast")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, default=200_000, help="of the workbook")
    rows = parser.parse_args().rows
    compare(f"workbook, {rows:,} rows", workbook(records(rows)), by_openpyxl)
    compare(f"CSV, {5 * rows:,} rows", records(5 * rows).to_csv(index=False).encode(), by_pandas)


if __name__ == "__main__":
    main()
