"""The summary that leads every briefing, and can stand alone."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from fertsim.briefing.charts import BASELINE, comparison_chart
from fertsim.briefing.comparison import OWN_PEOPLE, POPULATIONS, Comparison, Option
from fertsim.briefing.dated_changes import PREVALENCE, value_in_words
from fertsim.briefing.document import NumberFormat, Paragraph, PrintedTable, Section
from fertsim.briefing.outcomes import OptionResult, Results
from fertsim.briefing.prevalence import PRIME_AGE
from fertsim.briefing.sections import official
from fertsim.briefing.sections.contraception import beside_bongaarts
from fertsim.briefing.sections.phrases import (
    about,
    count_words,
    decimals,
    extra_births,
    lasting_words,
    named,
    range_ends,
    range_words,
    size,
    timing_part,
)
from fertsim.briefing.words import more_or_fewer, signed, significant
from fertsim.data.countries import LAST_OBSERVED_YEAR
from fertsim.quantity import plain_number
from fertsim.words import listed

MAIN_LIMIT = "The model shows what follows if behaviour changes, not whether a policy would change it."


def question(comparison: Comparison) -> str:
    where = f" in {comparison.official.name}" if comparison.official else ""
    return comparison.name or f"What would it do to births{where}?"


def headline(results: Results) -> str:
    outcomes, comparison = results.outcomes, results.comparison
    if not outcomes:
        level = results.baseline.cohort_tfr[comparison.lasting_cohort]
        return f"In the baseline, families have {level:.2f} children per woman {results.long_run}"
    if lasting := [each for each in outcomes if each.total.lasts]:
        most = max(lasting, key=lambda each: abs(each.total.lasting))
        ends = f" (range {range_words(most)})" if most.lasting_range else ""
        effect = f"{size(most, most.total.lasting)} {more_or_fewer(most.total.lasting)} children per woman"
        if len(outcomes) == 1:
            return f"{named(most)} gives {effect} in the long run{ends}"
        return f"{named(most)} changes family size most: {effect} in the long run{ends}"
    if passing := [each for each in outcomes if each.total.swings]:
        most = max(passing, key=lambda each: abs(each.total.swings[0].size))
        swing = most.total.swings[0]
        return (
            f"Under {named(most)} the birth rate {'rises' if swing.size > 0 else 'falls'} by up to "
            f"{abs(swing.size):.2f}, with no clear lasting change"
        )
    return "No difference from the baseline can be told from chance"


def _out_of_reach(comparison: Comparison, option: Option) -> Iterator[str]:
    for solved in comparison.solved(option):
        change = solved.change
        last = change.last_step if change.lasting else comparison.lasting_cohort + PRIME_AGE + 5
        short = {year: each for year, each in solved.solutions.items() if each.falls_short}
        # The years solved for lie ten or more apart, and each stands for those around it.
        years = [year for year in short if not comparison.official or change.start - 5 <= year <= last + 5]
        if years:
            worst = short[year := max(years, key=lambda year: abs(short[year].wanted - short[year].reached))]
            when, at = (f" by {years[0]}", f"in {year} ") if comparison.official else ("", "")
            why = (
                "with contraceptive use at its highest, since women who are pregnant or want a child now use none"
                if worst.wanted > worst.reached
                else "with nobody using any"
            )
            yield (
                f"The prevalence asked for is out of reach{when}, so the change is cut short: {at}it would be "
                f"{signed(100 * worst.wanted, 0).lstrip('+')}%, and is {worst.reached:.0%} {why}."
            )


def cautions(comparison: Comparison, option: Option) -> Iterator[str]:
    """A sentence for each change that does not do what its words suggest."""
    yield from _out_of_reach(comparison, option)
    usual = (option.starting_from or comparison.baseline).conditions(comparison.lasting_cohort)
    moved = [name for change in option.changes for name in change.names]
    for change in option.changes:
        for name in (each for each in change.names if each != PREVALENCE and moved.count(each) == 1):
            quantity, start = comparison.quantities[name], significant(float(np.median(usual.path(name))), 3)
            wanted = round(start + change.add.get(name, 0), 6)
            if (reached := min(max(wanted, quantity.low), quantity.high)) != wanted:
                yield (
                    f"“{quantity.label}” starts at {quantity.amount(start)} and can go no "
                    f"{'higher' if wanted > start else 'lower'} than "
                    f"{plain_number(reached)}, so the change is cut short."
                )
            elif comparison.official and name in change.to:
                now = significant(getattr(comparison.official.present, name), 3)
                if abs(start - now) > abs(change.to[name] - now) / 4:
                    yield (
                        f"The baseline itself takes “{quantity.label}” from {plain_number(now)} now to "
                        f"{quantity.amount(start)} for these women, and the scenario’s "
                        f"{value_in_words(name, change.to[name])} is measured against that."
                    )


def overtaken_prevalence(comparison: Comparison, option: Option, usual: pd.Series) -> Iterator[str]:
    """A target above today's prevalence reads as more contraception, yet the baseline's `usual` one may pass it."""
    targets = [change.to[PREVALENCE] for change in option.changes if PREVALENCE in change.to]
    if not comparison.official or len(targets) != 1:
        return
    ahead = usual.loc[LAST_OBSERVED_YEAR : comparison.last_year].dropna()
    beyond = ahead.index[ahead > targets[0]]
    if len(beyond) and beyond[0] > ahead.index[0]:
        yield (
            f"The baseline’s own prevalence, {ahead.iloc[0]:.0%} now, passes {value_in_words(PREVALENCE, targets[0])} "
            f"around {beyond[0]}, so from then on this scenario has less contraception than the baseline."
        )


def _what_lasts_and_what_is_timing(results: Results, outcome: OptionResult) -> str:
    total = outcome.total
    if total.lasts:
        who = f"women born in {total.born}" if results.comparison.official else "in the long run women"
        lasts = f"{who} have {lasting_words(outcome)}, and that lasts"
    else:
        lasts = (
            "no lasting difference can be told from chance" if round(total.lasting, 3) else "nothing lasts"
        )
    if not outcome.of_changes.swings:
        return f"{lasts}; timing alone adds no clear swing to the yearly rate."
    swing = outcome.of_changes.swings[0]
    return (
        f"{lasts}; the yearly rate is up to {size(outcome, swing.size)} {'higher' if swing.size > 0 else 'lower'}, "
        f"around {swing.year}, and {timing_part(outcome, swing)} of that is only timing."
    )


def _paragraph(results: Results, outcome: OptionResult) -> Paragraph:
    total, comparison = outcome.total, results.comparison
    warnings = [
        *cautions(comparison, outcome.option),
        *overtaken_prevalence(comparison, outcome.option, results.baseline.prevalence),
    ]
    if not total.moves:
        return about(
            outcome, " ".join(["no difference from the baseline can be told from chance.", *warnings])
        )
    if outcome.option.starting_from:
        warnings.append(
            "This scenario starts from other values than the baseline, which alone make a difference of "
            f"{signed(total.lasting - outcome.of_changes.lasting)}."
        )
    more = ""
    if round(births := extra_births(results, outcome)):
        usual = results.baseline_people.by_year["births"].sum()
        share = f" ({signed(100 * births / usual, 0 if abs(births) > 0.02 * usual else 1)}%)" if usual else ""
        more = f"Up to {comparison.last_year} that makes {count_words(outcome, births, 'births')}{share}."
    return about(outcome, " ".join([_what_lasts_and_what_is_timing(results, outcome), *warnings]), more)


def _glance(results: Results) -> PrintedTable:
    year, born, outcomes = results.comparison.last_year, results.comparison.lasting_cohort, results.outcomes
    runs = [results.baseline, *(each.total.run for each in outcomes)]
    ends = pd.DataFrame(
        [each.by_year.loc[year] for each in (results.baseline_people, *(o.people for o in outcomes))]
    )
    low, high = np.array([(np.nan, np.nan), *map(range_ends, outcomes)]).T
    digits = max(map(decimals, outcomes), default=2)
    difference, count = NumberFormat(digits, with_sign=True), NumberFormat(0, leading=3)
    whose = f"born {born}" if results.comparison.official else "long run"
    columns = {
        f"Children per woman, {whose}": ([run.cohort_tfr[born] for run in runs], NumberFormat(2)),
        "Difference": ([np.nan, *(each.total.lasting for each in outcomes)], difference),
        "Range, from": (low, difference),
        "Range, to": (high, difference),
        f"Births in {year}": (ends["births"], NumberFormat(0, leading=2)),
        f"People in {year}": (ends["population"], count),
        f"Aged 65+ in {year} (%)": (100 * ends["share_65_plus"], NumberFormat(1)),
    }
    rows = pd.Index([BASELINE, *(each.full_label for each in outcomes)], name="Scenario")
    lasting = [each.total.lasting for each in outcomes]
    span = (
        " to ".join(dict.fromkeys(signed(end, digits) for end in (min(lasting), max(lasting))))
        if lasting
        else "nothing"
    )
    return PrintedTable(
        f"At a glance: family size moves by {span}",
        pd.DataFrame({name: list(values) for name, (values, _) in columns.items()}, rows),
        {name: figures for name, (_, figures) in columns.items()},
    )


def _baseline_paragraph(results: Results) -> Paragraph:
    comparison = results.comparison
    start = POPULATIONS.get(comparison.starting_population, "").replace("A stable", "a stable")
    counted = f"Births are counted from {start}, with no migration." * (
        comparison.starting_population != OWN_PEOPLE
    )
    if baseline := comparison.official:
        poor_fit = [note for note in baseline.notes if "poorly" in note]
        words = [official.one_sentence(baseline), *official.off_course(baseline), *poor_fit]
        return Paragraph(" ".join(words), "Baseline:", counted)
    level = results.baseline.cohort_tfr.iloc[-1]
    return Paragraph(
        f"{comparison.baseline.title}. Women end with {level:.2f} children each.", "Baseline:", counted
    )


def _assumed(comparison: Comparison, option: Option) -> str:
    changes = [f"{listed(change.moves(comparison.quantities))}, {change.timing}" for change in option.changes]
    return f"{'; '.join(changes).lower()}."


def caveat(comparison: Comparison) -> Paragraph:
    outside = (
        "The range covers the model’s inputs. It leaves out errors in its rules, and doubt about the baseline itself."
        if comparison.official
        else "The baseline is no forecast, and the range leaves out errors in the model’s rules."
    )
    return Paragraph(f"{MAIN_LIMIT} {outside}", "What this does not show.")


def finding(results: Results) -> Section:
    paragraphs = [_paragraph(results, outcome) for outcome in results.outcomes]
    if len(results.outcomes) == 1:
        paragraphs += [replace(each, more="") for each in beside_bongaarts(results, results.outcomes[0])]
    return Section(
        "Finding",
        [*paragraphs, _baseline_paragraph(results)],
        [comparison_chart(results, headline(results))],
        [_glance(results)],
        [
            Paragraph(_assumed(results.comparison, each.option), f"{each.letter} assumes:")
            for each in results.outcomes
            if each.option.changes
        ],
        finding=headline(results),
    )
