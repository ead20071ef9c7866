"""Small invented files whose noise was once misjudged."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import pycirc
from pycirc.cli import main

FAULTS = Path(__file__).parents[1] / "io" / "faults"


@pytest.fixture
def facts(capsys):
    def facts(command, file, options=""):
        assert main([command, str(FAULTS / file), *options.split(), "--json"]) == 0
        found = json.loads(capsys.readouterr().out)
        return {each["group"]: each for each in found.get("groups", ())} or found

    return facts


def peaks(group):
    return [mode["angle"] for mode in group["modes"] if mode["significant"]]


def test_one_record_more_changes_little(facts):
    sizes = [each["effective_n"] for each in facts("activity", "one_record_flip.csv").values()]
    assert sizes[0] == pytest.approx(sizes[1], rel=0.1)
    assert sizes[0] == pytest.approx(38, rel=0.15)


def test_one_visit_is_worth_one_record_and_has_no_peak(facts):
    found = facts("activity", "one_visit.csv", "--cluster station")
    assert found["stork"]["effective_n"] < 1.3
    assert found["genet"]["effective_n"] <= 5
    assert peaks(found["stork"]) == peaks(found["genet"]) == []


def test_photographs_with_one_timestamp_are_worth_one(facts):
    assert facts("activity", "one_burst.csv")["otter"]["effective_n"] == pytest.approx(1)


@pytest.mark.parametrize("minutes", [1, 2, 5, 15, 60])
def test_the_interval_of_a_time_lapse_makes_no_peaks(minutes):
    rng = np.random.default_rng(minutes)
    shots = 86_400 * np.arange(5 * minutes)[:, None] + np.arange(19 * 3600, 29 * 3600, 60 * minutes)
    seen = shots[rng.random(shots.shape) < 0.5]
    fit = pycirc.kde(np.datetime64("2031-05-01T00:00:00") + seen + rng.integers(5, size=seen.size))
    assert fit.pdf(np.linspace(20.5, 27, 2000)) == pytest.approx(0.1, rel=0.25)


@pytest.mark.parametrize("hours", [1, 2])
@pytest.mark.parametrize("seed", range(3))
def test_a_late_time_lapse_among_triggered_photographs_makes_no_peaks(hours, seed):
    rng = np.random.default_rng(seed)
    triggered = rng.integers(300, size=2500) + pycirc.models.paper(7).sample(2500, rng) / 2 / np.pi
    timed = 3600 * hours * rng.choice(7200 // hours, 450, replace=False) + rng.integers(9, size=450)
    seconds = np.r_[np.rint(86_400 * triggered).astype(int), timed]
    heights = pycirc.kde(np.datetime64("2031-05-01T00:00:00") + seconds).modes()["height"]
    assert (heights > 1 / 48).sum() == 2


def test_a_time_lapse_is_flat_through_the_night():
    fit = pycirc.kde(pycirc.read_angles(FAULTS / "time_lapse.csv"))
    assert fit.pdf(np.linspace(19.75, 28.5, 2000)) == pytest.approx(0.1, rel=0.15)


def test_the_prevailing_wind_is_significant(facts):
    assert peaks(facts("wind", "prevailing_wind.csv")) == pytest.approx([240], abs=10)


def test_a_class_that_is_listed_at_both_ends_counts_once(facts):
    modes = facts("density", "both_ends.csv", "--weights gel --axial")["modes"]
    assert [mode["angle"] for mode in modes] == pytest.approx([30], abs=0.1)


def test_two_halves_of_a_class_add_up():
    angles, shares = pd.read_csv(FAULTS / "both_ends.csv").to_numpy(copy=True).T
    shares[[0, -1]] /= 2
    fit = pycirc.kde(angles, units="degrees", axial=True, weights=shares)
    assert fit.modes()["angle"].tolist() == pytest.approx([30], abs=0.1)


@pytest.mark.parametrize(("option", "end"), [("counts", 20), ("weights", 14)])
def test_ends_that_may_be_either_get_a_warning(option, end):
    with pytest.warns(pycirc.PycircWarning, match="two ends are one angle, and were added"):
        pycirc.Angles(np.arange(0, 361, 30), "degrees", **{option: [end, *[20] * 11, end]})


def test_whole_hours_may_start_their_classes(facts, capsys):
    main(["activity", str(FAULTS / "hour_counts.csv"), "--counts", "count"])
    assert "--floored" in capsys.readouterr().out
    found = facts("activity", "hour_counts.csv", "--counts count --floored")
    assert peaks(found) == pytest.approx([21.5], abs=0.01)


def test_floored_values_need_a_grid():
    with pytest.raises(ValueError, match="no grid"):
        pycirc.read_angles(FAULTS / "date_and_radians.csv", "rad", floored=True)


def test_dates_take_their_times_of_day_from_the_angles(facts):
    assert facts("activity", "date_and_radians.csv", "--time date --thin 30min")["n"] == 4
    assert facts("activity", "date_and_radians.csv", "--time date --thin 1D")["n"] == 2
