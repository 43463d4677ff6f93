"""Account for every number on the sheets that were read, and tell the user. One that fits nowhere is asked about."""

import re
from collections.abc import Callable
from dataclasses import replace

import numpy as np
import pandas as pd

from fertsim.data.dataset import FertilityData
from fertsim.data.rates import Reading
from fertsim.errors import shown
from fertsim.reader.corrections import EntryNeeded, listed
from fertsim.reader.grid import Cell, Grid, Ints, Mask
from fertsim.reader.language.labels import age_in, year_in
from fertsim.reader.language.numbers import is_missing
from fertsim.reader.language.words import MEASURING, words_in
from fertsim.reader.layout.axes import Role
from fertsim.reader.layout.tables import Table
from fertsim.reader.ledger import REASONS, Fate, Ledger
from fertsim.reader.meaning.figures import NO_AGE, ODD_AGE, ODD_PART, UNKNOWN_AGE, Figures
from fertsim.reader.meaning.measures import Measure
from fertsim.reader.meaning.series import Chooser
from fertsim.reader.ranges import cell_name, range_around

_MOST_REMARKS = 12
_AXIS_NAMES = {Role.YEAR: "years", Role.AGE: "ages", Role.ORDER: "birth orders", Role.PLACE: "places"}
_BY_MEASURE = {
    Measure.TFR: Fate.TOTAL,
    Measure.BIRTHS: Fate.COUNT,
    Measure.WOMEN: Fate.COUNT,
    Measure.POPULATION: Fate.COUNT,
    Measure.FATHERS: Fate.FATHERS,
    Measure.BOUND: Fate.BOUND,
    Measure.SHARE: Fate.SHARE,
    Measure.EVENT: Fate.OTHER_EVENT,
}


def _layout(table: Table) -> str:
    sides = [
        f"{' and '.join(names)} {direction}"
        for direction, axes in (("down", table.down), ("across", table.across))
        if (names := [name for role, name in _AXIS_NAMES.items() if any(axis.role is role for axis in axes)])
    ]
    sides += [] if table.axes(Role.YEAR) or not table.title.year else ["the year in a heading"]
    return ", ".join([*sides, f"from line {table.grid.lines[table.rows[0]]}"])


def _covers_all_ages(figures: Figures, used: pd.DataFrame, data: FertilityData) -> bool:
    """If so, a row whose label was not understood cannot be one of the ages."""
    if data.rates is None:
        return True
    known = data.rates.notna().any()
    open_ended = any(
        age.open and age.first >= 35
        for age in (figures.ages[code] for code in used["age"].unique() if code > 0)
    )
    last = min(49, known.index.max()) if open_ended else 49
    return bool(known.reindex(range(15, last + 1), fill_value=False).all())


def _without_age(label: str, covered: bool) -> Fate:
    if age_in(label):
        return Fate.SUBTOTAL
    return (
        Fate.OTHER_MEASURE if words_in(label) & MEASURING else Fate.OTHER_SERIES if covered else Fate.UNPLACED
    )


def _without_year(label: str) -> Fate:
    """A label of words names something else. One of digits, or none, may be a year that was not understood."""
    years = re.findall(r"(?<!\d)(?:1[89]|2[01])\d\d(?!\d)", label)
    if year_in(label) or len(set(years)) > 1:
        return Fate.OTHER_YEAR
    worded = re.search(r"[^\W\d]{3}|[\u3040-\ud7af]", label) and not years and not is_missing(label)
    return Fate.OTHER_MEASURE if worded or words_in(label) & MEASURING else Fate.UNPLACED


