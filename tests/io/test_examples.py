import json
from pathlib import Path

import pytest

from pycirc.io import read_angles

FILES = Path(__file__).parent / "files"
EXPECTED = json.loads((FILES / "expected.json").read_text(encoding="utf-8"))

pytestmark = [
    pytest.mark.filterwarnings("ignore::pycirc.MissingValuesWarning"),
    pytest.mark.usefixtures("both_paths"),
]


@pytest.mark.parametrize("name", [name for name in EXPECTED if "units" in EXPECTED[name]])
def test_files_that_read(name):
    case = EXPECTED[name]
    angles = read_angles(FILES / name, **case["arguments"])
    assert (angles.units, angles.dropped) == (case["units"], case.get("dropped", 0))
    if case["values"] is None:
        assert angles.n == case["n"]
    else:
        assert angles.values % angles.period == pytest.approx(case["values"])


@pytest.mark.parametrize("name", [name for name in EXPECTED if "error_mentions" in EXPECTED[name]])
def test_files_that_are_refused(name):
    case = EXPECTED[name]
    mentions = "".join(f"(?=.*{text})" for text in case["error_mentions"])
    with pytest.raises(ValueError, match=mentions):
        read_angles(FILES / name, **case["arguments"])
