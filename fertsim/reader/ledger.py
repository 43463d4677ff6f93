"""What became of each cell. A number that is neither used nor set aside for a reason stays UNPLACED."""

from collections.abc import Sequence
from enum import IntEnum, auto

import numpy as np
from numpy.typing import NDArray

from fertsim.reader.grid import Cell, Grid, Ints, Mask
from fertsim.reader.layout.axes import Role
from fertsim.reader.layout.tables import Table


class Fate(IntEnum):
    UNPLACED = 0
    USED = auto()
    AGE = auto()
    YEAR = auto()
    LABEL = auto()
    TOTAL = auto()
    SUBTOTAL = auto()
    BOUND = auto()
    FATHERS = auto()
    COUNT = auto()
    SHARE = auto()
    OTHER_EVENT = auto()
    OTHER_MEASURE = auto()
    OTHER_SERIES = auto()
    OTHER_AGE = auto()
    OTHER_YEAR = auto()
    OTHER_PLACE = auto()
    OTHER_TABLE = auto()
    CODE = auto()
    NOTE = auto()
    WORKINGS = auto()
    UNLABELLED = auto()
    NOT_MARKED = auto()


# Why a number was set aside.
REASONS = {
    Fate.TOTAL: "totals",
    Fate.SUBTOTAL: "subtotals",
    Fate.BOUND: "bounds and errors",
    Fate.FATHERS: "fathers or males",
    Fate.COUNT: "counts of births or people",
    Fate.SHARE: "shares",
    Fate.OTHER_EVENT: "events other than births",
    Fate.OTHER_MEASURE: "other measures",
    Fate.OTHER_SERIES: "other series",
    Fate.OTHER_AGE: "unknown or other ages",
    Fate.OTHER_YEAR: "other years",
    Fate.OTHER_PLACE: "other places",
    Fate.OTHER_TABLE: "other tables",
    Fate.CODE: "codes and flags",
    Fate.NOTE: "titles and footnotes",
    Fate.WORKINGS: "workings",
    Fate.UNLABELLED: "without a year or age",
    Fate.NOT_MARKED: "not marked",
}
_OF_LABELS = {Role.AGE: Fate.AGE, Role.YEAR: Fate.YEAR}


class Ledger:
    """The first entry for a cell stands. `guess` is the table to show the user if the reading fails."""

    def __init__(self) -> None:
        self._fates: dict[Grid, NDArray[np.uint8]] = {}
        self.guess: Table | None = None
        # Until then, a number is UNPLACED merely because the reading did not get to it.
        self.closed = False

    def of(self, grid: Grid) -> NDArray[np.uint8]:
        if grid not in self._fates:
            self._fates[grid] = np.zeros(grid.codes.shape, dtype=np.uint8)
        return self._fates[grid]

    def enter(self, grid: Grid, where: tuple[Ints | int, ...] | Mask, fate: Fate | Ints) -> None:
        fates = self.of(grid)
        fates[where] = np.where(fates[where], fates[where], np.asarray(fate, dtype=np.uint8))

    def was_read(self, grid: Grid) -> bool:
        return grid in self._fates and Fate.USED in self._fates[grid]

    def enter_labels(self, table: Table) -> None:
        """The cells that say what the table's figures are."""
        grid, rows = table.grid, table.rows
        for axis in sorted(table.down + table.across, key=lambda axis: axis.role not in _OF_LABELS):
            fate = _OF_LABELS.get(axis.role, Fate.LABEL)
            if axis.line is not None:
                self.enter(
                    grid, (rows, axis.line) if axis in table.down else (axis.line, table.columns), fate
                )
            elif fate is not Fate.LABEL:
                near = slice(max(rows[0] - 2, 0), rows[-1])
                lone = np.count_nonzero(grid.codes[near], axis=1) == 1
                found = grid.has(Cell[fate.name], near) & lone[:, None]
                self.of(grid)[near][found] = fate

    def enter_columns(self, table: Table, columns: Sequence[int] | Ints, fate: Fate) -> None:
        self.enter(table.grid, np.ix_(table.rows, np.asarray(columns, dtype=int)), fate)

    def counts(self, grids: Sequence[Grid]) -> dict[Fate, int]:
        """How many numbers met each fate."""
        counted = np.zeros(len(Fate), dtype=int)
        for grid in grids:
            for start in range(0, len(grid.codes), 100_000):  # counting widens each entry to eight bytes
                rows = slice(start, start + 100_000)
                counted += np.bincount(self.of(grid)[rows][grid.has(Cell.NUMBER, rows)], minlength=len(Fate))
        return {fate: int(counted[fate]) for fate in Fate if counted[fate]}