def _fates_of_rest(figures: Figures, rest: pd.DataFrame, used: pd.DataFrame, data: FertilityData) -> Ints:
    """Why each figure of the tables that were read was not used. Later lines here overrule earlier ones."""
    fates = np.full(len(rest), Fate.OTHER_SERIES, dtype=np.uint8)
    if rest.empty:
        return fates
    age, year, label, measure = (rest[name].to_numpy() for name in ("age", "year", "label", "measure"))
    own, labelled = np.isin(label, used["label"].unique()), np.array([*map(bool, figures.labels)])[label]
    covered = _covers_all_ages(figures, used, data)
    totals = (age == NO_AGE) & (data.rates is not None)

    def by_label(which: Mask, role: Role, fate_of: Callable[[str], Fate]) -> None:
        if which.any():
            codes, texts = pd.factorize(figures.labels_of(rest[which], role))
            fates[which] = np.array([*map(fate_of, texts)], dtype=np.uint8)[codes]

    fates[totals] = Fate.TOTAL
    if not covered and not figures.totals_agree:
        by_label(totals & own, Role.AGE, lambda text: Fate.TOTAL if text else Fate.UNPLACED)
    fates[age == UNKNOWN_AGE] = Fate.OTHER_AGE
    odd = (age == ODD_AGE) & (own | ~labelled)
    # A label that stands only in years which lack an age may well be that age.
    complete = odd & (np.isin(year, data.tfr.index) | ~np.isin(year, used["year"].unique()))
    harmless = set(figures.labels_of(rest[complete], Role.AGE)) if covered and odd.any() else set()
    by_label(odd, Role.AGE, lambda text: _without_age(text, text in harmless))
    fates[own & rest["aside"].to_numpy() & ~np.isin(year, used["year"].unique())] = Fate.OTHER_YEAR
    by_label((year == 0) & (own | ~labelled), Role.YEAR, _without_year)
    fates[rest["part"].to_numpy() == ODD_PART] = Fate.OTHER_SERIES
    unlike = ~np.isin(measure, [*used["measure"].unique(), Measure.UNNAMED]) & ~(totals & own)
    by_measure = [Fate.UNPLACED, *(_BY_MEASURE.get(each, Fate.OTHER_MEASURE) for each in Measure)]
    fates[unlike] = np.array(by_measure)[measure[unlike]]
    fates[rest["headless"].to_numpy()] = Fate.UNPLACED
    if figures.corrections.marked:
        fates[fates == Fate.UNPLACED] = Fate.UNLABELLED
    return fates


def _enter_surroundings(ledger: Ledger, grid: Grid, tables: list[Table], marked: bool) -> None:
    """Numbers that are in no table's body: those of other places, of the margins, and of the text around."""
    inside = np.zeros(len(grid.codes), dtype=bool)
    for table in tables:
        inside[table.rows] = True
    if marked:
        ledger.enter(grid, grid.codes > 0, Fate.NOT_MARKED)
        return
    outside = np.flatnonzero(~inside)
    figures = (grid.has(Cell.NUMBER, outside) & ~grid.has(Cell.YEAR | Cell.AGE, outside)).sum(axis=1)
    fates = np.where(figures > 1, Fate.OTHER_TABLE, Fate.NOTE)[:, None]
    ledger.enter(grid, (outside,), np.where(grid.has(Cell.YEAR, outside), Fate.LABEL, fates))


def _enter_tables(figures: Figures, everywhere: list[Table], read: set[int]) -> None:
    ledger = figures.ledger
    for number, table in enumerate(figures.tables):
        if number not in read:
            ledger.enter_columns(table, table.columns, Fate.WORKINGS if table.unheaded else Fate.OTHER_TABLE)
        else:
            # The figures that fit nowhere must stay so while the rest is filled in.
            ledger.enter_columns(table, table.columns, Fate.UNLABELLED)
            ledger.enter_labels(table)
    for table in everywhere:
        ledger.enter_columns(table, table.columns, Fate.OTHER_PLACE)
        ledger.enter_columns(table, table.codes, Fate.CODE)
        ledger.enter_columns(table, table.workings, Fate.WORKINGS)
        ledger.enter_columns(table, [axis.line for axis in table.down if axis.line is not None], Fate.LABEL)
        for axis in table.across:
            ledger.enter(table.grid, (axis.line or 0, table.columns), Fate.LABEL)


