"""Japan: the model against the record, and what if something had not changed."""

from dash import html
from dash.development.base_component import Component

from fertsim.populations.japan import record
from fertsim.populations.japan.charts import RECENT_FROM
from fertsim.populations.japan.runs import DEFAULT_FROZEN_FROM, FACTORS, FROZEN_FROM, RUNS
from fertsim.quantity import Quantity
from fertsim_web.layouts import explore
from fertsim_web.layouts.components import parts
from fertsim_web.layouts.components.controls import Choice, Number, Switch, Values
from fertsim_web.layouts.components.page import Page
from fertsim_web.layouts.components.scenario_controls import PRESET

RUN = Choice("run", "Run", RUNS, "today", "SM1 to SM4 are the four simulations of Kono et al. (1984).")
FROZEN = {factor: Switch(f"freeze.{factor}", words.capitalize()) for factor, (words, _) in FACTORS.items()}
BORN = Number("from", FROZEN_FROM, DEFAULT_FROZEN_FROM)
RECENT = Switch("recent", f"Zoom in on the years since {RECENT_FROM}")
BY_COHORT = Switch("by_cohort", "Add children per woman (cohort TFR)")
YEAR = Number(
    "year", Quantity("Year", "", record.FIRST_COMPARED_YEAR, record.MEAN_AGE_YEARS[-1], 1, whole=True), 1980
)

FORECAST = Switch("forecast", "The 1984 forecast, and why it missed")
ONE_YEAR = Switch("by_age", "One year by age: births and marriage")
NEVER_MARRIED = Switch("never_married", "Never married at 50, against the censuses")
ABORTIONS = Switch("abortions", "Abortions per 100 births")
FOUR_RUNS = Switch("four_runs", "The study's four runs, beside its results")
INPUTS = Switch("inputs", "This run's inputs")
_FOLDS = (FORECAST, ONE_YEAR, NEVER_MARRIED, ABORTIONS, FOUR_RUNS, INPUTS)


def _what_if(values: Values) -> Component:
    boxes = [switch.checkbox(values) for switch in FROZEN.values()]
    return html.Fieldset(
        [html.Legend("What if it had not changed? Freeze:"), *boxes], className="control freeze"
    )


def _on_request(values: Values) -> list[Component]:
    today = explore.PAGE.link({PRESET.key: "JPN"})
    return [
        parts.chart_slot("gap"),
        parts.row(
            parts.copy_link_button(), html.A("Explore from Japan today", href=today, className="button")
        ),
        parts.slot("unfrozen", "note"),
        FORECAST.fold(
            values,
            parts.chart_slot("forecast"),
            parts.slot("forecast-story"),
            parts.chart_slot("marriage-age"),
        ),
        ONE_YEAR.fold(
            values,
            YEAR.slider(values),
            html.Div(
                [parts.chart_slot(name) for name in ("rates", "marital-rates", "married")], className="by-age"
            ),
        ),
        NEVER_MARRIED.fold(values, parts.chart_slot("never-married")),
        ABORTIONS.fold(values, parts.chart_slot("abortions")),
        FOUR_RUNS.fold(values, parts.chart_slot("four-runs"), parts.slot("paper-results")),
        INPUTS.fold(values, parts.slot("inputs")),
    ]


def _body(values: Values) -> Component:
    return parts.bench(
        [parts.chart_slot("history", main=True), parts.slot("story", "story")],
        [
            RUN.menu(values),
            _what_if(values),
            BORN.slider(values),
            RECENT.checkbox(values),
            BY_COHORT.checkbox(values),
        ],
        _on_request(values),
    )


PAGE = Page(
    "/japan",
    "Does the model explain what really happened?",
    [RUN, *FROZEN.values(), BORN, RECENT, BY_COHORT, YEAR, *_FOLDS],
    _body,
)
