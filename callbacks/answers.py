"""What a page is asked, what it may answer, and how an answer travels to the browser."""

import base64
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from importlib import import_module
from typing import Any, NamedTuple, Protocol, cast

from fertsim.figures.chart import Chart
from fertsim.figures.marks import cell
from fertsim.sampling import DEFAULT_SEED, DEFAULT_WOMEN, Progress, Sampling, no_progress
from fertsim_web.layouts.controls import Values
from fertsim_web.layouts.page import Page
from fertsim_web.layouts.site import Place

# Some 10 ms of one core: little enough to follow a drag, and to serve a class.
_DRAFT_LIVES = 24_000
_FEWEST_DRAFT_WOMEN = 1_000


class Upload(NamedTuple):
    name: str
    content: bytes


@dataclass(frozen=True)
class Question:
    """`values` are checked already. `browser` is a secret of the asking browser, to keep its uploads its own.

    Long work must call `progress`, which is where it gives way to others and is stopped when no longer wanted.
    """

    values: Values
    progress: Progress = no_progress
    browser: str = ""
    argument: str = ""
    files: Sequence[Upload] = ()

    def sampling(self, women: int = DEFAULT_WOMEN, seed: int = DEFAULT_SEED) -> Sampling:
        return Sampling(women=women, seed=seed, progress=self.progress)

    def draft_then_full(
        self, cohorts: int, women: int = DEFAULT_WOMEN, seed: int = DEFAULT_SEED
    ) -> list[Sampling]:
        """Samplings to answer with in turn, for a run of so many different cohorts: few women first, if need be."""
        draft = max(_FEWEST_DRAFT_WOMEN, _DRAFT_LIVES // cohorts // 500 * 500)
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
Action = Callable[[Question], Download | SetControls]


class Wiring(Protocol):
    """What each page's module in this folder holds. It may also hold ACTIONS, a mapping from name to `Action`."""

    PAGE: Page

    def answer(self, question: Question) -> Iterator[Answer]: ...


def wiring_of(place: Place) -> Wiring:
    """Imported when first visited, so that the first page need not wait for the others."""
    return cast(Wiring, import_module(f"fertsim_web.callbacks.{place.module}"))


def _packed_chart(chart: Chart) -> dict[str, Any]:
    table = chart.table()
    cells = zip(table.index.tolist(), table.to_numpy(dtype=object).tolist(), strict=True)
    return {
        "title": chart.title,
        "note": chart.note,
        "source": chart.source,
        "directLabels": chart.direct_labels,
        "figure": chart.figure(),
        "headings": [str(name) for name in (table.index.name or chart.x.title, *table.columns)],
        "rows": [[cell(value) for value in (place, *numbers)] for place, numbers in cells],
    }


def packed(page: Page, result: Answer | Download | SetControls) -> dict[str, Any]:
    if isinstance(result, Download):
        return {"download": {"name": result.name, "base64": base64.b64encode(result.content).decode()}}
    if isinstance(result, SetControls):
        return {"set": page.spell(result.values)}
    return {
        "slots": {
            name: _packed_chart(each) if isinstance(each, Chart) else each for name, each in result.items()
        }
    }
