"""Your country, for a country of ours: its simulated history, what if, and the shares of the causes."""

import threading
from collections.abc import Callable, Hashable, Iterator
from typing import Any, TypeVar

import pandas as pd
from dash import html

from fertsim.populations.countries import causes
from fertsim.populations.countries.cause_charts import causes_chart, causes_story
from fertsim.populations.countries.history import COUNTRY_WOMEN, CountryHistory, run_country
from fertsim.populations.countries.outcome_charts import outcome_chart
from fertsim.populations.countries.presets import fit_warnings
from fertsim.populations.countries.shipped import country_fit
from fertsim_web.callbacks.server.answers import Answer, Question
from fertsim_web.layouts import country as page

Result = TypeVar("Result")

NOTHING: Answer = dict.fromkeys(("what-if", "onward", "causes", "causes-story", "causes-notes", "outcome"))
_DRAFT_WOMEN = 1_000


class _Kept:
    """The latest results, so that opening a fold, or a class on one country, does not simulate again."""

    def __init__(self, most: int) -> None:
        self._most, self._lock = most, threading.Lock()
        self._results: dict[Hashable, Any] = {}

    def __contains__(self, key: Hashable) -> bool:
        return key in self._results

    def get(self, key: Hashable, make: Callable[[], Result]) -> Result:
        result = self._results.get(key)
        if result is None:
            result = make()
        with self._lock:
            self._results.pop(key, None)
            self._results[key] = result
            if len(self._results) > self._most:
                del self._results[next(iter(self._results))]
        return result


_histories, _gaps, _shares = _Kept(12), _Kept(512), _Kept(512)


def _history(question: Question, code: str, women: int) -> CountryHistory:
    return _histories.get(
        (code, women), lambda: run_country(country_fit(code).inputs, question.sampling(women))
    )


def _gap(question: Question, code: str, factors: tuple[str, ...], year: int, women: int) -> pd.Series:
    """What holding the factors adds to the rate of the same women."""

    def simulate() -> pd.Series:
        held = run_country(causes.hold(country_fit(code).inputs, factors, year), question.sampling(women))
        return (held.period_tfr - _history(question, code, women).period_tfr).loc[year:]

    return _gaps.get((code, factors, year, women), simulate)


def _main(question: Question, code: str, adjusted: pd.Series | None) -> Iterator[Answer]:
    values, inputs = question.values, country_fit(code).inputs
    factors = tuple(factor for factor, switch in page.HELD.items() if values[switch.key])
    year = values[page.HELD_FROM.key]
    ready = (code, factors, year, COUNTRY_WOMEN) in _gaps if factors else (code, COUNTRY_WOMEN) in _histories
    for women in [COUNTRY_WOMEN] if ready else [_DRAFT_WOMEN, COUNTRY_WOMEN]:
        # While only the held line is a draft, the others stay as they are.
        history = _history(question, code, COUNTRY_WOMEN if (code, COUNTRY_WOMEN) in _histories else women)
        held, what_if = None, None
        if factors:
            rate = (history.period_tfr + _gap(question, code, factors, year, women)).dropna()
            held = (f"Held as in {year}", rate)
            what_if = causes.what_if(inputs, factors, year, rate, history.period_tfr)
        shown = values[page.OUTCOME.key] if values[page.OUTCOMES.key] else None
        yield {
            "tfr": history.chart(held, adjusted),
            "story": history.story,
            "what-if": what_if,
            **({"outcome": outcome_chart(history, shown)} if shown else {}),
        }


def _causes(question: Question, code: str, year: int) -> Answer:
    found = _shares.get(
        (code, year),
        lambda: causes.attribute(country_fit(code).inputs, year, question.sampling(causes.CAUSE_WOMEN)),
    )
    return {
        "causes": causes_chart(code, found),
        "causes-story": causes_story(code, found),
        "causes-notes": " ".join(found.notes),
    }


def answers(question: Question, code: str, adjusted: pd.Series | None, notes: list[str]) -> Iterator[Answer]:
    year, why = question.values[page.HELD_FROM.key], question.values[page.WHY.key]
    waiting = {
        "causes": None,
        "causes-story": "Simulating every combination of the causes…",
        "causes-notes": None,
    }
    beside = {
        "notes": " ".join([*fit_warnings(country_fit(code)), *notes]),
        "onward": html.A("Change something in Explore", href=page.explore_link(code), className="button"),
        **(waiting if why and (code, year) not in _shares else {}),
    }
    for slots in _main(question, code, adjusted):
        yield {**slots, **beside}
    if why:
        yield _causes(question, code, year)
