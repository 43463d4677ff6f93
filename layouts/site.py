"""The frame around every page, and the list of pages."""

from typing import Any, NamedTuple

from dash import dcc, html
from dash.development.base_component import Component

from fertsim import __version__
from fertsim_web.layouts.controls import Values
from fertsim_web.layouts.page import LINK_VERSION, Page


class Place(NamedTuple):
    """`module` is the one in callbacks/ that holds the page. Places in a `section` share a second row of tabs."""

    path: str
    label: str
    module: str
    section: str = ""
    listed: bool = True


PLACES = (
    Place("/", "Explore", "explore"),
    Place("/present", "Presenter view", "presenter", listed=False),
    Place("/japan", "Japan", "japan"),
    Place("/country", "Your country", "country"),
    Place("/briefing", "Briefing", "briefing"),
    Place("/lessons", "Lessons", "lessons", "Lessons"),
    Place("/lessons/play", "Play the years", "play", "Lessons"),
    Place("/lessons/life-lines", "Life lines", "life_lines", "Lessons"),
    Place("/lessons/porpoise-map", "Porpoise map", "porpoise_map", "Lessons"),
    Place("/lessons/chance", "Chance", "chance", "Lessons"),
    Place("/lessons/glossary", "Glossary", "glossary", "Lessons"),
    Place("/lessons/sheet", "Teacher's sheet", "lesson_sheet", "Lessons", listed=False),
    Place("/methods/natural-fertility", "Natural fertility", "natural_fertility", "Methods"),
    Place("/methods/fertility-tables", "Fertility tables", "fertility_tables", "Methods"),
    Place("/methods/marriage-model", "Marriage model", "marriage_model", "Methods"),
    Place("/methods/projection", "Projection", "projection", "Methods"),
    Place("/methods/validation", "Validation", "validation", "Methods"),
)

INDEX = """<!DOCTYPE html>
<html lang="en">
<head>{%metas%}<title>{%title%}</title><link rel="icon" href="/assets/favicon.svg">{%css%}</head>
<body>
<noscript>fertsim needs JavaScript.</noscript>
{%app_entry%}
<div id="status" role="status"></div>
<div id="trouble" role="alert"></div>
{%config%}{%scripts%}<script src="/_fertsim/plotly.js" defer></script>{%renderer%}
</body>
</html>"""


def place_at(path: str) -> Place | None:
    """The place with this path, or the first of the section that it names."""
    path = path.rstrip("/") or "/"
    return next((place for place in PLACES if path in (place.path, f"/{place.section.lower()}")), None)


def root() -> Component:
    return html.Div([dcc.Location(id="address"), dcc.Store(id="setup"), html.Div(id="site")])


def _tabs(name: str, tabs: dict[str, str], current: str) -> Component:
    def tab(label: str, path: str) -> Component:
        marked: dict[str, Any] = {"aria-current": "page"} if label == current else {}
        return html.A(label, href=path, **marked)

    named: dict[str, Any] = {"aria-label": name}
    return html.Nav([tab(label, path) for label, path in tabs.items()], **named)


def _frame(here: Place | None, content: list[Any]) -> Component:
    listed = [place for place in PLACES if place.listed]
    top: dict[str, str] = {}
    for place in listed:
        top.setdefault(place.section or place.label, place.path)
    siblings = {
        place.label: place.path for place in listed if here and here.section and place.section == here.section
    }
    header = [
        html.A("Skip to the page", href="#content", className="skip"),
        html.A(["fertsim ", html.Span("a flight simulator for birth rates")], href="/", className="brand"),
        _tabs("Pages", top, (here.section or here.label) if here else ""),
        _tabs(here.section, siblings, here.label) if here and len(siblings) > 1 else None,
    ]
    footer = f"fertsim {__version__}. It shows what follows if behaviour changes, not what would change it."
    return html.Div(
        [html.Header(header), html.Main(content, id="content", tabIndex=-1), html.Footer(footer)],
        className=f"page-{here.module}" if here else "",
    )


def framed(here: Place, page: Page, values: Values, problems: list[str]) -> Component:
    notice = html.Div(
        ["Part of this link could not be used, and was left at its usual value. ", " ".join(problems)],
        className="warning",
        role="alert",
    )
    body = page.body(values)
    heading = [html.H1(page.question), notice if problems else None]
    return _frame(here, [*heading, *body] if isinstance(body, list) else [*heading, body])


def not_found(path: str) -> Component:
    return _frame(
        None, [html.H1("There is no such page"), html.P(f"Nothing is at {path[:80]}. Choose a page above.")]
    )


def setup(here: Place, page: Page, values: Values) -> dict[str, Any]:
    """What assets/settings.js needs to know of a page."""
    return {
        "path": here.path,
        "title": f"{here.label} · fertsim",
        "version": LINK_VERSION,
        "values": page.spell(values),
        "follows": {control.key: control.follows for control in page.controls if control.follows},
        "actions": {control.key: control.action for control in page.controls if control.action},
        "remembered": page.remembered,
    }
