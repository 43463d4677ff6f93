"""A part of a sheet with what became of its cells, for a page to show."""

from typing import Any

import numpy as np

from fertsim.reader.grid import Cell, Grid
from fertsim.reader.ledger import REASONS, Fate, Ledger

ROWS, COLUMNS = 100, 30
_LONGEST_TEXT = 120


def preview(grid: Grid, ledger: Ledger, row: int, column: int) -> dict[str, Any]:
    """`ROWS` × `COLUMNS` cells from this corner. A fate is "value", "age", "year", "unplaced", a reason, or empty."""
    part = (slice(row, row + ROWS), slice(column, column + COLUMNS))
    names = {Fate.USED: "value", Fate.AGE: "age", Fate.YEAR: "year"}
    of_numbers = names | REASONS | ({Fate.UNPLACED: "unplaced"} if ledger.closed else {})
    fates, numbers = ledger.of(grid)[part], grid.has(Cell.NUMBER, part)
    named = np.where(
        numbers,
        np.array([of_numbers.get(fate, "") for fate in Fate])[fates],
        np.array([names.get(fate, "") for fate in Fate])[fates],
    )
    return {
        "row": row,
        "column": column,
        "lines": grid.lines[part[0]].tolist(),
        "texts": [
            [grid.texts[code][:_LONGEST_TEXT] for code in codes] for codes in grid.codes[part].tolist()
        ],
        "fates": named.tolist(),
    }
