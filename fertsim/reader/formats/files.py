"""A user's file, and how large it may be."""

import re
import sys
from dataclasses import dataclass, field
from pathlib import Path

from fertsim.errors import InputError, shown

MEGABYTE = 1024 * 1024
MAX_BYTES = 50 * MEGABYTE


@dataclass(frozen=True)
class File:
    """A file's name and bytes, as when it is uploaded."""

    name: str
    content: bytes = field(repr=False)


def check_size(name: str, size: int) -> None:
    if size > MAX_BYTES:
        raise InputError(
            f"{name} is larger than the limit of {MAX_BYTES // MEGABYTE} MB. Keep only the table you need."
        )


def load(path: Path) -> File:
    """The path "-" is standard input."""
    if str(path) == "-":
        return File("The pasted table", sys.stdin.buffer.read(MAX_BYTES + 1))
    if re.search(r"[\0\n]", str(path)):
        raise InputError(f"{shown(str(path))} is no file's name. To read text, save it as a file first.")
    try:
        check_size(path.name, path.stat().st_size)
        with path.open("rb") as stream:
            return File(path.name, stream.read(MAX_BYTES + 1))
    except OSError as error:
        raise InputError(f"Cannot open {path}: {(error.strerror or 'unreadable').lower()}.") from None
