"""Explore."""

from collections.abc import Callable, Iterator
from typing import Any

from fertsim.charts.chart import Chart
from fertsim.errors import InputError
from fertsim.experiments import detail_charts as details
from fertsim.experiments.experiment import Experiment, cohorts_of
from fertsim.experiments.notes import idle_levers, tempo_verdict
from fertsim.experiments.scenario import Scenario, porpoise
from fertsim.experiments.scenario_file import scenario_from_json, scenario_to_json
from fertsim.populations.presets import describe_preset, preset
from fertsim.simulation.generations import simulate_generations
from fertsim.simulation.parameters import QUANTITIES
from fertsim.simulation.runner import all_cached
from fertsim_web.callbacks.server.answers import Answer, Download, Question, SetControls
from fertsim_web.layouts import explore
from fertsim_web.layouts.components import parts
from fertsim_web.layouts.components.controls import Switch
from fertsim_web.layouts.components.scenario_controls import NAME, PRESET, TABLES, scenario_of, values_of

PAGE = explore.PAGE


def runs(question: Question) -> Iterator[Experiment]:
    """The scenario that the controls describe: a quick draft unless it is cached, then in full."""
    scenario = scenario_of(question.values)
    cohorts = cohorts_of(scenario)
    different = set(cohorts.values())
    samplings = question.draft_then_full(len(different), scenario.women, scenario.seed)
    for sampling in samplings[-1:] if all_cached(different, samplings[-1]) else samplings:
        yield Experiment(scenario, simulate_generations(cohorts, sampling))


def main_chart(result: Experiment, question: Question) -> Chart:
    return result.chart(question.values[explore.AT_MEAN_AGE.key], question.values[explore.TEMPO.key])


def _sources(scenario: Scenario) -> Any:
    described = describe_preset(scenario.preset)
    usual = described.parameters.values()
    rows = {
        QUANTITIES[name].label: (
            QUANTITIES[name].amount(value),
            described.origins[name] if value == usual[name] else f"set here; the preset has {usual[name]:g}",
        )
        for name, value in scenario.parameters.values().items()
    }
    if scenario.parameters.tables != described.parameters.tables:
        rows["Tables by age"] = (", ".join(scenario.parameters.tables.given()), "the scenario’s own")
    return parts.table_of_rows(
        rows, ["Input", "Value", "Origin"], f"{described.title}. Source: {described.source}."
    )


def answer(question: Question) -> Iterator[Answer]:
    values = question.values
    year = None if values[explore.AT_EXTREME.key] else values[explore.YEAR.key]
    on_request: dict[str, tuple[Switch, Callable[[Experiment], Any]]] = {
        "by-age": (explore.BY_AGE, lambda result: details.rates_by_age_chart(result, year)),
        "heat": (explore.HEAT, lambda result: details.heat_chart(result, values[explore.HEAT_AS_CHANGE.key])),
        "families": (explore.FAMILIES, details.family_size_chart),
        "pregnancies": (explore.PREGNANCIES, details.pregnancies_chart),
        "sources": (explore.SOURCES, lambda result: _sources(result.scenario)),
    }
    for result in runs(question):
        verdict = [tempo_verdict(result)] if values[explore.TEMPO.key] else []
        yield {
            "tfr": main_chart(result, question),
            "story": result.story.text,
            "notes": " ".join([*idle_levers(result.scenario), *verdict]),
            **{name: make(result) for name, (switch, make) in on_request.items() if values[switch.key]},
        }


def _reset(question: Question) -> SetControls:
    return SetControls(values_of(porpoise()) | {NAME.key: ""})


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


ACTIONS = {"reset": _reset, "preset": _take_preset, "save": _save, "open": _open}
