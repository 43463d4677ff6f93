"""How sure: chance, and apart from it, doubt about the inputs."""

from collections.abc import Sequence

import pandas as pd

from fertsim.briefing.charts import chance_chart, inputs_chart
from fertsim.briefing.comparison import LETTERS
from fertsim.briefing.dated_changes import amount_in_words
from fertsim.briefing.document import NumberFormat, Paragraph, PrintedTable, Section
from fertsim.briefing.outcomes import OptionResult, Results
from fertsim.briefing.sections.finding import about, named
from fertsim.briefing.sensitivity import PERTURBATIONS, Sensitivity, vary_inputs
from fertsim.briefing.words import signed
from fertsim.simulation.parameters import QUANTITIES
from fertsim.simulation.sampling import Sampling

CHANCE = "How sure? Chance"
INPUTS = "How sure? Doubt about the inputs"


def _chance_paragraph(outcome: OptionResult) -> Paragraph:
    total = outcome.total
    figure = f"{signed(total.period[total.key_year], 3)} ± {total.margin[total.key_year]:.3f} {total.when}"
    verdict = "well beyond chance" if total.moves else "too small to tell from chance"
    return about(outcome, f"the difference in period TFR is {figure}, {verdict}.")


def chance(results: Results) -> Section:
    if not results.outcomes:
        return Section(CHANCE)
    widest = max(outcome.total.margin.max() for outcome in results.outcomes)
    method = (
        "The same simulated women live through the baseline and each scenario, so the error is that of a paired "
        "difference (95 %). It shrinks with more women, and says nothing of whether the inputs are right."
    )
    return Section(
        CHANCE,
        [*map(_chance_paragraph, results.outcomes), Paragraph(method)],
        [chance_chart(results, f"Chance blurs the differences from the baseline by ±{widest:.3f} at most")],
    )


def _inputs_paragraph(outcome: OptionResult, found: Sensitivity) -> Paragraph:
    text = (
        f"the difference is {signed(found.central, 3)} {outcome.total.when}, and with other inputs from "
        f"{signed(found.low, 3)} to {signed(found.high, 3)}."
    )
    if found.reach <= found.margin:
        return about(outcome, f"{text} That is within chance (±{found.margin:.3f}).")
    return about(
        outcome,
        f"{text} It depends most on “{QUANTITIES[found.weightiest].label}”; chance blurs each case by up to "
        f"±{found.margin:.3f}.",
    )


def _inputs_title(outcomes: Sequence[OptionResult], ranges: Sequence[Sensitivity]) -> str:
    clear = [(each, found) for each, found in zip(outcomes, ranges, strict=True) if each.total.moves]
    if not clear:
        return f"Other inputs move the differences by up to {max(found.reach for found in ranges):.3f}"
    if undone := [each for each, found in clear if found.low <= 0 <= found.high]:
        return f"Other inputs could undo the difference under {named(undone[0])}"
    return "With other inputs, every clear difference keeps its direction"


def _inputs_table(ranges: Sequence[Sensitivity]) -> PrintedTable:
    columns = {
        f"{letter}, {way}": values
        for letter, found in zip(LETTERS, ranges, strict=False)
        for way, values in found.varied.items()
    }
    frame = pd.DataFrame(columns).rename(
        lambda name: f"{QUANTITIES[name].label}, by {amount_in_words(name, PERTURBATIONS[name])}"
    )
    return PrintedTable(
        "Each scenario’s difference, with one input lowered or raised",
        frame.rename_axis("Input, and how far it is moved"),
        dict.fromkeys(columns, NumberFormat(3, with_sign=True)),
    )


def inputs(results: Results, sampling: Sampling) -> Section:
    outcomes = results.outcomes
    if not outcomes:
        return Section(INPUTS)
    ranges = [
        vary_inputs(results.comparison, outcome, sampling.part(step, len(outcomes)))
        for step, outcome in enumerate(outcomes)
    ]
    method = (
        "Each input that was not measured is lowered and raised in turn, in the baseline and the scenario alike, "
        "without fitting again. The amounts are assumptions too, and inputs that are wrong together can move a "
        "difference further."
    )
    return Section(
        INPUTS,
        [*map(_inputs_paragraph, outcomes, ranges), Paragraph(method)],
        [inputs_chart(results, ranges, _inputs_title(outcomes, ranges))],
        [_inputs_table(ranges)],
    )
