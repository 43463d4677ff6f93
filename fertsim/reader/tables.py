"""Find the tables of a sheet: figures, with labels down their side and across their top."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from fertsim.errors import InputError
from fertsim.reader.axes import Axis, Role
from fertsim.reader.blocks import NEARBY_ROWS, Block, find_blocks
from fertsim.reader.grid import Cell, Grid, Ints
from fertsim.reader.headings import column_axis, side_labels, top_labels
from fertsim.reader.labels import year_in
from fertsim.reader.titles import Title
from fertsim.reader.words import Word, fold, words_in

_MOST_HEADER_ROWS = 5
_CAPTIONS = Word.YEAR | Word.COHORT | Word.AGE | Word.PLACE


@dataclass(frozen=True, eq=False)
class Table:
    """The figures at `rows` × `columns` of a grid."""

    grid: Grid
    title: Title
    rows: Ints
    columns: Ints
    down: list[Axis]
    across: list[Axis]

    def axes(self, role: Role) -> list[Axis]:
        return [axis for axis in self.down + self.across if axis.role is role]

    def take(self, rows: Ints | slice, columns: Ints | slice = slice(None)) -> "Table":
        return replace(
            self,
            rows=self.rows[rows],
            columns=self.columns[columns],
            down=[axis.take(rows) for axis in self.down],
            across=[axis.take(columns) for axis in self.across],
        )

    @property
    def name(self) -> str:
        return self.title.name or f"table at line {self.grid.lines[self.rows[0]]}"


def _header_rows(grid: Grid, block: Block) -> tuple[list[int], list[int], list[int]]:
    """Split the rows above the data into the title, the header, and the heading of a first section."""
    figures = grid.has(Cell.NUMBER | Cell.MISSING, block.rows[:200]).sum(axis=0) > 0
    figures[(grid.codes[block.rows[:200]] > 0).any(axis=0).argmax()] = False
    heads = [bool(grid.codes[row][figures].any()) for row in block.above]
    if not any(heads):
        return block.above, [], []
    end = len(heads) - heads[::-1].index(True)
    start = end - 1
    while start and heads[start - 1] and end - start < _MOST_HEADER_ROWS:
        start -= 1
    under = block.above[end:]
    captions = [row for row in under if len(cells := grid.filled(row)) > 1 or _is_caption(cells[0])]
    return (
        block.above[:start],
        block.above[start:end] + captions,
        [row for row in under if row not in captions],
    )


def _is_caption(text: str) -> bool:
    said = words_in(text)
    return bool(said & _CAPTIONS) and not said & (Word.FERTILITY | Word.BIRTHS) and not year_in(text)


def _is_bookkeeping(axis: Axis) -> bool:
    """Beside a column headed "value", other numbers that name no measure are codes and the like."""
    return axis.role is Role.VALUES and "value" not in fold(axis.heading) and not words_in(axis.heading)


def _panels(axes: list[Axis]) -> list[range]:
    """Tables set side by side each start with their own column of ages or years."""
    starts, lead, after_values = [0], None, False
    for column, axis in enumerate(axes):
        if axis.role in (Role.AGE, Role.YEAR):
            lead = lead or axis
            if after_values and axis.role is lead.role and axis.heading == lead.heading:
                starts.append(column)
                after_values = False
        after_values |= lead is not None and axis.role is Role.VALUES
    return [range(start, end) for start, end in pairwise([*starts, len(axes)])]


def _check_row_lengths(grid: Grid, rows: Ints, header: list[int]) -> None:
    if grid.comma_cells is None or not header:
        return
    beyond = grid.has(Cell.NUMBER, (rows, slice(grid.comma_cells[header].max(), None))).any(axis=1)
    if beyond.any():
        raise InputError(
            f"Line {grid.lines[rows[beyond][0]]} of {grid.file} has more numbers than there are headings. "
            "If commas are also its decimal marks, save it with semicolons between the cells."
        )


def _tables_of(grid: Grid, block: Block, earlier: list[str]) -> Iterator[Table]:
    rows = block.rows
    above, header, first_section = _header_rows(grid, block)
    axes = [column_axis(grid, rows, header, column) for column in range(grid.codes.shape[1])]

    if any(re.fullmatch("(obs )?value", fold(axis.heading)) for axis in axes if axis.role is Role.VALUES):
        axes = [replace(axis, role=Role.IGNORED) if _is_bookkeeping(axis) else axis for axis in axes]

    def lines(of_rows: list[int]) -> list[str]:
        return [", ".join(grid.filled(row)[:10]) for row in of_rows]

    for panel in _panels(axes):
        columns = np.array([column for column in panel if axes[column].role is Role.VALUES], dtype=int)
        side = np.array(
            [column for column in panel if axes[column].role not in (Role.VALUES, Role.IGNORED)], dtype=int
        )
        if not len(columns):
            continue
        upper = [
            grid.filled(row)[0] for row in header[:-1] if np.count_nonzero(grid.codes[row, columns]) <= 1
        ]
        banners = [text for text in upper if not _is_caption(text)]
        title = Title(
            (*earlier, *lines(above), *banners)[-NEARBY_ROWS:],
            corner=" ".join(axes[column].heading for column in side),
            sheet=grid.sheet or "",
            footnotes=tuple(lines(block.below)),
        )
        down = side_labels([axes[column] for column in side])
        table = Table(grid, title, rows, columns, down, top_labels(grid, header, columns, side, title))
        if table.axes(Role.YEAR) or table.axes(Role.AGE):
            _check_row_lengths(grid, rows, header)
        sections = [(0, lines(first_section))] + [
            (int(rows.searchsorted(row)), text) for row, text in block.sections
        ]
        for (start, text), (end, _) in pairwise([*sections, (len(rows), [])]):
            section = table.take(slice(start, end)) if block.sections else table
            yield replace(section, title=replace(title, lines=(*title.lines, *text)))


def find_tables(grid: Grid) -> list[Table]:
    """The tables that have years or ages."""
    tables: list[Table] = []
    earlier: list[str] = []
    for block in find_blocks(grid):
        found = [
            table
            for table in _tables_of(grid, block, earlier)
            if table.axes(Role.YEAR) or table.axes(Role.AGE)
        ]
        for table in found:
            continues = tables and not table.title.lines and _headings(table) == _headings(tables[-1])
            tables.append(replace(table, title=tables[-1].title) if continues else table)
        # Lines such as "Table, 3" look like data, and belong to the title of what follows.
        rows = [] if found else [*block.above, *block.runs[0][:NEARBY_ROWS]]
        earlier = (
            [] if found else [*earlier, *(", ".join(grid.filled(row)[:10]) for row in rows)][-NEARBY_ROWS:]
        )
    return tables


def _headings(table: Table) -> list[object]:
    return [axis.heading for axis in table.down] + [
        axis.texts if axis.role is Role.LABEL else axis.role for axis in table.across
    ]
