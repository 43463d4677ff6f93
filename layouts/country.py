"""Your country: a country's or a file's own rates, and the settings that reproduce them."""

from dash import html
from dash.development.base_component import Component

from fertsim.experiments.scenario import LONGEST_NAME, Scenario
from fertsim.populations.fitting.fit import Fit
from fertsim.quantity import Quantity
from fertsim.simulation.parameters import LEVERS, QUANTITIES
from fertsim_web.layouts import explore
from fertsim_web.layouts.components import data_source, parts
from fertsim_web.layouts.components.controls import Choice, Number, Switch, Values, help_line
from fertsim_web.layouts.components.page import Page

TEMPO = Switch("tempo", "Add the tempo-adjusted rate", default=True)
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
        QUANTITIES[name].label: (QUANTITIES[name].amount(value), "fitted" if name in fit.fitted else "held")
        for name, value in (fit.fitted | held_levers).items()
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


def _body(values: Values) -> Component:
    tempo = help_line(
        "What the yearly rate would have been had births not been moving in age (Bongaarts–Feeney)."
    )
    return parts.bench(
        [parts.chart_slot("tfr", main=True), parts.slot("story", "story"), parts.slot("notes", "note")],
        [
            data_source.picker(values),
            html.Div([TEMPO.checkbox(values), tempo], className="explained"),
            parts.copy_link_button(),
        ],
        [
            _fit(values),
            *(
                switch.fold(values, parts.chart_slot(name), parts.slot(f"{name}-absent", "note"))
                for name, switch in FOLDED_CHARTS.items()
            ),
        ],
    )


PAGE = Page(
    "/country",
    "What do my data show, and which settings reproduce them?",
    [*data_source.CONTROLS, TEMPO, FIT, FIT_TO, YEAR, COHORT, *FOLDED_CHARTS.values()],
    _body,
)
