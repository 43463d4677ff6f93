"""Marriage model: later marriage by integration, beside the paper's linear formulas."""

from typing import Any

from dash.development.base_component import Component

from fertsim.methods.marriage_model import inputs
from fertsim.methods.marriage_model.linear import FIRST_COHORT, PAPER_SHIFT, SHIFT_RANGE, LinearFormulas
from fertsim.methods.marriage_model.model import STATES
from fertsim.populations.presets import PRESET_NAMES, describe_preset
from fertsim.quantity import Quantity
from fertsim.simulation.parameters import QUANTITIES
from fertsim_web.layouts.components import parts
from fertsim_web.layouts.components.controls import Choice, Control, Number, Switch, Values, help_line
from fertsim_web.layouts.components.page import Page
from fertsim_web.layouts.components.table_inputs import OwnTable, entry_grid

_PAPER = LinearFormulas()

SHIFT = Number(
    "shift",
    Quantity(
        "Delay per cohort (ε)",
        "years",
        *SHIFT_RANGE,
        0.001,
        "How much later women marry than those born a year before.",
    ),
    PAPER_SHIFT,
)
STOPS = Choice("stops", "The delay", {"never": "Goes on", "at": "Stops"}, "never")
LAST_COHORT = Number(
    "last_cohort", Quantity("With women born in", "", FIRST_COHORT, 2020, 1, whole=True), 1990
)
NEVER_MARRIED = Number("never_married", QUANTITIES["never_married"], _PAPER.never_married)
AGE = Number(
    "age_at_marriage",
    Quantity("Age at marriage", "years", 18, 35, 0.1, f"The mean for women born up to {FIRST_COHORT}."),
    _PAPER.age_at_marriage,
)
BIRTHS = Choice(
    "births",
    "Births within marriage",
    {
        "paper": "The paper’s line, Japan 1985",
        **{name: f"Simulated: {describe_preset(name).title}" for name in PRESET_NAMES},
        "intervals": "From birth intervals",
        "table": "From your table",
    },
    "paper",
    action="births",
)
OWN_RATES = OwnTable(
    "marital_rates", "Columns: age_at_marriage, duration, fertility and, if known, dissolution."
)
# A cohort's fertility when it marries at 24, and its slope, rather than the line's far-off intercept.
CHILDREN = Number("children", Quantity("Children if married at 24", "", 0.5, 10, 0.01), 2.2035)
LOSS = Number("loss", Quantity("Fewer for each year later (−v)", "", 0, 0.5, 0.001), -_PAPER.v)
WAIT = Number("wait", Quantity("Wedding to the average birth (h)", "years", 1, 15, 0.1), _PAPER.wait)
INTERVALS = {
    f"{name} birth": (
        Number(f"goes_on_{order}", Quantity("Share who go on to it", "share", 0, 0.999, 0.01), share),
        Number(f"interval_{order}", Quantity("Mean years of waiting", "years", 1, 20, 0.1), years),
    )
    for order, (name, share, years) in enumerate(
        [("First", 0.96, 1.7), ("Second", 0.9, 2.8), ("Third", 0.35, 3.2), ("Fourth", 0.15, 3.2)], start=1
    )
}
LIFE_EXPECTANCY = Number("life_expectancy", QUANTITIES["life_expectancy"], inputs.PAPER_LIFE_EXPECTANCY)
DIVORCE = Number(
    "divorce",
    Quantity("Divorces per year of marriage", "", 0, 0.2, 0.001, "Assumed: the paper prints none."),
    inputs.ASSUMED_DIVORCE,
)
START = Choice(
    "start",
    "Starting population",
    {**{str(year): f"Japan’s women in {year}" for year in range(1950, 2021, 10)}, "table": "Your table"},
    str(inputs.PAPER_YEAR),
)
OWN_START = OwnTable("start_table", f"Columns: age and women, or age, {', '.join(STATES)}.")
YEARS = Number("years", Quantity("Years to follow it", "", 10, 500, 10, whole=True), 200)
AFTER = Number(
    "after", Quantity("Years from the start, for the pyramid’s line", "", 0, 500, 1, whole=True), 0
)

POPULATION = Switch("population", "The population over time, and its stable pyramid")
BY_MARRIAGE_AGE = Switch("by_marriage_age", "Children by age at marriage")
BY_AGE = Switch("by_age", "Marriages and births by age")
WEDDINGS = Switch("weddings", "Mean age at marriage, year by year")
MORE = Switch("more", "Life expectancy and divorce")
OBSERVED_AGE = Number("age_in_1990", Quantity("Mean age of 1990’s brides", "years", 17, 45, 0.1), 26)


def _births(values: Values) -> list[Component]:
    return [
        BIRTHS.menu(values),
        parts.shown_when(BIRTHS, ["paper"], *(each.field(values) for each in (CHILDREN, LOSS, WAIT))),
        parts.shown_when(
            BIRTHS,
            ["intervals"],
            entry_grid(values, "Birth", INTERVALS),
            help_line("These start as invented values. Age matters only in that births stop at 50."),
        ),
        parts.shown_when(BIRTHS, ["table"], OWN_RATES.picker()),
    ]


def _on_request(values: Values) -> list[Component]:
    return [
        parts.row(parts.copy_link_button(), parts.setter("Back to the paper’s values", _usual())),
        POPULATION.fold(
            values,
            parts.columns(START.menu(values), YEARS.slider(values)),
            parts.shown_when(START, ["table"], OWN_START.picker()),
            parts.chart_slot("population"),
            parts.chart_slot("growth"),
            AFTER.slider(values),
            parts.chart_slot("pyramid"),
        ),
        BY_MARRIAGE_AGE.fold(values, parts.chart_slot("children")),
        BY_AGE.fold(values, parts.chart_slot("rates")),
        WEDDINGS.fold(
            values,
            parts.chart_slot("weddings"),
            parts.row(
                OBSERVED_AGE.field(values), parts.button("Find the delay by the linear formula", "find_shift")
            ),
        ),
        MORE.fold(
            values,
            parts.columns(LIFE_EXPECTANCY.slider(values), DIVORCE.slider(values)),
            help_line(
                "A simulated cohort brings its own, and a table may. The paper’s line already allows for divorce, "
                "so there it changes who is married, but not the births."
            ),
        ),
    ]


def _usual() -> dict[Control, Any]:
    model = (SHIFT, STOPS, NEVER_MARRIED, AGE, BIRTHS, CHILDREN, LOSS, WAIT, LIFE_EXPECTANCY, DIVORCE)
    return {control: control.initial for control in model}


def _body(values: Values) -> Component:
    return parts.bench(
        [parts.chart_slot("tfr", main=True), parts.slot("story", "story"), parts.slot("waiting", "note")],
        [
            SHIFT.slider(values),
            STOPS.radios(values),
            parts.shown_when(STOPS, ["at"], LAST_COHORT.slider(values)),
            NEVER_MARRIED.slider(values),
            AGE.slider(values),
            *_births(values),
        ],
        _on_request(values),
    )


PAGE = Page(
    "/methods/marriage-model",
    "How much of a falling birth rate can later marriage explain?",
    [
        *_usual(),
        *(number for pair in INTERVALS.values() for number in pair),
        *(LAST_COHORT, OWN_RATES, START, OWN_START, YEARS, AFTER, OBSERVED_AGE),
        *(POPULATION, BY_MARRIAGE_AGE, BY_AGE, WEDDINGS, MORE),
    ],
    _body,
)
