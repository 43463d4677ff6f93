"""Timing or family size, which lever did it, what it would take, and people."""

from collections.abc import Callable

import pandas as pd

from fertsim.briefing import charts
from fertsim.briefing import people as projection
from fertsim.briefing.comparison import POPULATIONS, TfrGoal
from fertsim.briefing.document import Paragraph, Section
from fertsim.briefing.levers import lever_shares
from fertsim.briefing.outcomes import Difference, OptionResult, Results, Swing
from fertsim.briefing.sections.finding import about, extra_births, named
from fertsim.briefing.target import reach_target
from fertsim.briefing.words import head_count, more_or_fewer, signed
from fertsim.charts.chart import Chart
from fertsim.simulation.parameters import QUANTITIES
from fertsim.simulation.sampling import Sampling
from fertsim.words import listed

TIMING = "Timing or family size?"
LEVERS = "Which lever did it?"
TARGET = "What would it take?"
PEOPLE = "People, not only rates"


def _passing_part(difference: Difference, swing: Swing) -> str | None:
    """Worked out from the figures as printed, so that a sentence adds up. None if all of the swing passes."""
    if not difference.lasts or swing.size * difference.lasting < 0:
        return None
    part = abs(round(swing.size, 2) - round(difference.lasting, 2))
    return f"{part:.2f}" if part else "under 0.01"


def _swing_sentences(difference: Difference, swing: Swing) -> str:
    where = (
        f"In {swing.year} the yearly rate is {abs(swing.size):.2f} {'higher' if swing.size > 0 else 'lower'}"
    )
    if part := _passing_part(difference, swing):
        where += f": {abs(difference.lasting):.2f} of that stays, and {part} passes."
    else:
        where += ", and all of that passes."
    if swing.cohort is None:
        return f"{where} What passes is timing: births {'bunch up' if swing.size > 0 else 'thin out'} for a while."
    caught = difference.cohort[swing.cohort]
    return (
        f"{where} Not all that passes is timing: women born in {swing.cohort}, caught midway, end with "
        f"{abs(caught):.2f} {more_or_fewer(caught)} children."
    )


def _timing_words(outcome: OptionResult) -> str:
    difference = outcome.of_changes
    lead = "against its own start, " if outcome.option.starting_from else ""
    if not difference.moves:
        return f"{lead}no movement can be told from chance."
    stays = f"families end {abs(difference.lasting):.2f} children {'larger' if difference.lasting > 0 else 'smaller'}"
    if not difference.swings:
        short = (difference.period - difference.lasting).abs() > 0.1 * abs(difference.lasting)
        return (
            f"{lead}all of the movement stays: {stays}. The yearly rate is within a tenth of that from "
            f"{short[short].index[-1] + 1}."
        )
    swings = [_swing_sentences(difference, swing) for swing in difference.swings]
    if not difference.lasts:
        stays = "nothing that can be told from chance stays" if difference.lasting else "nothing stays"
    return lead + " ".join([f"{stays}.", *swings])


def timing(results: Results) -> Section:
    if not results.outcomes:
        return Section(TIMING)
    if passing := [each for each in results.outcomes if each.of_changes.swings]:
        most = max(passing, key=lambda each: abs(each.of_changes.swings[0].passing))
        swing = most.of_changes.swings[0]
        movement = f"the {'rise' if swing.size > 0 else 'fall'} of {abs(swing.size):.2f} in {swing.year}"
        title = (
            f"Under {named(most)}, {_passing_part(most.of_changes, swing) or 'all'} of {movement} will pass"
        )
    elif any(each.of_changes.lasts for each in results.outcomes):
        title = "The movement is in family size, and it stays"
    else:
        title = "No movement can be told from chance"
    paragraphs = [about(outcome, _timing_words(outcome)) for outcome in results.outcomes]
    return Section(TIMING, paragraphs, [charts.timing_chart(results, title)])


def _shares_in_words(outcome: OptionResult, shares: pd.Series) -> tuple[str, str]:
    """A paragraph, and a chart's title."""
    difference = outcome.of_changes
    if not difference.moves:
        parts = listed([f"{signed(share, 3)} from “{name}”" for name, share in shares.items()])
        return (
            f"together the levers make no clear difference. Their shares are {parts}.",
            f"Under {named(outcome)}, the levers together make no clear difference",
        )
    whole = shares.sum()
    ranked = shares.sort_values(key=lambda share: -share / whole)
    parts = listed(
        [
            f"{signed(share, 3)} ({signed(100 * share / whole, 0).lstrip('+')}%) from “{name}”"
            for name, share in ranked.items()
        ]
    )
    return (
        f"its changes move period TFR by {signed(whole, 3)} {difference.when}: {parts}.",
        f"Under {named(outcome)}, the largest share {difference.when} comes from “{ranked.index[0]}”",
    )


