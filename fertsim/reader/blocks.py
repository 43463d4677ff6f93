"""Tell rows of data from the titles, headers and notes around them."""

from dataclasses import dataclass, field
from functools import cache
from itertools import pairwise

import numpy as np

from fertsim.errors import InputError
from fertsim.reader.grid import Cell, Grid, Ints, Mask
from fertsim.reader.labels import age_in, year_in, years_along

MAX_TABLES = 2_000
# Rows of text further than this from a table do not describe it.
NEARBY_ROWS = 40


@dataclass
class Block:
    """Rows of data under one header. A section is a lone heading among them: its first row, and its text."""

    above: list[int]
    runs: list[range]
    sections: list[tuple[int, list[str]]] = field(default_factory=list)
    below: list[int] = field(default_factory=list)

    @property
    def rows(self) -> Ints:
        return np.concatenate([np.arange(run.start, run.stop) for run in self.runs])


def _stacked(cells: Mask) -> Mask:
    """The cells that have another of their kind above or below."""
    edge = np.zeros_like(cells[:1])
    return cells & (np.vstack([edge, cells[:-1]]) | np.vstack([cells[1:], edge]))


def _years_across(grid: Grid, numbers: Mask) -> Mask:
    """Rows whose only numbers are years, and which have no column of years running through them."""
    years = grid.has(Cell.YEAR)
    stacked = _stacked(years)
    first = grid.kinds[np.arange(len(years)), (grid.codes > 0).argmax(axis=1)]
    lone = years.sum(axis=1) == 1
    labelled = ((first & Cell.AGE.value) > 0) | (
        lone & (years[:, 0] | grid.has(Cell.AGE | Cell.MISSING).any(axis=1))
    )
    repeats = stacked.any(axis=1) & (lone | stacked[:, 0])
    return years.any(axis=1) & ~(numbers & ~years).any(axis=1) & ~labelled & ~repeats


def _counts_years(cells: list[str]) -> bool:
    """Whether small numbers carry on a row of years, as in 平成27, 28, 29."""
    start = next(place for place, cell in enumerate(cells) if year_in(cell))
    years = years_along(cell for cell in cells[start:] if cell)
    return len(years) > 2 and all(years) and not any(map(age_in, cells[:start]))


def _counts_ages(ages: list[int], after_data: bool) -> bool:
    """Whether small numbers in a row are headings: ages or birth orders."""
    if len(ages) < (7 if after_data else 2):
        return False
    even = sum(later - age in (1, 5) for age, later in pairwise(ages)) >= 0.7 * (len(ages) - 1)
    return even and (max(ages) - min(ages) >= 20 if after_data else ages[0] == 1 or len(ages) >= 4)


def data_rows(grid: Grid) -> Mask:
    numbers = grid.has(Cell.NUMBER)
    labels = grid.has(Cell.YEAR | Cell.AGE)
    filled = (grid.codes > 0).sum(axis=1)
    data = (numbers.any(axis=1) | (grid.has(Cell.MISSING).any(axis=1) & (filled > 1))) & ~_years_across(
        grid, numbers
    )
    only_labels = data & ~(numbers & ~labels).any(axis=1) & (labels.sum(axis=1) > 1)
    years = grid.has(Cell.YEAR)
    age_of = cache(lambda code: age_in(grid.texts[code]))
    for row in np.flatnonzero(only_labels & ~years[:, 0] & ~_stacked(years).any(axis=1)).tolist():
        if years[row].any():
            data[row] = not _counts_years(grid.row(row))
        else:
            ages = [age.first for age in map(age_of, grid.codes[row].tolist()) if age]
            data[row] = not _counts_ages(ages, after_data=row > 0 and data[row - 1])
    # A year or age with no figures, or with words in their place, belongs to the rows above it.
    for row in (np.flatnonzero(~data[1:] & (labels[1:] & labels[:-1]).any(axis=1)) + 1).tolist():
        column = (grid.codes[row] > 0).argmax()
        text = grid.texts[grid.codes[row, column]]
        alike = grid.kinds[row, column] & grid.kinds[row - 1, column] & (Cell.YEAR | Cell.AGE).value
        age = age_in(text)
        data[row] = (
            data[row - 1]
            and alike
            and len(text) < 20
            and (not age or age.first >= 10)
            and labels[row].sum() < 3
        )
    return data


def _heads_columns(grid: Grid, row: int, data_row: int) -> bool:
    """Whether a row has headings where the data have figures."""
    figures = ~grid.has(Cell.TEXT, data_row)
    return bool(np.count_nonzero(grid.codes[row]) > 1 and grid.codes[row][figures].any())


def find_blocks(grid: Grid) -> list[Block]:
    data = data_rows(grid)
    runs = np.flatnonzero(np.diff(data, prepend=False, append=False)).reshape(-1, 2)
    blocks: list[Block] = []
    previous_end = headings = 0
    for start, end in runs.tolist():
        gap = list(range(max(previous_end, start - NEARBY_ROWS), start))
        if not blocks or any(_heads_columns(grid, row, start) for row in gap):
            blocks.append(Block(gap, [range(start, end)]))
            headings += 1
        else:
            blocks[-1].runs.append(range(start, end))
            if lone := [cells[0] for row in gap if len(cells := grid.filled(row)) == 1]:
                blocks[-1].sections.append((start, lone))
                headings += 1
        if headings > MAX_TABLES:
            raise InputError(f"{grid.file} has more than {MAX_TABLES:,} tables. Keep only those you need.")
        previous_end = end
    if blocks:
        blocks[-1].below = list(range(previous_end, min(len(data), previous_end + NEARBY_ROWS)))
    return blocks
