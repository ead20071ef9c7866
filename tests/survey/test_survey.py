import json
import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import pycirc
from pycirc.cli import main

EXAMPLE = Path(__file__).parents[2] / "examples" / "data" / "survey"


@pytest.fixture(scope="module")
def animals():
    """The example's records, joined and parted into visits by pandas."""
    tables = (pd.read_csv(EXAMPLE / f"{name}.csv") for name in ("observations", "deployments"))
    table = pd.merge(*tables).dropna(subset="scientificName")
    table["time"] = pd.to_datetime(table["eventStart"])
    pause = table.sort_values("time").groupby(["scientificName", "locationName"])["time"].diff()
    return table.assign(visit=~(pause < pd.Timedelta("30min")))


def test_the_summary_has_the_counts_and_rates_of_pandas(animals):
    table = pycirc.read_survey(EXAMPLE).summary(by="habitat").set_index(["species", "habitat"])
    expected = animals.groupby(["scientificName", "habitat"])["visit"].agg(["size", "sum"])
    assert table.loc[expected.index, ["records", "visits"]].to_numpy().tolist() == (
        expected.to_numpy().tolist()
    )
    # Each habitat has four cameras, for 121 days.
    assert table["rate"].tolist() == pytest.approx((100 * table["visits"] / 484).tolist())
    assert table.groupby("species", sort=False)["visits"].sum().is_monotonic_decreasing


def test_the_command_prints_the_summary(capsys):
    table = pycirc.read_survey(EXAMPLE).summary(by="season")
    assert main(["activity", str(EXAMPLE), "--by=season", "--json"]) == 0
    groups = pd.DataFrame(json.loads(capsys.readouterr().out)["groups"])
    assert groups["group"].tolist() == (table["species"] + ", " + table["season"]).tolist()
    for name in ("visits", "rate", "activity"):
        assert groups[name].tolist() == pytest.approx(table[name].tolist(), rel=1e-3)
    # From noon on 31 March to June, and from then to noon on 30 July.
    assert (100 * table["visits"] / table["rate"])[:2].tolist() == pytest.approx([492, 476])


def test_a_package_reads_alike_in_every_wrapping(tmp_path, animals):
    frames = (pd.read_csv(EXAMPLE / f"{name}.csv") for name in ("observations", "deployments"))
    surveys = [
        pycirc.read_survey(EXAMPLE),
        pycirc.read_survey(EXAMPLE / "datapackage.json"),
        pycirc.read_survey(EXAMPLE / "observations.csv"),
        pycirc.read_survey(shutil.make_archive(tmp_path / "export", "zip", EXAMPLE)),
        pycirc.read_survey(*frames),
    ]
    expected = animals.sort_values("observationID")
    for survey in surveys:
        records = survey.records
        assert records["station"].tolist() == expected["locationName"].tolist()
        assert records["latitude"].tolist() == expected["latitude"].tolist()
        assert records["time"].tolist() == expected["time"].dt.tz_localize(None).tolist()
        assert (survey.left_out["blank"], len(survey.deployments)) == (27, 8)


def test_any_table_serves_with_its_columns_named():
    seen = pd.Timestamp("2024-01-01 23:00") + pd.to_timedelta(np.arange(12) * 1450, "min")
    table = pd.DataFrame({"Tier": "Fuchs", "Ort": ["a", "b"] * 6, "Zeit": seen})
    with pytest.raises(ValueError, match="name it with species="):
        pycirc.read_survey(table)
    survey = pycirc.read_survey(table, species="Tier", station="Ort", latitude=48, longitude=11)
    fit = survey.activity()["Fuchs"]
    assert (fit.visits, max(fit.diel, key=fit.diel.get)) == (12, "nocturnal")
    with pytest.raises(ValueError, match="no column 'habitat'"):
        survey.summary(by="habitat")


def test_an_unknown_species_is_refused_in_plain_names():
    with pytest.raises(ValueError, match="no row has 'Lynx' in 'species'"):
        pycirc.read_survey(EXAMPLE, where={"species": "Lynx"})


def test_dates_outside_a_deployment_and_open_deployments_are_named():
    seen = pd.DataFrame({"station": list("ab") * 3, "species": "fox"})
    seen["timestamp"] = [f"2024-05-0{day} 21:1{day}" for day in range(1, 7)]
    cameras = pd.DataFrame({"station": ["a", "b"], "start": ["2024-05-01", "2024-06-01"]})
    with pytest.warns(pycirc.PycircWarning, match="3 records at 'b' have dates outside"):
        pycirc.read_survey(seen, cameras.assign(end="2024-07-01"))
    with pytest.warns(pycirc.PycircWarning, match="'b' lack a start or a later end"):
        survey = pycirc.read_survey(seen[::2], cameras.assign(end=["2024-05-11", ""]))
    assert survey.summary()["rate"].tolist() == [30]
