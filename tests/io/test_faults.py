"""Small invented files, each after a real one that was once misread or misjudged."""

import io
import json
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from pycirc import read_angles, read_groups
from pycirc.cli import main

FAULTS = Path(__file__).parent / "faults"
WINDS = [200, 220, 210, 250, 230]
both_paths = pytest.mark.usefixtures("both_paths")


@pytest.fixture
def run(capsys):
    def run(file, options="", command="density"):
        assert main([command, str(FAULTS / file), *options.split()]) == 0
        return capsys.readouterr()

    return run


@pytest.fixture
def facts(run):
    def facts(file, options="", command="density"):
        return json.loads(run(file, f"{options} --json", command).out)

    return facts


def test_bursts_count_as_visits(facts, run):
    assert facts("bursts.csv")["concentration"] < 10
    assert "9 records, worth about 3 independent ones" in run("bursts.csv").out


def test_two_grids_make_no_modes(facts):
    assert len(facts("mixed_grids.csv")["modes"]) == 2


def test_shares_are_drawn_at_their_own_resolution(facts):
    found = facts("share_table.csv", "--column direction --units degrees --weights share")
    assert found["modes"][0]["height"] == pytest.approx(0.009, abs=0.001)


def test_calms_are_no_north_winds(facts, run):
    assert "--speed 'Wspd (m/s)', for the calms" in run("calm_zero.csv", "--column Wdir").err
    found = facts("calm_zero.csv", "--column Wdir --speed Wspd")
    assert (found["n"], found["calms"], found["dropped"]) == (5, 5, 0)
    assert found["modes"][0]["angle"] == pytest.approx(234, abs=3)


def test_one_stray_leaves_the_cluster_tight(facts):
    parts = facts("cluster_outlier.csv", "--criterion bic", "mixture")["parts"]
    assert max(parts, key=lambda p: p["weight"])["concentration"] == pytest.approx(93, rel=0.15)


def test_heaps_make_no_parts(facts):
    assert facts("heaped.csv", "--criterion bic", "mixture")["components"] == 2


def test_whole_days_are_smoothed_alike_wherever_the_year_starts(facts):
    first, shifted = (facts(f, "--units 365.25") for f in ("doy.csv", "doy_shifted.csv"))
    assert first["concentration"] == pytest.approx(shifted["concentration"], rel=0.02)


@both_paths
def test_numbers_as_groups_stay_as_written(facts):
    found = facts("numeric_groups.csv.gz", "--column direction --units degrees --by month --bw 9")
    assert [(group["group"], group["n"]) for group in found["groups"]] == [
        ("1", 10_000),
        ("2", 10_000),
    ]
    text = "tag,x\n" + "007,1\n7.5,2\n" * 20
    assert list(read_groups(io.StringIO(text), "tag", "x")) == ["007", "7.5"]


@both_paths
def test_four_digit_times():
    angles = read_angles(FAULTS / "four_digit_times.csv.gz", "time", "hours")
    assert (angles.n, angles.values[:2].tolist()) == (20_000, [8.75, 0.5])


@both_paths
@pytest.mark.parametrize(
    ("file", "options", "remedy"),
    [
        ("hours_dot_minutes.csv", "--units hours", "--units hh.mm"),
        ("hour_in_radians.csv", "", "--units radians"),
    ],
)
def test_doubtful_units_get_one_warning_that_the_remedy_ends(run, file, options, remedy):
    (warning,) = run(file, f"{options} --bw 5").err.splitlines()
    assert remedy in warning
    assert run(file, f"{remedy} --bw 5").err == ""


@both_paths
def test_clocks_and_calendars_are_printed_as_such(run):
    assert re.search(r"modes\n.*\n +(23|00):\d\d ", run("day_fraction.csv", "--units days").out)
    assert re.search(r"modes\n.*\n +\d\d Apr ", run("dates.csv", "--units year").out)
    assert re.search("timezone +UTC", run("utc.csv").out)
    assert re.search("timezone +Europe/Madrid", run("utc.csv", "--timezone Europe/Madrid").out)


