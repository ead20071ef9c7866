"""Times, clusters and many groups."""

from pathlib import Path

import pandas as pd
import pytest

import pycirc
from pycirc.cli import _groups


@pytest.fixture
def visits():
    """Two cameras see 12 visits each. A visit is three pictures, 20 minutes apart."""
    rows = [
        (camera, pd.Timestamp("2024-05-01") + pd.Timedelta(hours=31 * visit, minutes=20 * picture))
        for camera in "AB"
        for visit in range(12)
        for picture in range(3)
    ]
    pd.DataFrame([*rows, ("A", None)], columns=["camera", "seen"]).to_csv("visits.csv", index=False)


@pytest.mark.usefixtures("visits")
@pytest.mark.parametrize(
    ("flags", "n"),
    [("", 24), ("--cluster camera", 48), ("--cluster camera --since any", 24), ("--since any", 12)],
)
def test_thinned_rows_are_counted_apart_from_missing_ones(run, flags, n):
    status, out, _ = run(f"density visits.csv --bw 5 --thin 30min {flags}")
    lines = dict(line.split()[:2] for line in out.splitlines() if " " in line)
    assert (status, lines["n"], lines["thinned"], lines["dropped"]) == (0, f"{n}", f"{72 - n}", "1")


@pytest.mark.usefixtures("visits")
def test_records_may_be_declared_independent(run):
    assert "72 records, worth about" in run("bandwidth visits.csv")[1]
    assert "n              72\n" in run("bandwidth visits.csv --independent")[1]


def test_a_table_of_shares_takes_its_size(facts, refusal):
    Path("shares.csv").write_text("dir,share\nN,0.1\nE,0.5\nS,0.3\nW,0.1\n")
    found = facts("density shares.csv --weights share --size 400 --band")
    assert (found["n"], found["modes"][0]["significant"]) == (400, True)
    assert "--size" in refusal("density shares.csv --weights share --band")


@pytest.mark.parametrize("flags", ["", "--simultaneous"])
def test_a_modes_limits_hold_its_height_whatever_the_points(facts, flags):
    coarse, usual = (facts(f"density in.csv --band {flags} {more}") for more in ("--points 5", ""))
    assert coarse["modes"] == usual["modes"]
    assert all(mode["lower"] <= mode["height"] <= mode["upper"] for mode in usual["modes"])


def test_the_summary_leaves_out_what_is_not_so(run):
    assert "bound" not in run("density in.csv --bw lcv")[1]
    assert "at bound       yes" in run("density in.csv --bw rot --bounds 50 60")[1]


def test_workers_give_the_same_groups_and_warnings(run, table, monkeypatch):
    table.assign(site=[*"ABCD" * 29, "E", "A", "B", "C"]).to_csv("five.csv", index=False)
    command = "density five.csv --by site --bw rot --json --output out.csv"
    alone = run(f"{command} --jobs 1"), Path("out.csv").read_text()
    assert "'E': skipped" in alone[0][2]
    monkeypatch.setattr(_groups, "_STARTING_SECONDS", 0)
    assert (run(f"{command} --jobs 2"), Path("out.csv").read_text()) == alone


def test_overlap_tests_whether_two_samples_differ(facts, run, table):
    a, b = (table.query("site == @site")["bearing_deg"] for site in "AB")
    expected = pycirc.two_sample_test(a, b, units="degrees").pvalue
    assert facts("overlap in.csv --by site --where site=A,B")["pvalue"] == expected
    assert f"p-value        {expected:.3g}" in run("overlap in.csv --by site --where site=A,B")[1]


def test_overlap_gives_all_pairs_of_many_groups(facts):
    pairs = facts("overlap in.csv --by site --output out.csv --plot out.png")["pairs"]
    assert [pair["first"] + pair["second"] for pair in pairs] == ["AB", "AC", "BC"]
    alone = facts("overlap in.csv --by site --where site=B,C")
    assert all(pairs[2][name] == alone[name] for name in ("estimate", "interval", "pvalue"))
    least = min(pairs, key=lambda pair: pair["pvalue"])
    assert least["holm"] == pytest.approx(min(3 * least["pvalue"], 1))
    assert pd.read_csv("out.csv")["upper"][2] == pytest.approx(alone["interval"][1])
