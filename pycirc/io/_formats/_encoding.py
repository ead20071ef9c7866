"""Turn the bytes of a text file into UTF-8 with lines of a sane length."""

import codecs
import re
from collections.abc import Sequence

import numpy as np

LONGEST_LINE = 1_000_000
_STEP = 1 << 20

# UTF-32 comes first because its little-endian mark starts with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_WESTERN = ("cp1252", "mac_roman", "cp850")
_OTHERS = ("cp1250", "cp1251", "cp1253", "cp1254", "cp932", "gb18030", "cp949", "cp950")
_FOREIGN_WORD = re.compile(rb"[\w(\[]{0,20}[\x80-\xff][\w\x80-\xff]*")
_LETTERS = "a-zàáâãäåæçèéêëìíîïñòóôõöøùúûüßœ"
_CAPITALS = "A-ZÀÁÂÄÅÆÇÈÉÍÎÑÓÖØÚÜ"
# What a word looks like in the right Western code page: a degree sign, a name, a quote mark.
_PLAUSIBLE = re.compile(
    rf"[\w(\[]*[°º](\w*[°º’”])*(?a:\w*)|(?a:\w*)(\xa0(?a:\w*))+"
    rf"|[(\[_“‘]*([{_CAPITALS}]?[{_LETTERS}]*|[{_CAPITALS}]+)[’”²³]?(?a:\w*)"
)


def as_utf8(data: bytes, encoding: str | None, expected: Sequence[str]) -> bytes:
    """`expected` holds names that the user says are in the file, which betray its code page."""
    marked = next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)
    encoding = marked or encoding or _wide_encoding(data[:4096])
    if encoding is not None or not data.isascii():
        if encoding not in (None, "utf-8") or not _is_utf8(data):
            mended = None if encoding else _mostly_utf8(data)
            data = mended or _transcoded(data, encoding or _code_page(data, expected))
        # Files that were joined end to end have marks in the middle too.
        data = data.replace(codecs.BOM_UTF8, b"")
    # DOS and some loggers pad the end.
    data = data.rstrip(b"\0\x1a")
    if b"\r" in data and _has_lone_return(data):
        data = re.sub(rb"\r\r?\n", b"\n", data).replace(b"\r", b"\n")
    if b"\0" in data:
        raise ValueError(
            f"line {line_at(data, data.index(0))} holds a NUL byte, so the file is damaged or is "
            "no text; save it as CSV or .xlsx"
        )
    _check_line_lengths(data)
    return data


def line_at(data: bytes, position: int) -> int:
    return data.count(b"\n", 0, position) + 1


def _wide_encoding(head: bytes) -> str | None:
    """Without a mark, UTF-16 and UTF-32 show by where the zero bytes of ASCII fall."""
    if len(head) < 4:
        return None
    zeros = tuple(head[start::4].count(0) > len(head) / 8 for start in range(4))
    return {
        (False, True, False, True): "utf-16-le",
        (True, False, True, False): "utf-16-be",
        (False, True, True, True): "utf-32-le",
        (True, True, True, False): "utf-32-be",
    }.get(zeros)  # type: ignore[arg-type]


def _is_utf8(data: bytes) -> bool:
    decoder = codecs.getincrementaldecoder("utf-8")()
    try:
        for start in range(0, len(data), _STEP):
            decoder.decode(data[start : start + _STEP], final=start + _STEP >= len(data))
    except UnicodeDecodeError:
        return False
    return True


def _mostly_utf8(data: bytes) -> bytes | None:
    """A file that was joined from two may have a few Windows letters among those of UTF-8."""
    latin = len(re.findall(rb"[\xc2-\xc5][\x80-\xbf]", data))
    if not latin:
        return None
    text, strays = re.subn(
        "[\udc80-\udcff]",
        lambda byte: bytes([ord(byte[0]) - 0xDC00]).decode("cp1252", errors="replace"),
        data.decode(errors="surrogateescape"),
    )
    return text.encode() if strays <= latin else None


def _code_page(data: bytes, expected: Sequence[str]) -> str:
    """Digits are alike in all code pages, so a wrong guess can garble a name but no number."""
    beyond_ascii = next(
        start for start in range(0, len(data), 4096) if not data[start : start + 4096].isascii()
    )
    start = max(data.rfind(b"\n", 0, beyond_ascii) + 1, beyond_ascii - 4096)
    sample = data[start : start + (1 << 16)]
    if len(sample) == 1 << 16:
        sample = sample[: sample.rfind(b"\n") + 1] or sample
    foreign = [name.casefold() for name in expected if not name.isascii()]
    for encoding in _WESTERN + _OTHERS if foreign else ():
        text = sample.decode(encoding, errors="replace").casefold()
        if all(name in text for name in foreign):
            return encoding

    # A few accents and degree signs are too little for statistics, but easy to judge.
    words = {word[:40] for word in _FOREIGN_WORD.findall(sample)}

    def plausible(encoding: str) -> int:
        texts = [word.decode(encoding, errors="replace") for word in words]
        mostly_ascii = [text for text in texts if not re.search(r"[^\0-\x7f]{3}", text)]
        return sum(bool(_PLAUSIBLE.fullmatch(text)) for text in mostly_ascii)

    western = max(_WESTERN, key=plausible)
    if 2 * plausible(western) >= len(words) or not re.search(rb"[\x80-\xff]{2}", sample):
        return western
    from charset_normalizer import from_bytes

    guess = from_bytes(sample, cp_isolation=[*_WESTERN, *_OTHERS]).best()
    return guess.encoding if guess else western


def _transcoded(data: bytes, encoding: str) -> bytes:
    try:
        return data.decode(encoding).encode("utf-8")
    except LookupError:
        raise ValueError(f"encoding={encoding!r} is unknown; try 'utf-8' or 'cp1252'") from None
    except UnicodeError as error:
        before = data[: getattr(error, "start", 0)].decode(encoding, errors="replace")
        line = before.count("\n") + 1
        raise ValueError(
            f"line {line} is not {encoding} text; if the file is text, name its encoding="
        ) from None


def _has_lone_return(data: bytes) -> bool:
    view = np.frombuffer(data, dtype=np.uint8)
    for start in range(0, len(view), _STEP):
        block = view[start : start + _STEP + 1]
        if ((block[:-1] == ord("\r")) & (block[1:] != ord("\n"))).any():
            return True
    return data.endswith(b"\r")


def _check_line_lengths(data: bytes) -> None:
    start = 0
    while len(data) - start > LONGEST_LINE:
        last_end = data.rfind(b"\n", start, start + LONGEST_LINE + 1)
        if last_end < 0:
            raise ValueError(
                f"line {line_at(data, start)} is longer than the limit of {LONGEST_LINE:,} bytes; "
                "write one observation on each line"
            )
        start = last_end + 1
