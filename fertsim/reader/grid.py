"""A sheet as a grid of cells. Each distinct text is kept, and looked at, once."""

import re
from array import array
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import IntFlag

import numpy as np
from numpy.typing import NDArray

from fertsim.errors import InputError
from fertsim.reader.labels import age_in, year_in
from fertsim.reader.numbers import PLAIN_DECIMAL, digits_of, is_missing

Ints = NDArray[np.integer]
Mask = NDArray[np.bool_]

MAX_CELLS = 50_000_000
MAX_COLUMNS = 16_384


class Cell(IntFlag):
    """What a cell could be. "15" is a NUMBER and an AGE; an empty cell is nothing."""

    NUMBER = 1
    MISSING = 2
    TEXT = 4
    YEAR = 8
    AGE = 16


def cell_kind(text: str) -> int:
    if not text:
        return 0
    if (PLAIN_DECIMAL.fullmatch(text) and text[-2:-1] not in ".,") or (len(text) > 4 and text.isdecimal()):
        return Cell.NUMBER.value
    if is_missing(text):
        return Cell.MISSING.value
    kind = Cell.NUMBER if digits_of(text) else Cell.TEXT
    if len(text) <= 120 and re.search(r"[\d元]", text) and not re.search(r"[1-9]\d{4}(?<!0000)", text):
        kind |= Cell.YEAR if year_in(text) else Cell.AGE if age_in(text) else 0
    return kind.value


@dataclass(frozen=True, eq=False)
class Grid:
    """The rows that hold anything. `codes` index `texts`, where 0 is the empty cell."""

    file: str
    sheet: str | None
    texts: list[str]
    codes: Ints
    kinds: Ints
    lines: Ints
    # Where commas part the cells: how many each row had, empty ones included.
    comma_cells: Ints | None

    def row(self, row: int) -> list[str]:
        return [self.texts[code] for code in self.codes[row].tolist()]

    def filled(self, row: int) -> list[str]:
        return [self.texts[code] for code in self.codes[row][self.codes[row] > 0].tolist()]

    def has(self, kind: Cell, where: object = ...) -> Mask:
        return (self.kinds[where] & kind.value) > 0  # type: ignore[call-overload]


def too_many_cells(file: str) -> InputError:
    return InputError(
        f"{file} has more than {MAX_CELLS:,} cells or {MAX_COLUMNS:,} columns. Keep only the table you need."
    )


class _Codes(dict[str, int]):
    def __missing__(self, text: str) -> int:
        self[text] = len(self)
        return len(self) - 1


def _clean(text: str) -> str:
    text = text.strip().strip("\ufeff\u200b\x1a")
    if text.startswith(('="', "'")):  # a spreadsheet's ways of keeping a cell as text
        text = text.lstrip("=").strip("\"'")
    return "" if len(text) > 2 and not text.strip("-=_+") else text


def make_grid(file: str, sheet: str | None, rows: Iterable[Sequence[str]], commas: bool = False) -> Grid:
    known = _Codes({"": 0})
    flat, lengths, lines = array("i"), array("i"), array("i")
    for line, row in enumerate(rows, 1):
        if any(row):
            flat.extend(map(known.__getitem__, row))
            lengths.append(len(row))
            lines.append(line)
    texts = [_clean(text) for text in known]
    del known
    kinds = np.fromiter(map(cell_kind, texts), dtype=np.uint8, count=len(texts))
    widths = np.asarray(lengths)
    width = int(widths.max(initial=1))
    if width > MAX_COLUMNS or width * len(widths) > MAX_CELLS:
        raise too_many_cells(file)
    codes = np.zeros((len(widths), width), dtype=np.int32)
    codes[np.arange(width) < widths[:, None]] = flat
    codes[kinds[codes] == 0] = 0
    used = codes.any(axis=1)
    codes = codes[used]
    return Grid(
        file, sheet, texts, codes, kinds[codes], np.asarray(lines)[used], widths[used] if commas else None
    )
