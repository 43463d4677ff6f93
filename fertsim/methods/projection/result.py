"""A projection's rates, their sums by year and by cohort, and its main chart."""

from collections.abc import Sequence
from dataclasses import dataclass

import pandas as pd

from fertsim.arrays import END_AGE
from fertsim.charts import colours
from fertsim.charts.chart import Axis, Chart, steady_top
from fertsim.charts.display import Displayed
from fertsim.charts.marks import Band, Line, Mark, Point, Span, cohort_line, dots, period_line
from fertsim.data import published
from fertsim.data.completion.result import DRAWN_AT_AGE
from fertsim.demography import lexis
from fertsim.methods.projection import ipss_report
from fertsim.methods.projection.history import History

_YEARS_BEFORE, _YEARS_AFTER = 30, 55


def _quoted(projected: pd.Series, variant: str) -> list[Line]:
    table = ipss_report.comparison(projected, variant)
    observed = table["observed"].loc[ipss_report.LAST_YEAR :]
    return [
        Line("What happened (vital statistics)", observed, colours.OBSERVED, width=2),
        dots(f"IPSS 2006, Japanese women, {variant}", table["report"].dropna(), colours.SERIES[0]),
        Line(f"IPSS 2023 projection, {variant}", table["ipss_2023"], colours.ADJUSTED, dash="dot", width=2),
    ]


@dataclass(frozen=True, eq=False, repr=False)
class Projection(Displayed):
    """`by_event` maps each birth order (or all births) to year × age: projected after `last_year`."""

    by_event: dict[str, pd.DataFrame]
    last_year: int
    reference_cohort: int
    reference_ctfr: float
    history: History

    @property
    def future(self) -> dict[str, pd.DataFrame]:
        """`by_event` from the last observed year on."""
        return {event: rates.loc[self.last_year :] for event, rates in self.by_event.items()}

    @property
    def rates(self) -> pd.DataFrame:
        """All births, year × age."""
        return sum(self.by_event.values())

    @property
    def period_tfr(self) -> pd.Series:
        return lexis.total_fertility(self.rates).dropna()

    @property
    def period_tfr_by_event(self) -> pd.DataFrame:
        return pd.DataFrame({event: lexis.total_fertility(f) for event, f in self.by_event.items()}).dropna()

    @property
    def cohort_tfr(self) -> pd.Series:
        return lexis.total_fertility(lexis.years_to_cohorts(self.rates)).dropna()

    @property
    def cumulative_fertility(self) -> pd.DataFrame:
        return cumulative_fertility(self.rates)

    @property
    def years_shown(self) -> tuple[int, int]:
        return max(self.last_year - _YEARS_BEFORE, self.period_tfr.index[0]), self.last_year + _YEARS_AFTER

    def chart(
        self, source: str = "", report_variant: str | None = None, presets: Sequence["Projection"] = ()
    ) -> Chart:
        """With `report_variant`, Japan's official figures stand beside it; `presets` are a low and a high variant."""
        history, (first, last) = self.history, self.years_shown
        source = source or history.credit
        period = self.period_tfr.loc[first:last]
        cohort = self.cohort_tfr.rename(lambda born: born + DRAWN_AT_AGE).loc[first:last]
        lines = [period_line(period), cohort_line(cohort, "Family size (cohort TFR)")]
        if report_variant:
            lines += _quoted(self.period_tfr, report_variant)
        elif len(later_tfr := history.later_tfr):
            known = later_tfr.reindex(range(later_tfr.index[0], later_tfr.index[-1] + 1))
            lines.append(Line("What happened", known, colours.OBSERVED, width=2))
        marks: list[Mark] = [Span(history.last_year, history.last_year, " Projected →")]
        note = f"Cohorts born after {history.finished_cohort} are partly projected."
        if presets:
            low, high = (each.period_tfr.loc[history.last_year : last] for each in presets)
            marks.append(Band("Presets", low, high, colours.MUTED, opacity=0.12))
            note += " Grey: low to high preset, not chance."
        born, children = self.reference_cohort, self.reference_ctfr
        marks += [*lines, Point(born + DRAWN_AT_AGE, children, f"Born {born}", colours.COHORT, "below")]
        drawn = pd.concat([line.values.loc[first:last] for line in lines])
        return Chart(
            f"{history.name}: if women born in {born} have {children:.2f} children, "
            f"the yearly rate goes from {period[history.last_year]:.2f} to {period.iloc[-1]:.2f}",
            Axis(f"Year (cohorts at age {DRAWN_AT_AGE})", (first, last), "d"),
            Axis("Children per woman", (0.75 if drawn.min() > 0.8 else 0, tfr_top(drawn.max()))),
            marks,
            source=f"{source}; {published.MHLW}; IPSS" if report_variant else source,
            note=note,
        )


def cumulative_fertility(by_year: pd.DataFrame) -> pd.DataFrame:
    """Births per woman by exact ages 20, 25 … 50, by cohort: the figures a projection is judged on."""
    running = lexis.years_to_cohorts(by_year).cumsum(axis=1, skipna=False)
    running.columns = running.columns + 1
    return running[list(range(20, END_AGE + 1, 5))].dropna(how="all")


def tfr_top(highest: float) -> float:
    return 2.25 if highest < 2.2 else steady_top(highest)
