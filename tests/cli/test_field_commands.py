"""activity, wind and sun time."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import pycirc


@pytest.fixture
def cameras():
    """A lynx is seen from 22:00 to 02:00 and a crane from 08:00 to 16:00, at two places."""
    rng, n = np.random.default_rng(1), 300
    hours = np.r_[rng.uniform(22, 26, n), rng.uniform(8, 16, n)]
    seen = pd.Timestamp("2024-03-01") + pd.to_timedelta(
        24 * rng.integers(60, size=2 * n) + hours, "h"
    )
    table = pd.DataFrame({"genus": ["Lynx"] * n + ["Grus"] * n, "species": "canadensis"})
    table = table.assign(seen=seen.round("s"), lat=rng.choice([-35.0, -25.0], 2 * n), lon=-58.0)
    table.to_csv("cameras.csv", index=False)
    return table


def test_activity_reports_each_species(facts, run, cameras):
    command = "activity cameras.csv --sun -30,-58 --timezone -04:00"
    groups = facts(f"{command} --plot out.png --output out.csv")["groups"]
    crane, lynx = sorted(groups, key=lambda group: group["group"])
    assert (lynx["group"], lynx["night"], crane["group"], crane["day"]) == (
        "Lynx canadensis",
        1,
        "Grus canadensis",
        1,
    )
    anchor = crane["sunrise"], crane["sunset"]
    alone = pycirc.Angles(cameras["seen"][300:]).sun_time(-30, -58, "UTC-4", anchor)
    assert crane["activity"] == pytest.approx(pycirc.activity(alone).level.estimate, abs=0.01)
    smoothed = facts(f"{command} --bw auto")["groups"]
    (level,) = (each["activity"] for each in smoothed if each["group"] == crane["group"])
    assert level == pytest.approx(pycirc.activity_level(alone).estimate)
    assert sum(arc["probability"] for arc in crane["core"]) == pytest.approx(0.5, abs=0.005)
    assert all(7 < arc["start"] < arc["end"] < 17 for arc in crane["core"])
    assert (lynx["sunrise"], lynx["sunset"]) == (crane["sunrise"], crane["sunset"])
    (row,) = (line for line in run(command)[1].splitlines() if line.startswith("Grus"))
    assert f"{crane['activity']:.2f} (" in row
    assert facts("activity cameras.csv --pooled --level 0.8 --core 0.9")["n"] == 600


def test_activity_takes_numbers_up_to_one_for_fractions_of_a_day(facts):
    Path("times.csv").write_text(
        "zone,x,Time\n" + "".join(f"1,7,0.{i}\n" for i in range(11, 60, 3))
    )
    assert facts("activity times.csv")["units"] == "days"


def test_each_record_keeps_its_place_past_gaps_and_thinning(run, cameras):
    again = cameras.assign(seen=cameras["seen"] + pd.Timedelta("1s"), lat=60.0)
    cameras = cameras.drop_duplicates("seen")
    pd.concat([cameras[:3].assign(seen=pd.NaT), again, cameras]).to_csv("all.csv", index=False)
    flags = "--sun lat,lon --timezone UTC-4 --anchor equinoctial --thin 2s --bw 9 --output out.csv"
    assert run(f"density all.csv {flags}")[0] == 0
    angles = pycirc.Angles(cameras["seen"]).sun_time(cameras["lat"], -58, "UTC-4", "equinoctial")
    curve = pd.read_csv("out.csv")
    np.testing.assert_allclose(
        curve["density"], pycirc.kde(angles, bw=9).pdf(curve["angle"]), atol=1e-9
    )


@pytest.mark.usefixtures("cameras")
def test_a_clock_with_no_zone_is_asked_for(refusal):
    message = refusal("activity cameras.csv --sun lat,lon")
    assert "--timezone" in message
    assert "canadensis" not in message


def test_a_group_in_polar_night_is_skipped(run):
    rows = [
        "tundra,2024-12-20 12:00,80,15",
        *(f"town,2024-12-{d} 1{d % 7}:00,50,15" for d in range(10, 20)),
    ]
    Path("north.csv").write_text("\n".join(["site,seen,lat,lon", *rows]))
    status, out, err = run("density north.csv --by site --sun lat,lon --timezone UTC+1 --bw 5")
    assert (status, "town" in out, "tundra" in out) == (0, True, False)
    assert "'tundra': skipped, because the sun neither rose nor set" in err


WINDS = "mast,hour,wd,wd_flag,ws (m/s),gust speed\n" + "".join(
    f"{mast},{hour},{direction},1,{speed},9\n"
    for mast, factor in (("A", 1), ("B", 3))
    for hour, (direction, speed) in enumerate(
        [(0, 0), (91, 1 * factor), (268, 3 * factor), (273, 5 * factor)]
    )
)


def test_wind_finds_its_columns_and_shares_out_every_record(facts, run):
    Path("wind.csv").write_text(WINDS)
    command = "wind wind.csv --where mast=A --sectors 4 --speeds 2,4"
    found = facts(f"{command} --output out.csv --plot out.svg")
    assert (found["n"], found["calms"], found["calm"], found["units"]) == (3, 1, 0.25, "degrees")
    assert found["sectors"][3] == {"direction": 270, "<2": 0, "2–4": 0.25, "≥4": 0.25}
    shares = pd.read_csv("out.csv").groupby("speed")["share"].sum()
    assert shares.to_dict() == dict.fromkeys(["<2", "2–4", "≥4", "calm"], 0.25)
    assert "Speed (m/s)" in Path("out.svg").read_text(encoding="utf-8")
    assert run(command)[1].splitlines()[-2].split() == ["W", "0.0", "25.0", "25.0", "50.0"]


def test_the_winds_of_groups_have_the_same_classes(facts):
    Path("wind.csv").write_text(WINDS)
    a, b = facts("wind wind.csv --by mast --plot out.png")["groups"]
    assert list(a["sectors"][0]) == list(b["sectors"][0])


def test_the_word_calm_counts_as_one(facts):
    Path("wind.csv").write_text("dir\nN\nCalm\nE\nE\n")
    found = facts("wind wind.csv --sectors 4")
    assert (found["calm"], found["sectors"][1]) == (0.25, {"direction": 90, "all": 0.5})
    Path("wind.csv").write_text("dir,speed\nN,3\nCalm,\nE,calm\nE,2\n")
    assert facts("density wind.csv --speed speed")["calms"] == 2


def test_wind_names_the_speeds_that_it_did_not_choose(run):
    Path("wind.csv").write_text(WINDS.replace("gust speed", "ws80"))
    status, _, err = run("wind wind.csv")
    assert status == 0
    assert "not used: 'ws80' (--speed ws80)" in err
