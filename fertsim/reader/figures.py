"""Turn tables into one list of figures, each with all that its labels say about it."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from fertsim.errors import InputError, shown
from fertsim.reader.axes import Axis, Role
from fertsim.reader.corrections import Corrections, listed
from fertsim.reader.grid import Ints
from fertsim.reader.labels import OTHER_CAUSE, PREMARITAL, UNKNOWN_ORDER, Age, age_in, part_in, year_in
from fertsim.reader.measures import COUNTS, Measure, measure_of
from fertsim.reader.numbers import is_dash, is_missing, parse_numbers
from fertsim.reader.tables import Table
from fertsim.reader.words import Word, fold, words_in

# In place of an age: all ages together, mothers of unknown age, and a label that was not understood.
NO_AGE, UNKNOWN_AGE, ODD_AGE = 0, -1, -2
ODD_PART = -9
_WIDEST_GROUP = 15
_MOST_LABELS = 50_000
_OF_BIRTHS = Word.BIRTHS | Word.FERTILITY | Word.RATE


@dataclass
class Figures:
    """`frame` has a row per figure. Its `age`, `label` and `table` index the lists of those names."""

    source: str
    corrections: Corrections
    tables: list[Table]
    frame: pd.DataFrame = field(default_factory=pd.DataFrame)
    ages: list[Age] = field(default_factory=lambda: [Age(0, 0)])
    # What the tables provide for, whether or not they have figures for it.
    ages_listed: list[set[int]] = field(default_factory=list)
    measures_listed: set[int] = field(default_factory=set)
    labels: list[tuple[str, ...]] = field(default_factory=list)
    decimal: str = "point"
    notes: list[str] = field(default_factory=list)
    left_out: list[str] = field(default_factory=list)

    def where(self, figure: pd.Series) -> str:
        grid = self.tables[int(figure["table"])].grid
        sheet = f" (sheet {shown(grid.sheet)})" if grid.sheet else ""
        return f"line {int(figure['line'])} of {grid.file}{sheet}"

    def age_code(self, text: str) -> int:
        age, said = age_in(text), words_in(text)
        if age and (age.last - age.first < _WIDEST_GROUP or age.first >= 35 or age.last <= 20):
            if age not in self.ages[1:]:
                self.ages.append(age)
            return self.ages.index(age, 1)
        if said & Word.UNKNOWN:
            return UNKNOWN_AGE
        whole = (
            age.first <= 15 and age.last >= 44
            if age
            else not text or said & (Word.TOTAL | Word.TFR | Word.MEAN_AGE)
        )
        return NO_AGE if whole else ODD_AGE


def year_axis(table: Table, kind: str | None) -> Axis | None:
    """With columns for both years and cohorts, the years, unless cohorts are asked for."""
    return min(
        table.axes(Role.YEAR),
        key=lambda axis: (
            len(axis.sample) == 1 and axis in table.across,
            bool(words_in(axis.heading) & Word.COHORT) != (kind == "cohort"),
        ),
        default=None,
    )


def _year_code(text: str) -> int:
    """Negative for a span of years."""
    year = year_in(text)
    return 0 if year is None else -year.year if year.span else year.year


def _order_code(text: str) -> int:
    if words_in(text) & Word.UNKNOWN:
        return UNKNOWN_ORDER
    return part_in(text, among_orders=True) or (0 if not text or words_in(text) & Word.TOTAL else ODD_PART)


@dataclass(frozen=True)
class _Side:
    """For each row (or column): what its labels say, and the index of those that say nothing of year or age."""

    words: Ints
    part: Ints
    label: Ints
    labels: list[tuple[str, ...]]


def _describe(source: str, axes: list[Axis], length: int, split_words: bool) -> _Side:
    free = [axis for axis in axes if axis.role is Role.LABEL]
    combination = np.zeros(length, dtype=np.int64)
    for axis in free:
        combination = pd.factorize(combination * len(axis.texts) + axis.codes)[0]
    firsts = np.unique(combination, return_index=True)[1]
    if len(firsts) > _MOST_LABELS:
        raise InputError(
            f"{source} has more than {_MOST_LABELS:,} series for one place. Keep only those you need."
        )
    labels = [tuple(text for axis in free if (text := axis.texts[axis.codes[first]])) for first in firsts]
    has_causes = any(part_in(text) == PREMARITAL for axis in free for text in axis.sample)
    words, parts = [], []
    for texts in labels:
        said = Word(0)
        for text in (*texts, *([" ".join(texts)] if split_words else [])):
            said |= words_in(text)
        words.append(said.value)
        other = has_causes and "other" in map(fold, texts)
        parts.append(OTHER_CAUSE if other else next(filter(None, map(part_in, texts)), 0))
    row_words, row_parts = (
        np.array(words, dtype=np.int32)[combination],
        np.array(parts, dtype=np.int16)[combination],
    )
    for axis in axes:
        if axis.role in (Role.AGE, Role.YEAR):  # "TFR" among the ages, or "Births 2019" among the years
            row_words |= axis.map(lambda text: 0 if text.isdigit() else words_in(text) & ~Word.COUNT)
    for axis in [axis for axis in axes if axis.role is Role.ORDER][:1]:
        row_parts = axis.map(_order_code).astype(np.int16)
    named = [tuple(text for text in texts if not part_in(text)) for texts in labels]
    return _Side(row_words, row_parts, combination.astype(np.int32), named)


def _values(figures: Figures, table: Table, frame: pd.DataFrame, cells: Ints) -> np.ndarray:
    values = np.full(len(cells), np.nan)
    counted = frame["measure"].isin(COUNTS).to_numpy()
    for counts in (True, False):
        codes, distinct = pd.factorize(cells[counted == counts])
        texts = [table.grid.texts[code] for code in distinct.tolist()]
        numbers, mark = parse_numbers(texts, figures.corrections.decimal, counts)
        figures.decimal = mark if mark == "comma" else figures.decimal
        unread = {place: texts[place] for place in np.flatnonzero(np.isnan(numbers))}
        if dashes := [place for place, text in unread.items() if is_dash(text)]:
            zero = figures.corrections.dash == "zero"
            numbers[dashes] = 0 if zero else np.nan
            figures.notes.append(f"A dash was read as {'no births' if zero else 'not known, not as zero'}.")
        if odd := [text for text in unread.values() if not is_missing(text)]:
            figures.left_out.append(f"Cells that are not numbers: {listed(odd, 3)}.")
        values[counted == counts] = numbers[codes]
    return np.where(np.isfinite(values), values, np.nan)


def _figures_of(figures: Figures, number: int, table: Table) -> pd.DataFrame:
    cells = table.grid.codes[np.ix_(table.rows, table.columns)]
    rows, columns = (index.astype(np.int32) for index in np.nonzero(cells))

    def spread(axis: Axis | None, meaning: Callable[[str], int], otherwise: int) -> Ints:
        if axis is None:
            return np.full(len(rows), otherwise, dtype=np.int16)
        return axis.map(meaning).astype(np.int16)[rows if axis in table.down else columns]

    down = _describe(figures.source, table.down, len(table.rows), split_words=False)
    across = _describe(figures.source, table.across, len(table.columns), split_words=True)
    stated = table.title.year
    years = year_axis(table, figures.corrections.kind)
    if years in table.across and stated and len(years.sample) == 1 and year_in(table.title.name):
        years = None  # sections headed by their years, of which the header holds the first
    ages = max(
        table.axes(Role.AGE), key=lambda axis: axis.share(lambda text: not text.isdigit()), default=None
    )
    age = spread(ages, figures.age_code, NO_AGE)
    figures.ages_listed.append(set(map(figures.age_code, ages.sample if ages else ())))
    if (
        ages
        and (odd := [text for text in ages.sample if figures.age_code(text) == ODD_AGE])
        and ages in table.down
    ):
        figures.left_out.append(f"Rows that are no single age or age group: {listed(odd, 4)}.")
    part = np.where(down.part[rows] != 0, down.part[rows], across.part[columns])
    own = down.words[rows] | across.words[columns]
    if table.title.words & (Word.FERTILITY | Word.PER_1000) and not (own & _OF_BIRTHS.value).any():
        own &= ~np.int32(Word.WOMEN.value)  # "Age of women" above a table of rates
    kinds, distinct = pd.factorize(own.astype(np.int64) * 2 + (age != NO_AGE))
    described = [measure_of(Word(key // 2), table.title.words, bool(key % 2)) for key in distinct.tolist()]
    measure, named, words = np.array(described, dtype=np.int32).reshape(-1, 3).T
    pairs, distinct = pd.factorize(
        down.label[rows].astype(np.int64) * len(across.labels) + across.label[columns]
    )
    frame = pd.DataFrame(
        {
            "table": np.int16(number),
            "line": table.grid.lines[table.rows][rows],
            "year": spread(years, _year_code, stated.year * (-1 if stated.span else 1) if stated else 0),
            "age": age,
            "part": np.where(part != 0, part, table.title.part).astype(np.int16),
            "measure": measure.astype(np.int8)[kinds],
            "named": named.astype(bool)[kinds],
            "words": words[kinds],
            "label": (pairs + len(figures.labels)).astype(np.int32),
        }
    )
    figures.measures_listed.update(measure.tolist())
    width = len(across.labels)
    figures.labels += [down.labels[pair // width] + across.labels[pair % width] for pair in distinct.tolist()]
    frame["value"] = _values(figures, table, frame, cells[rows, columns])
    if years and (odd := [text for text in years.sample if not year_in(text)]) and years in table.down:
        figures.left_out.append(f"Rows that name no year: {listed(odd, 4)}.")
    return frame[frame["value"].notna() & (age != ODD_AGE) & (part != ODD_PART)]


def collect(source: str, tables: list[Table], corrections: Corrections) -> Figures:
    figures = Figures(source, corrections, tables)
    frame = pd.concat(
        [_figures_of(figures, number, table) for number, table in enumerate(tables)], ignore_index=True
    )
    if len(frame) and not frame["year"].any():
        if not (frame["measure"] == Measure.OTHER).all():
            raise InputError(f"{source} has ages but names no year. Add a column headed 'year' or 'cohort'.")
    elif (frame["year"] > 0).any():
        if (frame["year"] < 0).any():
            figures.left_out.append("Figures for spans of several years, since there are single years.")
        frame = frame[frame["year"] > 0]
    elif len(frame):
        figures.notes.append("Each span of several years stands at its middle year.")
        frame = frame[frame["year"] < 0].assign(year=lambda spans: -spans["year"])
    figures.frame = frame
    return figures
