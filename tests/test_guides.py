"""The code in the README, in the guide and on the command line's page runs as written."""

import re
import shlex
import shutil
from pathlib import Path
from types import SimpleNamespace

import pytest
from matplotlib import pyplot

import pycirc
from pycirc import MissingValuesWarning
from pycirc.cli import main

ROOT = Path(__file__).parents[1]
README, GUIDE, CLI = (
    (ROOT / page).read_text(encoding="utf-8")
    for page in ("README.md", "docs/guide.md", "docs/cli.md")
)


@pytest.fixture(autouse=True)
def clone(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples" / "data", tmp_path / "examples" / "data")
    monkeypatch.chdir(tmp_path)


def run_python(page):
    pyplot.switch_backend("agg")
    names = {}
    exec("\n".join(re.findall(r"```python\n(.*?)```", page, re.DOTALL)), names)
    pyplot.close("all")
    return names


def test_the_readme_runs():
    assert run_python(README)["fit"].resolution == 10


def test_the_guide_runs_and_gives_what_it_says():
    with pytest.warns(MissingValuesWarning, match="dropped 1 missing"):
        got = SimpleNamespace(**run_python(GUIDE))
    assert (got.rose.resolution, round(got.rose.calm, 3)) == (10, 0.026)
    shares = [fit.probability(200, 280) for fit in (got.rose.density, got.energy)]
    assert [got.shared.estimate, *shares] == pytest.approx([0.6, 0.5, 0.75], abs=0.05)
    assert sorted(got.sets.means) == pytest.approx([35, 120], abs=2)
    assert pycirc.describe(got.strikes).uniformity < 0.01
    assert pycirc.two_sample_test(got.outcrops["A"], got.outcrops["B"]).pvalue > 0.1
    assert all(Path(f"{name}.png").exists() for name in ("activity", "wind", "joints"))


@pytest.mark.parametrize("command", re.findall(r"^pycirc (.*)", README + CLI, re.MULTILINE))
def test_each_command_runs(command):
    assert main(shlex.split(command)) == 0
    assert all(Path(name).exists() for name in re.findall(r"--(?:plot|output) (\S+)", command))


@pytest.mark.parametrize("command", re.findall(r"^## ([a-z]+)$", CLI, re.MULTILINE))
def test_every_option_is_on_the_page(command, capsys):
    with pytest.raises(SystemExit):
        main([command, "--help"])
    flag = re.compile(r"--[a-z]+(?:-[a-z]+)*")
    usage = capsys.readouterr().out.partition("\n\n")[0]
    assert set(flag.findall(usage)) <= set(flag.findall(CLI))
