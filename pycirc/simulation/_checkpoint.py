"""The file from which a study resumes.

It is JSON lines. The first names the format, its version and the study. Each of the others is
one finished sample, ``[model, n, replicate, [[concentration, ise, warning, error], ...]]``, or
``{"release": "0.2.0"}``, which names the release that wrote the samples after it. Samples before
any such line are from the first line's "release", or from 0.1.0, which named none.
"""

import json
import os
import re
from pathlib import Path
from typing import Any

import pycirc

from ._measure import Outcome, Results
from ._study import Study

_FORMAT = "pycirc simulation"
_VERSION = 1


class Checkpoint:
    def __init__(self, path: str | os.PathLike[str], study: Study) -> None:
        self.path = Path(path).expanduser()
        self._study = study
        # The release behind each sample that `resume` found, and the last that the file names.
        self.releases: dict[tuple[str, int, int], str] = {}
        self._release = pycirc.__version__

    def resume(self) -> Results:
        """The finished samples. A new file is begun, and a line that was cut short is dropped."""
        description = self._study.description()
        opening = {"format": _FORMAT, "version": _VERSION, "study": description}
        header = _line(opening | {"release": self._release})
        content = self.path.read_bytes() if self.path.exists() else b""
        if header.startswith(content):
            self.path.write_bytes(header)
            return {}
        first, *lines = content.split(b"\n")
        self._check(first, description)
        self._release = json.loads(first).get("release", "0.1.0")
        results: Results = {}
        for number, line in enumerate(lines[:-1], 2):
            if named := re.fullmatch(rb'{"release": "([\w.+!]+)"}\s*', line):
                self._release = named[1].decode()
            else:
                key, outcomes = self._sample(line, number)
                results[key], self.releases[key] = outcomes, self._release
        if lines and lines[-1]:
            os.truncate(self.path, len(content) - len(lines[-1]))
        return results

    def add(self, results: Results) -> None:
        with self.path.open("ab") as file:
            if self._release != pycirc.__version__:
                self._release = pycirc.__version__
                file.write(_line({"release": self._release}))
            file.write(b"".join(_line([*key, outcomes]) for key, outcomes in results.items()))

    def refusal(self, cause: str) -> ValueError:
        return ValueError(f"{self.path} {cause}; give checkpoint= a new file to start afresh")

    def _check(self, first: bytes, description: dict[str, Any]) -> None:
        try:
            header = json.loads(first)
            version = header["version"] if header["format"] == _FORMAT else None
        except (ValueError, TypeError, KeyError):
            version = None
        if version is None:
            raise self.refusal("is no checkpoint")
        if version != _VERSION:
            raise self.refusal(f"has format version {version}, and this pycirc reads {_VERSION}")
        stored = header.get("study", {})
        if changed := [name for name in description if stored.get(name) != description[name]]:
            raise self.refusal(f"holds a study with other {' and '.join(changed)}")

    def _sample(self, line: bytes, number: int) -> tuple[tuple[str, int, int], list[Outcome]]:
        try:
            model, n, replicate, rows = json.loads(line)
            known = model in self._study.models and n in self._study.sizes
            if known and len(rows) == len(self._study.methods):
                return (model, n, replicate), [Outcome(*row) for row in rows]
        except (ValueError, TypeError):
            pass
        raise self.refusal(f"is damaged at line {number}, which you may delete")


def _line(record: Any) -> bytes:
    return json.dumps(record).encode() + b"\n"
