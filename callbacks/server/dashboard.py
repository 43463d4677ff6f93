"""Puts the Dash application together."""

from pathlib import Path
from typing import Any

import flask
from dash import ALL, ClientsideFunction, Dash, Input, Output, State

from fertsim_web.callbacks.server.answers import page_module
from fertsim_web.callbacks.server.routes import add_routes
from fertsim_web.layouts.components import site


def _open_page(path: str | None, query: str | None) -> tuple[Any, dict[str, Any] | None]:
    route = site.route_at(path or "/")
    if route is None:
        return site.not_found(path or ""), None
    page = page_module(route).PAGE
    values, problems = page.open_link(query or "")
    return site.framed(route, page, values, problems), site.setup(route, page, values)


def _wait_for_libraries() -> None:
    """Plotly's JSON encoder uses pandas as soon as another thread has begun to import it."""
    if flask.request.path.endswith(("_dash-layout", "_dash-dependencies", "_dash-update-component")):
        page_module(site.ROUTES[0])


def create_app() -> Dash:
    app = Dash(
        __name__,
        title="fertsim",
        update_title="",
        index_string=site.INDEX,
        assets_folder=str(Path(__file__).parents[2] / "assets"),
        compress=True,
        suppress_callback_exceptions=True,
        add_log_handler=False,
    )
    app.server.config["COMPRESS_LEVEL"] = (
        2  # scripts are compressed again for each phone, and time counts more
    )
    app.layout = site.root()
    app.server.before_request(_wait_for_libraries)
    add_routes(app.server)
    app.callback(
        Output("site", "children"),
        Output("setup", "data"),
        Input("address", "pathname"),
        State("address", "search"),
    )(_open_page)
    app.clientside_callback(ClientsideFunction("fertsim", "opened"), Input("setup", "data"))
    app.clientside_callback(
        ClientsideFunction("fertsim", "moved"), Input({"control": ALL}, "value"), prevent_initial_call=True
    )
    return app
