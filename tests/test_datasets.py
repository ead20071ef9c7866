import gzip
import hashlib
import os
import socket
import threading
from functools import partial
from http.server import HTTPServer, SimpleHTTPRequestHandler

import numpy as np
import pytest

from pycirc import datasets

CONTENT = gzip.compress(b"orientation\n0.5\n1.5\n6\n")


@pytest.fixture
def cache(tmp_path, monkeypatch):
    """An empty cache, an invented dataset, and a source on which nothing listens."""
    monkeypatch.delenv("PYCIRC_DATA", raising=False)
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setattr(datasets.pooch, "os_cache", lambda name: tmp_path / "cache")
    checksum = hashlib.sha256(CONTENT).hexdigest()
    monkeypatch.setitem(datasets._FILES, "dragonfly", ("dragonfly.txt.gz", checksum))
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        monkeypatch.setattr(datasets, "_SOURCE", f"http://127.0.0.1:{deaf.getsockname()[1]}/")
        yield tmp_path / "cache"


@pytest.fixture
def served(tmp_path, monkeypatch, cache):
    """The file that a server on loopback gives as the dataset."""
    handler = partial(SimpleHTTPRequestHandler, directory=tmp_path)
    with HTTPServer(("127.0.0.1", 0), handler) as server:
        monkeypatch.setattr(datasets, "_SOURCE", f"http://127.0.0.1:{server.server_port}/")
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield tmp_path / "dragonfly.txt.gz"
        server.shutdown()


def test_a_download_is_read_and_then_kept(served):
    served.write_bytes(CONTENT)
    first = datasets.load("dragonfly")
    served.unlink()
    for angles in (first, datasets.load("dragonfly")):
        assert (angles.values.tolist(), angles.units) == ([0.5, 1.5, 6], "radians")


def test_a_damaged_cache_is_fetched_again(served, cache):
    served.write_bytes(CONTENT)
    cache.mkdir()
    (cache / served.name).write_bytes(CONTENT[:10])
    assert datasets.load("dragonfly").n == 3


def test_a_download_with_the_wrong_checksum_is_not_kept(served, cache):
    served.write_bytes(b"<html>Please sign in</html>")
    with pytest.raises(OSError, match=r"wrong checksum.*set PYCIRC_DATA"):
        datasets.load("dragonfly")
    assert list(cache.iterdir()) == []


def test_a_file_that_the_server_lacks_says_what_to_do(served):
    with pytest.raises(OSError, match=r"could not download.*HTTPError.*set PYCIRC_DATA"):
        datasets.load("dragonfly")


def test_a_failed_connection_says_what_to_do(cache):
    with pytest.raises(OSError, match=r"could not download.*ConnectionError.*set PYCIRC_DATA"):
        datasets.load("dragonfly")


def test_the_named_folder_is_checked_and_never_written(cache, tmp_path, monkeypatch):
    monkeypatch.setenv("PYCIRC_DATA", str(tmp_path))
    with pytest.raises(FileNotFoundError, match=r"has no dragonfly.txt.gz.*unset PYCIRC_DATA"):
        datasets.load("dragonfly")
    file = tmp_path / "dragonfly.txt.gz"
    file.write_bytes(b"1\n")
    with pytest.raises(OSError, match="wrong checksum"):
        datasets.load("dragonfly")
    assert file.read_bytes() == b"1\n"
    file.write_bytes(CONTENT)
    assert datasets.load("dragonfly").n == 3
    assert list(tmp_path.iterdir()) == [file]


def test_an_unknown_name_lists_the_known(cache):
    with pytest.raises(ValueError, match="cross_beds, dragonfly"):
        datasets.load("dragonflies")


@pytest.mark.skipif(not os.environ.get("PYCIRC_DATA"), reason="PYCIRC_DATA is not set")
def test_the_datasets_are_those_of_the_paper():
    beds = datasets.load("cross_beds")
    assert (datasets.load("dragonfly").n, beds.n, np.unique(beds.values).size) == (214, 580, 15)
