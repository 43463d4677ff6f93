"""Play the years: a marker sweeps the main chart, and shows which cohorts each year is made of."""

from dataclasses import replace

from dash import html
from dash.development.base_component import Component

from fertsim.experiments.experiment import FIRST_YEAR
from fertsim.quantity import Quantity
from fertsim_web.layouts import mechanism
from fertsim_web.layouts.components import parts, scenario_controls
from fertsim_web.layouts.components.controls import Number, Values

PATH = "/lessons/play"
# Only assets/play.js reads it: the year at which the page was paused.
PAUSED_AT = Number("at", Quantity("Year", "", FIRST_YEAR, 200, 1, whole=True), None, optional=True)


def _body(values: Values) -> Component:
    stage = [
        html.Div(id="player"),
        parts.chart_slot("sweep"),
        parts.chart_slot("lexis"),
        parts.chart_slot("column"),
    ]
    return html.Div(
        [
            html.Div(stage, className="stage"),
            parts.slot("story", "story"),
            mechanism.links(PATH),
            html.H2("Change the scenario"),
            parts.columns(*scenario_controls.main_controls(values)),
        ]
    )


PAGE = replace(
    mechanism.page(PATH, "How is one year’s birth rate put together?", [PAUSED_AT], _body),
    swept=scenario_controls.SLIDERS,
)
