"""The tutorials' simulated files, and the paper's data, which belong to others and are fetched."""

import os
from pathlib import Path

import pooch

from .angles import Angles
from .io import read_angles

__all__ = ["NAMES", "example", "load"]

_SOURCE = (
    "https://raw.githubusercontent.com/cran/NPCirc/3717249094d79c668c2b9fe53b39bab5a23521b2/data/"
)
# Each file, with its SHA-256.
_FILES = {
    "cross_beds": (
        "cross.beds1.txt.gz",
        "dc2ace80e06e51d5bbc37a08cfab3632f5bb2e5a992289daf9f2ae7222a75b8b",
    ),
    "dragonfly": (
        "dragonfly.txt.gz",
        "a561ee39bcd3d92146b55b4c03d969c22134125b404418e5c7e824c7fb460df5",
    ),
}
_VARIABLE = "PYCIRC_DATA"

NAMES = tuple(_FILES)


def load(name: str) -> Angles:
    """One of the two datasets of Oliveira, Crujeiras and Rodríguez-Casal (2012).

    They are as R's NPCirc 3.1.1 (GPL) distributes them. The first call downloads the file from
    that package's repository into the user's cache. If the environment variable ``PYCIRC_DATA``
    names a folder, the file is read from there and nothing is downloaded.

    Parameters
    ----------
    name : {"cross_beds", "dragonfly"}
        The azimuths of 580 cross-beds, in classes of 20° (SenGupta and Rao 1966, as tabulated by
        Mardia 1972), or the orientations of 214 dragonflies to the sun (Batschelet 1981).

    Returns
    -------
    Angles
        In radians.

    Raises
    ------
    OSError
        If the file cannot be had, or is not the one expected.

    See Also
    --------
    pycirc.read_angles : Reads a file of your own.
    pycirc.models.paper : The same paper's test densities.

    Examples
    --------
    >>> import pycirc
    >>> pycirc.datasets.load("dragonfly")  # doctest: +SKIP
    Angles(n=214, radians)
    """
    if name not in NAMES:
        raise ValueError(f"{name!r} is no dataset; choose from {', '.join(NAMES)}")
    folder = os.environ.get(_VARIABLE)
    path = _in_folder(Path(folder).expanduser(), *_FILES[name]) if folder else _fetch(*_FILES[name])
    return read_angles(path, units="radians")


def example(name: str) -> Path:
    """The path of one of the simulated files that come with pycirc.

    Parameters
    ----------
    name : {"survey", "camera_trap.csv", "wind.csv", "strikes.csv"}
        A Camtrap DP package, a table of photographs, hourly winds, or the strikes of joints.

    Returns
    -------
    Path

    See Also
    --------
    pycirc.read_angles, pycirc.read_survey : They read these files.
    pycirc.datasets.load : The paper's real data.

    Examples
    --------
    >>> import pycirc
    >>> pycirc.read_survey(pycirc.datasets.example("survey"))
    Survey(records=659, species=3, stations=8)
    """
    # A wheel has them inside the package, and a clone beside it.
    package = Path(__file__).parent
    folder = (
        package / "_examples"
        if (package / "_examples").is_dir()
        else package.parent / "examples" / "data"
    )
    names = sorted(each.name for each in folder.iterdir())
    if name not in names:
        raise ValueError(f"{name!r} is no example; choose from {', '.join(names)}")
    return folder / name


def _in_folder(folder: Path, file: str, checksum: str) -> Path:
    path = folder / file
    remedy = f"save {_SOURCE}{file} there as it is, or unset {_VARIABLE} to download it"
    if not path.is_file():
        raise FileNotFoundError(f"{_VARIABLE} names {folder}, which has no {file}; {remedy}")
    if pooch.file_hash(str(path)) != checksum:
        raise OSError(f"{file} in {folder} has the wrong checksum; {remedy}")
    return path


def _fetch(file: str, checksum: str) -> Path:
    url = _SOURCE + file
    remedy = f"try again, or get {url} another way and set {_VARIABLE} to the folder that holds it"
    try:
        return Path(pooch.retrieve(url, checksum, file, pooch.os_cache("pycirc")))
    except ValueError as error:
        raise OSError(f"the download has the wrong checksum and was not kept; {remedy}") from error
    except OSError as error:
        raise OSError(f"could not download {file} ({type(error).__name__}); {remedy}") from error
