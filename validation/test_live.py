"""Each check against live R. One whose R package is missing is skipped by name."""

import pandas as pd
import pytest

import pycirc
from pycirc.r._checks import CHECKS
from pycirc.r._compare import ask_r, judge

# Not among the recorded samples, and small, as R's cross-validation is slow.
x = pycirc.models.paper(8).sample(40, rng=3)


@pytest.mark.parametrize(
    "name",
    [pytest.param(name, marks=pytest.mark.needs_r(c.package)) for name, c in CHECKS.items()],
)
def test_live_r_agrees(name):
    rows = pd.DataFrame(judge(x, ask_r(x, [name])))
    allowed = {"agrees", "explained"} if name == "bw_dir_emi" else {"agrees"}
    assert set(rows.verdict) <= allowed, rows.to_string()
