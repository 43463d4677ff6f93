"""What a briefing is made of. The page and every export show these same pieces."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import pandas as pd

from fertsim.briefing.words import signed, significant
from fertsim.charts.chart import Chart


@dataclass(frozen=True)
class NumberFormat:
    """How a column of numbers is printed. A count keeps no more than its `leading` digits."""

    digits: int
    with_sign: bool = False
    leading: int = 0

    def spell(self, value: float) -> str:
        if pd.isna(value):
            return "–"
        value = significant(value, self.leading) if self.leading else value
        return signed(value, self.digits) if self.with_sign else f"{value:,.{self.digits}f}"


@dataclass(frozen=True)
class PrintedTable:
    """Columns that `figures` does not name hold text. The index heads the rows."""

    caption: str
    frame: pd.DataFrame
    figures: Mapping[str, NumberFormat] = field(default_factory=dict)

    @property
    def headings(self) -> list[str]:
        return [str(self.frame.index.name), *self.frame.columns]

    def spelt(self) -> pd.DataFrame:
        spelt = {name: self.frame[name].map(figures.spell) for name, figures in self.figures.items()}
        return self.frame.assign(**spelt).rename(index=str)


class Pyramid(Chart):
    """Men stand to the left of zero, and the axis counts up to both sides."""


@dataclass(frozen=True)
class Paragraph:
    """A `lead` names what it is about, and is set in bold. Where room is short, `more` is left out."""

    text: str
    lead: str = ""
    more: str = ""

    @property
    def whole(self) -> str:
        return f"{self.text} {self.more}".strip()

    def __str__(self) -> str:
        return f"{self.lead} {self.whole}".lstrip()


@dataclass(frozen=True)
class Section:
    """`method` is for those who read on. Where no chart's title states what was found, `finding` does."""

    heading: str
    paragraphs: Sequence[Paragraph] = ()
    charts: Sequence[Chart] = ()
    tables: Sequence[PrintedTable] = ()
    method: Sequence[Paragraph] = ()
    finding: str = ""

    @property
    def all_paragraphs(self) -> list[Paragraph]:
        return [*self.paragraphs, *self.method]


@dataclass(frozen=True)
class Briefing:
    """`title` is the question, and `summary` stands alone with its `caveat`. `stamp` names version and seed.

    `numbers` are the long tables that only a workbook holds. `scenario_file` is the text that reproduces it all.
    """

    title: str
    summary: Section
    caveat: Paragraph
    answers: Sequence[Section]
    appendix: Sequence[Section]
    reproduction: Section
    numbers: Sequence[PrintedTable]
    stamp: str
    scenario_file: str

    @property
    def headline(self) -> str:
        return self.summary.finding

    @property
    def sections(self) -> list[Section]:
        return [self.summary, *self.answers, *self.appendix, self.reproduction]
