"""Puts a whole briefing together from a comparison's results."""

import os

from fertsim.briefing.comparison import Comparison, on_calendar
from fertsim.briefing.comparison_file import comparison_to_document, load_comparison
from fertsim.briefing.document import Briefing
from fertsim.briefing.export import exporter_for
from fertsim.briefing.outcomes import Results, compare
from fertsim.briefing.sections import answers, background, certainty
from fertsim.briefing.sections.finding import finding, headline
from fertsim.data.files import write_whole
from fertsim.errors import InputError, checked
from fertsim.experiments.scenario import Scenario
from fertsim.experiments.scenario_file import to_json
from fertsim.populations.presets import PRESET_NAMES
from fertsim.simulation.sampling import Sampling, as_sampling

USUAL_TITLE = "What would it do to births?"
_STEPS = 4


def compose(comparison: Comparison, sampling: Sampling) -> tuple[Results, Briefing]:
    results = compare(comparison, sampling.part(0, _STEPS))
    comparison, target = results.comparison, comparison.target
    sections = [
        answers.timing(results),
        answers.levers(results, sampling.part(1, _STEPS)),
        *([answers.what_it_takes(results, target, sampling.part(2, _STEPS))] if target else []),
        answers.people(results),
        certainty.chance(results),
        certainty.inputs(results, sampling.part(3, _STEPS)),
    ]
    return results, Briefing(
        comparison.name or USUAL_TITLE,
        headline(results),
        finding(results),
        [section for section in sections if section.paragraphs or section.charts],
        background.assumptions(comparison),
        background.limits(comparison),
        background.reproduction(comparison),
        to_json(comparison_to_document(comparison)).decode(),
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
