"""The controls that describe a scenario with one change, and the way from their values to it and back."""

import json
import math
from typing import Any

from dash import html
from dash.development.base_component import Component

from fertsim.data.countries import country_advice
from fertsim.errors import InputError, shown, within
from fertsim.experiments.changes import LAG, LASTING, OVER, START, Change
from fertsim.experiments.scenario import LONGEST_NAME, Scenario, porpoise
from fertsim.experiments.scenario_file import parse_json, tables_from_document, tables_to_document
from fertsim.populations.countries.shipped import simulated_code, simulated_codes
from fertsim.populations.countries.words import FOR_A_COUNTRY
from fertsim.populations.presets import (
    DEFAULT_PRESET,
    PRESET_NAMES,
    describe_preset,
    is_country,
    preset,
    preset_key,
)
from fertsim.simulation.parameters import LEVERS, QUANTITIES
from fertsim.simulation.sampling import DEFAULT_SEED, DEFAULT_WOMEN, SEED, WOMEN
from fertsim_web.layouts.components import parts
from fertsim_web.layouts.components.controls import (
    Choice,
    Control,
    Number,
    Option,
    Rewording,
    Search,
    Text,
    Values,
)
from fertsim_web.layouts.components.country_search import country_options

_PRESETS = {name: Option(name, describe_preset(name).title) for name in PRESET_NAMES}
# The country Japan has taken its place.
_SUPERSEDED = "japan-today"


def _population_named(text: str) -> str:
    titled = {option.name.casefold(): name for name, option in _PRESETS.items()} | {"hutterites": "hutterite"}
    try:
        key = preset_key(titled.get(text.strip().casefold(), text))
    except InputError as error:
        advice = country_advice(text)
        raise (InputError(f"Unknown population {shown(text)}. {advice}") if advice else error) from None
    return simulated_code(key) if is_country(key) else key


PRESET = Search(
    "preset",
    "Population",
    [
        *(option for name, option in _PRESETS.items() if name != _SUPERSEDED),
        *country_options(simulated_codes()),
    ],
    DEFAULT_PRESET,
    _population_named,
    unlisted=(_PRESETS[_SUPERSEDED],),
    hint="(or country)",
    action="preset",
)


def _parameter(key: str, name: str, follows: str = "") -> Number:
    quantity = QUANTITIES[name]
    # About three digits, and never fewer than its steps have.
    decimals = max(
        1 if quantity.high > 12 else 2 if quantity.high > 1.5 else 3, -math.floor(math.log10(quantity.step))
    )
    rewording = Rewording(FOR_A_COUNTRY[name], PRESET.key, PRESET_NAMES) if name in FOR_A_COUNTRY else None
    return Number(key, quantity, None, decimals=decimals, rewording=rewording, follows=follows)


FROM = {name: _parameter(name, name) for name in QUANTITIES}
TO = {name: _parameter(f"to.{name}", name, follows=name) for name in QUANTITIES}
YEARS = Number("over", OVER, Change.over)
REACH = Choice(
    "by",
    "The change reaches",
    {"cohort": "one generation after another", "period": "all women at once"},
    "cohort",
)
FIRST_YEAR = Number("start", START, Change.start)
UNDONE = Number("lasting", LASTING, None, optional=True)
WAIT = Number("lag", LAG, Change.lag)
WOMEN_EACH = Number("women", WOMEN, DEFAULT_WOMEN)
SEED_USED = Number("seed", SEED, DEFAULT_SEED)
NAME = Text("name", "Name, for the saved file", longest=LONGEST_NAME)
TABLES = Text("tables", longest=8000)

SCENARIO_CONTROLS: tuple[Control, ...] = (
    PRESET, *FROM.values(), *TO.values(), YEARS, REACH, FIRST_YEAR, UNDONE, WAIT, WOMEN_EACH, SEED_USED, NAME,
    TABLES,
)  # fmt: skip
SLIDERS = (*(TO[name] for name in LEVERS), YEARS)

# Any parameter that is neither a lever nor named here comes last.
_GROUPS = {
    "Unions": (
        "never_married", "marriage_spread", "separation", "new_union", "divorce", "widowhood", "spouse_age_gap",
        "exposure_outside_unions",
    ),
    "Birth control": (
        "contraceptive_use", "lifelong_inclination", "stopping_gap", "stopping_age_slope", "non_user_risk",
        "abortion_by_wish",
    ),
    "Planned waits": ("spacing_months", "first_wait", "irregular_spacing"),
    "Conceiving and breastfeeding": (
        "coital_frequency", "fecundability_variation", "later_sterility", "breastfeeding_start",
        "breastfeeding_variation", "breastfeeding_effect",
    ),
}  # fmt: skip
_LAST_GROUP = "Survival and replacement"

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
    # A country's tables are written out, so that a later revision of its figures cannot alter a link.
    own_tables = is_country(scenario.preset) or tables != preset(scenario.preset).tables
    return {
        PRESET.key: scenario.preset,
        **start,
        **{TO[name].key: change.to.get(name, value) for name, value in start.items()},
        YEARS.key: change.over,
        REACH.key: change.by,
        FIRST_YEAR.key: change.start,
        UNDONE.key: change.lasting,
        WAIT.key: change.lag,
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
        lag=values[WAIT.key] if values[REACH.key] == "period" else 0,
    )
    return Scenario(
        population.with_values({name: values[name] for name in FROM}),
        [change],
        name=values[NAME.key],
        women=values[WOMEN_EACH.key],
        seed=values[SEED_USED.key],
    )


def starting_values(name: str) -> dict[str, Any]:
    """What a population sets: its parameters and its tables."""
    values = values_of(Scenario(preset(name)))
    return {key: values[key] for key in (PRESET.key, *FROM, TABLES.key)}


def left_out_of_link(given: Values) -> Values:
    """A link that names no population and no value opens on the paper's experiment."""
    if any(control.key in given for control in (PRESET, *FROM.values(), *TO.values())):
        return starting_values(given.get(PRESET.key, DEFAULT_PRESET))
    return values_of(porpoise()) | {NAME.key: ""}


def lever_sliders(values: Values) -> list[Component]:
    marks = {"contraceptive_efficacy": {0.55: "US typical use:", **_METHODS}}
    return [
        *(TO[name].slider(values, marks.get(name), start=FROM[name]) for name in LEVERS),
        YEARS.slider(values),
    ]


def other_parameters(values: Values) -> list[Component]:
    placed = {*LEVERS, *(name for names in _GROUPS.values() for name in names)}
    groups = _GROUPS | {_LAST_GROUP: tuple(name for name in FROM if name not in placed)}
    return [
        part
        for heading, names in groups.items()
        for part in (
            html.H3(heading),
            parts.columns(*(TO[name].field(values, start=FROM[name]) for name in names)),
        )
    ]


def population(values: Values) -> Component:
    way_back = parts.shown_unless(PRESET, PRESET_NAMES, parts.button("Clear country", "porpoise"))
    return parts.row(PRESET.menu(values), parts.button("Reset", "reset"), way_back)


def main_controls(values: Values) -> list[Component]:
    return [population(values), *lever_sliders(values), REACH.radios(values)]
