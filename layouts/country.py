"""Your country: a country's history and its causes, or a file's own rates; and the settings that reproduce them."""

from dataclasses import replace

from dash import html
from dash.development.base_component import Component

from fertsim.experiments.scenario import LONGEST_NAME, Scenario
from fertsim.populations.countries import causes, outcome_charts
from fertsim.populations.fitting.fit import Fit
from fertsim.quantity import Quantity
from fertsim.simulation.parameters import LEVERS, QUANTITIES
from fertsim_web.layouts import explore
from fertsim_web.layouts.components import data_source, parts
from fertsim_web.layouts.components.controls import Choice, Number, Switch, Values, help_line
from fertsim_web.layouts.components.page import Page
from fertsim_web.layouts.components.scenario_controls import PRESET

HELD = {
    factor: Switch(f"freeze.{factor}", causes.words_for([factor]).capitalize())
    for factor in ("unions", "intended_children", "contraception", "abortion", "breastfeeding")
}
HELD_FROM = Number("from", replace(causes.HELD_FROM, label="Since", meaning=""), causes.DEFAULT_HELD_FROM)
WHY = Switch("why", "Why it fell, or rose: each cause’s share")
OUTCOMES = Switch("outcomes", "Contraception, childlessness and more, beside the surveys")
OUTCOME = Choice(
    "outcome",
    "Show",
    {name: outcome.label for name, outcome in outcome_charts.OUTCOMES.items()},
    "prevalence",
)
TEMPO = Switch("tempo", "Add the tempo-adjusted rate")
FIT = Switch("fit", "Fit the sliders: which settings reproduce these rates?")
FIT_TO = Choice(
    "fit_to",
    "Fit to",
    {"year": "one year’s rates", "adjusted": "the same, tempo-adjusted", "cohort": "one generation (cohort)"},
    "year",
)
YEAR = Number("year", Quantity("Year", "", 1600, 2300, 1, whole=True), None, optional=True)
COHORT = Number("cohort", Quantity("Born in", "", 1600, 2300, 1, whole=True), None, optional=True)
MEAN_AGE = Switch("mean_age", "Mean age at birth")
BY_AGE = Switch("by_age", "Birth rates by age")
ORDERS = Switch("orders", "First, second and later births")

FOLDED_CHARTS = {"mean-age": MEAN_AGE, "by-age": BY_AGE, "orders": ORDERS}


def fit_result(fit: Fit) -> list[Component]:
    """The way on to Explore, the settings, and what to bear in mind."""
    held_levers = {name: value for name, value in fit.held.items() if name in LEVERS}
    rows = {
        QUANTITIES[name].label: (QUANTITIES[name].amount(value), "fitted" if name in fit.searched else "held")
        for name, value in (fit.searched | held_levers).items()
    }
    settings = parts.table_of_rows(rows, ["Setting", "Value", "Origin"], "The settings found")
    start = Scenario(fit.parameters, name=fit.target.label[:LONGEST_NAME])
    way_on: list[Component] = [
        html.A("Open in Explore", href=explore.link_to(start), className="button primary")
    ]
    if fit.target.kind == "period" and not fit.target.adjustment:
        way_on.append(parts.setter("Fit the tempo-adjusted level instead", {FIT_TO: "adjusted"}))
    caveats = html.Div([html.H2("Bear in mind"), html.Ul([html.Li(caveat) for caveat in fit.caveats])])
    return [
        html.Div(fit.verdict if fit.quality == "poor" else None, className="warning"),
        parts.row(*way_on),
        html.Div([settings, caveats], className="columns fit-result"),
    ]


def _fit(values: Values) -> Component:
    which = [
        parts.shown_when(FIT_TO, ["year", "adjusted"], YEAR.field(values)),
        parts.shown_when(FIT_TO, ["cohort"], COHORT.field(values)),
        parts.slot("fit-choices", "help"),
    ]
    return FIT.fold(
        values,
        parts.columns(FIT_TO.radios(values), html.Div(which)),
        parts.slot("fit-status", "story"),
        parts.chart_slot("fit"),
        parts.slot("fit-result"),
    )


def explore_link(code: str) -> str:
    return explore.PAGE.link({PRESET.key: code})


def _what_if(values: Values) -> Component:
    boxes = html.Div([switch.checkbox(values) for switch in HELD.values()])
    return html.Div(
        [
            html.Fieldset([html.Legend("What if this had not changed?"), boxes], className="control held"),
            HELD_FROM.slider(values),
            parts.slot("what-if", "story"),
        ]
    )


def _body(values: Values) -> Component:
    tempo = help_line("The yearly rate had births not been moving in age (Bongaarts–Feeney).")
    why = [
        parts.slot("causes-story", "story"),
        parts.chart_slot("causes"),
        parts.slot("causes-notes", "note"),
    ]
    return parts.bench(
        [parts.chart_slot("tfr", main=True), parts.slot("story", "story"), parts.slot("notes", "note")],
        [
            data_source.picker(values),
            parts.shown_when(data_source.UPLOAD, [""], _what_if(values)),
            html.Div([TEMPO.checkbox(values), tempo], className="explained"),
            parts.row(parts.slot("onward"), parts.copy_link_button()),
        ],
        [
            parts.shown_when(
                data_source.UPLOAD,
                [""],
                WHY.fold(values, *why),
                OUTCOMES.fold(values, parts.columns(OUTCOME.menu(values)), parts.chart_slot("outcome")),
            ),
            *(
                switch.fold(values, parts.chart_slot(name), parts.slot(f"{name}-absent", "note"))
                for name, switch in FOLDED_CHARTS.items()
            ),
            _fit(values),
        ],
    )


PAGE = Page(
    "/country",
    "What happened here, and why? What do my own data show?",
    [
        *data_source.CONTROLS,
        *(*HELD.values(), HELD_FROM, WHY, OUTCOMES, OUTCOME),
        *(TEMPO, FIT, FIT_TO, YEAR, COHORT, *FOLDED_CHARTS.values()),
    ],
    _body,
    country=data_source.COUNTRY.key,
)
