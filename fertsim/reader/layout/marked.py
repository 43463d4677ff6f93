"""The table that a user has pointed at. What is not marked is worked out as for any other table."""

import re
from dataclasses import replace

import numpy as np

from fertsim.errors import InputError, shown
from fertsim.reader.corrections import Corrections, EntryNeeded
from fertsim.reader.grid import Cell, Grid, Ints
from fertsim.reader.language.labels import age_in, year_in
from fertsim.reader.language.words import MEASURING, Word, words_in
from fertsim.reader.layout.axes import Axis, Role
from fertsim.reader.layout.blocks import NEARBY_ROWS, Block, data_rows, find_blocks
from fertsim.reader.layout.columns import column_axes
from fertsim.reader.layout.tables import Table, header_rows, table_of
from fertsim.reader.ranges import Cells, cells_in

_NOUNS = {Role.AGE: "ages", Role.YEAR: "years"}


def _runs_down(cells: Cells) -> bool:
    return len(cells.columns) == 1 and len(cells.rows) > 1


def _labels_marked(grid: Grid, corrections: Corrections) -> dict[Role, Cells]:
    texts = {Role.AGE: corrections.age_cells, Role.YEAR: corrections.year_cells}
    marks = {role: cells_in(grid, text) for role, text in texts.items() if text}
    for role, cells in marks.items():
        if len(cells.rows) > 1 and len(cells.columns) > 1:
            raise InputError(
                f"The {_NOUNS[role]} must be in one row or one column, not in {shown(texts[role])}."
            )
    return marks


def _rows(grid: Grid, values: Cells | None, marks: list[Cells], blocks: list[Block]) -> Ints:
    headers = [cells.rows[0] for cells in marks if len(cells.columns) > 1]
    if given := values or max(filter(_runs_down, marks), key=lambda cells: len(cells.rows), default=None):
        rows = given.rows[data_rows(grid)[given.rows]] if given.endless else given.rows
    else:
        below = [block.rows[block.rows > max(headers, default=-1)] for block in blocks]
        candidates = [each for each in below if len(each)][: 1 if headers else None]
        rows = max(candidates, key=len, default=np.zeros(0, dtype=int))
    rows = np.setdiff1d(rows, headers)
    figures = grid.has(Cell.NUMBER | Cell.MISSING, rows)[:, values.columns if values else slice(None)].any(
        axis=1
    )
    if not figures.any():
        raise EntryNeeded(f"{grid.file} has no figures in the marked cells.", "value_cells")
    return rows[figures.argmax() :]


def _block(grid: Grid, rows: Ints, marks: list[Cells], blocks: list[Block]) -> Block:
    """The block that holds the rows, with its title and sections; or else one made for them."""
    headers = [cells.rows[0] for cells in marks if len(cells.columns) > 1]
    with_figures = rows[grid.has(Cell.NUMBER, rows).sum(axis=1) > 1]
    for block in blocks:
        own = block.rows
        if (
            own[0] <= rows[0] <= own[-1]
            and np.isin(with_figures, own).all()
            and not np.isin(headers, own).any()
        ):
            return block
    first = int(rows[0])
    data = data_rows(grid)
    above = [row for row in range(max(first - NEARBY_ROWS, 0), first) if not data[row] or row in headers]
    return Block(above, [range(first, int(rows[-1]) + 1)])


def _marked_axis(table: Table, role: Role, cells: Cells) -> tuple[Axis, bool]:
    """The labels, and whether they run down. One that is written once holds until the next."""
    grid, means = table.grid, age_in if role is Role.AGE else year_in
    single = len(cells.rows) == len(cells.columns) == 1
    down = _runs_down(cells) or (single and int(cells.columns[0]) not in table.columns)
    positions, wanted = (cells.rows, table.rows) if down else (cells.columns, table.columns)
    line = int((cells.columns if down else cells.rows)[0])
    labels = Axis.of("", grid.codes[positions, line] if down else grid.codes[line, positions], grid.texts)
    labels = labels.with_ages_written_out() if role is Role.AGE else labels.with_years_written_out()
    labels = replace(labels, texts=[*labels.texts, ""], codes=np.append(labels.codes, len(labels.texts)))
    if single:
        chosen = np.zeros(len(wanted), dtype=int)
    elif len(positions) == len(wanted) and not np.isin(positions, wanted).any():
        chosen = np.arange(len(wanted))
    else:
        # Years that share a column with ages pass over them.
        mixed = role is Role.YEAR and labels.share(age_in) > 0.3 and labels.share(year_in) > 0
        holds = np.flatnonzero(labels.map(lambda text: bool(means(text)) if mixed else bool(text)))
        nearest = np.searchsorted(positions[holds], wanted, side="right") - 1
        chosen = np.append(holds, -1)[nearest]
        if len(holds) == len(positions) and (role is Role.AGE or np.isin(positions, wanted).all()):
            chosen[~np.isin(wanted, positions[holds])] = -1
        elif role is Role.AGE:
            chosen[wanted > positions[-1]] = -1
    heading = next((axis.heading for axis in (table.down if down else table.across) if axis.line == line), "")
    return replace(labels.take(chosen), heading=heading, role=role, line=line), down


