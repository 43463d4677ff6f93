"""Births and people under each scenario, and their ages."""

import pandas as pd

from fertsim.briefing import charts
from fertsim.briefing import people as projection
from fertsim.briefing.comparison import OWN_PEOPLE, POPULATIONS, Comparison
from fertsim.briefing.document import Paragraph, Section
from fertsim.briefing.outcomes import OptionResult, Results
from fertsim.briefing.sections.phrases import about, count_words, extra_births
from fertsim.briefing.words import head_count
from fertsim.charts.chart import Chart

PEOPLE = "People, not only rates"
AGES = "Schools, work and old age"
_SUBJECTS = {
    "births": "births number",
    "population": "the population is",
    "working_age": "those of working age number",
    "share_65_plus": "the share aged 65 and over is",
    "school_entrants": "school entrants number",
}


def migration_words(comparison: Comparison) -> str:
    if comparison.starting_population != OWN_PEOPLE or not comparison.migration:
        return "no migration"
    return (
        "the UN’s net migration"
        if comparison.migration == 1
        else f"{comparison.migration:g} times the UN’s net migration"
    )


def _note(comparison: Comparison) -> str:
    if comparison.starting_population == OWN_PEOPLE:
        return (
            f"Projected from mid-{projection.first_year(comparison)}, with the UN’s "
            f"death rates and {migration_words(comparison)}."
        )
    return (
        f"No migration. {POPULATIONS[comparison.starting_population]} to start with; women’s life expectancy held "
        f"at {projection.life_expectancy(comparison):g}."
    )


def _title(results: Results, column: str) -> str:
    comparison, baseline = results.comparison, results.baseline_people.by_year[column]
    spell = (
        "{:.1%}".format
        if column == "share_65_plus"
        else lambda people: head_count(people, 3 if column in ("population", "working_age") else 2)
    )
    ends = pd.Series(
        [outcome.people.by_year[column].iloc[-1] for outcome in results.outcomes] or [baseline.iloc[-1]]
    )
    span = " to ".join(dict.fromkeys(map(spell, (ends.min(), ends.max()))))
    if results.outcomes:
        span += " in the scenario" + "s" * (len(results.outcomes) > 1)
    against = f"{spell(baseline.iloc[-1])} in the baseline and " * bool(results.outcomes)
    is_as_official = migration_words(comparison).startswith("the UN")
    return (
        f"{'In' if is_as_official else f'With {migration_words(comparison)}, in'} {comparison.last_year} "
        f"{_SUBJECTS[column]} {span}, against {against}{spell(baseline.iloc[0])} in {baseline.index[0]}"
    )


def _chart(results: Results, column: str) -> Chart:
    return charts.people_chart(results, column, _title(results, column), _note(results.comparison))


def _gaps(results: Results, outcome: OptionResult) -> pd.DataFrame:
    return outcome.people.by_year - results.baseline_people.by_year


def _is_clear(results: Results, outcome: OptionResult) -> bool:
    return outcome.total.moves and bool(round(extra_births(results, outcome)))


def _totals(results: Results, outcome: OptionResult) -> str:
    year = results.comparison.last_year
    if not _is_clear(results, outcome):
        return f"no clear difference from the baseline by {year}."
    births = count_words(outcome, extra_births(results, outcome), "births")
    return (
        f"{births} up to {year}, and in that year "
        f"{count_words(outcome, _gaps(results, outcome)['population'][year], 'people')}."
    )


def _ages(results: Results, outcome: OptionResult) -> str:
    year, gaps = results.comparison.last_year, _gaps(results, outcome)
    if not _is_clear(results, outcome):
        return f"no clear difference from the baseline by {year}."

    def felt(column: str, who: str) -> str:
        noticed = gaps[column].abs() > (0.005 * results.baseline_people.by_year[column]).clip(lower=1)
        if not noticed[year]:
            return f"In {year} the number of {who} is within half a per cent of the baseline’s."
        since = noticed.index[noticed][0]
        return (
            f"In {year} there are {count_words(outcome, gaps[column][year], who)}; "
            f"the gap first passes half a per cent in {since}."
        )

    old = [each.by_year["share_65_plus"][year] for each in (outcome.people, results.baseline_people)]
    entrants = felt("school_entrants", "school entrants")
    return (
        f"{entrants[0].lower()}{entrants[1:]} {felt('working_age', 'people of working age')} "
        f"Those aged 65 and over are {old[0]:.1%} of all, against {old[1]:.1%}."
    )


def totals(results: Results) -> Section:
    paragraphs = [about(outcome, _totals(results, outcome)) for outcome in results.outcomes]
    caution = (
        "These counts are no surer than the change in family size behind them. Death "
        "rates and migration do not respond to a scenario."
    )
    return Section(
        PEOPLE,
        [*paragraphs, Paragraph(caution)] if paragraphs else [],
        [_chart(results, "population"), _chart(results, "births")],
    )


def ages(results: Results) -> Section:
    comparison = results.comparison
    starts = [change.start for outcome in results.outcomes for change in outcome.option.changes]
    if any(outcome.option.starting_from for outcome in results.outcomes):
        starts.append(projection.first_year(comparison))
    title = (
        f"In {comparison.last_year}, {results.baseline_people.by_year['share_65_plus'].iloc[-1]:.0%} "
        "of the baseline’s people are 65 or over"
    )
    if starts and min(starts) <= comparison.last_year:
        title = (
            f"By {comparison.last_year} the differences lie wholly among those "
            f"under {comparison.last_year - min(starts) + 1}"
        )
    return Section(
        AGES,
        [about(outcome, _ages(results, outcome)) for outcome in results.outcomes],
        [
            charts.pyramid_chart(results, title, _note(comparison)),
            *(_chart(results, column) for column in ("working_age", "share_65_plus", "school_entrants")),
        ],
    )
