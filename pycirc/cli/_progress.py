"""A progress bar that appears only on a terminal, and only when the work is long."""

import sys
import threading
from typing import Any, Self

_QUIET_SECONDS = 1.0


class Progress:
    """Count the steps of a command. The clock runs on while one long step works."""

    def __init__(self) -> None:
        self._bar: Any = None
        self._over = threading.Event()
        self._clock = threading.Thread(target=self._tick, daemon=True)

    def begin(self, step: str, more: int = 0) -> None:
        """End the last step and start this one, after which about `more` will follow."""
        if not sys.stderr.isatty():
            return
        if self._bar is not None:
            self._bar.total = self._bar.n + 2 + more
            self._bar.set_description_str(step, refresh=False)
            self._bar.update()
            return
        from tqdm import tqdm

        self._bar = tqdm(
            desc=step,
            total=1 + more,
            bar_format="{desc} |{bar}| {n}/{total} [{elapsed}]",
            delay=_QUIET_SECONDS,
            leave=False,
            miniters=0,
        )
        self._clock.start()

    def _tick(self) -> None:
        while not self._over.wait(0.25):
            self._bar.update(0)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self._over.set()
        if self._clock.is_alive():
            self._clock.join()
        if self._bar is not None:
            self._bar.close()
