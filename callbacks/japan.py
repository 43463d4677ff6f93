"""Japan."""

from collections.abc import Callable, Iterator
from typing import Any

from dash import html

from fertsim.populations.japan import charts, findings, paper
from fertsim.populations.japan import detail_charts as details
from fertsim.populations.japan.history import HISTORY_WOMEN, JapanHistory, japan_history
from fertsim.populations.japan.runs import RUNS, Freeze
from fertsim_web.callbacks.server.answers import Answer, Question
from fertsim_web.layouts import japan
from fertsim_web.layouts.components import parts
from fertsim_web.layouts.components.controls import Switch

PAGE = japan.PAGE

_DRAFT_WOMEN = 1_500
_MOST_KEPT = 24
# Finished runs, so that picking a year neither works them out again nor falls back to a draft.
_kept: dict[tuple[str, Freeze | None, int], JapanHistory] = {}


def _history(
    question: Question, run: str, freeze: Freeze | None = None, women: int = HISTORY_WOMEN
) -> JapanHistory:
    if (history := _kept.get((run, freeze, women))) is None:
        history = japan_history(run, question.sampling(women), freeze=freeze)
        if len(_kept) >= _MOST_KEPT:
            _kept.clear()
        _kept[run, freeze, women] = history
    return history


def _main(question: Question, run: str, freeze: Freeze | None, women: int) -> Answer:
    history = _history(question, run, None, women)
    frozen = _history(question, run, freeze, women) if freeze else None
    by_cohort, recent = (question.values[switch.key] for switch in (japan.BY_COHORT, japan.RECENT))
    return {
        "history": history.chart(frozen, by_cohort=by_cohort, recent=recent),
        "story": f"{findings.agreement(history)}. {findings.status(history)}",
        "gap": charts.gap_chart(history.period_tfr, frozen.period_tfr) if frozen else None,
        "unfrozen": "The panels below show the run with nothing frozen." if frozen else None,
    }


def _forecast(question: Question) -> Answer:
    sm1, today = _history(question, "sm1"), _history(question, "today")
    held = _history(question, "today", paper.MARRIAGE_STANDS_STILL)
    return {
        "forecast": charts.forecast_chart(sm1.period_tfr, held.period_tfr),
        "forecast-story": findings.why_the_forecast_missed(today, held),
        "marriage-age": details.marriage_age_chart(sm1, today),
    }


def _one_year(history: JapanHistory, year: int) -> Answer:
    return {
        "rates": details.rates_chart(history, year),
        "marital-rates": details.marital_rates_chart(history, year),
        "married": details.married_chart(history, year),
    }


def _four_runs(question: Question) -> Answer:
    runs = {run: _history(question, run) for run in paper.PAPER_RUNS}
    rows = {
        f"{run.upper()}: {figure}": [f"{value:.{0 if is_year else 2}f}" for value in (printed, ours)]
        for run, figure, printed, ours, is_year in paper.results(runs)
    }
    caption = "Only SM1 is fitted. The study ran 1,000 women a cohort, which leaves ±0.08 to chance."
    table = parts.table_of_rows(rows, ["Figure", "The study", "Ours"], caption)
    return {
        "four-runs": charts.four_runs_chart({run: history.period_tfr for run, history in runs.items()}),
        "paper-results": table,
    }


def _inputs(history: JapanHistory) -> Any:
    return [
        html.P(findings.origins(history)),
        parts.table(details.inputs_table(history), RUNS[history.run], digits=2),
        html.P(findings.EARLY_AND_LATE_COHORTS, className="note"),
    ]


def answer(question: Question) -> Iterator[Answer]:
    values = question.values
    run = values[japan.RUN.key]
    factors = [factor for factor, switch in japan.FROZEN.items() if values[switch.key]]
    freeze = Freeze(factors, values[japan.BORN.key]) if factors else None
    if (run, freeze, HISTORY_WOMEN) not in _kept:
        yield _main(question, run, freeze, _DRAFT_WOMEN)
    slots = dict(_main(question, run, freeze, HISTORY_WOMEN))
    history = _history(question, run)
    on_request: dict[Switch, Callable[[], Answer]] = {
        japan.FORECAST: lambda: _forecast(question),
        japan.ONE_YEAR: lambda: _one_year(history, values[japan.YEAR.key]),
        japan.NEVER_MARRIED: lambda: {"never-married": details.never_married_chart(history)},
        japan.ABORTIONS: lambda: {"abortions": details.abortions_chart(history)},
        japan.FOUR_RUNS: lambda: _four_runs(question),
        japan.INPUTS: lambda: {"inputs": _inputs(history)},
    }
    for switch, fill in on_request.items():
        if values[switch.key]:
            slots |= fill()
    yield slots
