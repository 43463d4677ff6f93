"""Whose pages may call the server: its own, and an embed in a sandboxed frame.

A sandbox gives its page no origin, and any site can make one. So such a page may ask only what the embed asks,
which any site could have had by framing it.
"""

from typing import Any

import flask

from fertsim_web.layouts.components.site import EMBED_PATH


def _is_sandboxed() -> bool:
    return flask.request.headers.get("Origin") == "null"


def _asks_as_an_embed(body: Any, root_path: str) -> bool:
    """Each callback has one input: the address to open, or a `Request`, of which only the first has a path."""
    match body:
        case {"inputs": [{"value": str(address)}]}:
            return address.removeprefix(root_path).rstrip("/") == EMBED_PATH
        case {"inputs": [{"value": dict(request)}]}:
            return request.get("path", EMBED_PATH) == EMBED_PATH and not request.keys() & {"action", "files"}
    return False


def is_welcome(root_path: str) -> bool:
    """Whether the POST at hand may be answered."""
    request = flask.request
    if not request.is_json:  # which no other page can send without leave
        return False
    if _is_sandboxed():
        return _asks_as_an_embed(request.get_json(silent=True), root_path)
    return request.headers.get("Sec-Fetch-Site", "same-origin") == "same-origin"


def give_leave(response: flask.Response) -> flask.Response:
    """Let a sandboxed page call Dash's routes, and read their replies."""
    if flask.request.path in ("/_dash-layout", "/_dash-dependencies", "/_dash-update-component"):
        response.vary.add("Origin")
        if _is_sandboxed():
            response.access_control_allow_origin = "null"
            response.headers["Access-Control-Allow-Headers"] = "Content-Type"
            response.access_control_max_age = 7200  # or each question would cost two round trips
    return response
