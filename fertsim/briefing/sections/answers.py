"""Timing or family size, which lever did it, and what it would take."""

import pandas as pd

from fertsim.briefing import charts
from fertsim.briefing.comparison import TfrGoal
from fertsim.briefing.dated_changes import PREVALENCE, value_in_words
from fertsim.briefing.document import Paragraph, Section
from fertsim.briefing.levers import lever_shares
from fertsim.briefing.outcomes import OptionResult, Results, Swing
from fertsim.briefing.prevalence import PRIME_AGE
from fertsim.briefing.sections.contraception import beside_bongaarts
from fertsim.briefing.sections.phrases import about, named, size, timing_part
from fertsim.briefing.target import reach_target
from fertsim.briefing.words import more_or_fewer, signed, significant
from fertsim.charts.chart import Chart
from fertsim.simulation.sampling import Sampling
from fertsim.words import listed

TIMING = "Timing or family size?"
LEVERS = "Which lever did it?"
TARGET = "What would it take?"


def _swing_sentences(outcome: OptionResult, swing: Swing) -> str:
    words = (
        f"Around {swing.year} the yearly rate is {size(outcome, swing.size)} {'higher' if swing.size > 0 else 'lower'}"
        f", and {timing_part(outcome, swing)} of that is only timing"
    )
    words += (
        f": births {'bunch up' if swing.size > 0 else 'thin out'} for a while."
        if abs(swing.timing) >= 0.005
        else "."
    )
    if swing.cohort is None:
        return words
    caught = outcome.of_changes.cohort[swing.cohort]
    return (
        f"{words} Family size moves furthest for women born around {swing.cohort}, who end with "
        f"{size(outcome, caught)} {more_or_fewer(caught)} children."
    )


def _timing_words(results: Results, outcome: OptionResult) -> str:
    difference = outcome.of_changes
    lead = "against its own start, " if outcome.option.starting_from else ""
    if not difference.moves:
        return f"{lead}no movement can be told from chance."
    if difference.lasts:
        way = "larger" if difference.lasting > 0 else "smaller"
        lasts = f"families end {size(outcome, difference.lasting)} children {way} {results.long_run}."
    else:
        lasts = (
            "nothing that can be told from chance lasts."
            if round(difference.lasting, 3)
            else "nothing lasts."
        )
    if difference.swings:
        return lead + " ".join([lasts, *(_swing_sentences(outcome, swing) for swing in difference.swings)])
    arrived = difference.period / difference.lasting >= 0.9
    since = f"has nine tenths of that by {arrived.idxmax()}, and " if arrived.any() else ""
    return f"{lead}{lasts} The yearly rate {since}never goes clearly beyond it."


def timing(results: Results) -> Section:
    if not results.outcomes:
        return Section(TIMING)
    if passing := [each for each in results.outcomes if each.of_changes.swings]:
        most = max(passing, key=lambda each: abs(each.of_changes.swings[0].timing))
        swing = most.of_changes.swings[0]
        movement = (
            f"the {'rise' if swing.size > 0 else 'fall'} of {size(most, swing.size)} around {swing.year}"
        )
        title = f"Under {named(most)}, {timing_part(most, swing)} of {movement} is only timing"
    elif any(each.of_changes.lasts for each in results.outcomes):
        title = "The movement is in family size, and it lasts"
    else:
        title = "No movement can be told from chance"
    paragraphs = [about(outcome, _timing_words(results, outcome)) for outcome in results.outcomes]
    paragraphs += [each for outcome in results.outcomes for each in beside_bongaarts(results, outcome)]
    return Section(TIMING, paragraphs, [charts.timing_chart(results, title)])


def _shares_in_words(results: Results, outcome: OptionResult, shares: pd.Series) -> tuple[str, str]:
    """A paragraph, and a chart's title."""
    difference = outcome.of_changes
    if not difference.moves:
        parts = listed([f"{signed(share)} from “{name}”" for name, share in shares.items()])
        return (
            f"together the levers make no clear difference. Their shares are {parts}.",
            f"Under {named(outcome)}, the levers together make no clear difference",
        )
    whole = shares.sum()
    ranked = shares.sort_values(key=lambda share: -share / whole)
    parts = listed(
        [
            f"{signed(share)} ({signed(100 * share / whole, 0).lstrip('+')}%) from “{name}”"
            for name, share in ranked.items()
        ]
    )
    return (
        f"its changes move period TFR by {signed(whole)} {results.when(difference)}: {parts}.",
        f"Under {named(outcome)}, the largest share {results.when(difference)} comes from “{ranked.index[0]}”",
    )


def levers(results: Results, sampling: Sampling) -> Section:
    paragraphs = []
    drawn: list[Chart] = []
    several = [outcome for outcome in results.outcomes if len(outcome.option.levers) > 1]
    for outcome in results.outcomes:
        if len(outcome.option.levers) == 1:
            lever = results.comparison.quantities[outcome.option.levers[0]].label
            paragraphs.append(about(outcome, f"only “{lever}” moves, so the whole change is its share."))
        elif outcome.option.levers:
            shares = lever_shares(results, outcome, sampling.part(len(drawn), len(several)))
            text, title = _shares_in_words(results, outcome, shares.by_year.loc[outcome.of_changes.key_year])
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
    solution = reach_target(results, target, sampling)
    quantity = results.comparison.quantities[target.lever]
    value, start = (
        value_in_words(target.lever, significant(each, 3)) for each in (solution.value, solution.start)
    )
    lever = f"“{quantity.label}”"
    usual = f"The baseline has it at {start}, which gives a TFR of {solution.start_tfr:.2f}."
    if results.comparison.official and target.lever != PREVALENCE:
        usual += (
            f" These are the values when those women are {PRIME_AGE}; the "
            "lever’s whole path moves by the same amount."
        )
    if not solution.reached:
        title = f"No value of {lever} gives a TFR of {target.tfr:g}: the nearest is {solution.tfr:.2f}"
        text = (
            f"No value of {lever} from {solution.curve.index[0]:g} to "
            f"{quantity.amount(solution.curve.index[-1])} gives a TFR of "
            f"{target.tfr:g} {results.long_run}. The nearest it gets is "
            f"{solution.tfr:.2f}, with {lever} at {value}. {usual}"
        )
    elif solution.value == solution.start:
        title = f"The baseline already gives a TFR of {target.tfr:g}"
        text = f"{title} {results.long_run}, with {lever} at {start}."
    else:
        title = f"A TFR of {target.tfr:g} would take {lever} at {value}"
        text = (
            f"With nothing else changed, a TFR of {target.tfr:g} {results.long_run} "
            f"takes {lever} at {value}. {usual}"
        )
    return Section(TARGET, [Paragraph(text)], [charts.target_chart(results, solution, title)])