def _with_axis(table: Table, axis: Axis, down: bool) -> Table:
    def others(axes: list[Axis], same_side: bool) -> list[Axis]:
        taken = [each for each in axes if same_side and each.line == axis.line and each.line is not None]
        return [
            each for each in axes if each.role is not axis.role and (each not in taken or each.role in _NOUNS)
        ]

    sides = [others(table.down, down), others(table.across, not down)]
    sides[not down].append(axis)
    return replace(table, down=sides[0], across=sides[1])


def _with_given_ages(table: Table, text: str) -> Table:
    """The span of ages, shared evenly among the labels of age; or, if there are none, among the rows or columns."""
    match = re.fullmatch(r"([0-9]{1,2}) ?[-–] ?([0-9]{1,2})", text.strip())
    if not match or int(match[1]) >= int(match[2]):
        raise InputError(f"Give the ages as a span such as 15-49, not {shown(text)}.")
    first, count = int(match[1]), int(match[2]) + 1 - int(match[1])
    if ages := table.axes(Role.AGE):
        axis, down = ages[0], ages[0] in table.down
    else:
        years = table.axes(Role.YEAR)
        down = years[0] in table.across if years else len(table.rows) >= len(table.columns)
        positions = np.arange(len(table.rows if down else table.columns))
        axis = Axis("", [*map(str, positions)], positions, Role.AGE)
        labels = [each for each in (table.down if down else table.across) if each.role is Role.LABEL]
        axis = replace(max(labels, key=lambda each: len(each.sample)), role=Role.AGE) if labels else axis
    own = [
        label
        for label in axis.texts[:1000]
        if age_in(label) or (label and not words_in(label) & (Word.TOTAL | Word.UNKNOWN | MEASURING))
    ]
    if not own or count % len(own):
        raise InputError(
            f"The ages {match[0]} cannot be shared evenly among {len(own):,} {'rows' if down else 'columns'}."
        )
    width = count // len(own)
    starts = {label: first + width * number for number, label in enumerate(own)}
    texts = [
        f"{starts[label]}-{starts[label] + width - 1}" if label in starts else label for label in axis.texts
    ]
    return _with_axis(table, axis.relabelled(texts), down)


def marked_table(grid: Grid, corrections: Corrections) -> Table:
    marks = _labels_marked(grid, corrections)
    values = cells_in(grid, corrections.value_cells) if corrections.value_cells else None
    blocks = find_blocks(grid)
    rows = _rows(grid, values, [*marks.values()], blocks)
    block = _block(grid, rows, [*marks.values()], blocks)
    axes = column_axes(grid, block.rows, header_rows(grid, block)[1])
    beside = {int(cells.columns[0]): role for role, cells in reversed(marks.items()) if _runs_down(cells)}
    above = max(
        (cells for cells in marks.values() if len(cells.columns) > 1),
        key=lambda cells: len(cells.columns),
        default=None,
    )
    if values:
        columns = values.columns
    else:
        columns = np.flatnonzero([axis.role is Role.VALUES for axis in axes])
        if above:  # a whole row takes in the side labels, and a range is meant as it stands
            columns = above.columns if above.columns[0] else np.intersect1d(columns, above.columns)
    columns = np.setdiff1d(columns, [*beside])
    if not len(columns):
        raise EntryNeeded(f"{grid.file} has no figures beside the marked cells.", "value_cells")
    axes = [replace(axis, role=beside.get(column, axis.role)) for column, axis in enumerate(axes)]
    side = [
        axis for axis in axes if axis.line not in columns and axis.role not in (Role.VALUES, Role.IGNORED)
    ]
    table = table_of(grid, block, side, columns)
    table = table.take(np.flatnonzero(np.isin(table.rows, rows)))
    for role, cells in marks.items():
        axis, down = _marked_axis(table, role, cells)
        if not any(map(age_in if role is Role.AGE else year_in, axis.sample)) and not (
            role is Role.AGE and corrections.ages
        ):
            advice = " Give their span with --ages, such as 15-49." if role is Role.AGE else ""
            example = shown(axis.sample[0]) if axis.sample else "empty beside the figures"
            raise InputError(
                f"The cells marked as {_NOUNS[role]} hold none that can be read: the first is {example}.{advice}"
            )
        table = _with_axis(table, axis, down)
    return _with_given_ages(table, corrections.ages) if corrections.ages else table
