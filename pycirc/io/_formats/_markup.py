"""What calamine leaves out, taken from a workbook's XML."""

import io
import re
import zipfile
from collections.abc import Iterator
from functools import reduce
from xml.etree import ElementTree

import numpy as np
from numpy.typing import NDArray

from ._source import blamed_on

# The empty cells that do no harm, and the bytes at each end of a sheet in which to look for strays.
_ROOM, _EDGE = 5_000_000, 1 << 20
_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"


def respell_xlsx(grid: NDArray[np.object_], data: bytes, title: str) -> None:
    """Write into the cells what a user sees there: errors, degree signs, and the 0 of 0845."""
    archive = zipfile.ZipFile(io.BytesIO(data))
    sheet = archive.read(_sheet_path(archive, title))
    for row, column, content in _cells(sheet, 't="e"', grid.shape):
        grid[row, column] = content or "#N/A"
    for style, code in _number_formats(archive):
        degrees = "°" in code and not re.search('° ?"?[CF]', code)
        if degrees or code == "0000":
            for row, column, _ in _cells(sheet, f's="{style}"', grid.shape):
                number = grid[row, column]
                if isinstance(number, float) and (degrees or number.is_integer()):
                    plain = repr(number).removesuffix(".0")
                    grid[row, column] = f"{plain}°" if degrees else plain.zfill(4)


def check_extent(data: bytes, title: str) -> None:
    """calamine makes room for every cell up to the last, so one stray could fill the memory."""
    with blamed_on("workbook"):
        archive = zipfile.ZipFile(io.BytesIO(data))
        sheet = archive.read(_sheet_path(archive, title))
    # Cells that have only a format take no room.
    filled = re.findall(rb' r="([A-Z]+)(\d+)"[^>/]*>', sheet[:_EDGE] + sheet[-_EDGE:]) or [(b"", 0)]
    width, height = max(map(_number, {cell[0] for cell in filled})), int(filled[-1][1])
    if width * height > _ROOM + len(sheet):
        raise ValueError(
            f"the sheet {title!r} is nearly empty, but reaches row {height:,} and column "
            f"{width}; delete the rows and columns beyond the table, or save it as CSV"
        )


def _number(letters: bytes) -> int:
    return reduce(lambda number, letter: 26 * number + letter - ord("@"), letters, 0)


def _sheet_path(archive: zipfile.ZipFile, title: str) -> str:
    sheets = ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet")
    sheet = next(each for each in sheets if each.get("name") == title)
    key = next(value for name, value in sheet.items() if name.endswith("}id"))
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    target = next(link.attrib["Target"] for link in links if link.get("Id") == key)
    return target[1:] if target.startswith("/") else f"xl/{target}"


def _number_formats(archive: zipfile.ZipFile) -> Iterator[tuple[int, str]]:
    if "xl/styles.xml" in archive.namelist():
        styles = ElementTree.fromstring(archive.read("xl/styles.xml"))
        codes = {f.get("numFmtId"): f.get("formatCode") for f in styles.iterfind("*/{*}numFmt")}
        for number, style in enumerate(styles.iterfind("{*}cellXfs/*")):
            yield number, codes.get(style.get("numFmtId")) or ""


def _cells(sheet: bytes, attribute: str, shape: tuple[int, ...]) -> Iterator[tuple[int, int, str]]:
    """The row, column and stored value of the cells that have an attribute."""
    if attribute.encode() not in sheet:
        return
    cell = (
        rf'<(?:\w+:)?c(?=[^>]* {attribute})(?=[^>]* r="([A-Z]+)(\d+)")[^>]*>'
        r"(?:<(?:\w+:)?f[^>]*>(?:[^<]*</(?:\w+:)?f>)?)?(?:<(?:\w+:)?v>([^<]*))?"
    )
    for letters, digits, content in re.findall(cell.encode(), sheet):
        row, column = int(digits) - 1, _number(letters) - 1
        if row < shape[0] and column < shape[1]:
            yield row, column, content.decode()


def merged_in_ods(data: bytes, title: str) -> list[tuple[tuple[int, int], tuple[int, int]]]:
    """The top and the bottom of each cell that spans rows."""
    content = zipfile.ZipFile(io.BytesIO(data)).read("content.xml")
    if not re.search(rb'number-rows-spanned="(?!1")', content):
        return []
    sheets = ElementTree.fromstring(content).iter(f"{_TABLE}table")
    sheet = next(each for each in sheets if each.get(f"{_TABLE}name") == title)
    spans, row = [], 0
    for line in sheet.iter(f"{_TABLE}table-row"):
        column = 0
        for cell in line:
            if (height := int(cell.get(f"{_TABLE}number-rows-spanned", 1))) > 1:
                spans.append(((row, column), (row + height - 1, column)))
            column += int(cell.get(f"{_TABLE}number-columns-repeated", 1))
        row += int(line.get(f"{_TABLE}number-rows-repeated", 1))
    return spans
