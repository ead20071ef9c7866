import io
import warnings

import pytest

from pycirc import MissingValuesWarning
from pycirc.io import read_angles


@pytest.fixture(scope="session")
def read():
    """Read text or bytes as a file; tests see what was dropped in `.dropped`."""

    def read(content, *arguments, **options):
        data = content.encode() if isinstance(content, str) else content
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", MissingValuesWarning)
            return read_angles(io.BytesIO(data), *arguments, **options)

    return read
