"""Methods › Natural fertility."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import pandas as pd
from dash import html

from fertsim.demography.fecundability import WHOLE_LOSS_MONTHS
from fertsim.experiments.scenario import Scenario
from fertsim.methods.natural_fertility import charts, population
from fertsim.methods.natural_fertility.estimates import SteadyState, on_a_cohort
from fertsim.methods.natural_fertility.experiments import DESIGNS, run_experiment
from fertsim.populations.presets import describe_preset, preset
from fertsim.simulation.cohort import simulate_cohort
from fertsim.simulation.sampling import Sampling
from fertsim_web.callbacks.explore import opened_scenario
from fertsim_web.callbacks.server.answers import Answer, Download, Question, SetControls
from fertsim_web.layouts import explore
from fertsim_web.layouts import natural_fertility as page
from fertsim_web.layouts.components import parts
from fertsim_web.layouts.components.scenario_controls import scenario_of, values_of

PAGE = page.PAGE


def _scenario(question: Question) -> Scenario:
    """The page shows one cohort, so only the starting values count."""
    return replace(scenario_of(question.values), changes=())


def _in_use(scenario: Scenario) -> str:
    described = describe_preset(scenario.preset)
    same = (described.parameters, population.with_every_table(described.parameters))
    usual = described.title if scenario.parameters in same else f"your changes to “{described.title}”"
    return f"In use: {scenario.name or usual}."


def _estimate_tests(found: pd.DataFrame, sampling: Sampling) -> Any:
    state = SteadyState()
    true, rate = state.fecundability, state.simulated_rate(sampling)
    as_printed, in_full = state.estimate(rate), state.estimate(rate, WHOLE_LOSS_MONTHS)
    rows = {
        "To marital rates and back by algebra, at 25": found.loc[25, ["true", "round_trip"]].tolist(),
        "A simulated steady state, equations as printed": [true, as_printed],
        "The same, counting the two months of a lost pregnancy": [true, in_full],
        **{f"This cohort at {age}": found.loc[age, ["true", "estimate"]].tolist() for age in (25, 35, 45)},
    }
    return parts.table_of_rows(rows, ["Test", "True", "Estimated"], "Fecundability, true and estimated")


def _slots(scenario: Scenario, question: Question, sampling: Sampling) -> Answer:
    parameters = scenario.parameters
    cohort, rate = simulate_cohort(parameters, sampling), question[page.RATE]
    slots = {
        "rates": charts.rates_chart(parameters, cohort, rate),
        "story": charts.rates_story(parameters, cohort, rate),
        "notes": " ".join(population.notes(parameters)),
        "population": _in_use(scenario),
        "onward": html.A("Go on to Explore", href=explore.link_to(scenario), className="button"),
    }
    if question[page.FAMILIES]:
        slots["families"] = charts.family_size_chart(cohort)
    if question[page.EXPERIMENTS]:
        name = question[page.EXPERIMENT]
        both = charts.experiment_charts(name, run_experiment(name, parameters, sampling))
        slots["experiment-tfr"], slots["experiment-by-age"] = both
    if question[page.ESTIMATE]:
        found = on_a_cohort(parameters, cohort)
        slots["estimate"] = charts.estimate_chart(found)
        slots["estimate-tests"] = _estimate_tests(found, sampling)
    if question[page.AGE_TABLES]:
        slots["age-tables"] = charts.tables_chart(parameters)
    return slots


def answer(question: Question) -> Iterator[Answer]:
    scenario = _scenario(question)
    varied = len(DESIGNS[question[page.EXPERIMENT]].values)
    # With four times Japan's births, a cohort here costs about as much as three there.
    cohorts = 3 * (1 + varied * question[page.EXPERIMENTS])
    for sampling in question.draft_then_full(cohorts, scenario.women, scenario.seed):
        yield _slots(scenario, question, sampling)


def _reset(question: Question) -> SetControls:
    return SetControls(values_of(Scenario(preset(page.HUTTERITE))))


def _save(question: Question) -> Download:
    return Download("fertsim-population.json", population.editable_file(_scenario(question)))


def _open(question: Question) -> SetControls:
    return SetControls(values_of(replace(opened_scenario(question), changes=())))


ACTIONS = {"reset": _reset, "save": _save, "open": _open}
