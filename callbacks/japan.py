"""Japan."""

from collections.abc import Iterator

from dash import html

from fertsim.populations.japan import charts, findings, paper
from fertsim.populations.japan import detail_charts as details
from fertsim.populations.japan.history import HISTORY_WOMEN, JapanHistory, japan_history
from fertsim.populations.japan.runs import RUNS, Freeze
from fertsim_web.callbacks.server.answers import Answer, Question
from fertsim_web.layouts import japan
from fertsim_web.layouts.components import parts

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
    return {
        "history": history.chart(frozen, by_cohort=question[japan.BY_COHORT], recent=question[japan.RECENT]),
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


def _four_runs(question: Question) -> Answer:
    runs = {run: _history(question, run) for run in paper.PAPER_RUNS}
    rows = {
        f"{run.upper()}: {figure}": [f"{value:.{0 if is_year else 2}f}" for value in (printed, ours)]
        for run, figure, printed, ours, is_year in paper.results(runs)
    }
    caption = "Only SM1 is fitted. The study ran 1,000 women a cohort, which leaves ±0.08 to chance."
    return {
        "four-runs": charts.four_runs_chart({run: history.period_tfr for run, history in runs.items()}),
        "paper-results": parts.table_of_rows(rows, ["Figure", "The study", "Ours"], caption),
    }


def answer(question: Question) -> Iterator[Answer]:
    run = question[japan.RUN]
    factors = [factor for factor, switch in japan.FROZEN.items() if question[switch]]
    freeze = Freeze(factors, question[japan.BORN]) if factors else None
    if (run, freeze, HISTORY_WOMEN) not in _kept:
        yield _main(question, run, freeze, _DRAFT_WOMEN)
    slots = dict(_main(question, run, freeze, HISTORY_WOMEN))
    history, year = _history(question, run), question[japan.YEAR]
    if question[japan.FORECAST]:
        slots |= _forecast(question)
    if question[japan.ONE_YEAR]:
        slots["rates"] = details.rates_chart(history, year)
        slots["marital-rates"] = details.marital_rates_chart(history, year)
        slots["married"] = details.married_chart(history, year)
    if question[japan.NEVER_MARRIED]:
        slots["never-married"] = details.never_married_chart(history)
    if question[japan.ABORTIONS]:
        slots["abortions"] = details.abortions_chart(history)
    if question[japan.FOUR_RUNS]:
        slots |= _four_runs(question)
    if question[japan.INPUTS]:
        table = parts.table(details.inputs_table(history), RUNS[run], digits=2)
        caveat = html.P(findings.EARLY_AND_LATE_COHORTS, className="note")
        slots["inputs"] = [html.P(findings.origins(history)), table, caveat]
    yield slots
