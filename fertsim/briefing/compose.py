"""Puts a whole briefing together from a comparison's results."""

import os

from fertsim.briefing.comparison import Comparison, on_calendar
from fertsim.briefing.comparison_file import comparison_to_document, load_comparison
from fertsim.briefing.document import Briefing
from fertsim.briefing.doubt import with_doubt
from fertsim.briefing.export import exporter_for
from fertsim.briefing.outcomes import Results, compare
from fertsim.briefing.sections import answers, background, certainty, finding, official, people
from fertsim.briefing.sections.numbers import all_numbers
from fertsim.data.files import write_whole
from fertsim.errors import InputError, checked
from fertsim.experiments.scenario import Scenario
from fertsim.experiments.scenario_file import to_json
from fertsim.populations.presets import PRESET_NAMES
from fertsim.simulation.sampling import Sampling, as_sampling

_STEPS = 4


def compose(comparison: Comparison, sampling: Sampling) -> tuple[Results, Briefing]:
    results = with_doubt(compare(comparison, sampling.part(0, _STEPS)), sampling.part(1, _STEPS))
    comparison, target = results.comparison, comparison.target
    levers = answers.levers(results, sampling.part(2, _STEPS))
    # With the summary, these are the eight slides before a deck's appendix.
    main = [
        *([official.beside_official_figures(results, comparison.official)] if comparison.official else []),
        answers.timing(results),
        *([levers] if levers.charts else []),
        *([answers.what_it_takes(results, target, sampling.part(3, _STEPS))] if target else []),
        people.totals(results),
        people.ages(results),
        certainty.inputs(results),
    ]
    appendix = [certainty.chance(results), background.assumptions(comparison), background.limits(comparison)]
    sampling.progress(1.0)
    return results, Briefing(
        finding.question(comparison),
        finding.finding(results),
        finding.caveat(comparison),
        [each for each in main if each.paragraphs or each.charts],
        [each for each in appendix if each.paragraphs],
        reproduction=background.reproduction(comparison),
        numbers=list(all_numbers(results)),
        stamp=background.stamp(comparison),
        scenario_file=to_json(comparison_to_document(comparison)).decode(),
    )


@checked
def write_briefing(
    comparison: Comparison | Scenario | str | os.PathLike,
    path: str | os.PathLike,
    sampling: Sampling | int | None = None,
) -> None:
    """Simulate scenarios and their baseline, and write the briefing. A file that is there is replaced.

    Args:
        comparison: A Comparison, a Scenario with a change (its year 1 is 2027), or the path of a file of either.
        path: The file to write, after the comparison: write_briefing(comparison, "b.html"), or .pptx or .xlsx.
        sampling: A Sampling, or a number of women per cohort; by default the comparison's own.

    >>> more = fertsim.Scenario("japan-today", fertsim.Change({"intended_children": 2.6}, over=1))
    >>> fertsim.write_briefing(more, "briefing.html", 200)
    """
    export = exporter_for(path)
    if isinstance(comparison, Scenario):
        comparison = on_calendar(comparison)
    elif comparison in PRESET_NAMES:
        raise InputError(
            f"A briefing needs a change: write Scenario({comparison!r}, Change({{name: value}}))."
        )
    elif not isinstance(comparison, Comparison):
        comparison = load_comparison(comparison)
    _, briefing = compose(comparison, as_sampling(sampling, comparison.women, comparison.seed))
    write_whole(path, export(briefing))