def levers(results: Results, sampling: Sampling) -> Section:
    paragraphs = []
    drawn: list[Chart] = []
    several = [outcome for outcome in results.outcomes if len(outcome.option.levers) > 1]
    for outcome in results.outcomes:
        if len(outcome.option.levers) == 1:
            lever = QUANTITIES[outcome.option.levers[0]].label
            paragraphs.append(about(outcome, f"only “{lever}” moves, so the whole change is its share."))
        elif outcome.option.levers:
            shares = lever_shares(results.comparison, outcome, sampling.part(len(drawn), len(several)))
            text, title = _shares_in_words(outcome, shares.by_year.loc[outcome.of_changes.key_year])
            paragraphs.append(about(outcome, text))
            drawn.append(charts.levers_chart(results, outcome, shares, title))
    if several:
        method = (
            "Each share is the lever’s effect averaged over every order of making the changes (its Shapley "
            "value). A lever that works against the others has a negative share."
        )
        paragraphs.append(Paragraph(method))
    return Section(LEVERS, paragraphs, drawn)


def what_it_takes(results: Results, target: TfrGoal, sampling: Sampling) -> Section:
    solution = reach_target(results.comparison.baseline.lasting, target, sampling)
    quantity = QUANTITIES[target.lever]
    value, start, lever = (
        quantity.amount(solution.value),
        quantity.amount(solution.start),
        f"“{quantity.label}”",
    )
    usual = f"The baseline has it at {start}, which gives a TFR of {solution.start_tfr:.2f}."
    if not solution.reached:
        title = f"No value of {lever} gives a TFR of {target.tfr:g}: the nearest is {solution.tfr:.2f}"
        text = (
            f"No value of {lever} from {quantity.low:g} to {quantity.amount(quantity.high)} gives a TFR of "
            f"{target.tfr:g}. The nearest it gets is {solution.tfr:.2f}, with {lever} at {value}. {usual}"
        )
    elif solution.value == solution.start:
        title = f"The baseline already gives a TFR of {target.tfr:g}"
        text = f"{title} in the long run, with {lever} at {start}."
    else:
        title = f"A TFR of {target.tfr:g} would take {lever} at {value}"
        text = f"With nothing else changed, a TFR of {target.tfr:g} in the long run takes {lever} at {value}. {usual}"
    return Section(TARGET, [Paragraph(text)], [charts.target_chart(solution, title)])


def _people_words(results: Results, outcome: OptionResult) -> str:
    year, baseline = results.comparison.last_year, results.baseline_people
    births = extra_births(results, outcome)
    if not outcome.total.moves or not round(births):
        return f"no clear difference from the baseline by {year}."
    people = outcome.people["population"][year] - baseline["population"][year]
    return (
        f"{head_count(births)} {more_or_fewer(births)} births up to {year}. In that year "
        f"there are {head_count(people)} {more_or_fewer(people)} people, and "
        f"{outcome.people['share_65_plus'][year]:.1%} are 65 or over, "
        f"against {baseline['share_65_plus'][year]:.1%} in the baseline."
    )


def people(results: Results) -> Section:
    comparison, year = results.comparison, results.comparison.last_year
    start, end = results.baseline_people.iloc[0], results.baseline_people.iloc[-1]
    ends = pd.DataFrame([end, *(outcome.people.iloc[-1] for outcome in results.outcomes)])
    note = (
        f"No migration. {POPULATIONS[comparison.starting_population]} to start with; "
        f"{100 * projection.boys_per_girl(comparison):g} boys per 100 girls; "
        f"women’s life expectancy held at {projection.life_expectancy(comparison):g}."
    )

    def chart(column: str, what: str, spell: Callable[[float], str]) -> Chart:
        low, high = spell(ends[column].min()), spell(ends[column].max())
        span = low if low == high else f"between {low} and {high}"
        title = f"With no migration, {what} {span} in {year}, against {spell(start[column])} in {projection.BASE_YEAR}"
        return charts.people_chart(results, column, title, note)

    return Section(
        PEOPLE,
        [about(outcome, _people_words(results, outcome)) for outcome in results.outcomes],
        [
            chart("births", "births are", head_count),
            chart("population", "the population is", head_count),
            chart("share_65_plus", "the share aged 65 and over is", "{:.0%}".format),
        ],
    )
