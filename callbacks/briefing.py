"""Briefing."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace

from fertsim.briefing.comparison import COMPARISON_WOMEN, Comparison, Option
from fertsim.briefing.comparison_file import comparison_from_json, comparison_to_document
from fertsim.briefing.compose import compose
from fertsim.briefing.dated_changes import DatedChange
from fertsim.briefing.document import Paragraph, Section
from fertsim.briefing.export import exporter_for
from fertsim.briefing.outcomes import Results, compare
from fertsim.briefing.sections import answers, background, certainty
from fertsim.briefing.sections.finding import finding
from fertsim.briefing.target import reach_target
from fertsim.errors import InputError
from fertsim.experiments.scenario_file import holds_comparison, parse_json, to_json
from fertsim.simulation.sampling import Sampling
from fertsim_web.callbacks.server.answers import Answer, Download, Question, SetControls
from fertsim_web.layouts import briefing
from fertsim_web.layouts.components.briefing_controls import compact, comparison_of, scenarios_of, values_of

PAGE = briefing.PAGE

_NO_TARGET = "Type a target TFR, such as 1.8. While there is one, its answer goes into the briefing too."
_NO_SCENARIOS = "There is nothing to compare yet: add a scenario with a change."


def _asked(question: Question) -> tuple[Comparison, Sampling]:
    comparison = comparison_of(question.values, question.progress)
    return comparison, question.sampling(comparison.women, comparison.seed)


def _overview(results: Results) -> Answer:
    section, baseline = finding(results), results.comparison.baseline
    return {
        "comparison": section.charts[0],
        "finding": briefing.words(section),
        "glance": briefing.tables(section),
        "fit": " ".join([baseline.fit_verdict, *baseline.notes]).strip(),
        "baseline-values": compact(baseline.lasting.values()),
    }


def _what_it_takes(results: Results, sampling: Sampling) -> Section:
    if target := results.comparison.target:
        return answers.what_it_takes(results, target, sampling)
    return Section(answers.TARGET, [Paragraph(_NO_TARGET)])


def answer(question: Question) -> Iterator[Answer]:
    comparison, sampling = _asked(question)
    if sampling.women > COMPARISON_WOMEN:
        yield _overview(compare(comparison, replace(sampling, women=COMPARISON_WOMEN)))
    results = compare(comparison, sampling)
    yield _overview(results)
    quickest_first: dict[briefing.Panel, Callable[[], Section]] = {
        briefing.ASSUMPTIONS: lambda: background.assumptions(comparison),
        briefing.LIMITS: lambda: background.limits(comparison),
        briefing.TIMING: lambda: answers.timing(results),
        briefing.PEOPLE: lambda: answers.people(results),
        briefing.CHANCE: lambda: certainty.chance(results),
        briefing.TAKES: lambda: _what_it_takes(results, sampling),
        briefing.LEVERS: lambda: answers.levers(results, sampling),
        briefing.INPUTS: lambda: certainty.inputs(results, sampling),
    }
    for panel, work_out in quickest_first.items():
        if question.values[panel.switch.key]:
            section = work_out()
            is_empty = not section.paragraphs and not section.charts
            yield panel.filled(
                replace(section, paragraphs=[Paragraph(_NO_SCENARIOS)]) if is_empty else section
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
    value = reach_target(comparison.baseline.lasting, target, sampling).value
    found = Option(changes=[DatedChange(to={target.lever: value}, by="period")])
    return SetControls(scenarios_of(replace(comparison, scenarios=[*comparison.scenarios, found])))


ACTIONS = {"export": _export, "save": _save, "open": _open, "adopt": _adopt}
