"""What a page is asked, and what it may answer."""

import threading
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from enum import IntEnum
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any, NamedTuple, Protocol, cast

from fertsim.simulation.sampling import DEFAULT_SEED, DEFAULT_WOMEN, Progress, Sampling, no_progress
from fertsim_web.layouts.components.controls import Control, Values
from fertsim_web.layouts.components.page import Page
from fertsim_web.layouts.components.site import Route

# Some 10 ms of one core: little enough to follow a drag, and to serve a class.
_DRAFT_LIVES = 24_000
_FEWEST_DRAFT_WOMEN = 1_000

_importing = threading.Lock()


class Load(IntEnum):
    """How much is asked of the server. From BUSY on refinements are put off; from CROWD on drafts may be rough."""

    CALM = 0
    BUSY = 1
    CROWD = 2
    CRUSH = 3


class Upload(NamedTuple):
    name: str
    content: bytes


@dataclass(frozen=True)
class Question:
    """`values` are checked already. `browser` is a secret of the asking browser, to keep its uploads its own.
    An answer is given it only while a `private` control has a value: any other is shared by all who ask alike.
    `shared_folder` is where the server's processes keep what all of them need, if it has several.
    A `previewed` page already shows something better than a draft.

    Long work must call `progress`, which is where it gives way to others and is stopped when no longer wanted.
    """

    values: Values
    progress: Progress = no_progress
    browser: str = ""
    argument: str = ""
    files: Sequence[Upload] = ()
    load: Load = Load.CALM
    shared_folder: Path | None = None
    previewed: bool = False

    def __getitem__(self, control: Control) -> Any:
        return self.values[control.key]

    def sampling(self, women: int = DEFAULT_WOMEN, seed: int = DEFAULT_SEED) -> Sampling:
        return Sampling(women=women, seed=seed, progress=self.progress)

    def draft_then_full(
        self, cohorts: int, women: int = DEFAULT_WOMEN, seed: int = DEFAULT_SEED
    ) -> list[Sampling]:
        """Samplings to answer with in turn, for a run of so many different cohorts: few women first, if need be."""
        draft = max(_FEWEST_DRAFT_WOMEN, _DRAFT_LIVES // cohorts // 500 * 500)
        if self.previewed and self.load is Load.CALM:
            draft = DEFAULT_WOMEN
        return [self.sampling(each, seed) for each in ([draft, women] if draft < women else [women])]


@dataclass(frozen=True)
class Download:
    name: str
    content: bytes


@dataclass(frozen=True)
class SetControls:
    """New values for some controls, after which the page is answered afresh."""

    values: Values


# By the name of a slot: a Chart, or text, or components; None empties it. Slots left out stay as they are.
Answer = Mapping[str, Any]
Action = Callable[[Question], Download | SetControls | Answer]


class PageModule(Protocol):
    """What each page's module in this folder holds. It may also hold ACTIONS, a mapping from name to `Action`.

    If its page has `swept` sliders, a generator `sweep(question)` gives their sweeps.
    """

    PAGE: Page

    def answer(self, question: Question) -> Iterator[Answer]: ...


@cache
def page_module(route: Route) -> PageModule:
    """Imported when first visited, so that the first page need not wait for the others."""
    # One at a time: threads that import the same large libraries at once can meet them half made.
    with _importing:
        return cast(PageModule, import_module(f"fertsim_web.callbacks.{route.module}"))
