"""Methods › Natural fertility: the Hutterites, or a historian's own population."""

from dash import html
from dash.development.base_component import Component

from fertsim.experiments.scenario_file import LARGEST_BYTES
from fertsim_web.layouts.components import parts
from fertsim_web.layouts.components import scenario_controls as scenario
from fertsim_web.layouts.components.controls import Choice, Switch, Values, help_line
from fertsim_web.layouts.components.page import Page

HUTTERITE = "hutterite"

RATE = Choice("rate", "Births to", {"asfr": "all women", "marital_rate": "married women"}, "asfr")
FAMILIES = Switch("families", "Family sizes")
EXPERIMENTS = Switch("experiments", "The paper’s three experiments")
EXPERIMENT = Choice(
    "experiment",
    "What is varied",
    {"marriage": "age at marriage", "breastfeeding": "breastfeeding", "mortality": "infant mortality"},
    "marriage",
)
ESTIMATE = Switch("estimate", "Can the chance of conceiving be read from birth rates?")
AGE_TABLES = Switch("age_tables", "The tables by age that go in")
MORE = Switch("more", "Other parameters, women and seed")

_SLIDERS = ("age_at_marriage", "breastfeeding_months", "children_life_expectancy")
_FIELDS = (
    "never_married", "marriage_spread", "coital_frequency", "life_expectancy", "widowhood", "divorce",
    "spouse_age_gap", "breastfeeding_start", "breastfeeding_variation",
)  # fmt: skip


def _own_population() -> list[Component | None]:
    return [
        html.H2("Try another population"),
        help_line(
            "Download the inputs, edit them in a text editor and open the file here. Its four tables start at "
            "age 15, five ages to a line: marriage (share never married) and sterility run to exact age 50, "
            "fecundability and miscarriage to 49."
        ),
        parts.slot("population", "note"),
        parts.row(
            parts.button("Download the inputs", "save"),
            parts.file_button("Open a scenario file", "open", ".json", LARGEST_BYTES),
        ),
        parts.row(parts.slot("onward"), parts.button("Reset", "reset"), parts.copy_link_button()),
    ]


def _on_request(values: Values) -> list[Component]:
    fields = [*(scenario.FROM[name] for name in _FIELDS), scenario.WOMEN_EACH, scenario.SEED_USED]
    return [
        FAMILIES.fold(values, parts.chart_slot("families")),
        EXPERIMENTS.fold(
            values,
            EXPERIMENT.radios(values),
            parts.chart_slot("experiment-tfr"),
            parts.chart_slot("experiment-by-age"),
        ),
        ESTIMATE.fold(
            values,
            html.P(
                "Nobody observed how likely a Hutterite wife was to conceive in a month (her fecundability). "
                "The paper worked it back from marital birth rates, by its equations 6–11. "
                "In a simulation the truth is known, so the method can be put to the test."
            ),
            parts.chart_slot("estimate"),
            parts.slot("estimate-tests"),
        ),
        AGE_TABLES.fold(values, parts.chart_slot("age-tables")),
        MORE.fold(values, parts.columns(*(each.field(values) for each in fields))),
    ]


def _body(values: Values) -> Component:
    return parts.bench(
        [parts.chart_slot("rates", main=True), parts.slot("story", "story"), parts.slot("notes", "note")],
        [RATE.radios(values), *(scenario.FROM[name].slider(values) for name in _SLIDERS), *_own_population()],
        _on_request(values),
    )


def _left_out_of_link(given: Values) -> Values:
    return scenario.starting_values(given.get(scenario.PRESET.key, HUTTERITE))


PAGE = Page(
    "/methods/natural-fertility",
    "How many children are born where nobody limits births?",
    [*scenario.SCENARIO_CONTROLS, RATE, FAMILIES, EXPERIMENTS, EXPERIMENT, ESTIMATE, AGE_TABLES, MORE],
    _body,
    _left_out_of_link,
)
