"""Files, pipes and terminals."""

import csv
import os
import signal
import subprocess
import sys
import threading
from pathlib import Path

import pandas as pd
import pytest

import pycirc
from pycirc.cli import _progress

posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX links and pipes")


@posix
@pytest.mark.parametrize("name", ["in.csv", "./in.csv", "soft.csv", "hard.csv"])
def test_the_input_is_never_replaced(refusal, name):
    os.symlink("in.csv", "soft.csv")
    os.link("in.csv", "hard.csv")
    assert "would replace the input" in refusal(f"density in.csv --output {name}")


def test_redirected_input_is_never_replaced(refusal, monkeypatch):
    with open("in.csv") as file:
        monkeypatch.setattr("sys.stdin", file)
        assert "would replace the input" in refusal("density - --output in.csv")


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("density in.csv --output absent/out.csv", "does not exist"),
        ("density in.csv --output .", "names the folder"),
        ("density in.csv --output out.xlsx", "writes CSV"),
        ("density in.csv --output - --json", "choose one"),
        ("density in.csv --plot out.doc", ".png, .svg, .pdf"),
        ("simulate --models 1 --sizes 9 --methods 1 --output a --checkpoint a", "would replace"),
    ],
)
def test_outputs_are_checked_before_the_work(refusal, command, message):
    assert message in refusal(command)


def test_a_full_disk_leaves_every_file_as_it_was(refusal, monkeypatch):
    Path("out.csv").write_text("precious")
    calls = []

    def fill_up(descriptor):
        calls.append(descriptor)
        if len(calls) == 2:
            raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", fill_up)
    assert "out.csv: No space" in refusal("density in.csv --bw 5 --plot out.svg --output out.csv")


@posix
def test_an_output_keeps_its_link_and_its_permissions(facts):
    Path("real.csv").touch(0o600)
    os.symlink("real.csv", "out.csv")
    facts("density in.csv --bw 5 --output out.csv")
    assert Path("out.csv").is_symlink()
    assert (len(pd.read_csv("real.csv")), os.stat("real.csv").st_mode & 0o777) == (512, 0o600)


@posix
def test_a_named_pipe_is_written_and_not_replaced(facts):
    os.mkfifo("pipe")
    with open(os.open("pipe", os.O_RDONLY | os.O_NONBLOCK)) as pipe:
        facts("density in.csv --bw 5 --points 3 --output pipe")
        assert len(pipe.readlines()) == 4


def test_names_stay_text(run):
    names = ["=1+1", "@SUM(A1)", "+a", "-2+3", "-5", "a;=1", r"$\oops$", "\x1b[2J"]
    pd.DataFrame({"name": names, "time": "10:00"}).to_csv("names.csv", index=False)
    status, out, _ = run("density names.csv --by name --bw 5 --points 1 --output out.csv")
    assert status == 0
    assert "\x1b" not in out
    lines = Path("out.csv").read_text().splitlines()[1:]
    assert [row[0] for row in csv.reader(lines)] == [f"'{n}" for n in names[:4]] + names[4:]
    assert lines[5].startswith('"a;=1"')


def test_an_interruption_is_quiet(run, monkeypatch):
    def interrupt(*args, **options):
        raise KeyboardInterrupt

    monkeypatch.setattr(pycirc, "kde", interrupt)
    assert run("density in.csv --output out.csv") == (130, "", "")
    assert os.listdir() == ["in.csv"]


def test_long_work_shows_progress_on_a_terminal(run, monkeypatch):
    monkeypatch.setattr(_progress, "_QUIET_SECONDS", 0)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    threads = threading.active_count()
    status, out, err = run("density in.csv --bw 5 --json")
    assert (status, out[0]) == (0, "{")
    assert "reading" in err
    # tqdm keeps one monitor of its own.
    assert threading.active_count() <= threads + 1


@posix
def test_a_real_process_starts_light_and_ends_quietly_on_a_closed_pipe():
    reader, writer = os.pipe()
    os.close(reader)
    command = [sys.executable, "-X", "importtime", "-m", "pycirc", "density", "in.csv"]
    command += ["--independent", "--counts", "count"]
    done = subprocess.run(command, stdout=writer, stderr=subprocess.PIPE, text=True)
    os.close(writer)
    lines = done.stderr.splitlines()
    assert done.returncode == 141
    assert [line for line in lines if not line.startswith("import time:")] == []
    imported = {line.split()[-1] for line in lines}
    assert "pandas" in imported
    assert not imported & {
        "matplotlib",
        "joblib",
        "tqdm",
        "pooch",
        "pyarrow.parquet",
        "scipy.stats",
    }


@posix
@pytest.mark.parametrize("name", ["SIGTERM", "SIGHUP"])
def test_a_signal_while_writing_leaves_no_draft(run, monkeypatch, request, name):
    number = getattr(signal, name)
    before = signal.signal(number, signal.SIG_DFL)
    request.addfinalizer(lambda: signal.signal(number, before))
    monkeypatch.setattr(os, "fsync", lambda descriptor: signal.raise_signal(number))
    assert run("density in.csv --bw 5 --output out.csv") == (128 + number, "", "")
    assert (os.listdir(), signal.getsignal(number)) == (["in.csv"], signal.SIG_DFL)
