"""A sheet as a grid of cells. Each distinct text is kept, and looked at, once."""

import re
import unicodedata
from array import array
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import IntFlag

import numpy as np
from numpy.typing import NDArray

from fertsim.errors import InputError
from fertsim.reader.language.labels import age_in, ages_run_together, year_in
from fertsim.reader.language.numbers import PLAIN_DECIMAL, digits_of, is_missing

Ints = NDArray[np.integer]
Mask = NDArray[np.bool_]

MAX_CELLS = 50_000_000
MAX_COLUMNS = 16_384
_RUN_TOGETHER = re.compile(r"\D+([1-5])(?:0\1[4]|5\1[9])\D*")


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
    comma_cells: Ints | None = None
    # Columns that the file's format declares to hold neither figures nor their labels.
    attributes: frozenset[int] = frozenset()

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


class TextCodes(dict[str, int]):
    """Numbers each new text as it is looked up."""

    def __init__(self) -> None:
        super().__init__({"": 0})

    def __missing__(self, text: str) -> int:
        self[text] = len(self)
        return len(self) - 1


def _clean(text: str) -> str:
    text = text.strip().strip("\ufeff\u200b\x1a")
    if not text.isascii():
        text = unicodedata.normalize("NFC", text)
    if text.startswith(('="', "'")):  # a spreadsheet's ways of keeping a cell as text
        text = text.lstrip("=").strip("\"'")
    return "" if len(text) > 2 and not text.strip("-=_+") else text


def coded_grid(
    file: str,
    sheet: str | None,
    texts: Iterable[str],
    codes: Ints,
    lines: Ints,
    comma_cells: Ints | None = None,
) -> Grid:
    """`codes` index `texts`, of which the first is empty. `lines` are the rows' numbers in the file."""
    cleaned = [_clean(text) for text in texts]
    kinds = np.fromiter(map(cell_kind, cleaned), dtype=np.uint8, count=len(cleaned))
    # Names such as "asfr2024" would pass for years when each is looked at alone.
    names = [
        code
        for code in np.flatnonzero(kinds & Cell.TEXT.value).tolist()
        if _RUN_TOGETHER.fullmatch(cleaned[code])
    ]
    for code, text in zip(names, ages_run_together([cleaned[code] for code in names]), strict=True):
        cleaned[code], kinds[code] = text, cell_kind(text)
    codes[kinds[codes] == 0] = 0
    used = codes.any(axis=1)
    codes = codes[used]
    return Grid(
        file,
        sheet,
        cleaned,
        codes,
        kinds[codes],
        lines[used],
        None if comma_cells is None else comma_cells[used],
    )


def check_cells(file: str, rows: int, columns: int) -> None:
    if columns > MAX_COLUMNS or rows * columns > MAX_CELLS:
        raise too_many_cells(file)


def make_grid(file: str, sheet: str | None, rows: Iterable[Sequence[str]], commas: bool = False) -> Grid:
    known = TextCodes()
    flat, lengths, lines = array("i"), array("i"), array("i")
    for line, row in enumerate(rows, 1):
        if any(row):
            flat.extend(map(known.__getitem__, row))
            lengths.append(len(row))
            lines.append(line)
    widths = np.asarray(lengths)
    width = int(widths.max(initial=1))
    check_cells(file, len(widths), width)
    codes = np.zeros((len(widths), width), dtype=np.int32)
    codes[np.arange(width) < widths[:, None]] = flat
    texts = list(known)
    del known, flat
    return coded_grid(file, sheet, texts, codes, np.asarray(lines), widths if commas else None)
