"""Methods › Validation."""

from collections.abc import Callable, Iterator, Mapping
from functools import lru_cache
from typing import Any

from fertsim.charts.chart import Chart
from fertsim.simulation.sampling import Sampling
from fertsim.validation import charts, table
from fertsim.validation.check import Check
from fertsim_web.callbacks.server.answers import Answer, Download, Question
from fertsim_web.layouts import validation
from fertsim_web.layouts.components import parts

PAGE = validation.PAGE

_INVITATION = "Published figures beside ours, which are worked out when you ask. That can take a minute."
_FILTERS: Mapping[str, Callable[[Check], bool]] = {
    validation.ALL: lambda check: True,
    "gaps": lambda check: not check.agrees,
    "independent": lambda check: check.kind == "observation",
}


@lru_cache(maxsize=8)
def _finished(women: int, seed: int) -> dict[str, list[Check]]:
    """The groups worked out so far, so that a filter or a download need not work them out again."""
    return {}


@lru_cache(maxsize=8)
def _drawn(women: int, seed: int) -> dict[str, Chart]:
    """The same for the charts."""
    return {}


def _sampling(question: Question) -> Sampling:
    return question.sampling(question[validation.WOMEN_EACH], question[validation.SEED_USED])


def _chart(question: Question) -> Chart:
    sampling, name = _sampling(question), question[validation.TOPIC]
    drawn, topic = _drawn(sampling.women, sampling.seed), charts.TOPICS[name]
    if name not in drawn:
        drawn[name] = topic.chart(topic.pairs(sampling))
    return drawn[name]


def _chosen(question: Question) -> list[str]:
    return [name for name in table.GROUPS if question[validation.GROUP] in (validation.ALL, name)]


def _growing(question: Question) -> Iterator[table.ChecksByGroup]:
    """The chosen groups that are known already, and again as each other one is finished."""
    sampling, chosen = _sampling(question), _chosen(question)
    finished = _finished(sampling.women, sampling.seed)
    yield (results := {name: finished[name] for name in chosen if name in finished})
    for name, checks in table.run_groups([name for name in chosen if name not in results], sampling):
        finished[name] = checks
        yield {name: finished[name] for name in chosen if name in finished}


def _slots(summary: str, results: table.ChecksByGroup, question: Question) -> Answer:
    wanted = _FILTERS[question[validation.SHOW]]
    slots: dict[str, Any] = {
        "summary": summary,
        "against": _chart(question),
        "overview": parts.table(table.counts_table(results), "Figures by kind") if results else None,
    }
    shown = {name: list(filter(wanted, checks)) for name, checks in results.items()}
    for kind, fold in validation.FOLDS.items():
        is_open = results and question[fold]
        slots[f"kind-{kind}"] = validation.kind_tables(kind, table.of_kind(shown, kind)) if is_open else None
    return slots


def answer(question: Question) -> Iterator[Answer]:
    if not question[validation.RUN]:
        yield _slots(_INVITATION, {}, question)
        return
    chosen = _chosen(question)
    for results in _growing(question):
        left = [table.GROUPS[name].title for name in chosen if name not in results]
        summary = (
            f"Working out group {len(results) + 1} of {len(chosen)}: {left[0]}…"
            if left
            else table.summary(results, question[validation.WOMEN_EACH])
        )
        yield _slots(summary, results, question)


def _csv(question: Question) -> Download:
    *_, results = _growing(question)
    return Download("fertsim-validation.csv", table.as_csv(results, _sampling(question)))


ACTIONS = {"csv": _csv}
