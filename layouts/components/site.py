"""The frame around every page, and the list of pages."""

from typing import Any, NamedTuple

from dash import dcc, html
from dash.development.base_component import Component

from fertsim.version import __version__
from fertsim_web.layouts.components.controls import Values, labelled
from fertsim_web.layouts.components.page import LINK_VERSION, Page


class Route(NamedTuple):
    """`module` is the one in callbacks/ that holds the page. Routes in a `section` share a second row of tabs."""

    path: str
    label: str
    module: str
    section: str = ""
    listed: bool = True


EMBED_PATH = "/embed"
ROUTES = (
    Route("/", "Explore", "explore"),
    Route("/present", "Presenter view", "presenter", listed=False),
    Route(EMBED_PATH, "Embed", "embed", listed=False),
    Route("/country", "Your country", "country"),
    Route("/briefing", "Briefing", "briefing"),
    Route("/lessons", "Lessons", "lessons", "Lessons"),
    Route("/lessons/play", "Play the years", "play", "Lessons"),
    Route("/lessons/life-lines", "Life lines", "life_lines", "Lessons"),
    Route("/lessons/porpoise-map", "Porpoise map", "porpoise_map", "Lessons"),
    Route("/lessons/chance", "Chance", "chance", "Lessons"),
    Route("/lessons/glossary", "Glossary", "glossary", "Lessons"),
    Route("/lessons/sheet", "Teacher's sheet", "lesson_sheet", "Lessons", listed=False),
    Route("/japan", "Japan and the 1984 study", "japan", "Methods"),
    Route("/methods/natural-fertility", "Natural fertility", "natural_fertility", "Methods"),
    Route("/methods/fertility-tables", "Fertility tables", "fertility_tables", "Methods"),
    Route("/methods/marriage-model", "Marriage model", "marriage_model", "Methods"),
    Route("/methods/projection", "Projection", "projection", "Methods"),
    Route("/methods/validation", "Validation", "validation", "Methods"),
)

# Lines of work that a tab may have under way at once. Each has two stores, and a callback from one to the other.
CHANNELS = ("answer", "action", "sweep")

_INDEX = """<!DOCTYPE html>
<html lang="en" data-root="ROOT">
<head>{%metas%}<title>{%title%}</title><link rel="icon" href="ROOT/assets/favicon.svg">{%css%}</head>
<body>
<noscript>fertsim needs JavaScript.</noscript>
{%app_entry%}
<div id="status" role="status"></div>
<div id="trouble" role="alert"></div>
{%config%}{%scripts%}<script src="ROOT/_fertsim/plotly.js" defer></script>{%renderer%}
</body>
</html>"""


def index(root_path: str) -> str:
    """`root_path` is the one under which a proxy shows the site, without its last slash."""
    return _INDEX.replace("ROOT", root_path)


def route_at(path: str) -> Route | None:
    """The route with this path, or else the first that lies under it."""
    path = path.rstrip("/") or "/"
    under = (route for route in ROUTES if route.path.startswith(f"{path}/"))
    return next((route for route in ROUTES if route.path == path), None) or next(under, None)


def root() -> Component:
    stores = [dcc.Store(id=f"{channel}-{end}") for channel in CHANNELS for end in ("request", "reply")]
    unseen = [dcc.Location(id="address"), dcc.Store(id="setup"), *stores, dcc.Download(id="download")]
    return html.Div([*unseen, html.Div(id="site")])


def _tabs(name: str, tabs: dict[str, str], current: str) -> Component:
    def tab(label: str, path: str) -> Component:
        marked: dict[str, Any] = {"aria-current": "page"} if label == current else {}
        return html.A(label, href=path, **marked)

    return html.Nav([tab(label, path) for label, path in tabs.items()], **labelled(name))


def _frame(here: Route | None, content: list[Any]) -> Component:
    listed = [route for route in ROUTES if route.listed]
    top: dict[str, str] = {}
    for route in listed:
        top.setdefault(route.section or route.label, route.path)
    siblings = {
        route.label: route.path for route in listed if here and here.section and route.section == here.section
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


def framed(here: Route, page: Page, values: Values, problems: list[str]) -> Component:
    notice = html.Div(
        ["Part of this link could not be used, and was left at its usual value. ", " ".join(problems)],
        className="warning",
        role="alert",
    )
    body = page.body(values)
    if page.bare:
        return html.Main([notice if problems else None, *body], className=f"page-{here.module}")
    heading = [html.H1(page.question), notice if problems else None]
    return _frame(here, [*heading, *body] if isinstance(body, list) else [*heading, body])


def not_found(path: str) -> Component:
    return _frame(
        None, [html.H1("There is no such page"), html.P(f"Nothing is at {path[:80]}. Choose a page above.")]
    )


def setup(here: Route, page: Page, values: Values) -> dict[str, Any]:
    """What assets/settings.js needs to know of a page."""
    return {
        "path": here.path,
        "title": f"{here.label} · fertsim",
        "version": LINK_VERSION,
        "values": page.spell(values),
        "follows": {control.key: control.follows for control in page.controls if control.follows},
        "actions": {control.key: control.action for control in page.controls if control.action},
        "swept": [control.key for control in page.swept],
        "remembered": page.remembered,
        "country": page.country,
        "usualCountry": page.parse({}).get(page.country),
    }
