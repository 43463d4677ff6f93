"""Find the tables of a sheet: figures, with labels down their side and across their top."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from fertsim.errors import InputError
from fertsim.reader.grid import Cell, Grid, Ints
from fertsim.reader.language.labels import age_in, part_in, year_in
from fertsim.reader.language.place_names import names_country, without_footnote
from fertsim.reader.language.words import MEASURING, SEXES, Word, words_in
from fertsim.reader.layout.axes import Axis, Role, combined
from fertsim.reader.layout.blocks import NEARBY_ROWS, Block, find_blocks
from fertsim.reader.layout.columns import column_axes, panels_of, workings_of
from fertsim.reader.layout.headings import side_labels, top_labels, with_inner_ages, with_series_apart
from fertsim.reader.layout.sections import headings_among, section_axes
from fertsim.reader.layout.titles import Title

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
    # Columns of numbers beside the table: codes and flags, and workings that have no heading.
    codes: tuple[int, ...] = ()
    workings: tuple[int, ...] = ()
    # Rows that repeat a table's labels after a gap, with no heading of their own.
    unheaded: bool = False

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


def header_rows(grid: Grid, block: Block) -> tuple[list[int], list[int], list[int]]:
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
    heads_section = said & (Word.FERTILITY | Word.BIRTHS) or year_in(text) or age_in(text)
    return bool(said & _CAPTIONS) and not heads_section and not names_country(text)


def _check_row_lengths(grid: Grid, rows: Ints, header: list[int]) -> None:
    if grid.comma_cells is None or not header:
        return
    width = grid.comma_cells[header].max()
    beyond = grid.has(Cell.NUMBER, (rows, slice(width, width + 1))).any(axis=1)
    if beyond.any():
        raise InputError(
            f"Line {grid.lines[rows[beyond][0]]} of {grid.file} has more numbers than there are headings. "
            "If commas are also its decimal marks, save it with semicolons between the cells."
        )


def _lines(grid: Grid, rows: Iterable[int]) -> list[str]:
    return [", ".join(grid.filled(row)[:10]) for row in rows]


def table_of(grid: Grid, block: Block, side: list[Axis], columns: Ints, earlier: Sequence[str] = ()) -> Table:
    """The block's figures in `columns`, with the labels in `side`, in its header and in its sections."""
    rows = block.rows
    above, header, first_section = header_rows(grid, block)
    sections = [(int(rows.searchsorted(row)), texts) for row, texts in block.sections]
    down, among = headings_among(side_labels(side), sections)
    upper = [grid.filled(row)[0] for row in header[:-1] if np.count_nonzero(grid.codes[row, columns]) <= 1]
    banners = [text for text in upper if not _is_caption(text)]
    first = _lines(grid, first_section)
    title = Title(
        (*earlier, *_lines(grid, above), *banners, *([] if sections else first))[-NEARBY_ROWS:],
        corner=" ".join(axis.heading for axis in side),
        sheet=grid.sheet or "",
        footnotes=tuple(_lines(grid, block.below)),
    )
    corner = np.array([axis.line for axis in side], dtype=int)
    across = with_inner_ages(top_labels(grid, header, columns, corner, title))
    if sections or among:
        # The header may hold the year or the place of the first section.
        starts = {Role.YEAR: str(title.year.year) if title.year else "", Role.PLACE: title.place or ""}
        single = [axis for axis in across if axis.role in starts and len(axis.sample) == 1]
        starts |= {axis.role: axis.sample[0] for axis in reversed(single)}
        has = {axis.role for axis in down + across if axis not in single}
        down = section_axes([(0, first * bool(sections)), *sections, *among], len(rows), starts, has) + down
    return Table(
        grid, title, rows, columns, with_series_apart(with_inner_ages(down)), with_series_apart(across)
    )


def _apart_from_workings(table: Table) -> list[Table]:
    """Split off the rows that start again after a gap, with nothing to say what they are."""
    gaps = np.diff(table.grid.lines[table.rows]) - np.diff(table.rows)
    if not gaps.any() or not (wide := np.flatnonzero(gaps > np.median(gaps)) + 1).size:
        return [table]
    repeats = pd.Series(combined(table.down, len(table.rows))).duplicated().to_numpy()
    again = [int(row) for row in wide if repeats[row : row + 3].all()] if table.down else []
    if not again:
        return [table]
    return [table.take(slice(again[0])), replace(table.take(slice(again[0], None)), unheaded=True)]


def _tables_of(grid: Grid, block: Block, earlier: list[str]) -> Iterator[Table]:
    header = header_rows(grid, block)[1]
    axes = column_axes(grid, block.rows, header)
    for panel in panels_of(axes):
        workings = workings_of(axes, panel)
        own = panel[: len(panel) - len(workings)]
        columns = np.array([column for column in own if axes[column].role is Role.VALUES], dtype=int)
        if not len(columns):
            continue
        side = [axes[column] for column in own if axes[column].role not in (Role.VALUES, Role.IGNORED)]
        codes = tuple(column for column in own if axes[column].role is Role.IGNORED)
        table = replace(table_of(grid, block, side, columns, earlier), codes=codes, workings=tuple(workings))
        if table.axes(Role.YEAR) or table.axes(Role.AGE):
            _check_row_lengths(grid, block.rows, header)
            yield from _apart_from_workings(table)
        elif table.axes(Role.PLACE) and any(words_in(axes[column].heading) & Word.TFR for column in columns):
            yield table


def _with_sibling_places(tables: list[Table]) -> list[Table]:
    """A heading that stands where other tables have a country is a place too."""
    heights = {
        height
        for table in tables
        for height, line in enumerate(table.title.nearest_first[:3])
        if names_country(line) and not words_in(line) & MEASURING
    }

    def placed(table: Table) -> Table:
        lines = [line for height, line in enumerate(table.title.nearest_first) if height in heights]
        names = [line for line in lines if not words_in(line) & (MEASURING | SEXES) and not year_in(line)]
        if not names or any(map(names_country, lines)):
            return table
        return replace(table, title=replace(table.title, stated_place=without_footnote(names[0])))

    return [placed(table) for table in tables] if heights else tables


def find_tables(grid: Grid) -> list[Table]:
    """The tables that have years or ages, or that give each place's total fertility."""
    tables: list[Table] = []
    earlier: list[str] = []
    for block in find_blocks(grid):
        found = list(_tables_of(grid, block, earlier))
        before = next((table for table in reversed(tables) if not table.unheaded), None)
        for table in found:
            alike = before and bool(table.axes(Role.AGE)) == bool(before.axes(Role.AGE))
            tables.append(
                replace(table, title=table.title.following(before.title)) if before and alike else table
            )
        # Lines such as "Table, 3" look like data, and belong to the title of what follows.
        rows = [] if found else [*block.above, *block.runs[0][:NEARBY_ROWS]]
        earlier = [] if found else [*earlier, *_lines(grid, rows)][-NEARBY_ROWS:]
    return _with_sibling_places(tables)


def empty_column_of_rates(grid: Grid) -> str | None:
    """The first heading for fertility in the first row of headings, if none of them has a number under it."""
    filled = np.count_nonzero(grid.codes[:NEARBY_ROWS], axis=1)
    for row in np.flatnonzero(filled > 1)[:1].tolist():
        names = Word.FERTILITY | Word.TFR | Word.RATE | Word.VALUE
        columns = [
            place for place, text in enumerate(grid.row(row)) if words_in(text) & names or part_in(text)
        ]
        if columns and columns[0] and not grid.has(Cell.NUMBER, (slice(row + 1, None), columns)).any():
            return grid.row(row)[columns[0]]
    return None