def _ask_about(figures: Figures, grid: Grid, used: pd.DataFrame) -> None:
    fates = figures.ledger.of(grid)
    unplaced = np.argwhere((fates == Fate.UNPLACED) & grid.has(Cell.NUMBER))
    if len(unplaced):
        row, column = unplaced[0].tolist()
        example = f"{shown(grid.texts[grid.codes[row, column]])} in {cell_name(grid, row, column)}"
        count = (
            f"{len(unplaced):,} numbers, such as {example}," if len(unplaced) > 1 else f"a number, {example},"
        )
        sheet = f" (sheet {shown(grid.sheet)})" if grid.sheet else ""
        alone = used["table"].nunique() == 1
        raise EntryNeeded(
            f"{grid.file}{sheet} has {count} with no year, age or heading that could be read.",
            "value_cells",
            range_around(grid, np.isin(fates, (Fate.USED, Fate.SUBTOTAL))) if alone else "",
        )


def _named(figures: Figures, rest: pd.DataFrame, used: pd.DataFrame, read: set[int]) -> list[str]:
    """The labels of what was set aside, so that the user can tell whether that was right."""
    others = [table for number, table in enumerate(figures.tables) if number not in read]
    known = {text for number in used["label"].unique() for text in figures.labels[number]}
    series = [
        " ".join(text for text in figures.labels[number] if text not in known)
        for number in rest["label"].unique()
    ]
    lists = {
        "Other tables": [table.name for table in others if not table.unheaded],
        "Other columns or series": series,
        "Labels that are no single age or age group": figures.labels_of(
            rest[rest["age"] == ODD_AGE], Role.AGE
        ).unique(),
        "Labels that name no year": figures.labels_of(rest[rest["year"] == 0], Role.YEAR).unique(),
    }
    named = [f"{what}: {listed(filter(None, texts), 4)}." for what, texts in lists.items() if any(texts)]
    starts = [table.grid.lines[table.rows[0]] for table in others if table.unheaded]
    return named + [f"Figures with no heading, from line {line}." for line in starts[:1]]


def account(figures: Figures, chooser: Chooser, data: FertilityData, everywhere: list[Table]) -> Reading:
    """`everywhere` are all tables, before they were narrowed to one place."""
    ledger, used = figures.ledger, pd.concat(chooser.used)
    read = set(used["table"].unique().tolist())
    tables = [figures.tables[number] for number in used["table"].unique()]
    grids = list(dict.fromkeys(table.grid for table in tables))
    rest = figures.all.drop(used.index)
    rest = rest[rest["table"].isin(read)]
    figures.enter(used, Fate.USED)
    fates = _fates_of_rest(figures, rest, used, data)
    figures.enter(rest, fates)
    _enter_tables(figures, [table for table in everywhere if table.grid in grids], read)
    for grid in grids:
        _enter_surroundings(
            ledger, grid, [table for table in everywhere if table.grid is grid], figures.corrections.marked
        )
    figures.enter(rest[fates == Fate.UNPLACED], Fate.UNPLACED, again=True)
    ledger.closed, ledger.guess = True, tables[0]
    for grid in grids:
        _ask_about(figures, grid, used)
    counts = ledger.counts(grids)
    where = f", in {range_around(grids[0], ledger.of(grids[0]) == Fate.USED)}" if len(grids) == 1 else ""
    sheets = [grid.sheet for grid in grids if grid.sheet]
    count = counts.get(Fate.USED, 0)
    return replace(
        data.reading,
        layout=_layout(tables[0]),
        decimal=figures.decimal,
        sheet=sheets[0] if len(sheets) == 1 else None,
        selected=chooser.selected,
        selections=tuple(chooser.selections),
        used=f"{count:,} number{'s' * (count != 1)}{where}",
        set_aside={reason: counts[fate] for fate, reason in REASONS.items() if fate in counts},
        notes=tuple(dict.fromkeys(figures.notes))[:_MOST_REMARKS],
        left_out=tuple(dict.fromkeys(figures.left_out[::-1] + _named(figures, rest, used, read)))[
            :_MOST_REMARKS
        ],
    )
