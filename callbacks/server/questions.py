"""What a tab sends in a request's store, and the work that it stands for."""

import hashlib
import json
from collections.abc import Iterator
from typing import Any

from pydantic import Base64Bytes, BaseModel, Field

from fertsim.errors import InputError, unknown_name
from fertsim.simulation.sampling import Progress
from fertsim_web.callbacks.server.answers import Load, PageModule, Question, Upload, page_module
from fertsim_web.callbacks.server.encoding import as_json
from fertsim_web.callbacks.server.hosting import Hosting
from fertsim_web.layouts.components.site import route_at


class Request(BaseModel):
    """With a `path` it asks a question; with a `job`, what has come of one; with neither, it cancels.

    `tab` and `browser` are secrets that assets/requests.js makes up, so no cookie is needed.
    """

    tab: str = Field(min_length=16, max_length=64)
    serial: int = Field(ge=0, lt=2**53)
    job: str = Field("", max_length=64)
    seen: int = 0
    path: str = Field("", max_length=200)
    values: dict[str, str] = {}
    browser: str = Field("", max_length=64)
    action: str = Field("", max_length=64)
    argument: str = Field("", max_length=1000)
    previewed: bool = False
    files: list[tuple[str, Base64Bytes]] = []


def _module(request: Request) -> PageModule:
    if not (route := route_at(request.path)):
        raise InputError("There is no such page.")
    return page_module(route)


def _asker(request: Request) -> str:
    """Who asks, where the answer depends on it."""
    private = any(map(request.values.get, _module(request).PAGE.private_keys))
    return (request.browser or request.tab) if private else ""


def question_key(request: Request) -> str:
    """The same for all requests that may share one job."""
    gist = [request.path, sorted(request.values.items()), request.action, request.argument, _asker(request)]
    return hashlib.sha256(json.dumps(gist).encode()).hexdigest()


def answer_work(
    request: Request, hosting: Hosting, progress: Progress, load: Load
) -> Iterator[dict[str, Any]]:
    module = _module(request)
    from fertsim_web.callbacks.server.packing import packed  # imports pandas, so not before it is needed

    values = module.PAGE.parse(request.values)
    question = Question(
        values,
        progress,
        _asker(request),
        load=load,
        shared_folder=hosting.shared_folder,
        previewed=request.previewed,
    )
    for answer in module.answer(question):
        yield packed(module.PAGE, answer, hosting.root_path)


def sweep_work(
    request: Request, hosting: Hosting, progress: Progress, load: Load
) -> Iterator[dict[str, Any]]:
    module: Any = _module(request)
    if request.argument not in (keys := [control.key for control in module.PAGE.swept]):
        raise unknown_name("slider", request.argument, keys or ["none"])
    for sweep in module.sweep(
        Question(module.PAGE.parse(request.values), progress, "", request.argument, load=load)
    ):
        yield {"slots": {"sweep": as_json(sweep)}}


def action_work(
    request: Request, hosting: Hosting, progress: Progress, load: Load
) -> Iterator[dict[str, Any]]:
    module = _module(request)
    from fertsim_web.callbacks.server.packing import packed

    page, actions = module.PAGE, getattr(module, "ACTIONS", {})
    if request.action == "find":
        # What was typed in a Search. It becomes the control's value only once it is known to be one.
        key, _, text = request.argument.partition("=")
        yield {"found": page.spell({key: page.parse({key: text})[key]})}
        return
    if request.action not in actions:
        raise unknown_name("action", request.action, actions)
    # Reset and Open must work while a box holds nonsense; a download must not pass over it.
    values, browser = page.parse_what_is_right(request.values), request.browser or request.tab
    files = [Upload(name or "file", content) for name, content in request.files]
    question = Question(
        values, progress, browser, request.argument, files, shared_folder=hosting.shared_folder
    )
    result = packed(page, actions[request.action](question), hosting.root_path)
    if "download" in result:
        page.parse(request.values)
    yield result
