"""Every result has one manner, and every analysis the same options."""

import inspect
import pickle
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import pycirc

STORED = sorted((Path(__file__).parent / "stored").glob("*[0-9].pickle"))
ANALYSES = [name for name in pycirc.analysis.__all__ if name.islower()]


@pytest.mark.parametrize("path", STORED, ids=lambda path: path.stem)
def test_each_result_has_a_repr_a_table_and_a_sentence(path):
    for result in pickle.loads(path.read_bytes())[0].values():
        if type(result).__name__ in pycirc.__all__:
            assert repr(result).startswith(f"{type(result).__name__}(")
            assert len(result.to_frame()) > 0
            assert isinstance(result, pycirc.Angles) or result.methods().startswith("Using pycirc")


def test_an_interval_becomes_two_columns():
    row = pycirc.ActivityLevel(0.4, (0.3, 0.5), 0.95).to_frame().iloc[0]
    assert row.to_dict() == {"estimate": 0.4, "lower": 0.3, "upper": 0.5, "level": 0.95}


@pytest.mark.parametrize("name", ANALYSES)
def test_every_analysis_takes_a_resolution(name):
    assert "resolution" in inspect.signature(getattr(pycirc, name)).parameters


def test_a_resolution_is_heeded():
    # Rounding hides a spread of step/√12, and the interval is Student's on 29 degrees.
    found = pycirc.describe([90] * 30, units="degrees", resolution=45, time=False)
    assert found.interval[1] - 90 == pytest.approx(2.045 * 45 / np.sqrt(12 * 29), rel=0.01)
    x = np.random.default_rng(1).normal(100, 8, 200)
    assert pycirc.two_sample_test(x, x + 4, units="degrees").pvalue < 0.01
    assert (pycirc.sizer(x, [900], units="degrees", resolution=45).verdict == "sparse").all()
    # The sun rises in London at 04:43 on this day, so 13 minutes of this hour are before it.
    dawn = pd.to_datetime(["2024-06-21 05:00"])
    shares = pycirc.daylight_shares(dawn, 51.5, -0.1, "Europe/London", resolution=1)
    assert shares["twilight"] == pytest.approx(13 / 60, abs=0.04)


def test_zero_and_rotation_are_shortcuts_too():
    fit = pycirc.kde([10, 20, 40], 5, units="degrees", zero="south", rotation="counter")
    assert (fit.data.zero, fit.data.rotation) == (1.5 * np.pi, "counter")
    assert pycirc.kde(pycirc.Angles([1, 2]), 5, zero="north").data.rotation == "clock"
    with pytest.raises(ValueError, match="zero= contradicts"):
        pycirc.kde(fit.data, 5, zero="east")
