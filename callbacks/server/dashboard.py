"""Puts the Dash application together."""

import gc
from pathlib import Path

import flask
from dash import Dash

from fertsim_web.callbacks.server.answers import page_module
from fertsim_web.callbacks.server.dispatch import add_callbacks
from fertsim_web.callbacks.server.hosting import Hosting, public_url
from fertsim_web.callbacks.server.routes import add_routes
from fertsim_web.layouts.components import site


def _wait_for_libraries() -> None:
    """Plotly's JSON encoder uses pandas as soon as another thread has begun to import it."""
    if flask.request.path.endswith(("_dash-layout", "_dash-dependencies", "_dash-update-component")):
        page_module(site.ROUTES[0])


def create_app(hosting: Hosting | None = None) -> Dash:
    hosting = hosting or Hosting()
    app = Dash(
        __name__,
        title="fertsim",
        update_title="",
        index_string=site.index(hosting.root_path),
        assets_folder=str(Path(__file__).parents[2] / "assets"),
        requests_pathname_prefix=f"{hosting.root_path}/",
        routes_pathname_prefix="/",
        compress=True,
        suppress_callback_exceptions=True,
        add_log_handler=False,
        shared_storage=None,
    )
    # Scripts are compressed again for each phone, and time counts more than size.
    app.server.config["COMPRESS_LEVEL"] = 2
    app.server.config["COMPRESS_MIN_SIZE"] = 6000  # more than a rough answer, of which a crowd needs many
    app.server.config["SHARED_ADDRESS"] = hosting.public_url
    app.layout = site.root()
    add_routes(app.server, hosting.root_path)
    app.server.before_request(_wait_for_libraries)
    add_callbacks(app, hosting)
    return app


def create_server() -> flask.Flask:
    """For a WSGI server such as gunicorn, which may run it in several processes. Ready for its first answer."""
    from fertsim.simulation import compiled
    from fertsim.simulation.cache import cache_folder

    server = create_app(Hosting(public_url(), cache_folder() / "server")).server
    page_module(site.ROUTES[0])
    compiled.live()
    # The libraries' objects live for good, and forked workers share them for as long as nothing touches them.
    gc.freeze()
    return server
