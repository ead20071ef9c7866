import io
import warnings
from contextlib import suppress

import pytest

from pycirc import ColumnWarning, MissingValuesWarning
from pycirc.io import read_angles
from pycirc.io._formats import _text


@pytest.fixture(params=["by lines", "by blocks"])
def both_paths(request, monkeypatch):
    """Run a test as it is, and again with its small files read as large ones are."""
    if request.param == "by lines":
        return
    read = _text._Text.read

    def read_by_blocks(text, *columns):
        with monkeypatch.context() as patch:
            patch.setattr(_text, "TAIL_ROWS", _lines_for_the_footer(text))
            patch.setattr(_text, "CAREFUL_BYTES", len(text.data) // 64)
            return read(text, *columns)

    monkeypatch.setattr(_text._Text, "read", read_by_blocks)


def _lines_for_the_footer(text):
    """A large file keeps 50 lines from the block path, which would be all of a small one."""
    with warnings.catch_warnings(), suppress(ValueError, IndexError):
        warnings.simplefilter("ignore")
        rows, _ = text._carefully(text.start, len(text.data), text.layout.first_line)
        below = len(text.data.splitlines()) - rows[-1].line
        return below + 4 if below else 1
    return 1


@pytest.fixture(scope="session")
def read():
    """Read text or bytes as a file; tests see what was dropped in `.dropped`.

    The columns that are left out have their own tests, in test_parts.py.
    """

    def read(content, *arguments, **options):
        data = content.encode() if isinstance(content, str) else content
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", MissingValuesWarning)
            warnings.simplefilter("ignore", ColumnWarning)
            return read_angles(io.BytesIO(data), *arguments, **options)

    return read
