"""Errors and warnings as single lines, in the words of the command line."""

import ast
import re
import shlex
import warnings
from argparse import Namespace
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

# The library's names for options that have another here.
_RENAMED = {"n_jobs": "jobs", "rng": "seed"}
_QUOTED = r"""(?<![\w=])(?:'[^']*'|"[^"]*")"""
_KEYWORD = r"(?<![\w-])(?P<name>[a-z_]+)=(?P<value>\[[^]]*]|'[^']*'|\"[^\"]*\"|True|\d*(?!\w))"
_LITERAL = r"""(?:'[^'\\]*'|"[^"\\]*"|-?\d+(?:\.\d+)?)"""
_SUBJECT = r"(?:^|(?<=: ))(?P<subject>[a-z_]+)(?= must )"


def error_line(error: BaseException, args: Namespace) -> str:
    if isinstance(error, MemoryError):
        return "pycirc: error: out of memory; use less data, or a machine with more"
    if isinstance(error, OSError) and error.strerror:
        place = "" if error.filename is None else f"{error.filename}: "
        return printable(f"pycirc: error: {place}{error.strerror}")
    return f"pycirc: error: {_with_flags(str(error), args)}"


def warning_lines(caught: Sequence[warnings.WarningMessage], args: Namespace) -> list[str]:
    # What one library tells another of its future is nothing that a user can act on.
    texts = (str(w.message) for w in caught if not issubclass(w.category, DeprecationWarning))
    # matplotlib warns once for each character.
    font = "the font lacks some characters of the labels; an .svg shows them with the viewer's"
    merged = dict.fromkeys(font if text.startswith("Glyph ") else text for text in texts)
    return [f"pycirc: warning: {_with_flags(text, args)}" for text in merged]


@contextmanager
def about(name: str | None) -> Iterator[None]:
    """Start the errors and warnings from inside with the group or file that they concern."""
    prefix = "" if name is None else f"{name!r}: "
    with warnings.catch_warnings(record=True) as caught:
        try:
            yield
        except ValueError as error:
            raise ValueError(f"{prefix}{error}") from error
    for each in caught:
        warnings.warn(f"{prefix}{each.message}", each.category, stacklevel=1)


def printable(text: str) -> str:
    """One line, with nothing from a file that a terminal would act on."""
    return "".join(char if char.isprintable() else ascii(char)[1:-1] for char in text)


def _with_flags(message: str, args: Namespace) -> str:
    """Turn ``units='degrees'`` into ``--units degrees``, but leave quoted text as it is."""

    def flag(match: re.Match[str]) -> str:
        name = match["name"] or match["subject"] or ""
        name = _RENAMED.get(name, name)
        if name not in args:
            return match[0]
        value = (match["value"] or "").strip("[]").removeprefix("True")
        # A shell needs no quotes round a plain word.
        value = re.sub(r"'(\w[\w.,-]*|[\w.-]+)'", r"\1", value)
        return f"--{name.replace('_', '-')} {value}".rstrip()

    def conditions(match: re.Match[str]) -> str:
        wanted = ast.literal_eval(match[1]).items()
        return " ".join(f"--where {shlex.quote(f'{name}={value}')}" for name, value in wanted)

    line = " ".join(message.splitlines()).replace("time=False", "--independent")
    line = re.sub(rf"where=(\{{(?:{_LITERAL}: {_LITERAL}(?:, )?)+\}})", conditions, line)
    return printable(re.sub(f"{_QUOTED}|{_KEYWORD}|{_SUBJECT}", flag, line))
