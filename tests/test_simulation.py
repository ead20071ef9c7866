import json
import warnings

import numpy as np
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal
from scipy.stats import vonmises

import pycirc
from pycirc.cli import main
from pycirc.simulation import run, summary

GRID = (np.arange(4000) + 0.5) * 2 * np.pi / 4000
STUDY = ([2, 7], [30, 60], ["taylor", "oracle", 5], 4)


def plain_ise(x, nu, truth):
    estimate = vonmises.pdf(GRID[:, None], nu, loc=x).mean(axis=1)
    return np.mean((estimate - truth(GRID)) ** 2) * 2 * np.pi


def keeping(samples, answer=10.0):
    def keep(x):
        samples.append(x)
        return answer

    return keep


class Half:
    """Uniform on half the circle: a user's own model, with two jumps."""

    def __init__(self, units="radians", turn=2 * np.pi):
        self.units, self.turn = units, turn

    def pdf(self, x):
        return (x < self.turn / 2) * 2 / self.turn

    def sample(self, n, rng):
        return rng.uniform(0, self.turn / 2, n)


def test_the_table_is_tidy():
    table = run(*STUDY)
    assert list(table) == [
        "model",
        "n",
        "method",
        "replicate",
        "concentration",
        "ise",
        "warning",
        "error",
    ]
    assert len(table.drop_duplicates(["model", "n", "method", "replicate"])) == len(table) == 48
    assert set(table["model"]) == {"M2", "M7"}
    assert set(table.loc[table["method"] == "5", "concentration"]) == {5.0}


@pytest.mark.parametrize("model", [pycirc.models.paper(5), pycirc.models.paper(20), Half()])
def test_ise_is_the_plain_integral(model):
    samples = []
    table = run([model], [40], [keeping(samples)], 2)
    expected = [plain_ise(x, 10, model.pdf) for x in samples]
    np.testing.assert_allclose(table["ise"], expected, rtol=1e-4)


@pytest.mark.parametrize("replicates", [1, 5])
def test_the_oracle_beats_every_fixed_concentration_on_the_same_samples(replicates):
    samples, model = [], pycirc.models.paper(10)
    table = run([10], [25], [keeping(samples), "oracle"], replicates).query("method == 'oracle'")
    (best,) = set(table["concentration"])
    errors = [
        np.mean([plain_ise(x, best * factor, model.pdf) for x in samples])
        for factor in (1, 0.1, 0.5, 0.98, 1.02, 2, 10)
    ]
    assert np.argmin(errors) == 0
    assert table["ise"].mean() == pytest.approx(errors[0])


def test_the_oracle_of_the_uniform_makes_no_error_and_gives_no_ratio():
    table = run([1], [30], ["oracle", 3], 3)
    assert table.query("method == 'oracle'")["concentration"].tolist() == [0, 0, 0]
    assert summary(table)["ratio"].isna().all()


def test_every_kind_of_method_sees_the_same_samples():
    def spoiler(x):
        x[:] = 0
        return 1

    class Own:
        def __init__(self, x):
            self.pdf = pycirc.kde(x, "rot").pdf

    methods = {
        "spoiler": spoiler,
        "name": "rot",
        "bandwidth": lambda x: pycirc.bandwidth(x, "rot"),
        "density": lambda x: pycirc.kde(x, "rot"),
        "object": Own,
    }
    ise = run([9], [50], methods, 3).pivot(index="replicate", columns="method", values="ise")
    for name in ("bandwidth", "density", "object"):
        np.testing.assert_allclose(ise[name], ise["name"], rtol=1e-9)


def test_a_sample_does_not_depend_on_the_rest_of_the_study():
    whole = run([2, 7], [30, 60], ["rot", 5], 4, rng=3)
    part = whole.query("model == 'M7' and n == 60 and method == 'rot' and replicate < 2")
    assert_frame_equal(run("M7", 60, "rot", 2, rng=3), part.reset_index(drop=True))
    assert not np.isin(run(7, 60, "rot", 2, rng=4)["ise"], whole["ise"]).any()


