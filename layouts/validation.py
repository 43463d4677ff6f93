"""Methods › Validation: every published figure beside ours."""

from collections.abc import Sequence
from typing import Any

import pandas as pd
from dash import html
from dash.development.base_component import Component

from fertsim.simulation.sampling import DEFAULT_SEED, DEFAULT_WOMEN, SEED, WOMEN
from fertsim.validation import table
from fertsim.validation.check import Check
from fertsim_web.layouts.components import parts
from fertsim_web.layouts.components.controls import Choice, Number, Switch, Values, tagged
from fertsim_web.layouts.components.page import Page

ALL = "all"

RUN = Switch("run", "Run the validation")
GROUP = Choice(
    "group", "Group", {ALL: "All", **{name: group.title for name, group in table.GROUPS.items()}}, ALL
)
SHOW = Choice(
    "show", "Show", {ALL: "Every figure", "gaps": "Disagreements", "independent": "Independent checks"}, ALL
)
WOMEN_EACH = Number("women", WOMEN, DEFAULT_WOMEN)
SEED_USED = Number("seed", SEED, DEFAULT_SEED)

_VERDICTS = {"agrees": "✓ Agrees", "known gap": "△ Known gap", "fails": "✗ Fails"}
_HEADINGS = ("Figure", "Published", "Ours", "Tolerance", "Verdict")
_TERMS = {
    "Independent check": "Nothing was fitted to this figure, so agreement is evidence for the model.",
    "Calibration target": "Inputs were chosen to meet this figure, so agreement shows only that they could be.",
    "Known gap": "Ours lies outside the tolerance. It stays on the table, with what is known of the cause.",
}


def _rows(check: Check) -> Component:
    published, ours, tolerance = table.spelt(check)
    verdict, why = table.verdict(check), table.explanation(check)
    cells = [
        html.Th([check.figure, html.Small(check.source)], scope="row"),
        html.Td(published, **tagged(label="Published")),
        html.Td(ours, **tagged(label="Ours")),
        html.Td([f"± {tolerance}", html.Small(check.tolerance_reason)], className="words tolerance"),
        html.Td([html.B(_VERDICTS[verdict]), html.Small(check.role.capitalize())], className="words verdict"),
    ]
    explained = html.Tr(html.Td(f"{why}.", colSpan=len(cells), className="words why")) if why else None
    return html.Tbody([html.Tr(cells), explained], className=verdict.replace(" ", "-"))


def group_table(title: str, checks: Sequence[Check]) -> list[Component]:
    if not checks:
        return [html.H2(title), html.P("No figure of this kind.", className="note")]
    named: dict[str, Any] = {"aria-label": title}
    headings = html.Thead(html.Tr([html.Th(heading, scope="col") for heading in _HEADINGS]))
    return [html.H2(title), html.Table([headings, *map(_rows, checks)], className="checks", **named)]


def overview(results: table.ChecksByGroup) -> Component:
    counts = {table.GROUPS[name].title: table.count_verdicts(checks) for name, checks in results.items()}
    frame = pd.DataFrame.from_dict(counts, orient="index").set_axis(["Agree", "Known gaps", "Fail"], axis=1)
    return parts.table(frame.rename_axis("Group"), "Figures by group")


def _body(values: Values) -> list[Any]:
    terms = html.Dl([part for term, meaning in _TERMS.items() for part in (html.Dt(term), html.Dd(meaning))])
    panel = [
        parts.slot("summary", "story"),
        parts.row(GROUP.menu(values), SHOW.menu(values)),
        parts.columns(WOMEN_EACH.field(values), SEED_USED.field(values)),
        parts.shown_when(RUN, [False], parts.setter(RUN.label, {RUN: True}, primary=True)),
        parts.shown_when(
            RUN, [True], parts.row(parts.button("Download as CSV", "csv"), parts.copy_link_button())
        ),
        terms,
    ]
    opening = html.Div([html.Div(panel), parts.slot("overview")], className="opening")
    return [opening, *(parts.slot(f"group-{name}") for name in table.GROUPS)]


PAGE = Page(
    "/methods/validation",
    "Where does fertsim match the published figures, and where does it not?",
    [RUN, GROUP, SHOW, WOMEN_EACH, SEED_USED],
    _body,
)
