"""Each thing that can be missing gives one message, with the command that mends it."""

import os
import subprocess
import sys

import pytest

import pycirc
from pycirc import r
from pycirc.r import _install, _session

pytestmark = pytest.mark.skipif(os.name == "nt", reason="the stand-in for R is a shell script")


@pytest.fixture
def install_r(tmp_path, monkeypatch):
    """An empty PATH, and a function that puts on it an R that says one thing."""
    monkeypatch.delenv("R_HOME", raising=False)
    monkeypatch.setenv("PATH", str(tmp_path))

    def install(says):
        (tmp_path / "R").write_text(f"#!/bin/sh\necho '{says}'\n")
        (tmp_path / "R").chmod(0o755)

    return install


def start():
    return _session.interface.__wrapped__()


def test_without_r(install_r):
    with pytest.raises(r.RUnavailableError, match=r"R is not on the PATH; install it with `\w+ "):
        start()


def test_a_wrong_r_home(monkeypatch, tmp_path):
    monkeypatch.setenv("R_HOME", str(tmp_path))
    with pytest.raises(r.RUnavailableError, match=r"R_HOME .* holds no R.*`R RHOME`"):
        start()


def test_a_broken_r(install_r):
    install_r("cannot open libR.so")
    with pytest.raises(r.RUnavailableError, match=r"libR\.so.*reinstall R"):
        start()


@pytest.mark.parametrize(
    ("error", "message"),
    [
        (ModuleNotFoundError("no rpy2", name="rpy2"), "needs rpy2"),
        (Exception("symbol 'R_getVar' not found"), r"does not fit R 4\.2 .*R_getVar"),
    ],
)
def test_a_missing_or_unfit_rpy2(install_r, monkeypatch, error, message):
    def refuse(name):
        raise error

    install_r("R version 4.2.2 Patched (2022-11-10 r83330)")
    monkeypatch.setattr(_session, "import_module", refuse)
    with pytest.raises(r.RUnavailableError, match=rf'{message}.*pip install "rpy2>=3.5.17,<3.6"'):
        start()


@pytest.mark.parametrize(
    ("says", "series"),
    [
        ("R version 4.4.3 (2025-02-28)", "<3.6"),
        ("R version 4.5.0 (2025-04-11)", ">=3.6"),
        ("R version 4.10.1", ">=3.6"),
        ("R Under development (unstable)", ">=3.6"),
    ],
)
def test_the_requirement_follows_r_s_version(install_r, says, series):
    install_r(says)
    assert series in _install.rpy2_requirement(_install.r_version())


def test_the_command_prints_the_requirement_and_imports_no_rpy2(install_r):
    install_r("R version 4.3.1")
    command = [sys.executable, "-X", "importtime", "-m", "pycirc.r"]
    ran = subprocess.run(command, capture_output=True, text=True, check=True)
    assert ran.stdout == "rpy2>=3.5.17,<3.6\n"
    assert "rpy2" not in ran.stderr


@pytest.mark.needs_r
def test_a_missing_r_package():
    remedy = r'install.packages\(c\("nonesuch"\)\)'
    with pytest.raises(r.RUnavailableError, match=remedy):
        pycirc.r.run("nonesuch::f(1)")
    with pytest.raises(r.RUnavailableError, match=remedy):
        _session.require("circular", "nonesuch")
