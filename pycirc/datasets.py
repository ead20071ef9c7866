"""The paper's two datasets. They belong to others, so they are fetched and not shipped."""

import os
from pathlib import Path

import pooch

from .angles import Angles
from .io import read_angles

__all__ = ["NAMES", "load"]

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
    """One of the paper's datasets, in radians, as R's NPCirc 3.1.1 (GPL) distributes it.

    The first call downloads the file into the user's cache. If the environment variable
    ``PYCIRC_DATA`` names a folder, the file is read from there and nothing is downloaded.

    Parameters
    ----------
    name : {"cross_beds", "dragonfly"}
        The azimuths of 580 cross-beds, in classes of 20° (SenGupta and Rao 1966, as tabulated by
        Mardia 1972), or the orientations of 214 dragonflies to the sun (Batschelet 1981).

    Raises
    ------
    OSError
        If the file cannot be had, or is not the one expected.
    """
    if name not in NAMES:
        raise ValueError(f"{name!r} is no dataset; choose from {', '.join(NAMES)}")
    folder = os.environ.get(_VARIABLE)
    path = _in_folder(Path(folder).expanduser(), *_FILES[name]) if folder else _fetch(*_FILES[name])
    return read_angles(path, units="radians")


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
