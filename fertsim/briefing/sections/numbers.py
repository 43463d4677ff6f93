"""Every series of a comparison, for the command's JSON and for the workbook."""

from collections.abc import Iterator

import pandas as pd

from fertsim.briefing.charts import BASELINE, PEOPLE_SERIES
from fertsim.briefing.courses import Course
from fertsim.briefing.document import NumberFormat, PrintedTable
from fertsim.briefing.outcomes import Results
from fertsim.briefing.people import People
from fertsim.briefing.prevalence import PRIME_AGE

_NAMES = {
    "period_tfr": "Period TFR",
    "contraceptive_prevalence": "Contraceptive prevalence, simulated",
    **PEOPLE_SERIES,
}
_COUNTS = ("births", "population", "working_age", "school_entrants")


def by_year(results: Results, course: Course, people: People) -> dict[str, pd.Series]:
    simulated = {"period_tfr": course.period_tfr, "contraceptive_prevalence": course.prevalence}
    return {name: results.shown(values) for name, values in simulated.items()} | dict(people.by_year.items())


def cohort_tfr(results: Results, course: Course) -> pd.Series:
    comparison = results.comparison
    return course.cohort_tfr.loc[: max(comparison.lasting_cohort, comparison.last_year - PRIME_AGE)]


def all_numbers(results: Results) -> Iterator[PrintedTable]:
    """Each caption is short enough to name a sheet."""
    runs = {BASELINE: (results.baseline, results.baseline_people)}
    runs |= {each.label: (each.total.run, each.people) for each in results.outcomes}
    series = {label: by_year(results, *run) for label, run in runs.items()}
    columns = {
        f"{words}: {label}": (each[name], NumberFormat(0 if name in _COUNTS else 3))
        for name, words in _NAMES.items()
        for label, each in series.items()
    }
    frame = pd.DataFrame({name: values for name, (values, _) in columns.items()}).rename_axis("Year")
    yield PrintedTable("By year", frame, {name: figures for name, (_, figures) in columns.items()})

    cohorts = pd.DataFrame(
        {f"Cohort TFR: {label}": cohort_tfr(results, run[0]) for label, run in runs.items()}
    )
    yield PrintedTable(
        "By year of birth", cohorts.rename_axis("Born"), dict.fromkeys(cohorts, NumberFormat(3))
    )

    groups = {
        f"{first}–{first + 4}: {label}": results.shown(rates)
        for label, (course, _) in runs.items()
        for first, rates in course.rates.T.groupby(course.rates.columns // 5 * 5).mean().iterrows()
    }
    yield PrintedTable(
        "Births per woman by age",
        pd.DataFrame(groups).rename_axis("Year"),
        dict.fromkeys(groups, NumberFormat(4)),
    )
