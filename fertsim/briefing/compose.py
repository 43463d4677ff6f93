"""Puts a whole briefing together from a comparison's results."""

import os

from fertsim.briefing.comparison import Comparison
from fertsim.briefing.comparison_file import comparison_to_document
from fertsim.briefing.document import Briefing
from fertsim.briefing.export import exporter_for
from fertsim.briefing.outcomes import Results, compare
from fertsim.briefing.sections import answers, background, certainty
from fertsim.briefing.sections.finding import finding, headline
from fertsim.data.files import write_whole
from fertsim.experiments.scenario_file import to_json
from fertsim.simulation.sampling import Sampling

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


def write_briefing(
    comparison: Comparison, path: str | os.PathLike[str], sampling: Sampling | None = None
) -> None:
    """Write a briefing as .html, .pptx or .xlsx. A `sampling`, if given, replaces the comparison's own."""
    export = exporter_for(path)
    _, briefing = compose(comparison, sampling or Sampling(women=comparison.women, seed=comparison.seed))
    write_whole(path, export(briefing))
