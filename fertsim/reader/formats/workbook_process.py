"""Reads a workbook from standard input, and writes its sheets to standard output. Run by workbooks.py.

It imports nothing of fertsim, so that it starts at once.
"""

import contextlib
import datetime
import io
import marshal
import sys
from array import array

TOO_LARGE, TOO_MANY_SHEETS, PROTECTED = 3, 4, 5


def _limit_memory(most_bytes: int) -> None:
    with contextlib.suppress(ImportError, ValueError, OSError):  # not every system has these limits
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (most_bytes, most_bytes))


class _Codes(dict[object, int]):
    def __missing__(self, value: object) -> int:
        self[value] = len(self)
        return len(self) - 1


def _plain(value: object) -> object:
    if isinstance(value, datetime.date):
        return value.isoformat()[:10]
    return value if isinstance(value, int | float) else str(value)


def main(most_cells: int, most_sheets: int, most_bytes: int) -> int:
    from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum

    _limit_memory(most_bytes)
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
    except PasswordError:
        return PROTECTED
    names = [each.name for each in book.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet]
    if len(names) > most_sheets:
        return TOO_MANY_SHEETS
    sheets = []
    for name in names:
        sheet = book.get_sheet_by_name(name)
        top, left = sheet.start or (0, 0)
        most_cells -= sheet.height * (left + sheet.width)
        if most_cells < 0:
            return TOO_LARGE
        known, codes, lines = _Codes({"": 0}), array("i"), array("i")
        for line, row in enumerate(sheet.to_python(), top + 1):
            if row.count("") < len(row):
                codes.extend([0] * left + [known[str(cell) if type(cell) is bool else cell] for cell in row])
                lines.append(line)
        sheets.append((name, list(map(_plain, known)), codes.tobytes(), lines.tobytes()))
    sys.stdout.buffer.write(marshal.dumps(sheets))
    return 0


if __name__ == "__main__":
    try:
        sys.exit(main(*map(int, sys.argv[1:])))
    except MemoryError:
        sys.exit(TOO_LARGE)
