"""Tell rows of data from the titles, headers and notes around them."""

import re
from dataclasses import dataclass, field
from functools import cache
from itertools import pairwise, takewhile

import numpy as np

from fertsim.errors import InputError
from fertsim.reader.grid import Cell, Grid, Ints, Mask
from fertsim.reader.language.labels import age_in, year_in, years_along
from fertsim.reader.language.words import Word, words_in

MAX_TABLES, MAX_SECTIONS = 2_000, 20_000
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
    # In a long table, a figure such as 1987 may happen to stand beside the column of years.
    throughout = years.sum(axis=0) > 0.8 * len(years)
    repeats = stacked.any(axis=1) & (lone | stacked[:, 0] | stacked[:, throughout].any(axis=1))
    across = years.any(axis=1) & ~(numbers & ~years).any(axis=1) & ~labelled & ~repeats
    # A year and its total per 1,000, as in "1972, Fiji, Total, 2165.0", are no pair of headings.
    for row in np.flatnonzero(across & years[:, 0] & (years.sum(axis=1) == 2))[:MAX_SECTIONS].tolist():
        across[row] = not any(words_in(text) & Word.TOTAL for text in grid.filled(row)[1:-1])
    return across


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


def _lone_headings(grid: Grid, lone: Mask) -> Mask:
    """Rows that hold only a year or an age, and so head what follows, unless it is more of their kind."""
    rows = np.flatnonzero(lone)
    columns = (grid.codes[rows] > 0).argmax(axis=1)
    kind = grid.kinds[rows, columns] & (Cell.YEAR | Cell.AGE).value
    after = np.minimum(rows + 1, len(lone) - 1)
    following = grid.kinds[after, columns] * ~lone[after]
    heads = np.zeros_like(lone)
    heads[rows] = np.where(kind == Cell.AGE.value, following & Cell.YEAR.value, kind & ~following) > 0
    return heads


def _years_in_corner(grid: Grid, numbers: Mask) -> Mask:
    """Header rows such as "2018, value, upper, lower": one year, and words where the next row has figures."""
    years = grid.has(Cell.YEAR)
    rows = np.flatnonzero((years[:-1] & ~years[1:]).any(axis=1) & (numbers[:-1].sum(axis=1) == 1))
    heads = np.zeros(len(years), dtype=bool)
    heads[rows] = (
        (grid.has(Cell.TEXT, rows) & numbers[rows + 1]).any(axis=1)
        & (years[rows] & numbers[rows]).any(axis=1)
        & ~(years[rows] & years[rows - 1]).any(axis=1)
        & ~grid.has(Cell.AGE | Cell.MISSING, rows).any(axis=1)
    )
    return heads


def _follows(label: str, previous: str) -> bool:
    """Whether a label with no figures is the next age, and not a heading with a footnote such as "Guam46"."""
    age, before = age_in(label), age_in(previous)
    if not age or not before or age.first < 10:
        return False
    return age.open or age.last > age.first or re.sub(r"\d", "", label) == re.sub(r"\d", "", previous)


def _like_their_neighbours(grid: Grid, data: Mask, filled: Ints) -> Ints:
    """Rows of data whose figures are empty or look like years. Their labels are those of other rows of data."""
    rows = np.flatnonzero(~data & (filled > 0))
    if not data.any() or not len(rows):
        return rows[:0]
    codes, kinds = grid.codes[rows], grid.kinds[rows]
    columns = np.flatnonzero(codes.any(axis=0))
    fits, labelled = np.ones(len(rows), dtype=bool), np.zeros(len(rows), dtype=bool)
    for column in columns.tolist():
        own, kind, others = codes[:, column], kinds[:, column], grid.kinds[data, column]
        worded = (kind & Cell.TEXT.value) > 0
        known = np.isin(own, grid.codes[data, column]) | ((kind > Cell.YEAR.value) & np.isin(kind, others))
        fits &= (own == 0) | np.where(worded, known, (others & Cell.NUMBER.value).any())
        labelled |= worded
        if not fits.any():
            break
    # A lone word at the start of a row is a heading.
    inner = (codes > 0).argmax(axis=1) > (grid.codes[data.argmax()] > 0).argmax()
    return rows[fits & labelled & ((filled[rows] > 1) | (inner & (rows > data.argmax())))]


