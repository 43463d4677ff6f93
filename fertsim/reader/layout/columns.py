"""What each column of a block is for, where only the other columns show it."""

from dataclasses import replace
from itertools import pairwise

from fertsim.reader.grid import Grid, Ints
from fertsim.reader.language.words import MEASURING, Word, fold, words_in
from fertsim.reader.layout.axes import Axis, Role, are_twins, combined
from fertsim.reader.layout.headings import column_axis


def _with_bookkeeping(axes: list[Axis], value: Axis) -> list[Axis]:
    """Beside a column headed "value", numbers that name no measure are codes, unless they tell rows apart."""
    codes = [
        axis
        for axis in axes
        if axis.role is Role.VALUES
        and axis is not value
        and axis.heading
        and not axis.heading.isdigit()
        and not words_in(axis.heading) & (MEASURING | Word.VALUE | Word.WOMEN)
    ]
    labels = [axis for axis in axes if axis.role not in (Role.VALUES, Role.IGNORED)]
    roles = dict.fromkeys(codes, Role.IGNORED)
    for axis in codes:
        length = len(axis.codes)
        few = 1 < len(axis.texts) <= length / 3 and axis.share(str.isdigit) == 1
        if few and combined([*labels, axis], length).max() > combined(labels, length).max():
            labels.append(axis)
            roles[axis] = Role.LABEL
    return [replace(axis, role=roles[axis]) if axis in roles else axis for axis in axes]


def _with_names_of_places(axes: list[Axis]) -> list[Axis]:
    """Labels that go one for one with the codes of places are their names, whatever their heading."""
    places = [
        axis
        for axis in axes
        if axis.role is Role.PLACE or (words_in(axis.heading) & Word.PLACE and axis.sample)
    ]

    def is_name(axis: Axis) -> bool:
        if axis.role is not Role.LABEL or any(words_in(text) & MEASURING for text in axis.sample[:20]):
            return False
        telling = len(axis.texts) > 1 or fold(axis.heading) == "name"
        return telling and any(are_twins(axis, place) for place in places)

    return [replace(axis, role=Role.PLACE) if places and is_name(axis) else axis for axis in axes]


def column_axes(grid: Grid, rows: Ints, header: list[int]) -> list[Axis]:
    axes = [column_axis(grid, rows, header, column) for column in range(grid.codes.shape[1])]
    headed_value = [
        axis
        for axis in axes
        if axis.role is Role.VALUES
        and header
        and words_in(grid.texts[grid.codes[header[-1], axis.line]]) & Word.VALUE
    ]
    return _with_names_of_places(_with_bookkeeping(axes, headed_value[0]) if len(headed_value) == 1 else axes)


def workings_of(axes: list[Axis], panel: range) -> list[int]:
    """Columns beyond the last heading, and apart from the table."""
    headed = [column for column in panel if axes[column].heading and axes[column].role is Role.VALUES]
    beyond = range(max(column for column in panel if axes[column].heading), panel.stop) if headed else ()
    gaps = [column for column in beyond if not axes[column].sample and not axes[column].heading]
    return [*range(gaps[0], panel.stop)] if gaps else []


def panels_of(axes: list[Axis]) -> list[range]:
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
