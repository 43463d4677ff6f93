"""What surrounds Dash's own routes: guards, the types of files, a proxy's path, and plotly.js."""

import gzip
from collections.abc import Iterable
from pathlib import PurePosixPath
from typing import Any
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

import flask

from fertsim_web.callbacks.server import senders
from fertsim_web.callbacks.server.plotly_script import compressed_script

# The largest upload, as base64, and the settings that come with it.
LARGEST_REQUEST_BYTES = 68 * 2**20
# Python takes these from the system, and Windows may call a script plain text, which no browser will run.
_TYPES = {
    ".js": "text/javascript; charset=utf-8",
    ".css": "text/css; charset=utf-8",
    ".svg": "image/svg+xml",
    ".ico": "image/x-icon",
}


def _under(root_path: str, application: WSGIApplication) -> WSGIApplication:
    """Some proxies take the path off a request and some leave it on. Both work, and so does no proxy."""

    def strip(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        path = environ.get("PATH_INFO", "")
        if f"{path}/".startswith(f"{root_path}/"):
            environ["PATH_INFO"] = path.removeprefix(root_path) or "/"
        return application(environ, start_response)

    return strip


def add_routes(server: flask.Flask, root_path: str) -> None:
    server.config["MAX_CONTENT_LENGTH"] = LARGEST_REQUEST_BYTES
    if root_path:
        server.wsgi_app = _under(root_path, server.wsgi_app)  # type: ignore[method-assign,assignment]

    @server.before_request
    def refuse_other_sites() -> None:
        request = flask.request
        if request.method != "POST":
            return
        if not senders.is_welcome(root_path):
            flask.abort(403)
        if request.content_encoding:  # the page packs nothing, and a packed body would slip past the limit
            flask.abort(415)

    @server.get("/_fertsim/plotly.js")
    def plotly_script() -> Any:
        if "gzip" in flask.request.accept_encodings:
            response = flask.Response(compressed_script(), headers={"Content-Encoding": "gzip"})
        else:
            response = flask.Response(gzip.decompress(compressed_script()))
        response.content_type = _TYPES[".js"]
        response.add_etag()
        response.cache_control.no_cache = True
        return response.make_conditional(flask.request)

    @server.after_request
    def label(response: flask.Response) -> flask.Response:
        path = flask.request.path
        if response.status_code < 400 and path.startswith(("/assets/", "/_dash-component-suites/")):
            response.content_type = _TYPES.get(PurePosixPath(path).suffix, response.content_type)
        response.headers["X-Content-Type-Options"] = "nosniff"
        response.headers["Referrer-Policy"] = "same-origin"
        return senders.give_leave(response)
