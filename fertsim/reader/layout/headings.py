"""The labels down a table's side and across its top, with those written once for several cells filled in."""

import re
from collections import Counter
from dataclasses import replace

import numpy as np

from fertsim.reader.grid import Cell, Grid, Ints
from fertsim.reader.language.labels import age_in, year_in
from fertsim.reader.language.numbers import digits_of
from fertsim.reader.language.place_names import names_country
from fertsim.reader.language.words import Word, words_in
from fertsim.reader.layout.axes import Axis, Role, combined, role_of
from fertsim.reader.layout.titles import Title

_MOST_LABELS = 2_000


def _filled_on(axis: Axis, may_fill: np.ndarray, inner: Axis | None = None) -> Axis:
    """Repeat a label that is written once for several rows or columns: at their start, or in their middle."""
    if "" not in axis.texts:
        return axis
    written = axis.map(bool) > 0
    if inner and not written[0]:
        rounds = np.cumsum(inner.codes == inner.codes[0]) - 1
        if np.array_equal(rounds[written], np.arange(rounds[-1] + 1)) and rounds[-1]:
            return axis.take(np.flatnonzero(written)[rounds])
    keeps = written | ~may_fill
    return axis.take(np.maximum.accumulate(np.where(keeps, np.arange(len(keeps)), 0)))


def _numbers_rows(grid: Grid, axis: Axis, rows: Ints) -> bool:
    """The unheaded row numbers that R and pandas put before a table that has its own years."""
    counts = len(axis.texts) == len(rows) and axis.share(str.isdigit) == 1 and axis.share(year_in) < 1
    years = grid.has(Cell.YEAR, (rows[:200], slice(1, None))).all(axis=0)
    has_ages = axis.share(age_in) == 1 and len(np.unique(grid.codes[rows, 1:][:, years])) == 1
    return counts and bool(years.any()) and not has_ages


def column_axis(grid: Grid, rows: Ints, header: list[int], column: int) -> Axis:
    cells = [grid.texts[code] for code in grid.codes[header, column] if code]
    axis = Axis.of(" ".join(cells), grid.codes[rows, column], grid.texts)
    if (
        axis.texts == [""]
        or column in grid.attributes
        or (column == 0 and not cells and _numbers_rows(grid, axis, rows))
    ):
        return replace(axis, role=Role.IGNORED, line=column)
    if words_in(axis.heading) & Word.AGE or not grid.has(Cell.NUMBER, (rows[:50], column)).any():
        axis = axis.with_ages_written_out()
    if (
        cells and words_in(cells[-1]) == Word.YEAR and len(axis.texts) < _MOST_LABELS
    ):  # a spreadsheet's "2,019"
        axis = axis.relabelled([re.sub(r"^([12])[\s,.'](\d{3})0?$", r"\1\2", text) for text in axis.texts])
    # The nearest heading is the column's own: the one above it may be a title.
    for heading in dict.fromkeys([*cells[-1:], axis.heading]):
        headed = replace(axis, heading=heading)
        if not (
            year_in(heading) or age_in(heading) or words_in(heading) & (Word.AGE | Word.YEAR) == Word.AGE
        ):
            headed = headed.with_years_written_out()
        if (role := role_of(headed)) not in (Role.VALUES, Role.LABEL):
            break
    # Under a heading that is itself an age, figures such as 1950 or 20 are rates.
    if (
        role in (Role.YEAR, Role.AGE)
        and any(age and age.last >= 10 for age in map(age_in, cells))
        and axis.share(digits_of) > 0.5
    ):
        named = words_in(cells[-1]) & (Word.YEAR | Word.COHORT | Word.AGE) and not age_in(cells[-1])
        if (
            not named
            and role_of(replace(axis, heading="")) is not Role.AGE
            and grid.codes[rows[0], :column].any()
        ):
            role = Role.VALUES
    return replace(headed, role=role, line=column)


