"""Briefing: scenarios against a baseline, the answers an analyst needs, and the files to hand over."""

from dataclasses import asdict
from typing import Any, NamedTuple

from dash import html
from dash.development.base_component import Component

from fertsim.briefing.baseline import JAPAN
from fertsim.briefing.comparison import GOAL_LEVERS, LETTERS
from fertsim.briefing.comparison_file import option_to_document
from fertsim.briefing.dated_changes import FIRST_YEAR, MOVABLE, USUAL_FIRST_YEAR, USUAL_LAG, amount_of
from fertsim.briefing.document import Section
from fertsim.briefing.examples import examples, worked_briefings
from fertsim.briefing.official import PATHS, UN_MEDIUM
from fertsim.briefing.sections import answers, certainty, official, people
from fertsim.charts import colours
from fertsim.experiments.changes import LAG, LASTING, OVER
from fertsim.experiments.scenario import LONGEST_NAME, MOST_CHANGES
from fertsim.experiments.scenario_file import LARGEST_BYTES
from fertsim.populations.countries.words import FOR_A_COUNTRY
from fertsim.populations.presets import PRESET_NAMES
from fertsim_web.layouts.components import briefing_controls as controls
from fertsim_web.layouts.components import data_source, parts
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
PEOPLE = Panel(Switch("people", people.PEOPLE), 6)
OFFICIAL = Panel(Switch("official", official.BASELINE), 1)
CHANCE = Panel(Switch("chance", certainty.CHANCE), 1)
INPUTS = Panel(Switch("inputs", certainty.INPUTS), 1)
ASSUMPTIONS = Panel(Switch("assumptions", "Assumptions and their sources"), 0)
LIMITS = Panel(Switch("limits", "Limits"), 0)
MORE = Switch("more", "Last year, women and seed")
OWN_RATES = Switch("own_rates", "Use your own rates")
_PANELS = (OFFICIAL, TIMING, LEVERS, TAKES, PEOPLE, CHANCE, INPUTS, ASSUMPTIONS, LIMITS)


def words(section: Section) -> list[Component]:
    return [html.P([html.B(each.lead), " ", each.whole]) for each in section.all_paragraphs]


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
            "byPeriod": name in GOAL_LEVERS,
            "to": asdict(quantity),
            "add": asdict(amount_of(name)),
        }
        for name, quantity in MOVABLE.items()
    }
    setup = {
        "levers": levers,
        "timing": {
            key: asdict(quantity) | {"label": controls.TIMING_LABELS[key]}
            for key, quantity in {"start": FIRST_YEAR, "over": OVER, "lasting": LASTING, "lag": LAG}.items()
        },
        "ofMarriage": [JAPAN, *PRESET_NAMES],
        "inACountry": {
            "levers": {
                name: levers[name] | {"label": quantity.label, "meaning": quantity.meaning}
                for name, quantity in FOR_A_COUNTRY.items()
            },
            "examples": [option_to_document(option) for option in examples(unions=True)],
        },
        "usualLag": USUAL_LAG,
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
    migration = parts.shown_when(
        controls.BASELINE, [*PATHS, controls.FROM_FILE], controls.MIGRANTS.field(values)
    )
    more = [each.field(values) for each in (controls.LAST_YEAR, controls.WOMEN_EACH, controls.SEED_USED)]
    return [
        parts.slot("refused", "warning"),
        parts.slot("finding", "story"),
        parts.slot("glance"),
        parts.shown_when(controls.BASELINE, [*PATHS, controls.FROM_FILE], OFFICIAL.fold(values)),
        TIMING.fold(values),
        LEVERS.fold(values),
        TAKES.fold(values, target),
        PEOPLE.fold(values, parts.row(controls.POPULATION.menu(values), migration)),
        *(panel.fold(values) for panel in (CHANCE, INPUTS, ASSUMPTIONS, LIMITS)),
        MORE.fold(values, parts.columns(*more)),
    ]


def _body(values: Values) -> Component:
    own_rates = OWN_RATES.fold(
        values,
        help_line(
            "Recent years, or a projected path: TFRs, or rates by age. They take the place of the UN’s."
        ),
        data_source.picker(values, countries=False),
    )
    worked = [parts.button(words, "worked", words) for words in worked_briefings()]
    return parts.bench(
        [parts.chart_slot("comparison", main=True)],
        [
            html.Div([html.Span("Worked briefings:", className="help"), *worked], className="examples"),
            parts.shown_when(controls.BASELINE, [*PATHS, controls.FITTED], data_source.COUNTRY.menu(values)),
            controls.BASELINE.menu(values),
            parts.shown_when(controls.BASELINE, [controls.FITTED], controls.FITTED_YEAR.field(values)),
            parts.shown_when(controls.BASELINE, PATHS, own_rates),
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
    [*controls.COMPARISON_CONTROLS, *(panel.switch for panel in _PANELS), OWN_RATES, MORE],
    _body,
    controls.left_out_of_link,
    remembered=True,
    country=data_source.COUNTRY.key,
    with_country=lambda code: {controls.BASELINE.key: UN_MEDIUM},
)
