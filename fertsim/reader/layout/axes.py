"""What a line of labels stands for, whether it runs down a column or across a header row."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import cached_property, lru_cache

import numpy as np
import pandas as pd

from fertsim.reader.grid import Cell, Ints, cell_kind
from fertsim.reader.language.labels import age_in, ages_run_together, part_in, year_in, years_along
from fertsim.reader.language.place_names import names_country
from fertsim.reader.language.words import PER_MANY, Word, words_in

_SAMPLE = 300
_FIGURE = (Cell.NUMBER | Cell.MISSING).value
MEASURES = Word.TFR | Word.FERTILITY | Word.RATE | Word.MEAN_AGE | Word.BIRTHS | Word.POPULATION


class Role(Enum):
    YEAR = auto()
    AGE = auto()
    ORDER = auto()
    PLACE = auto()
    LABEL = auto()
    VALUES = auto()
    IGNORED = auto()


@dataclass(frozen=True, eq=False)
class Axis:
    """One label for each row (or each column) of a table: `texts[codes[i]]`.

    `line` is the grid's column (or row) that holds the labels, or None if they head sections.
    """

    heading: str
    texts: list[str]
    codes: Ints
    role: Role = Role.LABEL
    line: int | None = None

    @classmethod
    def of(cls, heading: str, codes: Ints, texts: Sequence[str]) -> "Axis":
        own, distinct = pd.factorize(codes)
        return cls(heading, [texts[code] for code in distinct.tolist()], own.astype(np.int32))

    @classmethod
    def of_texts(cls, heading: str, texts: Sequence[str]) -> "Axis":
        codes, distinct = pd.factorize(np.array(texts, dtype=object))
        return cls(heading, list(distinct), codes)

    def take(self, positions: Ints | slice) -> "Axis":
        return replace(
            self.of(self.heading, self.codes[positions], self.texts), role=self.role, line=self.line
        )

    def relabelled(self, texts: Sequence[str]) -> "Axis":
        """With a new text in place of each of its own."""
        merged = self.of_texts(self.heading, texts)
        return replace(self, texts=merged.texts, codes=merged.codes[self.codes].astype(np.int32))

    def text(self, position: int) -> str:
        return self.texts[self.codes[position]]

    def map(self, meaning: Callable[[str], int]) -> Ints:
        return np.array([meaning(text) for text in self.texts], dtype=np.int32)[self.codes]

    @cached_property
    def sample(self) -> list[str]:
        return [text for text in self.texts[:: 1 + len(self.texts) // _SAMPLE] if text]

    def share(self, test: Callable[[str], object]) -> float:
        """The share of the distinct labels that pass."""
        return sum(bool(test(text)) for text in self.sample) / max(len(self.sample), 1)

    def with_ages_written_out(self) -> "Axis":
        """Figures such as 1519 could be anything, so down a column they need a heading that says age."""
        if len(self.texts) > _SAMPLE or (texts := ages_run_together(self.texts)) == self.texts:
            return self
        return self.relabelled(texts)

    def with_years_written_out(self) -> "Axis":
        """Bare years of an era or a century, which only their neighbours explain, as full years."""
        if not any(map(year_in, self.sample)) or not any(
            len(text) <= 3 and text[0].isdigit() for text in self.sample
        ):
            return self
        starts = np.flatnonzero(np.diff(self.codes, prepend=-1))
        if len(starts) > 100_000:
            return self
        texts = [self.texts[code] for code in self.codes[starts]]
        full = [
            str(year.year) if year and not year.span else text
            for text, year in zip(texts, years_along(texts), strict=True)
        ]
        runs = self.of_texts(self.heading, full)
        written = replace(runs, codes=np.repeat(runs.codes, np.diff(starts, append=len(self.codes))))
        return self if any(text.isdigit() and not year_in(text) for text in written.sample) else written


def combined(axes: Sequence[Axis], length: int) -> Ints:
    """For each row (or column), a number that it shares with those that have the same labels."""
    combination = np.zeros(length, dtype=np.int64)
    for axis in axes:
        combination = pd.factorize(combination * len(axis.texts) + axis.codes)[0]
    return combination


def are_twins(one: Axis, other: Axis) -> bool:
    """Whether two axes name the same things, as a code and its name do."""
    count = len(one.texts)
    return count == len(other.texts) and count == combined([one, other], len(one.codes)).max(initial=0) + 1


@lru_cache(maxsize=4096)
def _is_figure(text: str) -> bool:
    return bool(cell_kind(text) & _FIGURE)


def _steps_through_ages(axis: Axis) -> bool:
    """Unheaded labels are ages if they step evenly through childbearing ages."""
    ages = [age for age in map(age_in, axis.sample) if age]
    firsts = sorted({age.first for age in ages})
    if len(firsts) < 3 or firsts[0] == 1 or firsts[0] > 25 or firsts[-1] < 20:
        return False
    if axis.share(_is_figure) < 0.5:
        return True
    counts_rows = firsts[0] <= 1 and len(axis.texts) == len(axis.codes)
    in_order = np.abs(np.diff(axis.map(lambda text: (age_in(text) or (0,))[0])))
    even = (
        np.isin(in_order[in_order > 0], (1, 5)).mean() > 0.7 and np.isin(np.diff(firsts), (1, 5)).mean() > 0.8
    )
    return bool(even) and not counts_rows


def _has_run_of_ages(axis: Axis) -> bool:
    """Age groups that follow on from each other are ages, however many other labels stand among them."""
    groups = {age[:2] for text in axis.sample if not _is_figure(text) and (age := age_in(text))}
    # "District 1" to "District 99" only count things.
    singles = (9, 9) not in groups and all((age, age) in groups for age in range(20, 40))
    return singles or all((first, first + 4) in groups for first in range(20, 40, 5))


def role_of(axis: Axis, orders_expected: bool = False) -> Role:
    """By the labels themselves where they show it, and otherwise by the heading."""
    if not axis.sample:
        return Role.IGNORED
    said = words_in(axis.heading)
    figures = axis.share(_is_figure) >= 0.5
    measured = figures and bool(said & (MEASURES | Word.VALUE) or year_in(axis.heading) or said == Word.WOMEN)
    timed = bool(said & (Word.YEAR | Word.COHORT))
    # "R1" or "H2" is a year of a Japanese era only where no heading says otherwise.
    coded = (
        axis.heading and axis.share(lambda text: text[0].isalpha() and len(text) < 5 and text.isascii()) > 0.5
    )
    other = measured or coded or said & (Word.CODE | Word.FLAG | Word.PLACE | Word.TOTAL | Word.BOUND)
    if axis.share(year_in) >= (0.3 if timed else 0.8) and (timed or not other):
        return Role.YEAR
    numbered = axis.share(lambda text: 0 < (part_in(text, among_orders=True) or 0) % 100 < 15) >= 0.5
    if numbered and (orders_expected or (said & Word.ORDER and not part_in(axis.heading))) and not measured:
        return Role.ORDER
    if axis.share(age_in) >= 0.5 and axis.share(part_in) < 0.5 and not said & (Word.VALUE | Word.BOUND):
        # Whole numbers under "Age-specific fertility rate" look like ages, but do not run like them.
        rates = said & (Word.FERTILITY | Word.RATE | PER_MANY) and not _steps_through_ages(axis)
        headed = said & Word.AGE and not (figures and (age_in(axis.heading) or said & Word.MEAN_AGE or rates))
        of_one_age = figures and age_in(axis.heading)
        if headed or (not (measured or of_one_age or said & Word.PLACE) and _steps_through_ages(axis)):
            return Role.AGE
    if not said & Word.PLACE and _has_run_of_ages(axis):
        return Role.AGE
    repeated = axis.share(str.isdigit) == 1 and 10 * len(axis.texts) < len(axis.codes)
    if repeated and said & Word.PLACE and not said & Word.CODE and not measured:
        return Role.PLACE
    if figures:
        return Role.IGNORED if said & (Word.CODE | Word.FLAG) and not measured else Role.VALUES
    if said & Word.FLAG or (
        axis.share(lambda text: len(text) < 3 and text.islower()) == 1 and "" in axis.texts
    ):
        return Role.IGNORED
    # "Area" may head urban and rural, which are series of one place.
    if len(axis.sample) < 6 and axis.share(lambda text: words_in(text) & (Word.SUBGROUP | Word.TOTAL)) == 1:
        return Role.LABEL
    # Eurostat's unit "NR" is not Nauru.
    lone_code = axis.heading and len(axis.sample) == 1 and len(axis.sample[0]) == 2
    if (said & Word.PLACE and not said & Word.FERTILITY) or (
        axis.share(names_country) >= 0.5 and not lone_code
    ):
        return Role.PLACE
    return Role.LABEL
