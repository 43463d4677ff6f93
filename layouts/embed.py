"""The embed: Explore's sliders and main chart alone, for a frame in another site's page."""

from dataclasses import replace

from dash import html
from dash.development.base_component import Component

from fertsim.populations.presets import describe_preset
from fertsim.simulation.parameters import LEVERS
from fertsim_web.layouts import explore
from fertsim_web.layouts.components import parts
from fertsim_web.layouts.components import scenario_controls as scenario
from fertsim_web.layouts.components.controls import Values, tagged
from fertsim_web.layouts.components.site import EMBED_PATH


def _body(values: Values) -> list[Component]:
    sliding = [*(each[name] for name in LEVERS for each in (scenario.FROM, scenario.TO)), scenario.YEARS]
    # Back to what the author of the page chose, which Explore's own Reset does not know.
    reset = parts.setter("Reset", {control: values[control.key] for control in sliding})
    onward = html.A("Open in fertsim ↗", href="/", target="_blank", rel="noopener", **tagged(carry="/"))
    population = describe_preset(values[scenario.PRESET.key]).title
    return [
        html.H1([html.Bdi(values[scenario.NAME.key] or PAGE.question), " ", html.Span(population)]),
        parts.bench(
            [parts.chart_slot("tfr", main=True)],
            [*scenario.lever_sliders(values), parts.row(reset, onward), parts.slot("notes", "note")],
        ),
    ]


PAGE = replace(explore.PAGE, path=EMBED_PATH, body=_body, country="", bare=True)
