"""Chance: the scenario rerun with as few women as the paper had."""

from dataclasses import replace

from dash.development.base_component import Component

from fertsim.quantity import Quantity
from fertsim.simulation.sampling import DEFAULT_SEED, SEED, WOMEN
from fertsim.teaching.mechanism.chance import PAPER_WOMEN
from fertsim_web.layouts import mechanism
from fertsim_web.layouts.components import parts, scenario_controls
from fertsim_web.layouts.components.controls import Number, Switch, Values

PATH = "/lessons/chance"
SAMPLE = Number(
    "sample",
    replace(WOMEN, high=10_000, step=100, meaning=f"Kono et al. (1984) had {PAPER_WOMEN:,}."),
    PAPER_WOMEN,
)
RUNS = Number("runs", Quantity("Runs", "", 1, 10, 1, whole=True), 5)
FIRST_SEED = Number("first_seed", replace(SEED, label="Seed of the first run", meaning=""), DEFAULT_SEED)
BY_COHORT = Switch("by_cohort", "Family size (cohort TFR) in the same runs")
BY_RUN = Switch("by_run", "Run by run")


def _body(values: Values) -> Component:
    return parts.bench(
        [
            parts.chart_slot("period", main=True),
            parts.row(parts.button("Draw again", "again", primary=True)),
            parts.slot("story", "story"),
        ],
        [
            SAMPLE.slider(values),
            RUNS.slider(values),
            *scenario_controls.main_controls(values),
        ],
        [
            mechanism.links(PATH),
            BY_COHORT.fold(values, parts.chart_slot("cohort")),
            BY_RUN.fold(values, FIRST_SEED.field(values), parts.slot("by-run")),
        ],
    )


PAGE = mechanism.page(
    PATH, "How much of a curve is chance?", [SAMPLE, RUNS, FIRST_SEED, BY_COHORT, BY_RUN], _body
)
