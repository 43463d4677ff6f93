"""Methods › Fertility tables: women by age and parity, for the paper's cohort, a file or a simulation."""

import pandas as pd
from dash import html
from dash.development.base_component import Component

from fertsim.arrays import END_AGE
from fertsim.methods.fertility_tables.table import FertilityTable
from fertsim.quantity import Quantity
from fertsim_web.layouts.components import data_source, parts
from fertsim_web.layouts.components import scenario_controls as scenario
from fertsim_web.layouts.components.controls import Choice, Number, Switch, Text, Values, help_line
from fertsim_web.layouts.components.page import Page

SOURCE = Choice(
    "of",
    "Make the table of",
    {"paper": "Japan, born 1945", "file": "your file", "simulation": "a simulation"},
    "paper",
    action="forget-years",
)
KIND = Choice(
    "follow",
    "Follow",
    {"cohort": "one generation (cohort)", "period": "one year’s rates (period)"},
    "cohort",
    action="forget-years",
)
WHICH = Number("which", Quantity("Cohort or year", "", 0, 3000, 1, whole=True), None, optional=True)
OTHERS = Text("others", "Compare with", longest=60)
CHANCES = Switch("chances", "Chance of a further birth, by age")
COMPARE = Switch("compare", "Cohorts or years side by side")
MEASURE = Choice("measure", "Show", {"share": "share of women", "chance": "their chance of a birth"}, "share")
PARITY = Number("parity", Quantity("Children so far (parity)", "", 0, 20, 1, whole=True), 0)
PROGRESSION = Switch("progression", "Who goes on to another child: progression ratios")
SIZES = Switch("sizes", "Family sizes over the years")
FULL = Switch("full", "The full table")
METHOD = Switch("method", "How the table is made")

CHART_FOLDS = (CHANCES, COMPARE, PROGRESSION, SIZES)

_KEY = (
    "f: births of an order per woman. F: their sum up to the birthday. S: share of women at a parity. "
    "ψ: chance of a birth of that order within the year."
)
_LEVERS = ("age_at_marriage", "intended_children")
_METHOD = (
    "It starts from f, the births of each order per woman of each age. F adds them up to each birthday, and so is "
    "the share of women who have had at least that many children. S, the share who have had exactly that many, is "
    "one order’s F less the next one’s. The chance ψ divides a year’s births by the S of the parity before.",
    "Births of unknown age or order are first spread in proportion to the known ones. Where a file has orders only "
    "in five-year groups, add a second file of totals by single age to split them: the rates are scaled in turn until "
    "the totals by order and by age both hold (iterative proportional fitting).",
    "The method is Whelpton’s, as Ishikawa applied it to Japan. Twins count as two steps, and deaths and migration "
    "are left aside.",
)


def full_table(table: FertilityTable) -> Component:
    return parts.table(table.full().rename_axis("Age"), table.label, digits=5)


def last_row(table: FertilityTable) -> Component:
    sizes = 100 * table.family_sizes
    reached = sizes.iloc[::-1].abs().cumsum().iloc[::-1] >= 0.05
    frame = pd.DataFrame({"Women, %": sizes[reached]}).rename_axis("Children")
    return parts.table(frame, f"Mean by {min(table.last_age, END_AGE)}: {table.births:.2f}", digits=1)


def _chart(fold: Switch) -> list[Component]:
    return [parts.chart_slot(fold.key), parts.slot(f"{fold.key}-absent", "warning")]


def _controls(values: Values) -> list[Component]:
    simulation = [
        *(scenario.TO[name].slider(values, start=scenario.FROM[name]) for name in _LEVERS),
        scenario.YEARS.slider(values),
        scenario.REACH.radios(values),
        scenario.PRESET.menu(values),
    ]
    about_the_paper = "Ishikawa’s table: women who were 15 in 1960, followed to age 36."
    return [
        SOURCE.radios(values),
        parts.shown_when(SOURCE, ["paper"], help_line(about_the_paper)),
        parts.shown_when(
            SOURCE,
            ["file", "simulation"],
            KIND.radios(values),
            WHICH.field(values),
            parts.slot("choices", "help"),
        ),
        parts.shown_when(SOURCE, ["simulation"], *simulation),
        parts.shown_when(SOURCE, ["file"], data_source.picker(values, countries=False)),
        parts.slot("ending"),
    ]


def _on_request(values: Values) -> list[Component]:
    others = parts.shown_when(
        SOURCE,
        ["file", "simulation"],
        OTHERS.field(values),
        help_line("Up to five, with spaces between. Empty: the first and the last."),
    )
    return [
        parts.row(parts.copy_link_button(), parts.button("Download the full table", "download")),
        CHANCES.fold(values, *_chart(CHANCES)),
        COMPARE.fold(
            values,
            parts.columns(MEASURE.radios(values), PARITY.field(values), others),
            *_chart(COMPARE),
        ),
        PROGRESSION.fold(values, *_chart(PROGRESSION)),
        SIZES.fold(values, *_chart(SIZES)),
        FULL.fold(values, help_line(_KEY), parts.slot("full")),
        METHOD.fold(values, *map(html.P, _METHOD)),
    ]


def _body(values: Values) -> Component:
    results = [
        parts.slot("absent"),
        parts.chart_slot("shares", main=True),
        parts.slot("notes", "note"),
    ]
    return parts.bench(results, _controls(values), _on_request(values))


PAGE = Page(
    "/methods/fertility-tables",
    "How many women have no child, one, two or more?",
    [
        *(SOURCE, KIND, WHICH, OTHERS, CHANCES, COMPARE, MEASURE, PARITY, PROGRESSION, SIZES, FULL, METHOD),
        *data_source.FILE_CONTROLS,
        *scenario.SCENARIO_CONTROLS,
    ],
    _body,
    scenario.left_out_of_link,
    country=scenario.PRESET.key,
)
