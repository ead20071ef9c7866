"""Small invented exports that were once misread."""

import json
import re
from pathlib import Path

import pytest

from pycirc.cli import main

FILES = Path(__file__).parent / "files"


@pytest.fixture
def run(capsys):
    """The groups by their names, and the warnings."""

    def run(file, *options, command="activity"):
        assert main([command, str(FILES / file), *options, "--json"]) == 0
        out, err = capsys.readouterr()
        found = json.loads(out)
        return {each["group"]: each for each in found.get("groups", ())} or found, err

    return run


@pytest.mark.parametrize(
    ("file", "options", "sizes", "left_out"),
    [
        ("genus_species.csv", [], {"Cuniculus paca": 100}, {"blank": 200}),
        ("epithet.csv", [], {"Bubo virginianus": 50, "Colinus virginianus": 50}, {"unnamed": 1}),
        ("epithet.csv", ["--by=species"], {"Bubo virginianus": 50, "Colinus virginianus": 50}, {}),
        ("thin_stations.csv", ["--thin=30min"], {"deer": 200}, {}),
        ("two_levels.csv", [], {"Meles meles": 100}, {"media": 300}),
        ("camtrapr.csv", [], {"fox": 40}, {}),
        ("wi_sequences.csv", [], {"Vulpes vulpes": 40}, {}),
        ("wi_sequences.csv", ["--where", "species=Vulpes vulpes"], {"Vulpes vulpes": 40}, {}),
        ("wi.zip", [], {"Vulpes vulpes": 40}, {}),
        ("blank_na_single.csv", [], {"fox": 40, "otter": 1}, {"blank": 40, "unnamed": 40}),
    ],
)
def test_each_species_has_its_records(run, file, options, sizes, left_out):
    groups, warnings = run(file, *options)
    assert ({name: each["n"] for name, each in groups.items()}, warnings) == (sizes, "")
    assert all(left_out.items() <= each["left_out"].items() for each in groups.values())


def test_the_place_of_a_zip_is_in_its_deployments(run):
    assert sum(run("wi.zip")[0]["Vulpes vulpes"]["diel"].values()) == pytest.approx(1)


def test_events_are_not_drowned_by_their_pictures(run):
    modes = run("two_levels.csv")[0]["Meles meles"]["modes"]
    peaks = sorted(mode["angle"] for mode in modes if mode["significant"])
    assert peaks == pytest.approx([5, 21], abs=0.6)


def test_minutes_count(run):
    assert run("hour_minute.csv")[0]["civet"]["modes"][0]["angle"] == pytest.approx(20.62, abs=0.15)


def test_overlap_reads_what_activity_reads(run):
    groups, _ = run("overlap_refuses.csv", "--by=species", command="overlap")
    assert {name: each["n"] for name, each in groups.items()} == {"genet": 30, "civet": 30}


def test_local_clocks_that_r_labelled_utc(run):
    options = "--sun=-36.9,174.8", "--timezone=Pacific/Auckland"
    assert re.search("were shifted.*--relabel", run("owl.rds", *options)[1])
    for groups, warnings in (run("owl.rds", *options, "--relabel"), run("owl.csv", *options)):
        assert (round(groups["owl"]["night"], 2), warnings) == (0.88, "")


def test_a_clock_that_was_reset_is_named(run):
    assert re.search("at 'Wood' have dates far.*1970", run("clock_reset.csv")[1])


def test_places_stay_with_their_rows(run):
    options = "--sun=latitude,longitude", "--timezone=Europe/Madrid", "--thin=30min"
    first, second = (
        run("independent_sun.csv", *options, *own)[0] for own in ([], ["--independent"])
    )
    assert all(first[name] == second[name] for name in ("sunrise", "sunset", "night"))


def test_a_rare_species_is_listed_with_no_figures(run, capsys):
    otter = run("blank_na_single.csv")[0]["otter"]
    assert (otter["visits"], otter["activity"], otter["core"]) == (1, None, [])
    main(["activity", str(FILES / "blank_na_single.csv")])
    assert "too few visits for figures: otter (1)" in capsys.readouterr().out


def test_many_species_take_several_pages(run, tmp_path):
    groups, _ = run("many_species.csv", f"--plot={tmp_path / 'all.pdf'}", "--jobs=1")
    pages = re.findall(rb"/Type /Page\b", (tmp_path / "all.pdf").read_bytes())
    assert (len(groups), len(pages)) == (60, 3)