def side_labels(axes: list[Axis]) -> list[Axis]:
    written = [axis.map(bool) > 0 for axis in axes]
    nothing = np.zeros(len(axes[0].codes) if axes else 0, dtype=bool)
    filled: list[Axis] = []
    for place, axis in enumerate(axes):
        before, after = (np.any([nothing, *side], axis=0) for side in (written[:place], written[place + 1 :]))
        inner = axes[-1] if axis is not axes[-1] else None
        may_fill = before | after if axis.role is Role.YEAR else after & ~before
        if axis.role is Role.YEAR:  # a country without a year does not take that of the country above
            for outer in filter(lambda outer: outer.role is Role.PLACE, filled):
                may_fill[1:] &= outer.codes[1:] == outer.codes[:-1]
        elif axis.role is Role.PLACE:  # nor does a name hold on that was written out in each of its rows
            may_fill[2:] &= ~(written[place][1:-1] & (axis.codes[1:-1] == axis.codes[:-2]))
        filled.append(_filled_on(axis, may_fill, inner))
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
            inner = Axis.of("", grid.codes[header[-1], columns], grid.texts)
            axis = _filled_on(axis, ~new_group, inner).take(slice(None))
        new_group |= written
        # The corner heads the side labels, so it says little about this row.
        axis = replace(axis, heading="").with_ages_written_out().with_years_written_out()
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
        role = Role.LABEL if role in (Role.VALUES, Role.IGNORED) else role
        if role is Role.LABEL and axis.share(year_in) >= 0.5:
            role = Role.YEAR  # with "Change" or the like beside them
        axes.append(replace(axis, heading=heading, role=role, line=row))
    return axes


def _lies_within(outer: str, inner: str) -> bool:
    whole, part = age_in(outer), age_in(inner)
    if not whole or not part or part[:2] == whole[:2]:
        return False
    return whole.open or whole.first <= part.first <= part.last <= whole.last


def with_inner_ages(axes: list[Axis]) -> list[Axis]:
    """Under "15–19", the labels "Total", "15–17" and "18–19" are ages too, and take its place."""
    outer = next((axis for axis in axes if axis.role is Role.AGE), None)
    for inner in axes[axes.index(outer) + 1 :] if outer else ():
        if outer is None or inner.role not in (Role.AGE, Role.LABEL) or not any(map(age_in, inner.sample)):
            continue
        pairs = combined([outer, inner], len(outer.codes))
        firsts = np.unique(pairs, return_index=True)[1].tolist()
        texts = [(outer.text(first), inner.text(first)) for first in firsts]
        within = [_lies_within(*pair) for pair in texts[:_MOST_LABELS]] + [False] * (
            len(texts) - _MOST_LABELS
        )
        divided = Counter(above for (above, _), inside in zip(texts, within, strict=True) if inside)
        within = [inside and divided[above] > 1 for (above, _), inside in zip(texts, within, strict=True)]
        if any(within):
            ages = [pair[inside] for pair, inside in zip(texts, within, strict=True)]
            rest = [
                ""
                if inside or (divided[above] > 1 and words_in(below) & Word.TOTAL) or below == above
                else below
                for (above, below), inside in zip(texts, within, strict=True)
            ]
            merged = {
                outer: replace(outer, codes=pairs).relabelled(ages),
                inner: replace(inner, codes=pairs, role=Role.LABEL).relabelled(rest),
            }
            return [merged.get(axis, axis) for axis in axes]
    return axes


def with_series_apart(axes: list[Axis]) -> list[Axis]:
    """Labels such as "Urban 2019" and "Rural 2019" name a series as well as a year or an age."""
    found = []
    for axis in [
        axis for axis in axes if axis.role in (Role.AGE, Role.YEAR) and len(axis.texts) <= _MOST_LABELS
    ]:
        means = age_in if axis.role is Role.AGE else year_in
        stems = [
            re.sub(r"[\W_]*\d[\d\W_]*(to \d+)?", " ", text).strip() if means(text) else ""
            for text in axis.texts
        ]
        named: dict[str, set[object]] = {}
        for stem, text in zip(stems, axis.texts, strict=True):
            named.setdefault(stem, set()).add((means(text) or ())[:2])
        fullest = max(named.values(), key=len)
        shared = 3 if axis.role is Role.AGE else 1
        series = [stem for stem, own in named.items() if len(stem) > 1 and len(own & fullest) >= shared]
        if len(series) > 1:
            labels = axis.relabelled([stem if stem in series else "" for stem in stems])
            found.append(
                replace(labels, role=Role.PLACE if labels.share(names_country) > 0.5 else Role.LABEL)
            )
    return axes + found
