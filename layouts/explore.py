"""Explore: five sliders, and cohort against period TFR."""

from dash import html
from dash.development.base_component import Component

from fertsim.experiments.scenario import Scenario
from fertsim.experiments.scenario_file import LARGEST_BYTES
from fertsim.quantity import Quantity
from fertsim.teaching.lessons.lesson import MECHANISMS
from fertsim_web.layouts.components import parts
from fertsim_web.layouts.components import scenario_controls as scenario
from fertsim_web.layouts.components.controls import Number, Switch, Values
from fertsim_web.layouts.components.page import Page
from fertsim_web.layouts.components.sharing import link_or_embed

AT_MEAN_AGE = Switch("at_mean_age", "Place cohorts at their mean age at birth")
TEMPO = Switch("tempo", "Add the tempo-adjusted rate")
BY_AGE = Switch("by_age", "Why the two differ: birth rates by age")
AT_EXTREME = Switch("at_extreme", "Show the year of the low or the high", default=True)
YEAR = Number("year", Quantity("Year", "", 0, 100, 1, whole=True), 10)
HEAT = Switch("heat", "Births by age and year")
HEAT_AS_CHANGE = Switch("heat_as_change", "Show the change from the old cohort")
FAMILIES = Switch("families", "Family sizes")
PREGNANCIES = Switch("pregnancies", "Pregnancies by outcome")
OUTCOMES = Switch("outcomes", "What a survey would find: contraception, childlessness, first births")
MORE = Switch("more", "Other parameters, women and seed")
SOURCES = Switch("sources", "Where the starting values come from")

MECHANISM = {label: f"/lessons/{page}" for page, label in MECHANISMS.items()}


def _more(values: Values) -> list[Component]:
    timing = [scenario.FIRST_YEAR, scenario.UNDONE, scenario.WOMEN_EACH, scenario.SEED_USED]
    return [
        *scenario.other_parameters(values),
        html.H3("The run"),
        parts.columns(*(each.field(values) for each in timing), scenario.NAME.field(values)),
        parts.shown_when(scenario.REACH, ["period"], parts.columns(scenario.WAIT.field(values))),
    ]


def _on_request(values: Values) -> list[Component]:
    return [
        parts.row(
            link_or_embed([*scenario.SCENARIO_CONTROLS, AT_MEAN_AGE, TEMPO]),
            parts.button("Save scenario", "save"),
            parts.file_button("Open scenario", "open", ".json", LARGEST_BYTES),
            parts.link_with_settings("Presenter view", "/present"),
        ),
        parts.row(
            html.P("See the mechanism:"), *(parts.link_with_settings(*link) for link in MECHANISM.items())
        ),
        BY_AGE.fold(
            values,
            AT_EXTREME.checkbox(values),
            parts.shown_when(AT_EXTREME, [False], YEAR.slider(values)),
            parts.chart_slot("by-age"),
        ),
        HEAT.fold(values, HEAT_AS_CHANGE.checkbox(values), parts.chart_slot("heat")),
        FAMILIES.fold(values, parts.chart_slot("families")),
        PREGNANCIES.fold(values, parts.chart_slot("pregnancies")),
        OUTCOMES.fold(values, parts.slot("outcomes")),
        MORE.fold(values, *_more(values)),
        SOURCES.fold(values, parts.slot("sources")),
    ]


def _body(values: Values) -> Component:
    return parts.bench(
        [
            parts.chart_slot("tfr", main=True),
            parts.slot("story", "story"),
            parts.slot("notes", "note"),
            parts.row(AT_MEAN_AGE.checkbox(values), TEMPO.checkbox(values)),
        ],
        scenario.main_controls(values),
        _on_request(values),
    )


PAGE = Page(
    "/",
    "What happens to the birth rate if this changes?",
    [
        *scenario.SCENARIO_CONTROLS,
        *(
            AT_MEAN_AGE,
            TEMPO,
            BY_AGE,
            AT_EXTREME,
            YEAR,
            HEAT,
            HEAT_AS_CHANGE,
            FAMILIES,
            PREGNANCIES,
            OUTCOMES,
            MORE,
            SOURCES,
        ),
    ],
    _body,
    scenario.left_out_of_link,
    country=scenario.PRESET.key,
    swept=scenario.SLIDERS,
)


def link_to(shown: Scenario, *switched_on: Switch) -> str:
    """The address that opens Explore on a scenario with at most one change."""
    return PAGE.link(scenario.values_of(shown) | {switch.key: True for switch in switched_on})
