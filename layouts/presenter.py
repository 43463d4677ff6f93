"""The presenter view: Explore's sliders and main chart alone, in large type."""

from dataclasses import replace

from dash import html
from dash.development.base_component import Component

from fertsim.populations.presets import describe_preset
from fertsim_web.layouts import explore
from fertsim_web.layouts.components import parts
from fertsim_web.layouts.components.controls import Values
from fertsim_web.layouts.components.scenario_controls import PRESET, lever_sliders


def _body(values: Values) -> Component:
    leave = parts.row(parts.button("Reset", "reset"), parts.link_with_settings("Leave this view", "/"))
    population = html.H2(describe_preset(values[PRESET.key]).title)
    return parts.bench([parts.chart_slot("tfr", main=True)], [population, *lever_sliders(values), leave])


PAGE = replace(explore.PAGE, path="/present", body=_body)
