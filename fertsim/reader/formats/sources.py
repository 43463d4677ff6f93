"""Open a source, whatever its format, as one grid for each sheet. The format is told by content, not by name."""

import re
from dataclasses import dataclass, field, replace
from os import PathLike
from pathlib import Path
from typing import TypeAlias

import pandas as pd

from fertsim.errors import InputError, shown
from fertsim.reader.formats import archives, pc_axis, unread, workbooks
from fertsim.reader.formats.decoding import decode
from fertsim.reader.formats.files import File, check_size, load
from fertsim.reader.formats.frames import frame_grid
from fertsim.reader.formats.json_stat import json_stat_grids
from fertsim.reader.formats.sdmx import sdmx_grid, sdmx_header
from fertsim.reader.formats.splitting import text_grid
from fertsim.reader.formats.stata import is_stata, stata_grid
from fertsim.reader.grid import MAX_CELLS, Grid, too_many_cells
from fertsim.reader.language.place_names import is_country

Source: TypeAlias = str | PathLike[str] | File | pd.DataFrame | pd.Series


@dataclass(frozen=True, eq=False)
class Opened:
    """An archive of several files has the `grids` of them all, and has each among its `members`."""

    name: str
    grids: list[Grid]
    format: str
    members: list["Opened"] = field(default_factory=list)
    # Files of an archive that hold no cells, such as its PDF of notes.
    unopened: tuple[str, ...] = ()


def _workbook_format(file: File) -> str | None:
    if not file.content.startswith(archives.ZIP):
        return None
    entries = {entry.filename.lower() for entry in archives.zip_entries(file)}
    if entries & {"xl/workbook.xml", "xl/workbook.bin"}:
        return "Excel workbook"
    is_sheet = b"opendocument.spreadsheet" in file.content[:200] or file.name.lower().endswith(".ods")
    is_other = re.search(rb"opendocument\.(text|pres|graph)", file.content[:200])
    return "OpenDocument workbook" if "content.xml" in entries and (is_sheet or not is_other) else None


def _open_text(file: File, encoding: str | None) -> Opened:
    text, encoding = decode(file.name, file.content, encoding or pc_axis.declared_encoding(file.content))
    if not text or text.isspace():
        raise InputError(f"{file.name} is empty.")
    unread.refuse_markup(file.name, text)
    if pc_axis.is_pc_axis(text):
        return Opened(file.name, [pc_axis.pc_axis_grid(file.name, text)], f"PC-Axis, {encoding}")
    if re.match(r'\s*(\{\s*["}]|\[\s*[\[{\]])', text[:1000]):
        return Opened(file.name, json_stat_grids(file.name, text), "JSON-stat")
    grid = text_grid(file.name, text)
    if (header := sdmx_header(grid)) is not None:
        return Opened(file.name, [sdmx_grid(grid, header)], f"SDMX-CSV, {encoding}")
    return Opened(file.name, [grid], encoding)


def _open_unpacked(file: File, encoding: str | None) -> Opened:
    if name := _workbook_format(file):
        size = archives.unpacked_size(file, workbooks.MAX_UNPACKED_BYTES)
        return Opened(file.name, workbooks.workbook_grids(file, size), name)
    if file.content.startswith(archives.ZIP):
        unread.refuse_document(file.name, [entry.filename for entry in archives.zip_entries(file)])
    unread.refuse_by_start(file.name, file.content)
    if file.content.startswith(b"\xd0\xcf\x11\xe0"):
        return Opened(file.name, workbooks.workbook_grids(file, len(file.content)), "Excel 97–2003 workbook")
    if is_stata(file.content):
        return Opened(file.name, [stata_grid(file)], "Stata")
    return _open_text(file, encoding)


def _check_members(archive: str, members: list[File]) -> None:
    """Before any is opened: none is an archive itself, and the workbooks among them share one limit."""
    inside = 0
    for member in members:
        entries = archives.zip_entries(member) if member.content.startswith(archives.ZIP) else []
        inside += sum(entry.file_size for entry in entries)
        is_document = any(entry.filename in ("[Content_Types].xml", "mimetype") for entry in entries)
        packed = member.content.startswith((*archives.ZIP, archives.GZIP)) or unread.is_other_archive(
            member.content
        )
        if packed and not is_document and not _workbook_format(member):
            raise InputError(f"{archive} holds another archive. Unpack it first.")
        if inside > workbooks.MAX_UNPACKED_BYTES:
            raise archives.too_large(archive, workbooks.MAX_UNPACKED_BYTES)


def _open_archive(name: str, packing: str, members: list[File], encoding: str | None) -> Opened:
    _check_members(name, members)
    opened: list[Opened] = []
    refusals: dict[str, InputError] = {}
    for member in members:
        try:
            each = _open_unpacked(member, encoding)
            opened.append(replace(each, format=f"{each.format}, in a {packing} archive"))
        except InputError as error:
            refusals[member.name] = error
        if sum(grid.codes.size for each in opened for grid in each.grids) > MAX_CELLS:
            raise too_many_cells(name)
    if not opened:
        raise next(iter(refusals.values()), InputError(f"{name} is an empty archive."))
    grids = [grid for each in opened for grid in each.grids]
    return Opened(name, grids, opened[0].format, opened if len(opened) > 1 else [], tuple(refusals))


def open_file(file: File, encoding: str | None = None) -> Opened:
    check_size(file.name, len(file.content))
    if file.content.startswith(archives.GZIP):
        return _open_archive(file.name, "gzip", [archives.gunzip(file)], encoding)
    if file.content.startswith(archives.ZIP) and not _workbook_format(file):
        unread.refuse_document(file.name, [entry.filename for entry in archives.zip_entries(file)])
        return _open_archive(file.name, "zip", archives.unzip(file), encoding)
    return _open_unpacked(file, encoding)


def open_source(source: object, encoding: str | None = None) -> Opened:
    if isinstance(source, pd.DataFrame | pd.Series):
        name = type(source).__name__
        return Opened(name, [frame_grid(name, source)], f"pandas {name}")
    if isinstance(source, str) and len(source) < 100 and is_country(source) and not Path(source).is_file():
        raise InputError(
            f"There is no file {shown(source)}. For the UN's figures, write fertsim.country_data({shown(source)})."
        )
    if not isinstance(source, str | PathLike | File):
        raise InputError(
            f"Cannot read rates from {shown(source).splitlines()[0]}. Give a file's path, as in "
            "read_rates('rates.csv'), or a pandas DataFrame with the columns year, age and asfr."
        )
    return open_file(source if isinstance(source, File) else load(Path(source)), encoding)
