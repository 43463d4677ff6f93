"""Tell the user how a file was read, and what in it was not."""

from dataclasses import replace

import pandas as pd

from fertsim.data.rates import Reading
from fertsim.reader.axes import Role
from fertsim.reader.corrections import listed
from fertsim.reader.figures import NO_AGE, UNKNOWN_AGE, Figures
from fertsim.reader.measures import Measure
from fertsim.reader.series import Chooser
from fertsim.reader.tables import Table

_MOST_REMARKS = 12
_AXIS_NAMES = {Role.YEAR: "years", Role.AGE: "ages", Role.ORDER: "birth orders", Role.PLACE: "places"}


def _layout(table: Table) -> str:
    sides = [
        f"{' and '.join(names)} {direction}"
        for direction, axes in (("down", table.down), ("across", table.across))
        if (names := [name for role, name in _AXIS_NAMES.items() if any(axis.role is role for axis in axes)])
    ]
    return f"{', '.join(sides)}, from line {table.grid.lines[table.rows[0]]}"


def _unused(figures: Figures, used: pd.DataFrame) -> list[str]:
    rest = figures.frame.drop(used.index)
    in_table = rest["table"].isin(used["table"])
    tables = [figures.tables[number].name for number in rest["table"][~in_table].unique()]
    rest = rest[in_table]
    known = {text for number in used["label"].unique() for text in figures.labels[number]}
    labels = [
        " ".join(text for text in figures.labels[number] if text not in known)
        for number in rest["label"].unique()
    ]
    notes = [f"Other tables: {listed(tables, 3)}."] if tables else []
    if any(labels):
        notes.append(f"Other columns or series: {listed(filter(None, labels))}.")
    if (used["age"] > 0).any() and (rest["age"][rest["label"].isin(used["label"])] == NO_AGE).any():
        notes.append("Totals over all ages, which were not added in.")
    if ((used["age"] == UNKNOWN_AGE) & (used["measure"] != Measure.BIRTHS)).any():
        notes.append("Figures for unknown ages.")
    return notes


def account(reading: Reading, figures: Figures, chooser: Chooser, sheets: list[str]) -> Reading:
    used = pd.concat(chooser.used)
    tables = [figures.tables[number] for number in used["table"].unique()]
    read = list(dict.fromkeys(table.grid.sheet for table in tables if table.grid.sheet))
    left_out = figures.left_out[::-1] + _unused(figures, used)
    if other_sheets := [sheet for sheet in sheets if sheet not in read]:
        left_out.append(f"Other sheets: {listed(other_sheets)}.")
    return replace(
        reading,
        layout=_layout(tables[0]),
        decimal=figures.decimal,
        sheet=read[0] if len(read) == 1 else None,
        sheets=tuple(sheets),
        selected=chooser.selected,
        selections=tuple(chooser.selections),
        notes=tuple(dict.fromkeys(figures.notes))[:_MOST_REMARKS],
        left_out=tuple(dict.fromkeys(left_out))[:_MOST_REMARKS],
    )
