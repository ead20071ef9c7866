"""The Python in docs/from-r.md runs, in its blocks and in its table of tasks."""

import re
from pathlib import Path

import matplotlib.pyplot as plt
import pytest

import pycirc
from pycirc.r._session import require

PAGE = (Path(__file__).parents[1] / "docs" / "from-r.md").read_text(encoding="utf-8")
SETUP, WITH_CIRCULAR, WITH_NPCIRC = re.findall(r"```python\n(.*?)```", PAGE, re.DOTALL)
TASKS = PAGE.partition("## Task by task")[2].partition("\n## ")[0]
CALLS = re.findall(r"\| `((?:compat|pycirc|times)\..*?)`", TASKS)


def run(*blocks, packages=()):
    try:
        require(*packages)
    except pycirc.r.RUnavailableError as error:
        pytest.skip(str(error))
    names = {}
    exec("\n".join(blocks), names)
    return names


def test_every_task_runs():
    names = run(SETUP)
    plt.switch_backend("agg")
    assert all(eval(call, names) is not None for call in CALLS)
    plt.close("all")
    functions = {name for name in pycirc.compat.__all__ if name[0].islower()}
    assert functions == set(re.findall(r"compat\.(\w+)", " ".join(CALLS)))


def test_the_calls_to_circular(monkeypatch):
    # The other packages' checks are slow, and the validation suite runs them.
    checks = pycirc.r._checks.CHECKS
    for name in [name for name, check in checks.items() if check.package != "circular"]:
        monkeypatch.setitem(checks, name, checks[name]._replace(slow=True))
    names = run(SETUP, WITH_CIRCULAR, packages=["circular"])
    assert set(names["table"].verdict) == {"agrees"}
    assert names["bearing"].rotation == "clock"


def test_the_calls_to_movmf_and_npcirc():
    names = run(SETUP, "from pycirc import r", WITH_NPCIRC, packages=["movMF", "NPCirc"])
    assert (names["mixture"].units, names["bw"].method) == ("degrees", "bw.pi")
