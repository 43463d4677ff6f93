"""The prevalence that a run really had, and the figure that a reader would work out from it by hand."""

import math
from collections.abc import Iterator

from fertsim.briefing.dated_changes import PREVALENCE
from fertsim.briefing.document import Paragraph
from fertsim.briefing.outcomes import OptionResult, Results
from fertsim.briefing.prevalence import bongaarts_ratio
from fertsim.briefing.words import signed

_WHY_THEY_DIFFER = (
    "One reason is that the formula has every non-user at full risk. In the model, those who want no child take some "
    "care even without a method, so a method adds less. How much care is fitted, and was not measured."
)


def beside_bongaarts(results: Results, outcome: OptionResult) -> Iterator[Paragraph]:
    """For the first year in which a change in prevalence is nearly at its greatest."""
    total = outcome.of_changes
    gap = results.shown(total.run.prevalence - total.reference.prevalence).abs()
    if PREVALENCE not in outcome.option.levers or not total.moves or not gap.max() >= 0.01:
        return
    year = int((gap >= 0.95 * gap.max()).idxmax())
    before, after = total.reference.prevalence[year], total.run.prevalence[year]
    words, why = f"{after:.0%} in {year}, against {before:.0%} in the simulated baseline.", ""
    start = (outcome.option.starting_from or results.comparison.baseline).present
    formula = bongaarts_ratio(before, after, start.contraceptive_efficacy) - 1
    if outcome.option.levers == [PREVALENCE] and math.isfinite(formula) and total.reference.period_tfr[year]:
        ours = total.period[year] / total.reference.period_tfr[year]
        words += (
            f" The model moves that year’s TFR by {signed(100 * ours, 0)}%; Bongaarts’ formula would move it by "
            f"{signed(100 * formula, 0)}%."
        )
        why = _WHY_THEY_DIFFER if start.non_user_risk < 1 and abs(formula) > abs(ours) else ""
    yield Paragraph(words, f"Prevalence under {outcome.letter}:", why)