def test_errors_are_per_unit_of_the_model():
    radians = run({"half": Half()}, 40, "rot", 2)
    degrees = run({"half": Half("degrees", 360)}, 40, "rot", 2)
    np.testing.assert_allclose(degrees["ise"], radians["ise"] * np.pi / 180)


def test_an_estimate_in_other_units_is_a_failure():
    model = pycirc.Mixture([1], [3], [50], units="hours")
    with pytest.warns(pycirc.PycircWarning, match="the model is in hours"):
        run([model], 20, [lambda x: pycirc.kde(x, 5, units="radians")], 1)


def test_failures_and_warnings_are_recorded():
    def moody(x):
        warnings.warn("uneasy", stacklevel=1)
        return 4.0 if x[0] < np.pi else np.nan

    with pytest.warns(pycirc.PycircWarning, match=r"of 40 estimates failed, first 'moody'"):
        table = run([2], [20], [moody, "oracle"], 20)
    own, oracle = (table.query("method == @m").set_index("replicate") for m in ("moody", "oracle"))
    good = own["error"] == ""
    assert 0 < good.sum() < 20
    assert own["ise"].notna().equals(good)
    assert set(own["warning"]) == {"UserWarning: uneasy"}
    row = summary(table).iloc[0]
    assert (row["replicates"], row["failed"], row["warned"]) == (good.sum(), (~good).sum(), 20)
    assert row["sd_ise"] == pytest.approx(np.std(own["ise"][good], ddof=1))
    assert row["ratio"] == pytest.approx(own["ise"].sum() / oracle["ise"][good].sum())


def test_a_summary_survives_a_csv_file(tmp_path):
    table = run(*STUDY)
    table.to_csv(tmp_path / "results.csv", index=False)
    assert_frame_equal(summary(pd.read_csv(tmp_path / "results.csv")), summary(table))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"models": [21]}, "from 1 to 20"),
        ({"models": ["seven"]}, "is no model"),
        ({"models": [Half(turn=360)]}, "units = 'degrees'"),
        ({"models": [7, "M7"]}, "twice"),
        ({"sizes": []}, "empty"),
        ({"sizes": [2.5]}, "whole number"),
        ({"methods": ["plug-in"]}, "choose from auto"),
        ({"methods": [-1]}, "is no method"),
        ({"replicates": 0}, "replicates"),
        ({"n_jobs": 0}, "n_jobs"),
    ],
)
def test_a_bad_design_is_refused_before_any_work(change, message):
    design = {"models": [2], "sizes": [10], "methods": ["rot"], "replicates": 1}
    with pytest.raises(ValueError, match=message):
        run(**design | change)


def test_a_progress_bar_is_shown_only_when_wanted(capsys):
    run(2, 10, 1, 3)
    assert capsys.readouterr().err == ""
    run(2, 10, 1, 3, progress=True)
    assert "3/3" in capsys.readouterr().err


def test_workers_give_the_same_numbers():
    study = ([2, 7], [30], ["plugin", "oracle", lambda x: len(x) / 3], 4)
    assert_frame_equal(run(*study, n_jobs=2), run(*study), check_exact=True)


def test_a_dask_cluster_gives_the_same_numbers(tmp_path, capsys):
    distributed = pytest.importorskip("distributed", reason="the extra dask is not installed")
    options = {"n_workers": 1, "threads_per_worker": 2, "dashboard_address": None}
    with distributed.Client(host="127.0.0.1", local_directory=tmp_path, **options) as client:
        with distributed.get_task_stream(client) as stream:
            table = run(*STUDY, client=client)
        assert len(stream.data) >= 16
        words = ["simulate", "--models=2", "--sizes=20", "--methods=rot", "--replicates=3"]
        assert main([*words, "--scheduler", client.scheduler.address]) == 0
        remote = capsys.readouterr().out
    assert main([*words, "--jobs=1"]) == 0
    assert remote == capsys.readouterr().out
    assert_frame_equal(table, run(*STUDY), check_exact=True)


