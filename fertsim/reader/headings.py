"""The labels down a table's side and across its top, with those written once for several cells filled in."""

from dataclasses import replace

import numpy as np

from fertsim.reader.axes import Axis, Role, role_of
from fertsim.reader.grid import Cell, Grid, Ints
from fertsim.reader.labels import age_in, year_in
from fertsim.reader.titles import Title
from fertsim.reader.words import Word, words_in


def _filled_on(axis: Axis, may_fill: np.ndarray) -> Axis:
    """Repeat a label that is written once for several rows or columns."""
    if "" not in axis.texts:
        return axis
    keeps = (axis.codes != axis.texts.index("")) | ~may_fill
    return axis.take(np.maximum.accumulate(np.where(keeps, np.arange(len(keeps)), 0)))


def _years_among_ages(axis: Axis) -> list[Axis]:
    """A column in which each year heads its own ages is two columns."""
    if axis.role not in (Role.AGE, Role.YEAR):
        return [axis]
    ages = axis.share(lambda text: age_in(text) and not year_in(text))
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


def column_axis(grid: Grid, rows: Ints, header: list[int], column: int) -> Axis:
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


def side_labels(axes: list[Axis]) -> list[Axis]:
    axes = [part for axis in axes for part in _years_among_ages(axis)]
    written = [axis.map(bool) > 0 for axis in axes]
    nothing = np.zeros(len(axes[0].codes) if axes else 0, dtype=bool)
    filled = []
    for place, axis in enumerate(axes):
        before, after = (np.any([nothing, *side], axis=0) for side in (written[:place], written[place + 1 :]))
        filled.append(_filled_on(axis, before | after if axis.role is Role.YEAR else after & ~before))
    return filled


def top_labels(grid: Grid, header: list[int], columns: Ints, corner: Ints, title: Title) -> list[Axis]:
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
