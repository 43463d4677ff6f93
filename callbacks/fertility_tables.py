"""Methods › Fertility tables."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import permutations
from typing import Any

from dash import html

from fertsim.charts.chart import SIMULATED
from fertsim.errors import InputError, shown
from fertsim.methods.fertility_tables import charts
from fertsim.methods.fertility_tables import series as tables
from fertsim.methods.fertility_tables.prepare import split_to_single_ages
from fertsim.methods.fertility_tables.share_charts import MOST_LINES, family_sizes_chart
from fertsim.methods.fertility_tables.sources import ISHIKAWA
from fertsim.methods.fertility_tables.table import FertilityTable, table_from_rates
from fertsim.populations.presets import preset
from fertsim.simulation.cohort import simulate_cohort
from fertsim.words import spans
from fertsim_web.callbacks import explore
from fertsim_web.callbacks.components import data_source
from fertsim_web.callbacks.server.answers import Answer, Download, Question, SetControls
from fertsim_web.layouts import fertility_tables as page

PAGE = page.PAGE

_NO_FILE = (
    "Drop a file of birth rates by age and birth order. The Human Fertility Database has them for many "
    "countries; a CSV with the columns year (or cohort), age, order_1, order_2 … will do too."
)
_NO_TABLE: Answer = dict.fromkeys(
    ("shares", "notes", "choices", "ending", "full", *(fold.key for fold in page.CHART_FOLDS))
)
# The years of one source, or kind, mean nothing in another.
_NO_YEARS = {page.WHICH.key: None, page.OTHERS.key: ""}


def _files(question: Question) -> data_source.Source:
    """Orders in age groups are split with a second file's single ages. Other files are read as one."""
    source = data_source.load(question, apart=True)
    if len(source.read) == 2:
        for grouped, single in permutations(source.read):
            if grouped.grouped and grouped.by_order and single.rates is not None and not single.grouped:
                try:
                    split = split_to_single_ages(grouped, single)
                except InputError as error:
                    return replace(source, read=[], trouble=error)
                credit = f"{source.credit}, split to single ages by iterative proportional fitting"
                return replace(source, read=[split], credit=credit)
    return source if len(source.read) == 1 else data_source.load(question)


def _sources(question: Question) -> Iterator[tuple[tables.TableSeries, str]]:
    """The tables to choose from, with their credit: for a simulation, a draft and then in full."""
    source, kind = question[page.SOURCE], question[page.KIND]
    if source == "paper":
        yield tables.series_of_paper(), ISHIKAWA
    elif source == "simulation":
        for result in explore.runs(question):
            yield tables.series_of_simulation(result, kind), SIMULATED
    elif data_source.has_file(question):
        files = _files(question)
        yield tables.series_of_data(files.data(), kind), files.credit
    else:
        raise InputError(_NO_FILE)


def _chosen(question: Question, series: tables.TableSeries) -> int:
    which = question[page.WHICH]
    return series.usual if which is None or question[page.SOURCE] == "paper" else which


def _others(question: Question, series: tables.TableSeries) -> list[FertilityTable]:
    """The tables to put beside the chosen one. The paper prints only one, so the model's cohort stands in."""
    if question[page.SOURCE] == "paper":
        cohort = simulate_cohort(preset(), question.sampling())
        return [table_from_rates(cohort.by_order, label="Simulated, born 1950")]
    text = question[page.OTHERS]
    words = text.replace(",", " ").split()
    if len(words) >= MOST_LINES or not all(re.fullmatch("[0-9]{1,4}", word) for word in words):
        raise InputError(f"Compare with up to five years, such as {series.years[0]}, not {shown(text)}.")
    years = dict.fromkeys([int(word) for word in words] or [series.years[0], series.years[-1]])
    return [series.table(year) for year in years if year != _chosen(question, series)]


def _slots(question: Question, series: tables.TableSeries, credit: str) -> Answer:
    table = series.table(_chosen(question, series))
    from_paper = question[page.SOURCE] == "paper"
    both = f"{credit}; {SIMULATED}" if from_paper else credit
    on_request: dict[str, Callable[[], Any]] = {
        page.CHANCES.key: lambda: charts.chances_chart(table, credit),
        page.COMPARE.key: lambda: charts.side_by_side_chart(
            [table, *_others(question, series)],
            question[page.PARITY],
            question[page.MEASURE] == "chance",
            both,
        ),
        page.PROGRESSION.key: lambda: charts.progression_chart([table, *_others(question, series)], both),
        page.SIZES.key: lambda: family_sizes_chart(
            series.family_sizes(), "period" if from_paper else table.kind, series.axis, credit
        ),
    }
    slots = {
        "shares": table.chart(credit),
        "absent": None,
        "notes": [html.P(note) for note in table.notes],
        "choices": f"{series.axis}: {spans(series.years)}. Left empty: {series.usual}.",
        "ending": page.last_row(table),
        "full": page.full_table(table) if question[page.FULL] else None,
    }
    for name, draw in on_request.items():
        if question.values[name]:
            try:
                slots |= {name: draw(), f"{name}-absent": None}
            except InputError as error:
                slots |= {name: None, f"{name}-absent": str(error)}
    return slots


def answer(question: Question) -> Iterator[Answer]:
    """Where there is no table, the reason takes the chart's place, so that an old table is never left standing."""
    report: Answer = {}
    try:
        if question[page.SOURCE] == "file":
            report = _files(question).slots
        for series, credit in _sources(question):
            yield {**report, **_slots(question, series, credit)}
    except InputError as error:
        yield {**report, **_NO_TABLE, "absent": html.P(str(error), role="status")}


def _upload(question: Question) -> SetControls:
    """A new file is first shown as what it is: years, or cohorts."""
    values = {**data_source.ACTIONS["upload"](question).values, **_NO_YEARS}
    read = data_source.load(replace(question, values={**question.values, **values})).read
    return SetControls(values | ({page.KIND.key: read[0].kind} if read else {}))


def _download(question: Question) -> Download:
    *_, (series, _) = _sources(question)
    table = series.table(_chosen(question, series)).full()
    # The mark makes spreadsheets read ψ as UTF-8.
    text = table.to_csv(float_format="%.6f", lineterminator="\n")
    return Download("fertsim-fertility-table.csv", text.encode("utf-8-sig"))


ACTIONS = {
    **data_source.ACTIONS,
    "upload": _upload,
    "forget-years": lambda question: SetControls(_NO_YEARS),
    "download": _download,
    "preset": explore.ACTIONS["preset"],
}
