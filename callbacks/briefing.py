"""Briefing."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace

import pandas as pd

from fertsim.briefing.comparison import COMPARISON_WOMEN, Comparison, Option
from fertsim.briefing.comparison_file import comparison_from_json, comparison_to_document
from fertsim.briefing.compose import compose
from fertsim.briefing.dated_changes import PREVALENCE, USUAL_LAG, DatedChange
from fertsim.briefing.document import Paragraph, Section
from fertsim.briefing.doubt import with_doubt
from fertsim.briefing.examples import worked_briefings
from fertsim.briefing.export import exporter_for
from fertsim.briefing.official import PATHS
from fertsim.briefing.outcomes import Results, compare
from fertsim.briefing.own_rates import own_rates_of
from fertsim.briefing.sections import answers, background, certainty, official, people
from fertsim.briefing.sections.finding import finding
from fertsim.briefing.target import reach_target
from fertsim.data.countries import LAST_OBSERVED_YEAR
from fertsim.errors import InputError, unknown_name
from fertsim.experiments.scenario_file import holds_comparison, parse_json, to_json
from fertsim.simulation.sampling import Sampling
from fertsim_web.callbacks.components import data_source
from fertsim_web.callbacks.server.answers import Answer, Download, Question, SetControls
from fertsim_web.layouts import briefing
from fertsim_web.layouts.components.briefing_controls import (
    BASELINE,
    compact,
    comparison_of,
    scenarios_of,
    values_of,
)
from fertsim_web.layouts.components.data_source import REPORT_SLOT

PAGE = briefing.PAGE

# Every cohort of a country differs, so its first answer has fewer women.
_DRAFT_WOMEN = 4_000
_NO_TARGET = "Type a target TFR, such as 1.8. While there is one, its answer goes into the briefing too."
_NO_SCENARIOS = "There is nothing to compare yet: add a scenario with a change."


def _own_file(question: Question) -> data_source.Source | None:
    is_used = data_source.has_file(question) and question.values[BASELINE.key] in PATHS
    return data_source.load(question) if is_used else None


def _asked(question: Question) -> tuple[Comparison, Sampling]:
    source = _own_file(question)
    own_rates = own_rates_of(source.data(), source.credit) if source else None
    comparison = comparison_of(question.values, question.progress, own_rates)
    return comparison, question.sampling(comparison.women, comparison.seed)


def _overview(results: Results) -> Answer:
    section, comparison = finding(results), results.comparison
    starts = comparison.baseline.present.values()
    if not pd.isna(prevalence := results.baseline.prevalence[LAST_OBSERVED_YEAR]):
        starts[PREVALENCE] = round(prevalence, 2)
    return {
        "comparison": section.charts[0],
        **({} if comparison.official and comparison.official.own_rates else {REPORT_SLOT: None}),
        "refused": " ".join(f"{reason} It is left out." for reason in comparison.refusals.values()),
        "finding": briefing.words(replace(section, method=())),
        "glance": briefing.tables(section),
        "fit": " ".join(comparison.baseline.notes),
        "baseline-values": compact(starts),
    }


def _people(results: Results) -> Section:
    totals, ages = people.totals(results), people.ages(results)
    return Section(people.PEOPLE, [*totals.paragraphs, *ages.paragraphs], [*totals.charts, *ages.charts])


def _beside_official_figures(results: Results) -> Section:
    if baseline := results.comparison.official:
        return official.beside_official_figures(results, baseline)
    return Section(
        official.BASELINE, [Paragraph("This baseline is simulated, and follows no official path.")]
    )


def _what_it_takes(results: Results, sampling: Sampling) -> Section:
    if target := results.comparison.target:
        return answers.what_it_takes(results, target, sampling)
    return Section(answers.TARGET, [Paragraph(_NO_TARGET)])


def _panels(question: Question, sections: Mapping[briefing.Panel, Callable[[], Section]]) -> Iterator[Answer]:
    for panel, work_out in sections.items():
        if question.values[panel.switch.key]:
            section = work_out()
            is_empty = not section.paragraphs and not section.charts
            yield panel.filled(
                replace(section, paragraphs=[Paragraph(_NO_SCENARIOS)]) if is_empty else section
            )


def answer(question: Question) -> Iterator[Answer]:
    """The quickest first: a draft, the answer, the folds that cost little, the ranges, and the other folds."""
    if source := _own_file(question):
        yield source.slots
    comparison, sampling = _asked(question)
    draft = _DRAFT_WOMEN if comparison.official else COMPARISON_WOMEN
    if sampling.women > draft:
        yield _overview(compare(comparison, replace(sampling, women=draft), leave_out_refused=True))
    results = compare(comparison, sampling, leave_out_refused=True)
    yield _overview(results)
    yield from _panels(
        question,
        {
            briefing.ASSUMPTIONS: lambda: background.assumptions(comparison),
            briefing.LIMITS: lambda: background.limits(comparison),
            briefing.OFFICIAL: lambda: _beside_official_figures(results),
            briefing.CHANCE: lambda: certainty.chance(results),
        },
    )
    ranged = with_doubt(results, sampling)
    yield _overview(ranged)
    yield from _panels(
        question,
        {
            briefing.TIMING: lambda: answers.timing(ranged),
            briefing.PEOPLE: lambda: _people(ranged),
            briefing.INPUTS: lambda: certainty.inputs(ranged),
            briefing.TAKES: lambda: _what_it_takes(ranged, sampling),
            briefing.LEVERS: lambda: answers.levers(ranged, sampling),
        },
    )


def _export(question: Question) -> Download:
    name = f"fertsim-briefing.{question.argument}"
    export = exporter_for(name)
    return Download(name, export(compose(*_asked(question))[1]))


def _save(question: Question) -> Download:
    return Download("fertsim-comparison.json", to_json(comparison_to_document(_asked(question)[0])))


def _open(question: Question) -> SetControls:
    """Single scenarios join those on the page if they start from its baseline. Otherwise the files replace it."""
    if not question.files:
        raise InputError("Choose a scenario file to open.")
    opened = [comparison_from_json(content, name) for name, content in question.files]
    present = None
    if not any(holds_comparison(parse_json(content)) for _, content in question.files):
        with suppress(InputError):
            present = _asked(question)[0]
    if present and present.baseline == opened[0].baseline:
        return SetControls(scenarios_of(present.joined(opened)))
    return SetControls(values_of(opened[0].joined(opened[1:])))


def _adopt(question: Question) -> SetControls:
    comparison, sampling = _asked(question)
    if not (target := comparison.target):
        raise InputError("Type a target TFR first.")
    setting = reach_target(compare(replace(comparison, scenarios=()), sampling), target, sampling)
    change = DatedChange(to={target.lever: setting.value}, by="period", lag=USUAL_LAG)
    if comparison.official:
        # The baseline's own value moves, and the whole of that path was moved to find the answer.
        change = replace(change, to={}, add={target.lever: round(setting.value - setting.start, 3)})
    found = Option(changes=[change])
    return SetControls(scenarios_of(replace(comparison, scenarios=[*comparison.scenarios, found])))


def _worked(question: Question) -> SetControls:
    worked = worked_briefings()
    if question.argument not in worked:
        raise unknown_name("worked briefing", question.argument, worked)
    return SetControls(values_of(worked[question.argument]))


ACTIONS = {
    **data_source.ACTIONS,
    "export": _export,
    "save": _save,
    "open": _open,
    "adopt": _adopt,
    "worked": _worked,
}
