"""Explore."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

from fertsim.charts.chart import Chart
from fertsim.errors import InputError
from fertsim.experiments import detail_charts as details
from fertsim.experiments.experiment import Experiment, cohorts_of
from fertsim.experiments.notes import idle_levers, population_notes, tempo_verdict
from fertsim.experiments.scenario import Scenario, porpoise
from fertsim.experiments.scenario_file import scenario_from_json, scenario_to_json
from fertsim.experiments.sketch import ROUGH, sketch
from fertsim.experiments.tables import origins_table, outcomes_table
from fertsim.populations.presets import describe_preset, is_country, preset
from fertsim.simulation.generations import simulate_generations
from fertsim.simulation.parameters import QUANTITIES
from fertsim.simulation.runner import all_cached
from fertsim_web.callbacks.components.sweeps import slider_sweeps
from fertsim_web.callbacks.server.answers import Answer, Download, Load, Question, SetControls
from fertsim_web.layouts import explore
from fertsim_web.layouts.components import parts
from fertsim_web.layouts.components.controls import Switch
from fertsim_web.layouts.components.scenario_controls import NAME, PRESET, TABLES, scenario_of, values_of

PAGE = explore.PAGE

_AT_REST = "Nothing changes yet, so the yearly rate (period TFR) equals children per woman (cohort TFR). Move a slider."
# The stages of the change that a sketch simulates, and its lives.
_SKETCH_SIZES = {Load.CROWD: (4, 8_000), Load.CRUSH: (3, 4_500)}
_BEYOND_A_SKETCH = (
    explore.AT_MEAN_AGE, explore.TEMPO, explore.BY_AGE, explore.HEAT, explore.FAMILIES, explore.PREGNANCIES,
    explore.OUTCOMES, explore.SOURCES,
)  # fmt: skip


def runs(question: Question) -> Iterator[Experiment]:
    """The scenario that the controls describe: a quick draft unless it is cached, then in full."""
    scenario = scenario_of(question.values)
    cohorts = cohorts_of(scenario)
    different = set(cohorts.values())
    samplings = question.draft_then_full(len(different), scenario.women, scenario.seed)
    for sampling in samplings[-1:] if all_cached(different, samplings[-1]) else samplings:
        question.progress(0)  # a refinement that nobody asks for is not begun
        yield Experiment(scenario, simulate_generations(cohorts, sampling))


def sketches(question: Question) -> Iterator[Answer]:
    """In a crowd, a rough first answer. A view with more than the plain chart waits for its draft."""
    if question.load not in _SKETCH_SIZES or any(question[switch] for switch in _BEYOND_A_SKETCH):
        return
    scenario, (stages, lives) = scenario_of(question.values), _SKETCH_SIZES[question.load]
    rough, full = sketch(scenario, stages), question.sampling(scenario.women, scenario.seed)
    if not all_cached(rough.cohorts, full, on_disk=False):
        notes = " ".join([*idle_levers(scenario), *population_notes(scenario)])
        yield {"tfr": rough.chart(lives, full), "story": ROUGH, "notes": notes}
        question.progress(0)


def main_chart(result: Experiment, question: Question) -> Chart:
    chart = result.chart(question.values[explore.AT_MEAN_AGE.key], question.values[explore.TEMPO.key])
    if is_country(name := result.scenario.preset):
        return replace(chart, source=f"{chart.source}, starting from {describe_preset(name).title}")
    return chart


def _sources(scenario: Scenario) -> Any:
    described = describe_preset(scenario.preset)
    return parts.table(origins_table(scenario), f"{described.title}. Source: {described.source}.")


def _outcomes(result: Experiment) -> Any:
    return parts.table(
        outcomes_table(result), "Women who live all their lives by the old values, and by the new"
    )


def _story(result: Experiment) -> str:
    moved = any(change.to for change in result.scenario.changes)
    return result.story.text if moved else _AT_REST


def answer(question: Question) -> Iterator[Answer]:
    values = question.values
    year = None if values[explore.AT_EXTREME.key] else values[explore.YEAR.key]
    on_request: dict[str, tuple[Switch, Callable[[Experiment], Any]]] = {
        "by-age": (explore.BY_AGE, lambda result: details.rates_by_age_chart(result, year)),
        "heat": (explore.HEAT, lambda result: details.heat_chart(result, values[explore.HEAT_AS_CHANGE.key])),
        "families": (explore.FAMILIES, details.family_size_chart),
        "pregnancies": (explore.PREGNANCIES, details.pregnancies_chart),
        "outcomes": (explore.OUTCOMES, _outcomes),
        "sources": (explore.SOURCES, lambda result: _sources(result.scenario)),
    }
    yield from sketches(question)
    for result in runs(question):
        verdict = [tempo_verdict(result)] if values[explore.TEMPO.key] else []
        yield {
            "tfr": main_chart(result, question),
            "story": _story(result),
            "notes": " ".join([*idle_levers(result.scenario), *verdict, *population_notes(result.scenario)]),
            **{name: make(result) for name, (switch, make) in on_request.items() if values[switch.key]},
        }


def sweep(question: Question) -> Iterator[Answer]:
    for found in slider_sweeps(question, question[explore.AT_MEAN_AGE], question[explore.TEMPO]):
        yield found | {"slot": "tfr"}


def _porpoise(question: Question) -> SetControls:
    return SetControls(values_of(porpoise()) | {NAME.key: ""})


def _reset(question: Question) -> SetControls:
    """A country stays, with its own values back."""
    name = question.values[PRESET.key]
    return SetControls(values_of(Scenario(preset(name)))) if is_country(name) else _porpoise(question)


def _take_preset(question: Question) -> SetControls:
    name = question.values[PRESET.key]
    fresh = values_of(Scenario(preset(name)))
    return SetControls(
        {key: fresh[key] for key in fresh if key.removeprefix("to.") in (*QUANTITIES, TABLES.key)}
    )


def _save(question: Question) -> Download:
    return Download("fertsim-scenario.json", scenario_to_json(scenario_of(question.values)))


def opened_scenario(question: Question) -> Scenario:
    if len(question.files) != 1:
        raise InputError("Open one scenario file at a time.")
    name, content = question.files[0]
    return scenario_from_json(content, name)


def _open(question: Question) -> SetControls:
    return SetControls(values_of(opened_scenario(question)))


ACTIONS = {"reset": _reset, "porpoise": _porpoise, "preset": _take_preset, "save": _save, "open": _open}
