"""Methods › Validation: what the model can be trusted for, and every published figure beside ours."""

from collections.abc import Sequence
from typing import Any

from dash import html
from dash.development.base_component import Component

from fertsim.simulation.sampling import DEFAULT_SEED, DEFAULT_WOMEN, SEED, WOMEN
from fertsim.validation import charts, table
from fertsim.validation.check import KINDS, Check, Kind
from fertsim_web.layouts.components import parts
from fertsim_web.layouts.components.controls import Choice, Number, Switch, Values, labelled, tagged
from fertsim_web.layouts.components.page import Page

ALL = "all"

RUN = Switch("run", "Run the validation")
GROUP = Choice(
    "group", "Group", {ALL: "All", **{name: group.title for name, group in table.GROUPS.items()}}, ALL
)
SHOW = Choice(
    "show", "Show", {ALL: "Every figure", "gaps": "Disagreements", "independent": "Observations"}, ALL
)
TOPIC = Choice(
    "chart",
    "Ours against observed",
    {name: topic.name for name, topic in charts.TOPICS.items()},
    "family-size",
)
WOMEN_EACH = Number("women", WOMEN, DEFAULT_WOMEN)
SEED_USED = Number("seed", SEED, DEFAULT_SEED)
FOLDS = {kind: Switch(kind, title, kind == "observation") for kind, (title, _) in KINDS.items()}

_VERDICTS = {"agrees": "✓ Agrees", "known gap": "△ Known gap", "fails": "✗ Fails"}
_HEADINGS = ("Figure", "Published", "Ours", "Tolerance", "Verdict")
_KNOWN_GAP = (
    "To agree is to lie within the source's own precision, which a model of this kind seldom does. "
    "A known gap lies outside it, with what is known of the cause, and fails if it grows past its bound."
)


def _rows(check: Check) -> Component:
    published, ours, tolerance = table.spelt(check)
    verdict, why = table.verdict(check), table.explanation(check)
    bound = html.Small(f"Bound ± {check.gap.bound:g}") if why and check.gap else None
    cells = [
        html.Th([check.figure, html.Small(check.source)], scope="row"),
        html.Td(published, **tagged(label="Published")),
        html.Td(ours, **tagged(label="Ours")),
        html.Td([f"± {tolerance}", html.Small(check.tolerance_reason)], className="words tolerance"),
        html.Td([html.B(_VERDICTS[verdict]), bound], className="words verdict"),
    ]
    explained = html.Tr(html.Td(f"{why}.", colSpan=len(cells), className="words why")) if why else None
    return html.Tbody([html.Tr(cells), explained], className=verdict.replace(" ", "-"))


def _group_table(title: str, checks: Sequence[Check]) -> list[Component]:
    headings = html.Thead(html.Tr([html.Th(heading, scope="col") for heading in _HEADINGS]))
    return [
        html.H3(title),
        html.Table([headings, *map(_rows, checks)], className="checks", **labelled(title)),
    ]


def kind_tables(kind: Kind, results: table.ChecksByGroup) -> list[Component]:
    tables = [part for name, rows in results.items() for part in _group_table(table.GROUPS[name].title, rows)]
    return [html.P(f"{KINDS[kind][1]}.", className="note"), *(tables or [html.P("None to show.")])]


def _body(values: Values) -> list[Any]:
    trust = html.Div([html.P([html.B(claim), " ", why]) for claim, why in charts.TRUST.items()], id="trust")
    chart = html.Div([parts.chart_slot("against", main=True), TOPIC.radios(values)])
    panel = [
        parts.slot("summary", "story"),
        html.P(_KNOWN_GAP, className="note"),
        parts.row(GROUP.menu(values), SHOW.menu(values)),
        parts.columns(WOMEN_EACH.field(values), SEED_USED.field(values)),
        parts.shown_when(RUN, [False], parts.setter(RUN.label, {RUN: True}, primary=True)),
        parts.shown_when(
            RUN, [True], parts.row(parts.button("Download as CSV", "csv"), parts.copy_link_button())
        ),
    ]
    return [
        html.Div([trust, chart], className="opening"),
        html.H2("Every figure"),
        html.Div([html.Div(panel), parts.slot("overview")], className="counting"),
        parts.shown_when(
            RUN, [True], *(fold.fold(values, parts.slot(f"kind-{kind}")) for kind, fold in FOLDS.items())
        ),
    ]


PAGE = Page(
    "/methods/validation",
    "What can fertsim be trusted for?",
    [RUN, GROUP, SHOW, TOPIC, WOMEN_EACH, SEED_USED, *FOLDS.values()],
    _body,
)
