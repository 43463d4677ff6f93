"""The button that gives Explore's link, or the HTML that embeds its chart. assets/sharing.js fills it in."""

from collections.abc import Iterable

import flask
from dash import html
from dash.development.base_component import Component

from fertsim_web.layouts.components import parts
from fertsim_web.layouts.components.controls import Control, labelled, tagged
from fertsim_web.layouts.components.site import EMBED_PATH


def shared_address() -> str:
    """Where others find the site, if the server knows: its public URL, or its address on the network."""
    return (flask.current_app.config.get("SHARED_ADDRESS") if flask.has_app_context() else None) or ""


def link_or_embed(embedded: Iterable[Control]) -> Component:
    """`embedded` are the controls whose values the embed takes along."""
    keys = " ".join(control.key for control in embedded)
    inside = [
        html.H2("Link"),
        html.P("It restores this view, with every setting."),
        parts.copy_link_button(),
        html.H2("Embed"),
        html.P("Paste this HTML into your own page. It shows the chart with its sliders, as they stand now."),
        html.Textarea(rows=4, readOnly="readOnly", spellCheck="false", **labelled("The embed’s HTML")),
        html.P(className="warning"),
        parts.row(
            html.Button("Copy HTML", **tagged(sharing="copy")),
            html.A(
                "Preview",
                href=EMBED_PATH,
                target="_blank",
                className="button",
                **tagged(carry=EMBED_PATH, only=keys),
            ),
            html.Button("Close", **tagged(sharing="close")),
        ),
    ]
    dialog = html.Dialog(
        inside, id="sharing", **labelled("Link or embed"), **tagged(address=shared_address())
    )
    return html.Div([html.Button("Link or embed", **tagged(sharing="open")), dialog])
