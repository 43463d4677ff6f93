"""Turn tables into one list of figures, each with all that its labels say about it."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from fertsim.errors import InputError, shown
from fertsim.reader.corrections import Corrections, EntryNeeded, listed
from fertsim.reader.grid import Ints, Mask
from fertsim.reader.language.labels import (
    FIRST_YEAR,
    OTHER_CAUSE,
    PREMARITAL,
    UNKNOWN_ORDER,
    Age,
    age_in,
    part_in,
    year_in,
)
from fertsim.reader.language.numbers import is_dash, is_missing, parse_numbers
from fertsim.reader.language.words import SEXES, SUBJECTS, Word, fold, words_in
from fertsim.reader.layout.axes import Axis, Role, combined
from fertsim.reader.layout.tables import Table
from fertsim.reader.ledger import Fate, Ledger
from fertsim.reader.meaning.measures import COUNTS, NOT_FERTILITY, measure_of
from fertsim.words import spans

# In place of an age: all ages together, mothers of unknown age, and a label that was not understood.
NO_AGE, UNKNOWN_AGE, ODD_AGE = 0, -1, -2
ODD_PART = -9
_WIDEST_GROUP = 15
_MOST_LABELS = 50_000
_OF_BIRTHS = Word.BIRTHS | Word.FERTILITY | Word.RATE


def _by_table(frame: pd.DataFrame) -> Iterator[tuple[int, Ints]]:
    numbers = frame["table"].to_numpy()
    order = np.argsort(numbers, kind="stable")
    distinct, starts = np.unique(numbers[order], return_index=True)
    return zip(distinct.tolist(), np.split(order, starts[1:]), strict=False)


@dataclass
class Figures:
    """`all` has a row per figure, and `frame` those of them whose year and age are known.

    Their `age`, `label` and `table` index the lists of those names; `row` and `column` count within the table.
    """

    source: str
    corrections: Corrections
    tables: list[Table]
    ledger: Ledger
    all: pd.DataFrame = field(default_factory=pd.DataFrame)
    frame: pd.DataFrame = field(default_factory=pd.DataFrame)
    ages: list[Age] = field(default_factory=lambda: [Age(0, 0)])
    # What the tables provide for, whether or not they have figures for it.
    ages_listed: dict[tuple[int, int], set[int]] = field(default_factory=dict)
    measures_listed: set[int] = field(default_factory=set)
    labels: list[tuple[str, ...]] = field(default_factory=list)
    decimal: str = "point"
    totals_agree: bool = False
    notes: list[str] = field(default_factory=list)
    left_out: list[str] = field(default_factory=list)

    def line(self, figure: pd.Series) -> int:
        table = self.tables[int(figure["table"])]
        return int(table.grid.lines[table.rows[int(figure["row"])]])

    def where(self, figure: pd.Series) -> str:
        grid = self.tables[int(figure["table"])].grid
        sheet = f" (sheet {shown(grid.sheet)})" if grid.sheet else ""
        return f"line {self.line(figure)} of {grid.file}{sheet}"

    def enter(self, frame: pd.DataFrame, fate: Fate | Ints, again: bool = False) -> None:
        """Put figures in the ledger. With `again`, this replaces what it says of them."""
        if frame.empty:
            return
        fates = np.broadcast_to(np.asarray(fate, dtype=np.uint8), len(frame))
        rows, columns = frame["row"].to_numpy(), frame["column"].to_numpy()
        for number, own in _by_table(frame):
            table = self.tables[number]
            where = (table.rows[rows[own]], table.columns[columns[own]])
            if again:
                self.ledger.of(table.grid)[where] = Fate.UNPLACED
            self.ledger.enter(table.grid, where, fates[own])

    def labels_of(self, frame: pd.DataFrame, role: Role) -> pd.Series:
        """The text that stands for each figure's age or year."""
        texts = np.full(len(frame), "", dtype=object)
        for number, own in _by_table(frame):
            table = self.tables[number]
            if axis := age_axis(table) if role is Role.AGE else year_axis(table, self.corrections.kind):
                positions = frame["row" if axis in table.down else "column"].to_numpy()[own]
                texts[own] = np.array(axis.texts, dtype=object)[axis.codes[positions]]
        return pd.Series(texts, frame.index, dtype=object)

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
            # Beside years across, a column of years is a remark, such as the last year observed.
            axis in table.down
            and not words_in(axis.heading) & (Word.YEAR | Word.COHORT)
            and axis.line is not None,
            bool(words_in(axis.heading) & Word.COHORT) != (kind == "cohort"),
        ),
        default=None,
    )


