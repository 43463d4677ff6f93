"""The kinds of chart that a lesson may ask for. Each is given its runs' results by label, and perhaps a year."""

import textwrap
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import pandas as pd

from fertsim.arrays import AGES, END_AGE, FIRST_AGE
from fertsim.charts import colours
from fertsim.charts.chart import SIMULATED, Axis, Chart, steady_top
from fertsim.charts.marks import Bars, Dash, Line, Mark, Point, Span, cohort_line, period_line
from fertsim.data import published
from fertsim.errors import InputError, unknown_name
from fertsim.experiments import detail_charts as details
from fertsim.experiments.charts import tfr_range
from fertsim.experiments.experiment import Experiment
from fertsim.populations.japan import record
from fertsim.populations.japan.charts import AGE_DRAWN_AT
from fertsim.populations.japan.history import JapanHistory

_DASHES: tuple[Dash, ...] = ("dashdot", "dot", "longdash", "solid")
_FIRST_YEAR = -5
_FIRST_YEAR_OF_JAPAN = 1970
_FIRST_COHORT_OF_JAPAN = 1920


def _lines(curves: Mapping[str, pd.Series], first: Callable[[pd.Series, str], Line]) -> list[Mark]:
    """The first in the style of its kind, cohort or period, and the others each in a style of their own."""
    return [
        Line(label, curve, colours.SERIES[at - 1], _DASHES[at - 1]) if at else first(curve, label)
        for at, (label, curve) in enumerate(curves.items())
    ]


def _unknown(after: int, end: int, height: float) -> list[Mark]:
    return [Span(after, end), Point((after + end) / 2, height, "What comes next?", colours.MUTED, dot=False)]


def _by_age(runs: Mapping[str, Experiment], year: None) -> Chart:
    rates = {label: run.after.by_age["asfr"] for label, run in runs.items()}
    return Chart(
        "Birth rates by age",
        Axis("Age", (FIRST_AGE, END_AGE - 1)),
        Axis("Births per woman a year", (0, steady_top(max(each.max() for each in rates.values())))),
        _lines(rates, cohort_line),
        note="The area under a curve is that cohort's children per woman.",
    )


def _unions(runs: Mapping[str, Experiment], year: None) -> Chart:
    return Chart(
        "Women in a union, by age",
        Axis("Age", (FIRST_AGE, END_AGE - 1)),
        Axis("Married or living with a partner", (0, 1), ".0%"),
        _lines({label: run.after.by_age["married"] for label, run in runs.items()}, cohort_line),
    )


def _totals(runs: Mapping[str, Experiment], year: None) -> Chart:
    totals = pd.Series({label: run.after.tfr for label, run in runs.items()})
    axis = Axis("Cohort TFR", (0, 1.12 * totals.max() or 1))
    marks = [Point(at, total, f"{total:.2f}", dot=False) for at, total in enumerate(totals)]
    # Plotly tilts long names until they take half the chart.
    names = [textwrap.fill(label, 12, break_long_words=False) for label in totals.index]
    return Chart(
        "Children per woman",
        Axis(""),
        axis,
        [Bars("Cohort TFR", totals.set_axis(names), colours.COHORT), *marks],
        numbers=totals.to_frame("Cohort TFR").rename_axis("Run"),
    )


