"""R's answers, kept as they come, since R takes nearly all of a live run's time."""

import hashlib
import json
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import Any

from pycirc._math._base import Floats
from pycirc.r._checks import CHECKS
from pycirc.r._compare import ask_r


class Journal:
    """With `resume`, R is not asked again what the same versions said of the same sample."""

    def __init__(self, path: Path, versions: str, resume: bool) -> None:
        self._path, self._versions = path, versions
        self._known: dict[str, Any] = {}
        if resume and path.exists():
            for line in path.read_text(encoding="utf-8").splitlines():
                # An interruption may have cut a line short.
                with suppress(ValueError):
                    self._known |= json.loads(line)
        else:
            path.write_text("")

    def ask_r(self, x: Floats, names: Iterable[str]) -> dict[str, Any]:
        keys = {name: self._key(x, name) for name in names}
        fresh = ask_r(x, [name for name, key in keys.items() if key not in self._known])
        if fresh:
            with self._path.open("a", encoding="utf-8") as file:
                file.write("\n" + json.dumps({keys[name]: fresh[name] for name in fresh}))
        return {name: fresh.get(name, self._known.get(key)) for name, key in keys.items()}

    def _key(self, x: Floats, name: str) -> str:
        question = (self._versions + CHECKS[name].code).encode() + x.tobytes()
        return hashlib.blake2b(question, digest_size=12).hexdigest()
