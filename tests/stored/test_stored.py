"""What each release stored must still open, and say what it said then."""

import json
import pickle
import runpy
import shutil
from pathlib import Path

import pytest

import pycirc

HERE = Path(__file__).parent
facts = runpy.run_path(str(HERE / "make.py"))["facts"]


def assert_holds(now, then):
    """Later releases may add attributes."""
    if isinstance(then, dict):
        for name, value in then.items():
            assert_holds(now[name], value)
    elif isinstance(then, list):
        for pair in zip(now, then, strict=True):
            assert_holds(*pair)
    else:
        assert now == (pytest.approx(then, rel=1e-6) if isinstance(then, float) else then)


@pytest.mark.parametrize("path", sorted(HERE.glob("*.pickle")), ids=lambda path: path.stem)
def test_pickled_results_open_whole(path):
    results, said = pickle.loads(path.read_bytes())
    assert_holds({name: facts(result) for name, result in results.items()}, said)
    for name in ("kde", "ensemble", "mixture"):
        assert results[name].band(resamples=20).eval("lower <= density <= upper").all()


@pytest.mark.parametrize("path", sorted(HERE.glob("*.jsonl")), ids=lambda path: path.stem)
def test_a_checkpoint_resumes(path, tmp_path):
    copy = shutil.copy(path, tmp_path)
    samples = [json.loads(line) for line in path.read_text().splitlines()[1:]]
    table = pycirc.simulation.run([2, 7], [30], ["rot", "oracle"], 2, rng=1, checkpoint=copy)
    stored = [outcomes[0][1] for *_, outcomes in samples]
    assert sorted(table.query("method == 'rot'")["ise"]) == sorted(stored)
    assert Path(copy).read_bytes() == path.read_bytes()
