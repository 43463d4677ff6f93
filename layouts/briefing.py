"""Briefing: scenarios against a baseline, the answers an analyst needs, and the files to hand over."""

from dataclasses import asdict
from typing import Any, NamedTuple

from dash import html
from dash.development.base_component import Component

from fertsim.briefing.comparison import LETTERS
from fertsim.briefing.comparison_file import option_to_document
from fertsim.briefing.dated_changes import FIRST_YEAR, USUAL_FIRST_YEAR, amount_of
from fertsim.briefing.document import Section
from fertsim.briefing.examples import examples
from fertsim.briefing.sections import answers, certainty
from fertsim.charts import colours
from fertsim.experiments.changes import LASTING, OVER
from fertsim.experiments.scenario import LONGEST_NAME, MOST_CHANGES
from fertsim.experiments.scenario_file import LARGEST_BYTES
from fertsim.simulation.parameters import BY_PERIOD, QUANTITIES
from fertsim_web.layouts.components import briefing_controls as controls
from fertsim_web.layouts.components import parts
from fertsim_web.layouts.components.controls import Switch, Values, help_line, tagged
from fertsim_web.layouts.components.page import Page


class Panel(NamedTuple):
    """A fold that shows a `Section` with up to so many charts."""

    switch: Switch
    charts: int

    def fold(self, values: Values, *above: Any) -> Component:
        key = self.switch.key
        charts = [parts.chart_slot(f"{key}-{number}") for number in range(1, self.charts + 1)]
        return self.switch.fold(
            values, *above, parts.slot(f"{key}-words"), *charts, parts.slot(f"{key}-tables")
        )

    def filled(self, section: Section) -> dict[str, Any]:
        key, charts = self.switch.key, dict(enumerate(section.charts, start=1))
        return {
            f"{key}-words": words(section),
            **{f"{key}-{number}": charts.get(number) for number in range(1, self.charts + 1)},
            f"{key}-tables": tables(section),
        }


TIMING = Panel(Switch("timing", answers.TIMING), 1)
LEVERS = Panel(Switch("levers", answers.LEVERS), len(LETTERS))
TAKES = Panel(Switch("takes", answers.TARGET), 1)
PEOPLE = Panel(Switch("people", answers.PEOPLE), 3)
CHANCE = Panel(Switch("chance", certainty.CHANCE), 1)
INPUTS = Panel(Switch("inputs", certainty.INPUTS), 1)
ASSUMPTIONS = Panel(Switch("assumptions", "Assumptions and their sources"), 0)
LIMITS = Panel(Switch("limits", "Limits"), 0)
MORE = Switch("more", "Last year, women and seed")
_PANELS = (TIMING, LEVERS, TAKES, PEOPLE, CHANCE, INPUTS, ASSUMPTIONS, LIMITS)


def words(section: Section) -> list[Component]:
    return [html.P([html.B(each.lead), " ", each.text]) for each in section.paragraphs]


def tables(section: Section) -> list[Component]:
    return [
        html.Div(parts.table(table.spelt(), table.caption), className="figures" if table.figures else "")
        for table in section.tables
    ]


def _editor() -> Component:
    """Drawn by assets/briefing.js, because a link cannot name a control for each of 60 possible changes."""
    levers = {
        name: {
            "label": quantity.label,
            "unit": quantity.shown_unit,
            "meaning": quantity.meaning,
            "byPeriod": name in BY_PERIOD,
            "to": asdict(quantity),
            "add": asdict(amount_of(name)),
        }
        for name, quantity in QUANTITIES.items()
    }
    setup = {
        "levers": levers,
        "timing": {"start": asdict(FIRST_YEAR), "over": asdict(OVER), "lasting": asdict(LASTING)},
        "examples": [option_to_document(option) for option in examples()],
        "letters": LETTERS,
        "colours": colours.SERIES,
        "firstYear": USUAL_FIRST_YEAR,
        "mostChanges": MOST_CHANGES,
        "longestName": LONGEST_NAME,
    }
    return html.Div(id="editor", **tagged(setup=controls.compact(setup)))


def _hand_over(values: Values) -> Component:
    exports = parts.row(
        parts.button("HTML briefing", "export", "html", primary=True),
        parts.button("PowerPoint", "export", "pptx"),
        parts.button("Workbook", "export", "xlsx"),
    )
    keeping = parts.row(
        parts.copy_link_button(),
        parts.button("Save file", "save"),
        parts.file_button("Open files", "open", ".json", len(LETTERS) * LARGEST_BYTES),
    )
    return html.Div(
        [
            html.H2("Hand it over"),
            controls.TITLE.field(values),
            exports,
            html.H2("Keep these scenarios"),
            keeping,
            help_line("This browser remembers them too. Files saved on Explore open here as well."),
        ]
    )


def _on_request(values: Values) -> list[Component]:
    target = parts.row(
        controls.TARGET.field(values), controls.LEVER.menu(values), parts.button("Add as a scenario", "adopt")
    )
    more = [each.field(values) for each in (controls.LAST_YEAR, controls.WOMEN_EACH, controls.SEED_USED)]
    return [
        parts.slot("finding", "story"),
        parts.slot("glance"),
        TIMING.fold(values),
        LEVERS.fold(values),
        TAKES.fold(values, target),
        PEOPLE.fold(values, parts.row(controls.POPULATION.menu(values))),
        *(panel.fold(values) for panel in (CHANCE, INPUTS, ASSUMPTIONS, LIMITS)),
        MORE.fold(values, parts.columns(*more)),
    ]


def _body(values: Values) -> Component:
    country = parts.row(controls.COUNTRY.menu(values), controls.FITTED_YEAR.field(values))
    return parts.bench(
        [parts.chart_slot("comparison", main=True)],
        [
            controls.BASELINE.menu(values),
            parts.shown_when(controls.BASELINE, [controls.FITTED], country),
            parts.slot("fit", "note"),
            html.H2("Scenarios"),
            _editor(),
            html.Div(parts.slot("baseline-values"), hidden=True),
            _hand_over(values),
        ],
        _on_request(values),
    )


PAGE = Page(
    "/briefing",
    "How do my options compare, and what do I hand over?",
    [*controls.COMPARISON_CONTROLS, *(panel.switch for panel in _PANELS), MORE],
    _body,
    remembered=True,
    country=controls.COUNTRY.key,
    with_country=lambda code: {controls.BASELINE.key: controls.FITTED},
)