def data_rows(grid: Grid) -> Mask:
    numbers = grid.has(Cell.NUMBER)
    labels = grid.has(Cell.YEAR | Cell.AGE)
    filled = (grid.codes > 0).sum(axis=1)
    data = (numbers.any(axis=1) | (grid.has(Cell.MISSING).any(axis=1) & (filled > 1))) & ~_years_across(
        grid, numbers
    )
    data &= ~_years_in_corner(grid, numbers) & ~_lone_headings(grid, filled == 1)
    only_labels = data & ~(numbers & ~labels).any(axis=1) & (labels.sum(axis=1) > 1)
    years = grid.has(Cell.YEAR)
    age_of = cache(lambda code: age_in(grid.texts[code]))
    for row in np.flatnonzero(only_labels & ~years[:, 0] & ~_stacked(years).any(axis=1)).tolist():
        if years[row].any():
            data[row] = not _counts_years(grid.row(row))
        else:
            ages = [age.first for age in map(age_of, grid.codes[row].tolist()) if age]
            data[row] = not _counts_ages(ages, after_data=row > 0 and data[row - 1])
    data[_like_their_neighbours(grid, data, filled)] = True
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
            and (not age or _follows(text, grid.texts[grid.codes[row - 1, column]]))
            and labels[row].sum() < 3
        )
    return data


def _heads_columns(grid: Grid, row: int, data_row: int) -> bool:
    """Whether a row has headings where the data have figures."""
    figures = ~grid.has(Cell.TEXT, data_row)
    return bool(np.count_nonzero(grid.codes[row]) > 1 and grid.codes[row][figures].any())


def _is_apart(grid: Grid, data: Mask, row: int, previous_end: int) -> bool:
    """Whether rows follow several empty lines, and fill other columns than the table above them does."""
    if grid.lines[row] - grid.lines[row - 1] <= 3:
        return False
    above, below = (
        grid.has(Cell.NUMBER | Cell.MISSING, rows)[data[rows]].any(axis=0)
        for rows in (slice(max(previous_end - 5, 0), previous_end), slice(row, row + 5))
    )
    return bool((below & ~above).any() or 2 * below.sum() <= above.sum())


def find_blocks(grid: Grid) -> list[Block]:
    data = data_rows(grid)
    after_gaps = np.flatnonzero((np.diff(grid.lines) > 3) & data[1:] & data[:-1])[:MAX_TABLES] + 1
    apart = np.array([row for row in after_gaps.tolist() if _is_apart(grid, data, row, row)], dtype=int)
    edges = np.flatnonzero(np.diff(data, prepend=False, append=False))
    runs = np.sort(np.concatenate([edges, apart, apart])).reshape(-1, 2)
    blocks: list[Block] = []
    previous_end = 0
    for start, end in runs.tolist():
        gap = list(range(max(previous_end, start - NEARBY_ROWS), start))
        if (
            not blocks
            or _is_apart(grid, data, start, previous_end)
            or any(_heads_columns(grid, row, start) for row in gap)
        ):
            blocks.append(Block(gap, [range(start, end)]))
        else:
            blocks[-1].runs.append(range(start, end))
            if gap:
                blocks[-1].sections.append((start, [", ".join(grid.filled(row)[:10]) for row in gap]))
        if len(blocks) > MAX_TABLES or len(blocks[-1].sections) > MAX_SECTIONS:
            raise InputError(
                f"{grid.file} has more than {MAX_TABLES:,} tables or {MAX_SECTIONS:,} sections. "
                "Keep only those you need."
            )
        previous_end = end
    for block in blocks:
        after = range(block.runs[-1].stop, min(len(data), block.runs[-1].stop + NEARBY_ROWS))
        block.below = list(takewhile(lambda row: not data[row], after))
    # What stands between two tables is the second's title, unless that has no header.
    for block, following in pairwise(blocks):
        if any(len(grid.filled(row)) > 1 for row in following.above):
            block.below = []
    return blocks
