"""The controls that describe a scenario with one change, and the way from their values to it and back."""

import json
from typing import Any

from dash.development.base_component import Component

from fertsim.errors import InputError, within
from fertsim.experiments.changes import LASTING, OVER, START, Change
from fertsim.experiments.scenario import LONGEST_NAME, Scenario, porpoise
from fertsim.experiments.scenario_file import parse_json, tables_from_document, tables_to_document
from fertsim.populations.presets import DEFAULT_PRESET, PRESET_NAMES, describe_preset, preset
from fertsim.simulation.parameters import LEVERS, QUANTITIES
from fertsim.simulation.sampling import DEFAULT_SEED, DEFAULT_WOMEN, SEED, WOMEN
from fertsim_web.layouts.components import parts
from fertsim_web.layouts.components.controls import Choice, Control, Number, Text, Values

PRESET = Choice(
    "preset",
    "Population",
    {name: describe_preset(name).title for name in PRESET_NAMES},
    DEFAULT_PRESET,
    action="preset",
)
FROM = {name: Number(name, quantity, None) for name, quantity in QUANTITIES.items()}
TO = {name: Number(f"to.{name}", quantity, None, follows=name) for name, quantity in QUANTITIES.items()}
YEARS = Number("over", OVER, Change.over)
REACH = Choice(
    "by",
    "The change reaches",
    {"cohort": "one generation after another", "period": "all women at once"},
    "cohort",
)
FIRST_YEAR = Number("start", START, Change.start)
UNDONE = Number("lasting", LASTING, None, optional=True)
WOMEN_EACH = Number("women", WOMEN, DEFAULT_WOMEN)
SEED_USED = Number("seed", SEED, DEFAULT_SEED)
NAME = Text("name", "Name, for the saved file", longest=LONGEST_NAME)
TABLES = Text("tables", longest=8000)

SCENARIO_CONTROLS: tuple[Control, ...] = (
    PRESET, *FROM.values(), *TO.values(), YEARS, REACH, FIRST_YEAR, UNDONE, WOMEN_EACH, SEED_USED, NAME, TABLES,
)  # fmt: skip

# Per cent pregnant in a year of typical use: Trussell (2004), "Contraceptive failure in the United States".
_PREGNANT_WITH_NO_METHOD = 85
_PREGNANT_WITH = {"withdrawal": 27, "condom": 15, "pill": 8, "IUD": 0.8}
_METHODS = {round(1 - risk / _PREGNANT_WITH_NO_METHOD, 2): method for method, risk in _PREGNANT_WITH.items()}


def values_of(scenario: Scenario) -> dict[str, Any]:
    """Every control's value for a scenario."""
    if len(scenario.changes) > 1:
        raise InputError(
            "This page shows one change at a time, and the scenario has several: open it on Briefing."
        )
    change = scenario.changes[0] if scenario.changes else Change({})
    start, tables = scenario.parameters.values(), scenario.parameters.tables
    own_tables = tables != preset(scenario.preset).tables
    return {
        PRESET.key: scenario.preset,
        **start,
        **{TO[name].key: change.to.get(name, value) for name, value in start.items()},
        YEARS.key: change.over,
        REACH.key: change.by,
        FIRST_YEAR.key: change.start,
        UNDONE.key: change.lasting,
        WOMEN_EACH.key: scenario.women,
        SEED_USED.key: scenario.seed,
        NAME.key: scenario.name,
        TABLES.key: json.dumps(tables_to_document(tables), separators=(",", ":")) if own_tables else "",
    }


def scenario_of(values: Values) -> Scenario:
    population = preset(values[PRESET.key])
    if values[TABLES.key]:
        with within(TABLES.key):
            population = population.with_tables(tables_from_document(parse_json(values[TABLES.key])))
    moved = {name: values[TO[name].key] for name in FROM if values[TO[name].key] != values[name]}
    change = Change(
        moved,
        over=values[YEARS.key],
        by=values[REACH.key],
        start=values[FIRST_YEAR.key],
        lasting=values[UNDONE.key],
    )
    return Scenario(
        population.with_values({name: values[name] for name in FROM}),
        [change],
        name=values[NAME.key],
        women=values[WOMEN_EACH.key],
        seed=values[SEED_USED.key],
    )


def left_out_of_link(given: Values) -> Values:
    """A link that names no population and no value opens on the paper's experiment."""
    if any(control.key in given for control in (PRESET, *FROM.values(), *TO.values())):
        return preset(given.get(PRESET.key, DEFAULT_PRESET)).values()
    return values_of(porpoise()) | {NAME.key: ""}


def lever_sliders(values: Values) -> list[Component]:
    marks = {"contraceptive_efficacy": {0.55: "US typical use:", **_METHODS}}
    return [
        *(TO[name].slider(values, marks.get(name), start=FROM[name]) for name in LEVERS),
        YEARS.slider(values),
    ]


def other_parameters(values: Values) -> Component:
    fields = [TO[name].field(values, start=FROM[name]) for name in FROM if name not in LEVERS]
    return parts.columns(*fields)


def population(values: Values) -> Component:
    return parts.row(PRESET.menu(values), parts.button("Reset", "reset"))


def main_controls(values: Values) -> list[Component]:
    return [*lever_sliders(values), REACH.radios(values), population(values)]
