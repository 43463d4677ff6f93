"""Standard output and error where they are not UTF-8, as in a pipe or a file on Windows."""

import codecs
import errno
import io
import os
import re
import sys
import unicodedata

# A question mark in place of a minus sign would change a number.
_PLAINER = {
    "−": "-", "–": "-", "—": "-", "±": "+/-", "×": "x", "→": "->", "≤": "<=", "≥": ">=", "≈": "~", "·": ".",
    "‘": "'", "’": "'", "“": '"', "”": '"', "›": ">", "⁄": "/", "÷": "/", "√": "sqrt", "©": "(c)",
}  # fmt: skip


def _in_ascii(character: str) -> str:
    if character in _PLAINER:
        return _PLAINER[character]
    if greek := re.fullmatch(r"GREEK \w+ LETTER (\w+)", unicodedata.name(character, "")):
        return greek[1].lower().replace("lamda", "lambda")
    parts = [part for part in unicodedata.normalize("NFKD", character) if not unicodedata.combining(part)]
    bare = "".join(_PLAINER.get(part, part) for part in parts)
    return bare if bare.isascii() else "?"


def _respell(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    return "".join(map(_in_ascii, error.object[error.start : error.end])), error.end


def respell_what_cannot_be_printed() -> None:
    codecs.register_error("fertsim-respell", _respell)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="fertsim-respell")


def reader_has_left(error: OSError) -> bool:
    """Whether output went to a pipe that was closed, as by `more`. Windows calls that an invalid argument."""
    if sys.platform != "win32" or error.errno != errno.EINVAL or error.filename or sys.stdout.isatty():
        return False
    with open(os.devnull, "wb") as nowhere:  # noqa: PTH123
        os.dup2(nowhere.fileno(), sys.stdout.fileno())  # or Python would try again as it exits
    return True
