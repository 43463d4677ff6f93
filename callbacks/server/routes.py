"""The server's own routes. Those under /_fertsim serve the scripts in assets/, and are no public API.

Answers do not go through Dash callbacks: in a drag Dash sends every value and drops all answers but the last.
"""

import gzip
import secrets
from collections.abc import Iterator
from functools import cache, partial
from importlib.resources import files
from typing import Any

import flask
import plotly
from plotly.io.json import to_json_plotly
from pydantic import BaseModel, Field, ValidationError

from fertsim.errors import InputError, unknown_name
from fertsim.simulation.sampling import Progress
from fertsim_web.callbacks.server.answers import Question, Upload, page_module
from fertsim_web.callbacks.server.jobs import Jobs
from fertsim_web.layouts.components.site import route_at

LARGEST_REQUEST_BYTES = 55 * 2**20
_COOKIE = "fertsim"
_FIRST_WAIT_SECONDS = 0.9
_LATER_WAIT_SECONDS = 0.4


class _Asked(BaseModel):
    """With a `path` it starts a job; without, it follows the one that this tab started."""

    tab: str = Field(max_length=64)
    serial: int
    path: str = Field("", max_length=200)
    values: dict[str, str] = {}
    action: str = Field("", max_length=64)
    argument: str = Field("", max_length=1000)


def _work(asked: _Asked, browser: str, uploads: list[Upload], progress: Progress) -> Iterator[dict[str, Any]]:
    if not (route := route_at(asked.path)):
        raise InputError("There is no such page.")
    module = page_module(route)
    from fertsim_web.callbacks.server.packing import packed  # imports pandas, so not before it is needed

    page, actions = module.PAGE, getattr(module, "ACTIONS", {})
    if not asked.action:
        for answer in module.answer(Question(page.parse(asked.values), progress, browser)):
            yield packed(page, answer)
    elif asked.action == "find":
        # What was typed in a Search. It becomes the control's value only once it is known to be one.
        key, _, text = asked.argument.partition("=")
        yield {"found": page.spell({key: page.parse({key: text})[key]})}
    elif asked.action in actions:
        # Reset and Open must work while a box holds nonsense; a download must not pass over it.
        values = page.parse_what_is_right(asked.values)
        result = packed(
            page, actions[asked.action](Question(values, progress, browser, asked.argument, uploads))
        )
        if "download" in result:
            page.parse(asked.values)
        yield result
    else:
        raise unknown_name("action", asked.action, actions)


@cache
def _plotly_script() -> bytes:
    """Compressed once, not for each of thirty phones."""
    return gzip.compress(files("plotly").joinpath("package_data/plotly.min.js").read_bytes(), compresslevel=2)


def add_routes(server: flask.Flask) -> None:
    jobs = Jobs()
    server.config["MAX_CONTENT_LENGTH"] = LARGEST_REQUEST_BYTES

    @server.post("/_fertsim/ask")
    def ask() -> flask.Response:
        request = flask.request
        # No other site's page can add a header of its own to a request without leave, and none is given.
        if "X-Fertsim" not in request.headers:
            flask.abort(403)
        try:
            asked = _Asked.model_validate_json(request.form.get("question", ""))
        except ValidationError:
            flask.abort(400)
        browser = request.cookies.get(_COOKIE, "")[:64] or secrets.token_urlsafe(24)
        owner = f"{browser} {asked.tab}"
        if asked.path:
            uploads = [
                Upload(file.filename or "file", file.read()) for file in request.files.getlist("files")
            ]
            news = jobs.start(
                owner, asked.serial, partial(_work, asked, browser, uploads), _FIRST_WAIT_SECONDS
            )
        else:
            news = jobs.follow(owner, asked.serial, _LATER_WAIT_SECONDS)
        response = flask.Response(to_json_plotly(news), mimetype="application/json")
        if _COOKIE not in request.cookies:
            response.set_cookie(_COOKIE, browser, httponly=True, samesite="Strict")
        return response

    @server.get("/_fertsim/plotly.js")
    def plotly_script() -> Any:
        if "gzip" in flask.request.accept_encodings:
            response = flask.Response(_plotly_script(), headers={"Content-Encoding": "gzip"})
        else:
            response = flask.Response(gzip.decompress(_plotly_script()))
        response.content_type = "text/javascript; charset=utf-8"
        response.set_etag(plotly.__version__)
        response.cache_control.no_cache = True
        return response.make_conditional(flask.request)

    @server.after_request
    def guard(response: flask.Response) -> flask.Response:
        response.headers["X-Content-Type-Options"] = "nosniff"
        response.headers["Referrer-Policy"] = "same-origin"
        return response
