"""Cells as a spreadsheet names them: B2:D36, whole columns as C:C, whole rows as 3:3."""

import re
from typing import NamedTuple

import numpy as np

from fertsim.errors import InputError, shown
from fertsim.reader.grid import Grid, Ints, Mask

_CORNER = r"\$?([A-Z]{1,3})?\$?([1-9]\d{0,7})?"
_MOST_RANGES = 200


def column_name(column: int) -> str:
    return (column_name(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def _column_number(name: str) -> int:
    return sum((ord(letter) - ord("A") + 1) * 26**power for power, letter in enumerate(reversed(name))) - 1


def cell_name(grid: Grid, row: int, column: int) -> str:
    return f"{column_name(column)}{grid.lines[row]}"


def range_around(grid: Grid, cells: Mask) -> str:
    """The smallest range that holds these cells."""
    rows, columns = (np.flatnonzero(cells.any(axis=axis)).tolist() for axis in (1, 0))
    corners = (cell_name(grid, rows[end], columns[end]) for end in (0, -1))
    return ":".join(dict.fromkeys(corners))


class Cells(NamedTuple):
    """The grid's `rows` × `columns`. `endless` says that whole columns were named."""

    rows: Ints
    columns: Ints
    endless: bool


def _bounds(grid: Grid, piece: str) -> tuple[slice, slice, bool]:
    match = re.fullmatch(f"{_CORNER}(?::{_CORNER})?", piece.upper(), re.ASCII)
    left, top, right, bottom = match.groups() if match else (None,) * 4
    if ":" not in piece:
        right, bottom = left, top
    if (
        not (left or top)
        or bool(left) != bool(right)
        or (bottom and not top)
        or (top and not left and not bottom)
    ):
        raise InputError(
            f"{shown(piece)} names no cells. Write a range such as B2:D36, a column as C:C, or a row as 3:3."
        )
    first, last = sorted((int(top or 1), int(bottom or 10**8)))
    columns = sorted(map(_column_number, (left, right))) if left and right else (0, grid.codes.shape[1])
    return slice(*grid.lines.searchsorted([first, last + 1])), slice(columns[0], columns[1] + 1), not top


def cells_in(grid: Grid, text: str) -> Cells:
    """Several ranges, parted by commas, must share their rows or their columns."""
    pieces = re.split(r"[,; ]+", text.strip(",; "))
    if len(pieces) > _MOST_RANGES:
        raise InputError(f"Name at most {_MOST_RANGES} ranges of cells.")
    marked, endless = np.zeros(grid.codes.shape, dtype=bool), False
    for piece in pieces:
        rows, columns, whole = _bounds(grid, piece)
        marked[rows, columns] = True
        endless |= whole
    if not grid.codes[marked].any():
        raise InputError(f"{grid.file} has nothing in the cells {shown(text)}.")
    cells = Cells(np.flatnonzero(marked.any(axis=1)), np.flatnonzero(marked.any(axis=0)), endless)
    if marked.sum() < len(cells.rows) * len(cells.columns):
        raise InputError(f"The ranges {shown(text)} must share their rows or their columns.")
    return cells
