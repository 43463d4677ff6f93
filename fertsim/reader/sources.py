"""Open a file, within limits, as one grid for each sheet."""

import io
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path

from fertsim.errors import InputError
from fertsim.reader.decoding import decode
from fertsim.reader.frames import cell_text
from fertsim.reader.grid import MAX_CELLS, Grid, make_grid, too_many_cells
from fertsim.reader.splitting import text_grid

MEGABYTE = 1024 * 1024
MAX_BYTES = 50 * MEGABYTE
MAX_UNPACKED_BYTES = 200 * MEGABYTE
MAX_SHEETS = 500
_EXCEL_ROWS = 1_048_576

_OTHER_FORMATS = {
    b"%PDF": "a PDF. Save the table as CSV or .xlsx",
    b"\x1f\x8b": "compressed. Unpack it first",
    b"<": "a web page or XML. Open it in a spreadsheet and save the table as CSV or .xlsx",
    b"{": "JSON. Download the table as CSV or .xlsx",
}

Sheets = Iterator[tuple[str, Iterable[Iterable[object]]]]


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
    try:
        check_size(path.name, path.stat().st_size)
        with path.open("rb") as stream:
            return File(path.name, stream.read(MAX_BYTES + 1))
    except OSError as error:
        raise InputError(f"Cannot open {path}: {(error.strerror or 'unreadable').lower()}.") from None


def _xlsx_sheets(file: File) -> Sheets:
    import openpyxl

    with zipfile.ZipFile(io.BytesIO(file.content)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
            raise InputError(
                f"{file.name} unpacks to more than the limit of {MAX_UNPACKED_BYTES // MEGABYTE} MB. "
                "Save the sheet you need as CSV."
            )
        if "xl/workbook.xml" not in archive.namelist():
            raise InputError(
                f"{file.name} is an archive but no .xlsx workbook. Unpack it, or save it as .xlsx."
            )
    book = openpyxl.load_workbook(io.BytesIO(file.content), read_only=True, data_only=True, keep_links=False)
    for sheet in book.worksheets:
        sheet.reset_dimensions()  # the stated size is often wrong
        yield sheet.title, islice(sheet.iter_rows(values_only=True), _EXCEL_ROWS)


def _xls_sheets(file: File) -> Sheets:
    import xlrd

    book = xlrd.open_workbook(
        file_contents=file.content, on_demand=True, ragged_rows=True, logfile=io.StringIO()
    )

    def value(cell: xlrd.sheet.Cell) -> object:
        if cell.ctype == xlrd.XL_CELL_DATE:
            return xlrd.xldate_as_datetime(cell.value, book.datemode)
        return "#N/A" if cell.ctype in (xlrd.XL_CELL_ERROR, xlrd.XL_CELL_BOOLEAN) else cell.value

    for name in book.sheet_names():
        yield name, (map(value, row) for row in book.sheet_by_name(name).get_rows())
        book.unload_sheet(name)


def _workbook_grids(file: str, sheets: Sheets) -> list[Grid]:
    grids: list[Grid] = []
    cells_left = MAX_CELLS

    def texts(rows: Iterable[Iterable[object]]) -> Iterator[list[str]]:
        nonlocal cells_left
        for row in rows:
            cells = list(map(cell_text, row))
            cells_left -= max(len(cells), 5)
            if cells_left < 0:
                raise too_many_cells(file)
            yield cells

    try:
        with warnings.catch_warnings(action="ignore", category=UserWarning):
            for name, rows in sheets:
                grids.append(make_grid(file, name, texts(rows)))
                if len(grids) > MAX_SHEETS:
                    raise InputError(f"{file} has more than {MAX_SHEETS} sheets. Keep only those you need.")
                if sum(grid.codes.size for grid in grids) > MAX_CELLS:
                    raise too_many_cells(file)
    except InputError:
        raise
    except Exception as error:  # the workbook libraries raise all sorts on a damaged file
        raise InputError(
            f"{file} is a damaged or password-protected workbook. Save it again as .xlsx or CSV."
        ) from error
    return grids


def open_grids(file: File, encoding: str | None) -> tuple[list[Grid], str]:
    """The sheets, and the name of the format or encoding."""
    check_size(file.name, len(file.content))
    if file.content.startswith(b"PK\x03\x04"):
        return _workbook_grids(file.name, _xlsx_sheets(file)), "Excel workbook"
    if file.content.startswith(b"\xd0\xcf\x11\xe0"):
        return _workbook_grids(file.name, _xls_sheets(file)), "Excel 97–2003 workbook"
    for start, what in _OTHER_FORMATS.items():
        if file.content[:100].removeprefix(b"\xef\xbb\xbf").lstrip().startswith(start):
            raise InputError(f"{file.name} is {what}.")
    text, encoding = decode(file.name, file.content, encoding)
    if not text or text.isspace():
        raise InputError(f"{file.name} is empty.")
    return [text_grid(file.name, text)], encoding
