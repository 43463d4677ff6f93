"""Unpack .zip and .gz files in memory, and never past a limit, whatever they claim to hold."""

import gzip
import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import PurePosixPath

from fertsim.errors import InputError
from fertsim.reader.formats import files
from fertsim.reader.formats.files import MEGABYTE, File

ZIP, GZIP = (b"PK\x03\x04", b"PK\x05\x06"), b"\x1f\x8b"
MAX_MEMBERS = 500
_MOST_ENTRIES = 5_000
_DAMAGE = (zipfile.BadZipFile, zlib.error, OSError, EOFError, ValueError, OverflowError, NotImplementedError)


def too_large(name: str, limit: int) -> InputError:
    return InputError(
        f"{name} unpacks to more than the limit of {limit // MEGABYTE} MB. Keep only the table you need."
    )


@contextmanager
def _undamaged(name: str) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except _DAMAGE:
        raise InputError(
            f"{name} is a damaged or incomplete archive or workbook. Download it again."
        ) from None


def _check_entries(file: File, signature: bytes) -> None:
    """Merely listing a million empty entries would take seconds."""
    if file.content.count(signature) > _MOST_ENTRIES:
        raise InputError(f"{file.name} has more than {_MOST_ENTRIES:,} parts. Keep only the table you need.")


def zip_entries(file: File) -> list[zipfile.ZipInfo]:
    _check_entries(file, b"PK\x01\x02")
    with _undamaged(file.name), zipfile.ZipFile(io.BytesIO(file.content)) as archive:
        return archive.infolist()


def _pieces(file: File, entries: list[zipfile.ZipInfo]) -> Iterator[tuple[zipfile.ZipInfo, bytes]]:
    """Read in pieces, an entry ends at its stated size, and fails its checksum if that was untrue."""
    with _undamaged(file.name), zipfile.ZipFile(io.BytesIO(file.content)) as archive:
        for entry in entries:
            if entry.flag_bits & 1:
                raise InputError(f"{file.name} is protected by a password. Unpack it first.")
            # Python bounds what one step unpacks for these two methods only.
            if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise InputError(f"{file.name} is packed by an unusual method. Unpack it first.")
            with archive.open(entry) as stream:
                while piece := stream.read(MEGABYTE):
                    yield entry, piece


def unpacked_size(file: File, limit: int) -> int:
    """The true size of a zip file's contents."""
    entries = zip_entries(file)
    if sum(entry.file_size for entry in entries) > limit:
        raise too_large(file.name, limit)
    return sum(len(piece) for _, piece in _pieces(file, entries))


def unzip(file: File) -> list[File]:
    entries = zip_entries(file)
    if sum(entry.file_size for entry in entries) > files.MAX_BYTES:
        raise too_large(file.name, files.MAX_BYTES)
    hidden = r"(^|/)(__MACOSX/|\.[^./]|~\$|Thumbs\.db$)"
    entries = [entry for entry in entries if entry.file_size and not re.search(hidden, entry.filename)]
    if len(entries) > MAX_MEMBERS:
        raise InputError(f"{file.name} holds more than {MAX_MEMBERS} files. Keep only those you need.")
    contents: dict[zipfile.ZipInfo, list[bytes]] = {}
    for entry, piece in _pieces(file, entries):
        contents.setdefault(entry, []).append(piece)
    names = [PurePosixPath(entry.filename).name for entry in contents]
    if len(set(names)) < len(names):
        names = [entry.filename for entry in contents]
    return [
        File(" ".join(name.split())[-200:], b"".join(pieces))
        for name, pieces in zip(names, contents.values(), strict=True)
    ]


def gunzip(file: File) -> File:
    """A .gz file does not state its size reliably, so it is measured before any of it is kept."""
    _check_entries(file, GZIP + b"\x08")
    with _undamaged(file.name), gzip.GzipFile(fileobj=io.BytesIO(file.content)) as stream:
        size = 0
        while piece := stream.read(MEGABYTE):
            size += len(piece)
            if size > files.MAX_BYTES:
                raise too_large(file.name, files.MAX_BYTES)
        stream.seek(0)
        return File(file.name, stream.read())
