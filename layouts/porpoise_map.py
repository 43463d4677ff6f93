"""The porpoise map: the trough over the size and the pace of a delay of marriage."""

from dash import html
from dash.development.base_component import Component

from fertsim.teaching.mechanism.porpoise_map import DELAYS, PACES, years
from fertsim_web.layouts import mechanism
from fertsim_web.layouts.components import parts
from fertsim_web.layouts.components.controls import Choice, Switch, Values
from fertsim_web.layouts.components.scenario_controls import FROM, population

PATH = "/lessons/porpoise-map"
CURVES = Switch("curves", "The formula against the simulation, year by year")
DELAY = Choice("delay", "Marriage later by", {str(delay): years(delay) for delay in DELAYS}, "2")
PACE = Choice("pace", "The change takes", {str(over): years(over) for over in PACES}, "10")


def _body(values: Values) -> Component:
    return html.Div(
        [
            html.Div(
                [parts.chart_slot("simulated", main=True), parts.chart_slot("formula", main=True)],
                className="maps",
            ),
            html.P(
                "Click a cell to open it in Explore, or reach it with Tab and the arrow keys.",
                className="note",
            ),
            parts.slot("story", "story"),
            html.H2("The population before the delay"),
            parts.columns(FROM["age_at_marriage"].slider(values), population(values)),
            mechanism.links(PATH),
            CURVES.fold(values, parts.row(DELAY.menu(values), PACE.menu(values)), parts.chart_slot("cell")),
        ]
    )


PAGE = mechanism.page(
    PATH,
    "When generations marry later, how deep does the birth rate dip, and when?",
    [CURVES, DELAY, PACE],
    _body,
)
