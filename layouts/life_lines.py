"""Life lines: some of the simulated women, before and after the change."""

from dash.development.base_component import Component

from fertsim.quantity import Quantity
from fertsim.simulation.sampling import WOMEN
from fertsim_web.layouts import mechanism
from fertsim_web.layouts.components import parts, scenario_controls
from fertsim_web.layouts.components.controls import Choice, Number, Values

PATH = "/lessons/life-lines"
FIRST = Number("first_woman", Quantity("Start at woman number", "", 1, WOMEN.high, 1, whole=True), 1)
SHOWN = Choice("lines", "Women shown", {count: count for count in ("12", "24", "48")}, "24")
AGES = Choice("ages", "Ages", {"15-50": "15–50", "20-35": "20–35"}, "15-50")


def _body(values: Values) -> Component:
    return parts.bench(
        [
            parts.row(SHOWN.radios(values), AGES.radios(values), parts.button("Other women", "others")),
            parts.slot("story", "story"),
            parts.chart_slot("lives", main=True),
        ],
        [*scenario_controls.main_controls(values), FIRST.field(values)],
        [mechanism.links(PATH)],
    )


PAGE = mechanism.page(PATH, "What does the change do to one woman’s life?", [FIRST, SHOWN, AGES], _body)