@both_paths
@pytest.mark.filterwarnings("ignore::pycirc.MissingValuesWarning", "ignore::pycirc.ColumnWarning")
@pytest.mark.parametrize(
    ("file", "options", "values", "dropped"),
    [
        ("hours_dot_minutes.csv", {"units": "hh.mm"}, [8.75, 9.25, 9.5, *[None] * 7], 0),
        ("utc.csv", {"timezone": "Europe/Madrid"}, np.divide([1205, 1300, 1290, 1395, 350], 60), 0),
        ("dates.csv", {"column": "first_flower", "units": "year"}, [102, 110, 122, 117, 105], 0),
        ("compact_stamp.csv", {"column": 1}, [8, 10, 12, 14, 16], 0),
        (
            "weight_gap.csv",
            {"column": "wd", "units": "degrees", "weights": "ws"},
            [200, 210, 250, 230],
            1,
        ),
        ("weather.epw", {}, [200, 210, 230, 220, 250, 240], 0),
        ("weather.epw", {"column": 21}, [200, 210, 230, 220, 250, 240], 0),
        ("toa5.dat", {"column": "WindDir"}, [201.5, 214.2, 198.7, 225.1, 219.9], 0),
        ("isd.csv", {"column": "WND"}, [210, 230, 250, 220], 0),
        ("eor.txt", {"column": "D", "units": "degrees"}, WINDS, 0),
        ("legend_above.txt", {"column": 4, "units": "degrees"}, WINDS, 0),
        ("legend_above.txt", {"column": "DD", "units": "degrees"}, WINDS, 0),
        ("mixed_header.txt", {"column": "Direction", "units": "degrees"}, WINDS, 0),
        (
            "comma_header.txt",
            {"column": "direction", "units": "degrees", "weights": "share"},
            [0, 90, 180, 225, 270],
            0,
        ),
        ("deg_from_n.csv", {}, WINDS, 0),
        ("many_columns.csv", {"units": "degrees"}, WINDS, 0),
    ],
)
def test_files_give_their_values(file, options, values, dropped):
    angles = read_angles(FAULTS / file, **options)
    known = [value for value in values if value is not None]
    assert (angles.n, angles.dropped) == (len(values), dropped)
    assert angles.values[: len(known)] == pytest.approx(known)
    assert angles.units == (
        "degrees" if max(known) > 200 else "year" if "dates" in file else "hours"
    )


@both_paths
def test_a_header_is_found_though_one_name_fills_its_column():
    text = (FAULTS / "eor.txt").read_text().replace("MESS_DATUM", "when")
    with pytest.raises(ValueError, match=r"could be in .*'F', 'D'"):
        read_angles(io.StringIO(text), units="degrees")


@both_paths
def test_fixed_layouts_bring_their_times_calms_and_codes(read):
    isd = (FAULTS / "isd.csv").read_text()
    wind = read(isd + '"1","2024-02-01T05:00:00","999,9,9,9999,9"\n', "WND")
    assert (wind.calms, wind.dropped, wind.speed.tolist()) == (1, 1, [4.1, 3.6, 5.2, 4.6])
    assert read(isd.replace("\n", "\r\n")).time[2] == np.datetime64("2024-02-01T03")
    resaved = pd.read_csv(FAULTS / "isd.csv").rename(columns=str.lower).iloc[:, ::-1]
    for data in (resaved.to_csv(sep=";"), resaved.to_parquet()):
        assert read(data, "wnd").speed.tolist() == [4.1, 3.6, 5.2, 4.6]
    with pytest.raises(ValueError, match=r"line 3.*'230,1,N' is no angle"):
        read(isd.replace("230,1,N,0036,1", "230,1,N"), "WND")
    wind = read((FAULTS / "weather.epw").read_text().replace(",210,", ",999,"), speed="wind speed")
    assert (wind.dropped, wind.speed[1], wind.time[1]) == (1, 4.3, np.datetime64("2003-01-01T03"))
    logged = (FAULTS / "toa5.dat").read_text().replace("Deg", "").replace("214.2", "lost")
    with pytest.raises(ValueError, match="line 6, column 'WindDir'"):
        read(logged, "WindDir", "degrees")


@both_paths
def test_a_group_of_one_does_not_stop_the_others(run):
    out, err = run("singleton.csv", "--by species --bw plugin --json")
    found = json.loads(out)
    assert found["groups"]
    assert f"{found['skipped'][0]!r}: skipped" in err
