"""The command that reproduces the paper, on a few cells."""

import pandas as pd
import pytest

from pycirc import Angles, datasets, models, simulation
from validation.paper import figures, report, tables
from validation.paper.__main__ import main


def test_every_printed_cell_is_there():
    counts = tables.printed().groupby("n").size()
    assert counts.to_dict() == {100: 100, 250: 80, 500: 80}


def test_the_rule_of_thumb_agrees_and_a_wrong_rule_does_not():
    def compared(rule):
        results = simulation.run([5, 8], 100, {"rt": rule}, 100, rng=1)
        return tables.explained(tables.compare(results), 100)

    assert compared("taylor")["agrees"].all()
    # The corrected rule is not the one that the paper ran.
    wrong = compared("rot")
    assert not wrong["agrees"].all()
    assert "M8, n = 100, rule of thumb" in report.verdict(wrong)
    assert "Cause: unknown" in report.verdict(wrong)
    assert "**" in report.markdown(wrong, 100)


def test_every_printed_best_is_near_the_exact_one():
    cells = tables.printed().query("method == 'oracle'")
    exact = [100 * tables.least_mise(cell.model, cell.n) for cell in cells.itertuples()]
    assert exact == pytest.approx(cells["paper"].tolist(), rel=tables.ORACLE_SHARE, abs=5e-5)


def test_the_command_writes_what_it_can_and_names_what_it_cannot(tmp_path, monkeypatch, capsys):
    def load(name):
        if name == "dragonfly":
            raise OSError("no connection")
        return Angles(models.paper(8).sample(80, rng=1))

    monkeypatch.setattr(datasets, "load", load)
    monkeypatch.setattr(figures, "MODELS", range(1, 5))
    words = ["--models=7", "--sizes=100", "--replicates=3", "--jobs=1", "--output"]
    assert main([*words, str(tmp_path)]) == 1
    out, err = capsys.readouterr()
    assert err == "No figure of dragonfly: no connection\n"
    assert (tmp_path / "tables.md").read_text(encoding="utf-8") in out
    cells = pd.read_csv(tmp_path / "tables.csv")
    assert cells["paper"].tolist() == [1.1144, 10.5487, 1.5229, 1.3053, 1.2135]
    assert sorted(path.stem for path in tmp_path.glob("*.png")) == ["cross_beds", "models"]
