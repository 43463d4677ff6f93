"""Projection."""

from collections.abc import Iterator
from typing import Any, cast

from dash import html

from fertsim.arrays import AGES
from fertsim.data.completion.result import DEFAULT_METHOD
from fertsim.errors import InputError
from fertsim.methods import model_tables
from fertsim.methods.projection import charts as figures
from fertsim.methods.projection import factors, ipss_report, trends
from fertsim.methods.projection.completion import track_record
from fertsim.reader import File, read_first_marriages
from fertsim_web.callbacks.components import data_source
from fertsim_web.callbacks.components.projection_case import Case
from fertsim_web.callbacks.components.projection_folds import FOLDS
from fertsim_web.callbacks.components.table_inputs import checked_by, table_action
from fertsim_web.callbacks.server.answers import Answer, Question, SetControls
from fertsim_web.layouts import projection as page
from fertsim_web.layouts.components import parts
from fertsim_web.layouts.components.controls import Switch

PAGE = page.PAGE

_MARRIAGE_YEARS_KEPT = 60


def _notes(case: Case) -> list[Any]:
    history, notes = case.history, " ".join(case.history.notes)
    if ipss_report.is_the_reports_case(history):
        return [notes]
    cohort, expected = case.assumptions.reference, factors.FACTORS["expected_children"]
    matching = cohort.expected_children * history.latest_totals.sum() / cohort.completed_fertility
    within = round(min(max(matching, expected.low), expected.high), 3)
    button = parts.setter("Start from that family size", {page.SETTINGS["expected_children"]: within})
    return [f"{notes} {ipss_report.borrowed_note(history)} ", button]


def _completed(case: Case) -> Answer:
    completion, method = case.completion, case[page.METHOD]
    record = case.kept(("record", method), lambda: track_record(case.source.data(), method))
    return {
        "tfr": completion.chart(case.credit),
        "story": completion.story,
        "notes": " ".join([record, *completion.notes]),
    }


def _by_factors(case: Case) -> Answer:
    in_report = ipss_report.is_the_reports_case(case.history)
    chart = case.projection.chart(
        case.credit,
        report_variant=case[page.VARIANT] if in_report else None,
        presets=[case.preset("low"), case.preset("high")] if in_report else (),
    )
    return {
        "tfr": chart,
        "story": figures.story(case.assumptions, case.projection),
        "notes": _notes(case),
    }


def _why_not(error: InputError) -> Any:
    return html.Div(str(error), className="warning")


def _fold(case: Case, switch: Switch) -> Answer:
    """Trouble is told in the fold's own place, since the rest of the page may still be right."""
    try:
        filled = FOLDS[switch](case)
    except InputError as error:
        filled = {"words": _why_not(error)}
    return {f"{switch.key}-{part}": filled.get(part) for part in page.SLOTS_IN[switch]}


def answer(question: Question) -> Iterator[Answer]:
    case = Case.of(question)
    in_report = case.by_factors and case[page.COUNTRY] == page.COUNTRY.default
    other_view = None if data_source.has_file(question) else page.other_view(in_report)
    slots = {**case.source.slots, "other-view": other_view}
    for table in page.OWN_TABLES:
        slots |= table.status(question.values)
    try:
        slots |= _by_factors(case) if case.by_factors else _completed(case)
    except InputError as error:
        slots |= {"tfr": None, "story": _why_not(error), "notes": None}
    yield slots
    for switch in FOLDS:
        if case[switch] and (case.by_factors or switch not in page.OF_FACTORS):
            question.progress(0)
            yield _fold(case, switch)


def _take_preset(question: Question) -> SetControls:
    return SetControls(factors.ipss_assumptions(question[page.VARIANT]).values())


def _leave_factors(question: Question) -> SetControls:
    """For other rates than those that the factors were set for."""
    method = question[page.METHOD]
    return SetControls({page.METHOD.key: DEFAULT_METHOD if method == page.IPSS else method})


def _upload(question: Question) -> SetControls:
    shown = cast(SetControls, data_source.ACTIONS["upload"](question))
    return SetControls({**shown.values, **_leave_factors(question).values})


def _marriages_as_csv(file: File) -> str:
    rates = read_first_marriages(file).as_kind("period").rates_by_age()
    trends.project_never_married(rates)
    kept = rates.reindex(columns=AGES).dropna().tail(_MARRIAGE_YEARS_KEPT)
    return kept.to_csv(index_label="year", float_format="%.5f", lineterminator="\n")


ACTIONS = {
    **data_source.ACTIONS,
    "upload": _upload,
    "country": _leave_factors,
    "preset": _take_preset,
    **table_action(page.MARRIAGES, _marriages_as_csv),
    **table_action(page.COUPLE_CHANGE, checked_by(model_tables.couple_change)),
    **table_action(page.OWN_RELATIONS, checked_by(model_tables.moment_relations)),
    **table_action(page.PREMARITAL, checked_by(model_tables.premarital_births)),
}