def _periods(runs: Mapping[str, Experiment], year: int | None) -> Chart:
    rates = {label: run.generations.period_tfr.loc[_FIRST_YEAR:] for label, run in runs.items()}
    if len(rates) == 1:
        rates = {"Yearly rate (period TFR)": next(iter(rates.values()))}
    together = pd.concat(rates.values())
    low, high = tfr_range(together.iloc[0], together)
    end = min(int(together.index.max()), max(run.story.settled_year for run in runs.values()) // 10 * 10 + 20)
    marks = _lines(
        {label: each.loc[: end if year is None else year] for label, each in rates.items()}, period_line
    )
    return Chart(
        "The yearly rate",
        Axis("Year", (_FIRST_YEAR, end)),
        Axis("Period TFR", (low, high)),
        marks if year is None else [*marks, *_unknown(year, end, (low + high) / 2)],
    )


def _lexis(run: Experiment, year: int | None) -> Chart:
    year = 20 if year is None else year
    heat = details.heat_chart(run, as_change=False)
    marks = [
        *heat.marks,
        cohort_line(pd.Series(AGES, AGES - FIRST_AGE), "One cohort"),
        period_line(pd.Series([FIRST_AGE, END_AGE - 1], [year, year]), "One year"),
    ]
    return replace(heat, marks=marks, numbers=heat.table())


def _families(run: Experiment, year: None) -> Chart:
    chart = details.family_size_chart(run)
    if run.scenario.changes:
        return chart
    bars = Bars("Share of women", next(iter(chart.marks[-1].columns().values())), colours.COHORT)
    return replace(
        chart, title=f"{run.after.tfr:.2f} children per woman, in families of many sizes", marks=[bars]
    )


def _japan(runs: Mapping[str, JapanHistory], year: int | None, by_cohort: bool = False) -> Chart:
    first, last = _FIRST_YEAR_OF_JAPAN, record.LAST_YEAR
    marks: list[Mark] = [
        Line("Observed", record.tfr().loc[first:year], colours.OBSERVED, width=1.2, dots=True),
        *_lines({label: run.period_tfr.loc[first:] for label, run in runs.items()}, period_line),
    ]
    if year is not None and not runs:
        marks += _unknown(year, last, 1.7)
    if by_cohort:
        placed = next(iter(runs.values())).cohort_tfr.rename(lambda born: born + AGE_DRAWN_AT)
        marks.append(cohort_line(placed.loc[first:last]))
    drawn = pd.concat([values for mark in marks for values in mark.columns().values()])
    return Chart(
        "Japan's yearly birth rate",
        Axis("Year", (first, last + 1), "d"),
        Axis("Children per woman", (min(1, drawn.min() - 0.05), max(2.4, drawn.max() + 0.05))),
        marks,
        source=f"{SIMULATED}. Observed: {published.MHLW}" if runs else published.MHLW,
        note=f"Cohorts stand at the year they are {AGE_DRAWN_AT}; the latest have not finished." * by_cohort,
    )


def _never_married(runs: Mapping[str, JapanHistory], year: None) -> Chart:
    census = record.never_married_at_50().loc[_FIRST_COHORT_OF_JAPAN:]
    shares = {
        label: run.never_married_at_50.loc[census.index[0] : census.index[-1]] for label, run in runs.items()
    }
    return Chart(
        "Women who have never married at 50",
        Axis("Year of birth", format="d"),
        Axis("Never married at 50", (0, steady_top(census.max())), ".0%"),
        [Line("Censuses", census, colours.OBSERVED, width=0, dots=True), *_lines(shares, cohort_line)],
        source=f"{SIMULATED}. Censuses: National Institute of Population and Social Security Research",
    )


@dataclass(frozen=True)
class _Kind:
    draw: Callable[[Any, Any], Chart]
    runs: range = range(1, 6)
    takes_year: bool = False
    of_japan: bool = False


def _of_one(draw: Callable[[Experiment, Any], Chart], takes_year: bool = False) -> _Kind:
    return _Kind(lambda runs, year: draw(next(iter(runs.values())), year), range(1, 2), takes_year)


KINDS = {
    "tfr": _of_one(lambda run, year: replace(run.chart(), direct_labels=False)),
    "tempo": _of_one(lambda run, year: replace(run.chart(tempo_adjusted=True), direct_labels=False)),
    "one_year": _of_one(details.rates_by_age_chart, takes_year=True),
    "lexis": _of_one(_lexis, takes_year=True),
    "families": _of_one(_families),
    "pregnancies": _of_one(lambda run, year: details.pregnancies_chart(run)),
    "by_age": _Kind(_by_age),
    "unions": _Kind(_unions),
    "totals": _Kind(_totals),
    "periods": _Kind(_periods, takes_year=True),
    "japan": _Kind(_japan, range(6), takes_year=True, of_japan=True),
    "never_married": _Kind(_never_married, of_japan=True),
    "japan_cohorts": _Kind(lambda runs, year: _japan(runs, year, True), range(1, 2), of_japan=True),
}


def check(name: str, are_of_japan: Sequence[bool], has_year: bool) -> None:
    """Refuses a chart that cannot be drawn from such runs."""
    if name not in KINDS:
        raise unknown_name("kind", name, KINDS)
    kind = KINDS[name]
    if len(are_of_japan) not in kind.runs:
        wanted = "one run" if len(kind.runs) == 1 else f"{kind.runs[0]} to {kind.runs[-1]} runs"
        raise InputError(f"{name} takes {wanted}, not {len(are_of_japan)}.")
    if any(of_japan != kind.of_japan for of_japan in are_of_japan):
        raise InputError(f"{name} takes {'only' if kind.of_japan else 'no'} runs of Japan's history.")
    if has_year and not kind.takes_year:
        raise InputError(f"{name} takes no year.")


def draw(name: str, runs: Mapping[str, Any], year: float | None) -> Chart:
    kind = KINDS[name]
    if year is not None:
        first = _FIRST_YEAR_OF_JAPAN if kind.of_japan else 0
        last = record.LAST_YEAR if kind.of_japan else min(run.generations.years[-1] for run in runs.values())
        if not (year.is_integer() and first <= year <= last):
            raise InputError(f"year must be a whole number from {first} to {last}, not {year:g}.")
    return kind.draw(runs, None if year is None else int(year))