def test_an_interrupted_study_resumes_without_repeating_itself(tmp_path):
    path, calls = tmp_path / "study.jsonl", []

    def fragile(x):
        calls.append(x)
        if len(calls) == 8:
            raise KeyboardInterrupt
        return 3.0

    study = ([2, 7], [30], [fragile, "oracle"], 5)
    with pytest.raises(KeyboardInterrupt):
        run(*study, checkpoint=path)
    with path.open("a") as file:
        file.write('["M7", 30, 2, [[3.0, 0.0')
    resumed = run(*study, checkpoint=path)
    # Three samples were left, and one of each model is repeated as a check.
    assert len(calls) == 8 + 3 + 2
    assert_frame_equal(resumed, run(*study), check_exact=True)
    assert_frame_equal(resumed, run(*study, checkpoint=path), check_exact=True)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"sizes": [11]}, "other sizes"),
        ({"rng": 2}, "other rng"),
        ({"replicates": 3}, "other replicates"),
        ({"methods": {"mine": lambda x: 4}}, "other numbers than 'mine'"),
        ({"models": {"true": 3}}, "other numbers"),
    ],
)
def test_a_checkpoint_refuses_another_study(tmp_path, change, message):
    design = {"models": {"true": 2}, "sizes": 10, "methods": {"mine": lambda x: 3}, "replicates": 2}
    path = tmp_path / "study.jsonl"
    run(**design, checkpoint=path)
    before = path.read_bytes()
    with pytest.raises(ValueError, match=message):
        run(**design | change, checkpoint=path)
    assert path.read_bytes() == before


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda text: "angle\n1\n2", "is no checkpoint"),
        (lambda text: text.replace('"version": 1', '"version": 2'), "version 2"),
        (lambda text: text.replace('["M2", 10, 1', '["M2" 10, 1'), "damaged at line 3"),
    ],
)
def test_a_file_that_cannot_be_resumed_is_left_alone(tmp_path, damage, message):
    path = tmp_path / "study.jsonl"
    run(2, 10, 1, 3, checkpoint=path)
    assert json.loads(path.read_text().splitlines()[0])["version"] == 1
    path.write_text(text := damage(path.read_text()))
    with pytest.raises(ValueError, match=message):
        run(2, 10, 1, 3, checkpoint=path)
    assert path.read_text() == text


def as_if_from_release_0_1(path, samples):
    """Keep the first samples, with another error for "auto", in a file that names no release."""
    header, *lines = map(json.loads, path.read_text().splitlines())
    del header["release"]
    for line in lines:
        line[3][0][1] = 0.5
    path.write_text("".join(json.dumps(line) + "\n" for line in [header, *lines[:samples]]))


def test_rows_from_two_releases_are_kept_and_pointed_out(tmp_path):
    path, study = tmp_path / "study.jsonl", (2, 20, ["auto", "taylor"], 3)
    fresh = run(*study, checkpoint=path)
    as_if_from_release_0_1(path, samples=2)
    for _ in ("resumed", "opened again"):
        with pytest.warns(pycirc.PycircWarning, match=f"0.1.0 and {pycirc.__version__}"):
            table = run(*study, checkpoint=path)
        assert table["ise"].tolist() == [0.5, fresh["ise"][1], 0.5, *fresh["ise"][3:]]


@pytest.mark.filterwarnings("error")
def test_a_study_that_another_release_finished_opens_quietly(tmp_path):
    path = tmp_path / "study.jsonl"
    run(2, 20, "auto", 2, checkpoint=path)
    as_if_from_release_0_1(path, samples=2)
    assert run(2, 20, "auto", 2, n_jobs=1.0, checkpoint=path)["ise"].tolist() == [0.5, 0.5]


def test_a_published_rule_must_repeat_its_numbers_in_any_release(tmp_path):
    path = tmp_path / "study.jsonl"
    run(2, 20, "taylor", 2, checkpoint=path)
    as_if_from_release_0_1(path, samples=1)
    with pytest.raises(ValueError, match="other numbers than 'taylor'"):
        run(2, 20, "taylor", 2, checkpoint=path)


def test_an_absurd_number_of_replicates_is_refused_at_once():
    with pytest.raises(ValueError, match="replicates must be a whole number from 1 to"):
        run(2, 20, "taylor", 10**9)
