"""The Dash callbacks: one opens a page, one answers it, one runs its buttons, and one sweeps its sliders.

assets/requests.js puts a request in a store, which calls back here; a clientside callback hears the reply, and only
then is the next one sent. Work that takes more than a moment goes on as a job. The reply then tells its progress,
and the next request asks for more, or cancels. docs/performance.md says why these are not background callbacks.

For another kind of request, add its name to `site.CHANNELS`, a callback like `act`, and a `fertsim.channel`.
"""

import hashlib
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from typing import Any

import flask
import orjson
from dash import ALL, ClientsideFunction, Dash, Input, Output, State, ctx, no_update, set_props
from pydantic import ValidationError

from fertsim.errors import InputError
from fertsim_web.callbacks.server.answers import Load, page_module
from fertsim_web.callbacks.server.board import LocalBoard, SharedBoard
from fertsim_web.callbacks.server.encoding import as_json
from fertsim_web.callbacks.server.hosting import Hosting
from fertsim_web.callbacks.server.jobs import Jobs
from fertsim_web.callbacks.server.questions import Request, action_work, answer_work, question_key, sweep_work
from fertsim_web.layouts.components import site

Data = dict[str, Any]


def add_callbacks(app: Dash, hosting: Hosting) -> None:
    jobs = Jobs(SharedBoard(hosting.shared_folder) if hosting.shared_folder else LocalBoard())
    pursue = partial(_pursue, jobs, hosting)

    @app.callback(
        Output("site", "children"),
        Output("setup", "data"),
        Input("address", "pathname"),
        State("address", "search"),
    )
    def open_page(address: str | None, query: str | None) -> tuple[Any, Data | None]:
        path = (address or "/").removeprefix(hosting.root_path)
        if route := site.route_at(path):
            page = page_module(route).PAGE
            values, problems = page.open_link(query or "")
            body, setup = site.framed(route, page, values, problems), site.setup(route, page, values)
        else:
            body, setup = site.not_found(path), None
        return orjson.loads(as_json(body, hosting.root_path)), setup

    @app.callback(
        Output("answer-reply", "data"),
        Output({"slot": ALL}, "children"),
        Output({"chart": ALL}, "data"),
        Input("answer-request", "data"),
        State("answer-reply", "data"),
        prevent_initial_call=True,
    )
    def answer(request: Data, last_reply: Data | None) -> tuple[Data, list[Any], list[Any]]:
        """A page's `answer`: a draft, or its refinement. A slot that already shows the same is left alone."""
        flask.g.answered = True
        reply, slots = pursue(request, answer_work, shared=True)
        shown = {} if request.get("afresh") else (last_reply or {}).get("shown", {})
        texts = [output["id"]["slot"] for output in ctx.outputs_list[1]]
        charts = [output["id"]["chart"] for output in ctx.outputs_list[2]]
        digests = {
            name: hashlib.sha256(slots[name].encode()).hexdigest()[:12]
            for name in slots.keys() & {*texts, *charts}
        }
        changed = {name: orjson.loads(slots[name]) for name in digests if digests[name] != shown.get(name)}
        return (
            reply | {"shown": shown | digests},
            [changed.get(name, no_update) for name in texts],
            [changed.get(name, no_update) for name in charts],
        )

    @app.callback(
        Output("action-reply", "data"),
        Output("download", "data"),
        Input("action-request", "data"),
        State({"chart": ALL}, "id"),
        prevent_initial_call=True,
    )
    def act(request: Data, charts: list[Data]) -> tuple[Data, Any]:
        """One of a page's `ACTIONS`, with any files that were brought for it."""
        reply, slots = pursue(request, action_work, shared=False)
        # As Outputs, the slots would make Dash hold back every answer while an action is under way.
        for name, text in slots.items():
            kind, part = ("chart", "data") if {"chart": name} in charts else ("slot", "children")
            set_props({kind: name}, {part: orjson.loads(text)})
        download = reply.pop("download", no_update)
        return reply | {"filled": bool(slots)}, download

    @app.callback(Output("sweep-reply", "data"), Input("sweep-request", "data"), prevent_initial_call=True)
    def sweep(request: Data) -> Data:
        """A page's `sweep` of one slider, in the server's spare time. In a crowd there is none."""
        if jobs.load >= Load.CROWD:
            return pursue(request | {"path": "", "job": ""}, sweep_work, shared=True)[0] | {"busy": True}
        reply, slots = pursue(request, sweep_work, shared=True, urgent=False)
        return reply | {name: orjson.loads(text) for name, text in slots.items()}

    def in_browser(function: str, *inputs: Input, at_first: bool = False) -> None:
        app.clientside_callback(
            ClientsideFunction("fertsim", function), *inputs, prevent_initial_call=not at_first
        )

    in_browser("opened", Input("setup", "data"), at_first=True)
    in_browser("moved", Input({"control": ALL}, "value"))
    in_browser("drawCharts", Input({"chart": ALL}, "data"))
    for channel in site.CHANNELS:
        # Dash holds this until the server's callback has ended. If that failed, the reply is still the last one.
        in_browser("landed", Input(f"{channel}-request", "data"), Input(f"{channel}-reply", "data"))


def _pursue(
    jobs: Jobs,
    hosting: Hosting,
    sent: Data,
    work: Callable[..., Iterator[Data]],
    shared: bool,
    urgent: bool = True,
) -> tuple[Data, Mapping[str, str]]:
    """Start, follow or leave a job. Returns the reply, and the JSON of each slot that is new to the tab."""
    reply = {"ticket": sent.get("ticket")}
    try:
        request = Request.model_validate(sent)
        tab, serial = request.tab, request.serial
        if request.path:
            key = f"{work.__name__} {question_key(request) if shared else (tab, serial)}"
            job, news = jobs.start(tab, serial, key, partial(work, request, hosting), urgent)
        elif request.job:
            job, news = jobs.follow(tab, serial, request.job, request.seen)
        else:
            jobs.leave(tab, serial)
            return reply | {"done": True}, {}
    except ValidationError:
        return reply | {"error": "These settings could not be sent. Reload the page.", "done": True}, {}
    except InputError as error:
        return reply | {"error": str(error), "done": True}, {}
    reply["busy"] = jobs.load > Load.CALM
    if news is None:
        return reply | {"lost": True}, {}
    reply |= {
        "job": job,
        "seen": news.answers,
        "progress": news.progress,
        "ahead": news.ahead,
        "done": news.done,
    }
    # An action's result is given once, with its end.
    return reply | dict(news.outcome if news.done else {}), news.slots if news.answers > request.seen else {}
