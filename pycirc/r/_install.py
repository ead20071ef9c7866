"""What the bridge needs, and the command that mends each thing that is missing."""

import os
import re
import shlex
import shutil
import subprocess
import sys
from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module
from itertools import count

_GET_R = {"darwin": "brew install r", "win32": "winget install RProject.R"}
_REGISTRY_KEY = r"Software\R-core\R"


class RUnavailableError(ImportError):
    """R, an R package or a fitting rpy2 is missing. The message has the command that mends it."""


def r_program() -> str:
    """The R that rpy2 would start: that of R_HOME, of the PATH or, on Windows, of the registry."""
    if home := os.environ.get("R_HOME"):
        if program := _program_in(home):
            return program
        asked = "`R.home()` prints in R" if _is_windows() else "`R RHOME` prints"
        raise RUnavailableError(
            f"R_HOME is {home!r}, which holds no R; unset it, or set it to what {asked}"
        )
    programs = [shutil.which("R"), *map(_program_in, _registered_homes())]
    if program := next(filter(None, programs), None):
        return program
    command = _GET_R.get(sys.platform, "sudo apt-get install r-base r-cran-circular")
    place = "in the registry or on the PATH" if _is_windows() else "on the PATH"
    raise RUnavailableError(
        f"R is not {place}; install it with `{command}`, or set R_HOME to its folder"
    )


def r_version() -> tuple[int, int]:
    """It is asked in a process of its own, since a broken R ends the process that embeds it."""
    program = r_program()
    try:
        ran = subprocess.run([program, "--version"], capture_output=True, errors="replace")
        said = ran.stdout + ran.stderr
    except OSError as error:
        said = str(error)
    found = re.search(r"R version (\d+)\.(\d+)", said)
    if found:
        return int(found[1]), int(found[2])
    if "R Under development" in said:
        return 99, 0
    raise RUnavailableError(f"`{program} --version` gave {said.strip()[:200]!r}; reinstall R")


def rpy2_requirement(version: tuple[int, int]) -> str:
    """rpy2 3.6 installs beside an R older than 4.5, and then fails on import."""
    return "rpy2>=3.6,<3.7" if version >= (4, 5) else "rpy2>=3.5.17,<3.6"


def rpy2_error(error: BaseException, version: tuple[int, int]) -> RUnavailableError:
    pip = f"{_quoted(sys.executable)} -m pip"
    install = f'{pip} install "{rpy2_requirement(version)}"'
    if isinstance(error, ModuleNotFoundError) and error.name == "rpy2":
        return RUnavailableError(f"the bridge to R needs rpy2; install it with `{install}`")
    cause = str(error).strip().partition("\n")[0] or type(error).__name__
    # From 3.6 rpy2 is three distributions, whose files would outlive a change of the first.
    remove = f"{pip} uninstall --yes rpy2 rpy2-rinterface rpy2-robjects"
    # Windows PowerShell has no &&. A cached wheel may have been built for another R.
    then = "`, then `" if _is_windows() else " && "
    return RUnavailableError(
        f"this rpy2 does not fit R {version[0]}.{version[1]} ({cause}); "
        f"run `{remove}{then}{install} --no-cache-dir` and restart Python"
    )


def package_error(names: Sequence[str]) -> RUnavailableError:
    code = "install.packages(c({}))".format(", ".join(f'"{name}"' for name in names))
    # On Windows Rscript is not on the PATH, and its two shells quote differently.
    command = f"`{code}` in R"
    if not _is_windows():
        command = f"`Rscript -e 'chooseCRANmirror(ind = 1); {code}'`"
    return RUnavailableError(f"R cannot load {' or '.join(names)}; install with {command}")


def _is_windows() -> bool:
    return sys.platform == "win32"


def _quoted(program: str) -> str:
    return subprocess.list2cmdline([program]) if _is_windows() else shlex.quote(program)


def _program_in(home: str) -> str | None:
    paths = (os.path.join(home, "bin", name) for name in ("R.exe", "x64/R.exe", "R"))
    return next(filter(os.path.isfile, paths), None)


def _registered_homes() -> list[str]:
    """Where R's installer for Windows says that it put R: the user's first, the newest first."""
    if not _is_windows():
        return []
    winreg = import_module("winreg")
    homes = []
    for hive in (winreg.HKEY_CURRENT_USER, winreg.HKEY_LOCAL_MACHINE):
        versions = []
        with suppress(OSError), winreg.OpenKeyEx(hive, _REGISTRY_KEY) as key:
            for number in count():  # until the registry raises, past the last
                versions.append(winreg.EnumKey(key, number))
        versions.sort(key=lambda name: [int(part) for part in re.findall(r"\d+", name)])
        for path in [*(f"{_REGISTRY_KEY}\\{name}" for name in reversed(versions)), _REGISTRY_KEY]:
            with suppress(OSError), winreg.OpenKeyEx(hive, path) as key:
                homes.append(winreg.QueryValueEx(key, "InstallPath")[0])
    return homes