def age_axis(table: Table) -> Axis | None:
    """Of a column of codes and one of labels, the one that says more."""
    return max(
        table.axes(Role.AGE),
        key=lambda axis: (
            axis.share(lambda text: (age := age_in(text)) and age.last >= 15) > 0,
            axis.share(lambda text: (age := age_in(text)) and age.last > age.first) > 0.3,
            axis.share(lambda text: not text.isdigit()),
            sum(map(len, axis.sample)),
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
    combination = combined(free, length)
    firsts = np.unique(combination, return_index=True)[1]
    if len(firsts) > _MOST_LABELS:
        raise InputError(
            f"{source} has more than {_MOST_LABELS:,} series for one place. Keep only those you need."
        )
    labels = [tuple(text for axis in free if (text := axis.texts[axis.codes[first]])) for first in firsts]
    has_causes = any(part_in(text) == PREMARITAL for axis in free for text in axis.sample)
    lettered = any(
        re.search(r"\b(sex|gender)", fold(axis.heading)) or {"f", "m"} <= {*map(fold, axis.sample)}
        for axis in free
    )
    sexes = {"m": Word.MEN, "f": Word.WOMEN} if lettered else {}
    words, parts = [], []
    for texts in labels:
        said = Word(0)
        for text in (*texts, *([" ".join(texts)] if split_words else [])):
            said |= words_in(text) | sexes.get(fold(text), Word(0))
        # Beside an indicator "per 1,000 women", the label "Father" decides.
        if any(words_in(text) & SEXES == Word.MEN and not words_in(text) & SUBJECTS for text in texts):
            said &= ~(Word.WOMEN | Word.MOTHERS)
        words.append(said.value)
        other = has_causes and "other" in map(fold, texts)
        parts.append(OTHER_CAUSE if other else next(filter(None, map(part_in, texts)), 0))
    row_words, row_parts = (
        np.array(words, dtype=np.int64)[combination],
        np.array(parts, dtype=np.int16)[combination],
    )
    for axis in axes:
        if axis.role in (Role.AGE, Role.YEAR):  # "TFR" among the ages, or "Births 2019" among the years
            among = [0 if text.isdigit() else words_in(text) & ~Word.COUNT for text in axis.texts]
            row_words |= np.array(among, dtype=np.int64)[axis.codes]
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


def _own_words(title: Word, own: Ints, aged: Mask) -> Ints:
    """ "Women" says whose rates these are, unless the table also has births to divide by them."""
    of_births = (own[aged] & _OF_BIRTHS.value).any()
    by_sex = (own & Word.MEN.value).any()
    of_rates = title & (Word.FERTILITY | Word.PER_1000) or (by_sex and (own & Word.TFR.value).any())
    if of_rates and not of_births:
        return np.where(own & Word.WOMEN.value, own & ~Word.WOMEN.value | Word.MOTHERS.value, own)
    if title & Word.BIRTHS and not title & (Word.POPULATION | Word.WOMEN) and not of_births and by_sex:
        return np.where(own & Word.WOMEN.value, own | Word.OTHER_MEASURE.value, own)  # births of girls
    return own


def _without_repeated_totals(frame: pd.DataFrame) -> pd.DataFrame:
    """A long table may repeat a year's TFR or mean age beside each of its ages."""
    says = frame[
        frame["named"] & (frame["age"] > 0) & (frame["words"] & (Word.TFR | Word.MEAN_AGE).value > 0)
    ]
    if says.empty:
        return frame
    by_year = says.groupby(["label", "part", "year"])["value"]
    constant = (by_year.transform("nunique") == 1) & (by_year.transform("size") > 3)
    repeated = says[constant.groupby(says["label"]).transform("all")]
    measures = {
        words: measure_of(Word(words), Word(0), False)[0] for words in repeated["words"].unique().tolist()
    }
    frame.loc[repeated.index, "age"] = NO_AGE
    frame.loc[repeated.index, "measure"] = repeated["words"].map(measures).astype(np.int8)
    return frame


def _figures_of(figures: Figures, number: int, table: Table) -> pd.DataFrame:
    cells = table.grid.codes[np.ix_(table.rows, table.columns)]
    rows, columns = (index.astype(np.int32) for index in np.nonzero(cells))

    def spread(axis: Axis | None, meaning: Callable[[str], int], otherwise: int) -> Ints:
        if axis is None:
            return np.full(len(rows), otherwise, dtype=np.int16)
        return axis.map(meaning).astype(np.int16)[rows if axis in table.down else columns]

    down = _describe(figures.source, table.down, len(table.rows), split_words=False)
    across = _describe(figures.source, table.across, len(table.columns), split_words=True)
    stated, years, ages = table.title.year, year_axis(table, figures.corrections.kind), age_axis(table)
    age = spread(ages, figures.age_code, NO_AGE)
    series = down.label[rows] if ages in table.down else across.label[columns]
    if ages:
        listing = pd.DataFrame(
            {"series": (down if ages in table.down else across).label, "age": ages.map(figures.age_code)}
        )
        for own_series, code in listing.drop_duplicates().to_numpy().tolist():
            figures.ages_listed.setdefault((number, own_series), set()).add(code)
    part = np.where(down.part[rows] != 0, down.part[rows], across.part[columns])
    own = _own_words(table.title.words, down.words[rows] | across.words[columns], age > 0)
    kinds, distinct = pd.factorize(own * 2 + (age != NO_AGE))
    described = [measure_of(Word(key // 2), table.title.words, bool(key % 2)) for key in distinct.tolist()]
    measure, named, words = np.array(described, dtype=np.int64).reshape(-1, 3).T
    pairs, distinct = pd.factorize(
        down.label[rows].astype(np.int64) * len(across.labels) + across.label[columns]
    )
    headed = np.any([np.zeros(len(table.columns)), *(axis.map(bool) for axis in table.across)], axis=0)
    frame = pd.DataFrame(
        {
            "table": np.int16(number),
            "row": rows,
            "column": columns.astype(np.int16),
            "year": spread(years, _year_code, stated.year * (-1 if stated.span else 1) if stated else 0),
            "age": age,
            "series": series,
            "part": np.where(part != 0, part, table.title.part).astype(np.int16),
            "measure": measure.astype(np.int8)[kinds],
            "named": named.astype(bool)[kinds],
            "headless": (~headed & headed.any() & (not figures.corrections.marked))[columns],
            "words": words[kinds],
            "label": (pairs + len(figures.labels)).astype(np.int32),
        }
    )
    figures.measures_listed.update(measure.tolist())
    width = len(across.labels)
    figures.labels += [down.labels[pair // width] + across.labels[pair % width] for pair in distinct.tolist()]
    frame["value"] = _values(figures, table, frame, cells[rows, columns])
    return _without_repeated_totals(frame[frame["value"].notna()])


def _dated(figures: Figures, frame: pd.DataFrame) -> pd.Series:
    """Give the figures their years, and say which of them are to be read."""
    source, given = figures.source, int(figures.corrections.year or 0)
    if given and not any(table.axes(Role.YEAR) for table in figures.tables) and frame["year"].nunique() == 1:
        frame["year"] = given
    if len(frame) and not frame["year"].any():
        if not given and not frame["measure"].isin(NOT_FERTILITY).all():
            raise EntryNeeded(f"{source} has figures but names no year.", "year")
        frame["year"] = given or FIRST_YEAR
    if (frame["year"] < 0).any() and not (frame["year"] > 0).any():
        figures.notes.append("Each span of several years stands at its middle year.")
        frame["year"] = -frame["year"]
    elif (frame["year"] < 0).any():
        figures.left_out.append("Figures for spans of several years, since there are single years.")
    if given and len(frame) and not (frame["year"] == given).any():
        raise InputError(
            f"{source} has no figures for {given}; it has {spans(frame['year'][frame['year'] > 0])}."
        )
    return frame["year"] == given if given else frame["year"] > 0


def collect(source: str, tables: list[Table], corrections: Corrections, ledger: Ledger) -> Figures:
    figures = Figures(source, corrections, tables, ledger)
    frame = pd.concat(
        [_figures_of(figures, number, table) for number, table in enumerate(tables)], ignore_index=True
    )
    frame["aside"] = (
        ~_dated(figures, frame) | (frame["age"] == ODD_AGE) | (frame["part"] == ODD_PART) | frame["headless"]
    )
    figures.all, figures.frame = frame, frame[~frame["aside"]] if frame["aside"].any() else frame
    return figures
