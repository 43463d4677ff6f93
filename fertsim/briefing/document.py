"""What a briefing is made of. The page and every export show these same pieces."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import pandas as pd

from fertsim.briefing.words import signed
from fertsim.charts.chart import Chart


@dataclass(frozen=True)
class NumberFormat:
    """How a column of numbers is printed."""

    digits: int
    with_sign: bool = False

    def spell(self, value: float) -> str:
        if pd.isna(value):
            return "–"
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
        return self.frame.assign(**spelt)


@dataclass(frozen=True)
class Paragraph:
    """A `lead` names the scenario that it is about, and is set in bold."""

    text: str
    lead: str = ""

    def __str__(self) -> str:
        return f"{self.lead} {self.text}".lstrip()


@dataclass(frozen=True)
class Section:
    heading: str
    paragraphs: Sequence[Paragraph] = ()
    charts: Sequence[Chart] = ()
    tables: Sequence[PrintedTable] = ()


@dataclass(frozen=True)
class Briefing:
    """`scenario_file` is the text of the file that reproduces it."""

    title: str
    headline: str
    finding: Section
    answers: Sequence[Section]
    assumptions: Section
    limits: Section
    reproduction: Section
    scenario_file: str

    @property
    def sections(self) -> list[Section]:
        return [self.finding, *self.answers, self.assumptions, self.limits, self.reproduction]
