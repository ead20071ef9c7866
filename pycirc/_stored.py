"""Where the classes that release 0.1.0 named in its pickles live now."""

import sys
from importlib import import_module

_MOVED = {
    "_scale": "angles._scale",
    "_sample": "angles._sample",
    "_ensemble": "estimator._ensemble",
    "_overlap": "analysis._overlap",
}

for _old, _new in _MOVED.items():
    sys.modules[f"pycirc.{_old}"] = import_module(f"pycirc.{_new}")
