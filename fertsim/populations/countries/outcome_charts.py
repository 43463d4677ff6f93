"""A country's other outcomes over the years, each beside whatever was surveyed."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import pandas as pd

from fertsim.arrays import FIRST_AGE
from fertsim.charts import colours
from fertsim.charts.chart import SIMULATED, Axis, Chart, steady_top
from fertsim.charts.marks import Line, Mark, Span, cohort_line, period_line
from fertsim.data import published, surveys
from fertsim.data.countries import LAST_OBSERVED_YEAR, country_data
from fertsim.populations.countries.history import (
    LABELS_ON_A_PHONE,
    LAST_DRAWN_COHORT,
    LAST_FINISHED_COHORT,
    CountryHistory,
)

# A survey's median age at first birth is that of women aged 25–49, and its intervals ended in the last five years.
_MIDDLE_AGE_ASKED, _MIDDLE_OF_INTERVALS = 35, 2


def _surveyed(
    rows: Callable[[], pd.DataFrame], column: str, years_back: int = 0
) -> Callable[[str], pd.Series]:
    def of_country(code: str) -> pd.Series:
        own = rows().query("iso3 == @code").dropna(subset=column)
        return own[column].groupby(own["year"] - years_back).mean()

    return of_country


def _abortion_rate(code: str) -> pd.Series:
    rates = surveys.abortion_rates().query("iso3 == @code")["rate"]
    return rates.set_axis([surveys.ABORTION_YEARS[2]] * len(rates))


@dataclass(frozen=True)
class Outcome:
    """`finding` has places for the last value and its year. `judged` says what the record's agreement is worth."""

    label: str
    axis: str
    finding: str
    simulated: Callable[[CountryHistory], pd.Series]
    record: Callable[[str], pd.Series] = lambda code: pd.Series(dtype=float)
    source: str = ""
    judged: str = ""
    by_cohort: bool = False


OUTCOMES: Mapping[str, Outcome] = {
    "prevalence": Outcome(
        "Contraception (prevalence)",
        "Share of women in a union",
        "{value:.0%} of women in a union use contraception in {year}",
        lambda history: history.contraceptive_prevalence,
        _surveyed(surveys.contraception, "any"),
        surveys.CONTRACEPTION,
        "The model was fitted to these surveys. Some asked other ages.",
    ),
    "intended": Outcome(
        "Intended family size",
        "Children",
        "couples intend {value:.1f} children in {year}",
        lambda history: history.inputs.path("intended_children").loc[:LAST_OBSERVED_YEAR],
        _surveyed(surveys.family_sizes, "children"),
        "surveys of ideal or intended family size",
        "The model was fitted to these surveys. Away from them the line is what the fit was left with, not a finding.",
    ),
    "abortion": Outcome(
        "Abortion rate",
        "A year per 1,000 women",
        "{value:.0f} abortions per 1,000 women aged 15–49 in {year}",
        lambda history: history.abortion_rate,
        _abortion_rate,
        surveys.ABORTION,
        "The model was fitted to this one estimate, for 2015–19. No figure supports the other years.",
    ),
    "interval": Outcome(
        "Months between births",
        "Median months",
        "births are a median of {value:.0f} months apart in {year}",
        lambda history: history.median_birth_interval,
        _surveyed(surveys.dhs, "median_birth_interval_months", _MIDDLE_OF_INTERVALS),
        "Demographic and Health Surveys",
        "The survey, of the five years before it, was never fitted, so it tests the model.",
    ),
    "outside": Outcome(
        "Births outside a union",
        "Share of births",
        "{value:.0%} of births in {year} are to women neither married nor living with a partner",
        lambda history: history.births_outside_unions,
    ),
    "children": Outcome(
        "Children per woman, by generation",
        "Children per woman",
        "women born in {year} had {value:.2f} children",
        lambda history: history.cohort_tfr,
        lambda code: country_data(code).as_kind("cohort").tfr,
        published.WPP_2024,
        "The record is rebuilt from the yearly rates by age group, to which the model was fitted.",
        by_cohort=True,
    ),
    "childless": Outcome(
        "Childless at 50",
        "Share of women",
        "{value:.0%} of women born in {year} stayed childless",
        lambda history: history.childless,
        by_cohort=True,
    ),
    "first_birth": Outcome(
        "Age at first birth",
        "Median age, of all women",
        "half of the women born in {year} were mothers by {value:.1f}",
        lambda history: history.median_age_first_birth,
        _surveyed(surveys.dhs, "median_age_first_birth", _MIDDLE_AGE_ASKED),
        "Demographic and Health Surveys",
        "The survey, of women aged 25–49, was never fitted, so it tests the model.",
        by_cohort=True,
    ),
}


def outcome_chart(history: CountryHistory, name: str) -> Chart:
    outcome = OUTCOMES[name]
    ours, record = outcome.simulated(history), outcome.record(history.inputs.code)
    last, notes = (
        LAST_OBSERVED_YEAR,
        [outcome.judged if len(record) else "No record stands beside this: it is the model's own figure."],
    )
    marks: list[Mark] = [period_line(ours, "Simulated")]
    if outcome.by_cohort:
        ours, last = ours.loc[:LAST_DRAWN_COHORT], LAST_FINISHED_COHORT
        marks = [cohort_line(ours, "Simulated"), Span(last, LAST_DRAWN_COHORT, "Projected")]
        notes.append(f"Women born after {last} had not finished in {LAST_OBSERVED_YEAR}.")
    if len(record):
        marks.append(Line("Record", record, colours.OBSERVED, width=0, dots=True))
    known = ours.loc[:last].dropna()
    finding = (
        outcome.finding.format(value=known.iloc[-1], year=known.index[-1])
        if len(known)
        else "there is no median"
    )
    is_share, top = outcome.axis.startswith("Share"), steady_top(pd.concat([ours, record]).max())
    span = (
        (FIRST_AGE, 40)
        if name == "first_birth" and not ours.max() > 40
        else (0, min(top, 1) if is_share else top)
    )
    years = ours.index.union(record.index)
    return Chart(
        f"{history.name}, simulated: {finding}",
        Axis(
            "Women’s year of birth" if outcome.by_cohort else "Year",
            (int(years.min()), int(years.max()) + 1),
            "d",
        ),
        Axis(outcome.axis, span, ".0%" if is_share else ""),
        marks,
        source=f"{SIMULATED}; {outcome.source}" if len(record) else SIMULATED,
        note=" ".join(notes),
        direct_labels=True,
        layout=LABELS_ON_A_PHONE,
    )
