import json
import re
from pathlib import Path

import pandas as pd
import pytest

from pycirc import models
from pycirc.cli import main


@pytest.fixture(autouse=True)
def table(tmp_path, monkeypatch):
    """Work in an empty folder that holds in.csv."""
    monkeypatch.chdir(tmp_path)
    table = pd.DataFrame(
        {
            "site": ["A", "B", "C"] * 40,
            "bearing_deg": (models.paper(8).sample(120, rng=1) * 57.29).round(3),
            "count": [1, 2, 3, 4] * 30,
        }
    )
    table.to_csv("in.csv", index=False)
    return table


@pytest.fixture
def run(capsys):
    def run(command, *more):
        status = main([*command.split(), *more])
        return status, *capsys.readouterr()

    return run


@pytest.fixture
def facts(run):
    """The JSON of a command that must succeed in silence."""

    def facts(command, *more):
        status, out, err = run(command, *more, "--json")
        # in.csv has a site and a count, which most tests leave out.
        err = re.sub(r".*not used: '(count|site)' [^;]*(; 'site' [^;]*)?--ignore\n", "", err)
        assert (status, err) == (0, "")
        return json.loads(out, parse_constant=pytest.fail)

    return facts


@pytest.fixture
def refusal(run):
    """The one line of a command that must fail and touch no file."""

    def files():
        return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}

    def refusal(command, *more):
        before = files()
        status, out, err = run(command, *more)
        assert (status, out, err.count("\n")) == (2, "", 1)
        assert err.startswith("pycirc: error: ")
        assert files() == before
        return err

    return refusal
