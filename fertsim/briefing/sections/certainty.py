"""How sure: doubt about the inputs, and apart from it, chance."""

from fertsim.briefing.charts import chance_chart, inputs_chart
from fertsim.briefing.document import Paragraph, Section
from fertsim.briefing.outcomes import OptionResult, Results
from fertsim.briefing.sections.phrases import about, decimals, named, range_words
from fertsim.briefing.words import signed

CHANCE = "How sure? Chance"
INPUTS = "How sure? Doubt about the inputs"


def _chance_paragraph(results: Results, outcome: OptionResult) -> Paragraph:
    total = outcome.total
    figure = f"{signed(total.period[total.key_year], 3)} ± {total.margin[total.key_year]:.3f} {results.when(total)}"
    verdict = "well beyond chance" if total.moves else "too small to tell from chance"
    return about(outcome, f"the difference in period TFR is {figure}, {verdict}.")


def chance(results: Results) -> Section:
    if not results.outcomes:
        return Section(CHANCE)
    widest = max(results.shown(outcome.total.margin).max() for outcome in results.outcomes)
    method = (
        "The same simulated women live through the baseline and each scenario, so the error is that of a paired "
        "difference (95 %). It shrinks with more women, and says nothing of whether the inputs are right."
    ) + " The curves are smoothed over neighbouring years; the margins are those before smoothing." * bool(
        results.comparison.official
    )
    return Section(
        CHANCE,
        [*(_chance_paragraph(results, outcome) for outcome in results.outcomes), Paragraph(method)],
        [chance_chart(results, f"Chance blurs the differences from the baseline by ±{widest:.3f} at most")],
    )


def _inputs_paragraph(outcome: OptionResult) -> Paragraph:
    if not any(round(end, 3) for end in outcome.lasting_range or ()):
        return about(outcome, "nothing lasts, whatever the inputs.")
    return about(
        outcome,
        f"the lasting difference is {signed(outcome.total.lasting, decimals(outcome))}, and with other inputs "
        f"{range_words(outcome, with_signs=True)}.",
        f"Chance alone makes ±{outcome.total.lasting_margin:.3f}.",
    )


def _inputs_title(results: Results) -> str:
    clear = [each for each in results.outcomes if each.total.lasts]
    if not clear:
        widest = max(abs(case) for each in results.outcomes for case in each.other_lasting)
        return f"With other inputs too, no lasting difference is larger than {widest:.2f}"
    if undone := [each for each in clear if min(each.other_lasting) <= 0 <= max(each.other_lasting)]:
        return f"Other inputs could undo the difference under {named(undone[0])}"
    if len(results.outcomes) == 1:
        return f"With other inputs, the lasting difference runs from {range_words(clear[0], with_signs=True)}"
    return "With other inputs, every lasting difference keeps its direction"


def inputs(results: Results) -> Section:
    """Of results that have been through `with_doubt`."""
    if not results.outcomes:
        return Section(INPUTS)
    sets = len(results.outcomes[0].other_lasting)
    if not sets:
        words = "No other inputs were found that fit this country about as well, so no range can be given."
        return Section(INPUTS, [Paragraph(words)], finding="The doubt about the inputs could not be measured")
    if baseline := results.comparison.official:
        method = (
            f"Each scenario was run on {sets} other sets of inputs that fit {baseline.name}’s birth rates and surveys "
            "about as well, with the assumed values varied too."
        )
        outside = "errors in the model’s rules or in the UN’s figures, other futures than this baseline"
    else:
        method = (
            f"Each scenario was run on {sets} other sets of inputs, in which all that was not measured is moved at "
            "once, by assumed amounts and without fitting again."
        )
        outside = "errors in the model’s rules, other futures than this baseline"
    left_out = (
        f"The range leaves out {outside}, and whether, how soon and for whom the change would come about."
    )
    return Section(
        INPUTS,
        [*map(_inputs_paragraph, results.outcomes), Paragraph(method), Paragraph(left_out)],
        [inputs_chart(results, _inputs_title(results))],
    )
