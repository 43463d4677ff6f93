"""The finding that leads every briefing."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from fertsim.briefing.baseline import Baseline
from fertsim.briefing.charts import BASELINE, comparison_chart
from fertsim.briefing.comparison import Option
from fertsim.briefing.document import NumberFormat, Paragraph, PrintedTable, Section
from fertsim.briefing.outcomes import OptionResult, Results
from fertsim.briefing.words import head_count, more_or_fewer, shortened, signed
from fertsim.quantity import plain_number
from fertsim.simulation.parameters import QUANTITIES


def named(outcome: OptionResult) -> str:
    """A scenario, for a chart's title."""
    return f"“{shortened(outcome.option.title, 60)}”"


def about(outcome: OptionResult, text: str) -> Paragraph:
    return Paragraph(text, lead=f"{shortened(outcome.full_label, 80)}:")


def extra_births(results: Results, outcome: OptionResult) -> float:
    return float((outcome.people["births"] - results.baseline_people["births"]).sum())


def headline(results: Results) -> str:
    level, outcomes = results.baseline.cohort_tfr.iloc[-1], results.outcomes
    if not outcomes:
        return f"In the baseline, families settle at {level:.2f} children per woman"
    if lasting := [each for each in outcomes if each.total.lasts]:
        most = max(lasting, key=lambda each: abs(each.total.lasting))
        size = f"{abs(most.total.lasting):.2f} {more_or_fewer(most.total.lasting)} children per woman"
        if len(outcomes) == 1:
            return f"{named(most)} gives {size} in the long run"
        return f"{named(most)} changes family size most: {size} in the long run"
    if passing := [each for each in outcomes if each.total.swings]:
        most = max(passing, key=lambda each: abs(each.total.swings[0].size))
        swing = most.total.swings[0]
        return (
            f"Under {named(most)} the birth rate {'rises' if swing.size > 0 else 'falls'} by up to "
            f"{abs(swing.size):.2f}, with no clear lasting change"
        )
    return "No difference from the baseline can be told from chance"


def cut_short(option: Option, baseline: Baseline) -> Iterator[str]:
    """A sentence for each lever that its one change would take out of range."""
    starts = (option.starting_from or baseline).lasting.values()
    moved = [name for change in option.changes for name in change.names]
    for change in option.changes:
        for name, by in change.add.items():
            quantity, wanted = QUANTITIES[name], round(starts[name] + by, 6)
            reached = min(max(wanted, quantity.low), quantity.high)
            if reached != wanted and moved.count(name) == 1:
                yield (
                    f"“{quantity.label}” starts at {quantity.amount(starts[name])} and can go no "
                    f"{'higher' if by > 0 else 'lower'} than {plain_number(reached)}, so the change is cut short."
                )


def _paragraph(results: Results, outcome: OptionResult) -> Paragraph:
    total, comparison = outcome.total, results.comparison
    stops = list(cut_short(outcome.option, comparison.baseline))
    if not total.moves:
        return about(outcome, " ".join(["no difference from the baseline can be told from chance.", *stops]))
    sentences = [
        f"in the long run women have {abs(total.lasting):.2f} {more_or_fewer(total.lasting)} children each "
        "than in the baseline."
        if total.lasts
        else "no lasting difference can be told from chance."
        if total.lasting
        else "family size ends where the baseline’s does."
    ]
    if outcome.option.starting_from:
        sentences.append(
            "This scenario starts from other values than the baseline, which alone make a difference of "
            f"{signed(total.lasting - outcome.of_changes.lasting)}."
        )
    elif total.swings:
        swing = total.swings[0]
        sentences.append(
            f"On the way the yearly rate is up to {abs(swing.size):.2f} {'higher' if swing.size > 0 else 'lower'}"
            f", in {swing.year}."
        )
    if round(births := extra_births(results, outcome)):
        usual = results.baseline_people["births"].sum()
        share = f" ({signed(100 * births / usual, 1)}%)" if usual else ""
        sentences.append(
            f"By {comparison.last_year} that makes {head_count(births)} {more_or_fewer(births)} births{share}."
        )
    return about(outcome, " ".join([*sentences, *stops]))


def _summary(results: Results) -> PrintedTable:
    year, outcomes = results.comparison.last_year, results.outcomes
    runs = [results.baseline, *(each.total.run for each in outcomes)]
    people = [results.baseline_people, *(each.people for each in outcomes)]
    columns = {
        "Children per woman, long run": ([run.cohort_tfr.iloc[-1] for run in runs], NumberFormat(3)),
        "Difference": ([np.nan, *(each.total.lasting for each in outcomes)], NumberFormat(3, with_sign=True)),
        "± by chance (95\u00a0%)": (
            [np.nan, *(each.total.margin.iloc[-1] for each in outcomes)],
            NumberFormat(3),
        ),
        f"Births in {year}": ([round(each["births"][year], -2) for each in people], NumberFormat(0)),
        f"People in {year} (millions)": (
            [each["population"][year] / 1e6 for each in people],
            NumberFormat(1),
        ),
        f"Aged 65+ in {year} (%)": ([100 * each["share_65_plus"][year] for each in people], NumberFormat(1)),
    }
    rows = pd.Index([BASELINE, *(each.full_label for each in outcomes)], name="Scenario")
    return PrintedTable(
        "At a glance, with no migration",
        pd.DataFrame({name: values for name, (values, _) in columns.items()}, rows),
        {name: figures for name, (_, figures) in columns.items()},
    )


def finding(results: Results) -> Section:
    comparison = results.comparison
    start = (
        "Japan’s population of 2020"
        if comparison.starting_population == "japan-2020"
        else "a stable population of 10 million"
    )
    baseline = (
        f"In the baseline ({comparison.baseline.title}), women end with "
        f"{results.baseline.cohort_tfr.iloc[-1]:.2f} children each. Births are counted from {start}, "
        "with no migration."
    )
    return Section(
        "Finding",
        [*(_paragraph(results, outcome) for outcome in results.outcomes), Paragraph(baseline)],
        [comparison_chart(results, headline(results))],
        [_summary(results)],
    )
