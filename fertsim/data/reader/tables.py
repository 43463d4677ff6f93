"""Find the tables of a sheet: figures, with labels down their side and across their top."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from fertsim.data.reader.axes import Axis, Role, role_of
from fertsim.data.reader.blocks import NEARBY_ROWS, Block, find_blocks
from fertsim.data.reader.grid import Cell, Grid, Ints
from fertsim.data.reader.labels import age_in, year_in
from fertsim.data.reader.titles import Title
from fertsim.data.reader.words import Word, words_in
from fertsim.errors import InputError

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
    figures = grid.has(Cell.NUMBER | Cell.MISSING, block.rows[:200]).any(axis=0)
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


def _filled_on(axis: Axis, may_fill: np.ndarray) -> Axis:
    """Repeat a label that is written once for several rows or columns."""
    if "" not in axis.texts:
        return axis
    keeps = (axis.codes != axis.texts.index("")) | ~may_fill
    return axis.take(np.maximum.accumulate(np.where(keeps, np.arange(len(keeps)), 0)))


def _years_among_ages(axis: Axis) -> list[Axis]:
    """A column in which each year heads its own ages is two columns."""
    ages = axis.share(age_in)
    if not (any(map(year_in, axis.sample)) and ages * len(axis.sample) >= 5 and year_in(axis.texts[0])):
        return [axis]
    years = [text if year_in(text) else "" for text in axis.texts]
    rest = ["" if year else text for text, year in zip(axis.texts, years, strict=True)]
    parts = [Axis.of_texts(axis.heading, texts) for texts in (years, rest)]
    pair = [replace(part, codes=part.codes[axis.codes]) for part in parts]
    return [replace(pair[0], role=Role.YEAR), replace(pair[1], role=Role.AGE)]


def _numbers_rows(grid: Grid, axis: Axis, rows: Ints) -> bool:
    """The unheaded row numbers that R and pandas put before a table that has its own years."""
    counts = len(axis.texts) == len(rows) and axis.share(str.isdigit) == 1 and axis.share(year_in) < 1
    years = grid.has(Cell.YEAR, (rows[:200], slice(1, None))).all(axis=0)
    has_ages = axis.share(age_in) == 1 and len(np.unique(grid.codes[rows, 1:][:, years])) == 1
    return counts and bool(years.any()) and not has_ages


def _column_axis(grid: Grid, rows: Ints, header: list[int], column: int) -> Axis:
    cells = [grid.texts[code] for code in grid.codes[header, column] if code]
    axis = Axis.of(" ".join(cells), grid.codes[rows, column], grid.texts)
    if column == 0 and not cells and _numbers_rows(grid, axis, rows):
        return replace(axis, role=Role.IGNORED)
    # The nearest heading is the column's own: the one above it may be a title.
    for heading in dict.fromkeys([*cells[-1:], axis.heading]):
        headed = replace(axis, heading=heading)
        if not (
            year_in(heading) or age_in(heading) or words_in(heading) & (Word.AGE | Word.YEAR) == Word.AGE
        ):
            headed = headed.with_years_written_out()
        if (role := role_of(headed)) not in (Role.VALUES, Role.LABEL):
            break
    return replace(headed, role=role)


def _side_labels(axes: list[Axis]) -> list[Axis]:
    axes = [part for axis in axes for part in _years_among_ages(axis)]
    written = [axis.map(bool) > 0 for axis in axes]
    nothing = np.zeros(len(axes[0].codes) if axes else 0, dtype=bool)
    filled = []
    for place, axis in enumerate(axes):
        before, after = (np.any([nothing, *side], axis=0) for side in (written[:place], written[place + 1 :]))
        filled.append(_filled_on(axis, before | after if axis.role is Role.YEAR else after & ~before))
    return filled


def _top_labels(grid: Grid, header: list[int], columns: Ints, corner: Ints, title: Title) -> list[Axis]:
    axes: list[Axis] = []
    header = [row for row in header if grid.codes[row, columns].any()]
    new_group = np.zeros(len(columns), dtype=bool)
    for row in header:
        heading = " ".join(grid.texts[code] for code in grid.codes[row, corner] if code)
        axis = Axis.of(heading, grid.codes[row, columns], grid.texts)
        written = grid.codes[row, columns] > 0
        if row != header[-1]:
            axis = _filled_on(axis, ~new_group).take(slice(None))
        new_group |= written
        # The corner heads the side labels, so it says little about this row.
        axis = replace(axis, heading="").with_years_written_out()
        above = " ".join([heading, *title.lines, *(text for upper in axes for text in upper.sample[:3])])
        role = role_of(
            axis, orders_expected=bool(words_in(above) & Word.ORDER) and axis.share(str.isdigit) > 0.3
        )
        if (
            role is not Role.YEAR
            and len(header) > 1
            and words_in(heading) & Word.PLACE
            and role is Role.LABEL
        ):
            role = Role.PLACE if not any(words_in(text) for text in axis.sample) else role
        axes.append(
            replace(axis, heading=heading, role=Role.LABEL if role in (Role.VALUES, Role.IGNORED) else role)
        )
    return axes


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
    axes = [_column_axis(grid, rows, header, column) for column in range(grid.codes.shape[1])]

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
        down = _side_labels([axes[column] for column in side])
        table = Table(grid, title, rows, columns, down, _top_labels(grid, header, columns, side, title))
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
