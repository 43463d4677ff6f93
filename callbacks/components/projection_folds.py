"""What the Projection page shows on request. Each function fills the slots of one fold."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import cache

import numpy as np
import pandas as pd
from dash import html
from dash.development.base_component import Component

from fertsim.arrays import AGES
from fertsim.methods import model_tables
from fertsim.methods.projection import charts as figures
from fertsim.methods.projection import factor_charts, factors, foreign, trends
from fertsim.methods.projection.backtest import backtest
from fertsim.methods.projection.history import METHOD
from fertsim.methods.schedules import competing, events
from fertsim.methods.schedules.fit import ScheduleFit
from fertsim.methods.schedules.schedule import ALL_BIRTHS, marriage_schedule
from fertsim_web.callbacks.components.projection_case import Case
from fertsim_web.callbacks.server.answers import Answer
from fertsim_web.layouts import projection as page
from fertsim_web.layouts.components import parts
from fertsim_web.layouts.components.controls import Control, Switch

_NOT_PRINTED = "The report does not print its series, so this one is synthetic. Open your own to project it."


def _use(values: Mapping[str, float], symbol: str) -> Component:
    """A button that carries factors to the sliders. Its label gives the first."""
    within: dict[Control, float] = {
        page.SETTINGS[name]: round(
            float(np.clip(value, factors.SETTINGS[name].low, factors.SETTINGS[name].high)), 3
        )
        for name, value in values.items()
    }
    return parts.setter(f"Use {symbol} = {next(iter(within.values())):.3f} in the projection", within)


def _completed_cohorts(case: Case) -> Answer:
    completion = case.completion
    by_age = figures.births_by_age_chart(completion, case.credit)
    if completion.family_sizes.empty:
        return {
            "chart": by_age,
            "words": "Childlessness and family sizes need rates by birth order. "
            "The Human Fertility Database has them for many countries.",
        }
    return {"chart": figures.family_size_chart(completion, case.credit), "orders": by_age}


def _cohorts(case: Case) -> Answer:
    if not case.by_factors:
        return _completed_cohorts(case)
    observed = sum(events.rates_by_event(case.source.data().as_kind("period")).values())
    chart = figures.cumulative_chart(case.projection, observed, case.credit)
    if len(case.projection.by_event) > 1:
        return {"chart": chart, "orders": figures.order_chart(case.projection, case.credit)}
    return {
        "chart": chart,
        "words": "These rates are for all births. A file by birth order is projected by order.",
    }


def _backtest(case: Case) -> Answer:
    tested = case.kept(
        ("backtest", case.strength),
        lambda: backtest(case.source.data(), page.CUT_AGES, case.strength, case.question.progress),
    )
    table = parts.table(tested.side_by_side, "Mean error, children per woman")
    return {
        "chart": tested.chart(int(case[page.CUT_AGE]), case.source.credit),
        "words": [table, *(html.P(line) for line in tested.verdicts)],
    }


def _picked(case: Case, picked: page.ScheduleControls) -> tuple[events.Selection, str]:
    """The cohort or year to fit, and its name."""
    data, kind = case.source.data(), case[picked.kind]
    year = case[picked.year] or events.latest_to_fit(data, kind)
    chosen = events.Selection(data, until_age=case[picked.until_age], women=case[picked.women])
    if kind == "cohort":
        return replace(chosen, cohort=year), f"women born in {year}"
    return replace(chosen, year=year), str(year)


def _estimates(fit: ScheduleFit, caption: str) -> Component:
    return parts.table(fit.parameter_table(), caption, digits=4)


def _fit(case: Case) -> Answer:
    (chosen, name), order = _picked(case, page.FITTED), case[page.ORDER]
    fit = chosen.fit(None if order == "all" else int(order), case.strength)
    return {
        "chart": fit.chart(name, case.credit),
        "words": [_estimates(fit, "Estimates"), html.P(fit.note, className="note")],
    }


def _marriage_projections(rates: pd.DataFrame) -> dict[str, trends.MarriageProjection]:
    return {variant: trends.project_never_married(rates, variant) for variant in factors.VARIANTS}


@cache
def _synthetic_never_married() -> Answer:
    chart = factor_charts.never_married_chart(_marriage_projections(trends.synthetic_first_marriages()))
    return {"chart": factor_charts.labelled_synthetic(chart), "words": _NOT_PRINTED}


def _never_married(case: Case) -> Answer:
    own = page.MARRIAGES.table(case.question.values)
    if own is None:
        return _synthetic_never_married()
    rates = own.by("year", [str(age) for age in AGES]).set_axis(AGES, axis=1)
    projected = _marriage_projections(rates.loc[: case.history.last_year])
    return {
        "chart": factor_charts.never_married_chart(projected),
        "words": _use(projected[case[page.VARIANT]].factors(case.history), "γ"),
    }


def _expected(case: Case) -> Answer:
    children = pd.Series({age: case[number] for age, number in page.CHILDREN.items()})
    marriages = pd.Series(marriage_schedule(case.assumptions.reference.age_at_marriage, 0), AGES)
    expected = factors.expected_children(children, marriages)
    return {
        "chart": factor_charts.expected_children_chart(children, marriages, expected, METHOD),
        "words": _use({"expected_children": expected}, "CEB*"),
    }


def _couples(case: Case) -> Answer:
    own = page.COUPLE_CHANGE.table(case.question.values)
    observed = model_tables.couple_change(own) if own else trends.synthetic_couple_change()
    cohort = case.history.reference_cohort if own else 1990
    paths = {variant: trends.project_couple_change(observed, cohort, variant) for variant in factors.VARIANTS}
    chart = factor_charts.couple_change_chart(observed, paths)
    if own is None:
        return {"chart": factor_charts.labelled_synthetic(chart), "words": _NOT_PRINTED}
    return {"chart": chart, "words": _use({"couple_change": paths[case[page.VARIANT]].iloc[-1]}, "κ")}


def _dissolution(case: Case) -> Answer:
    histories = [
        factors.MarriageHistory(name, case[share], case[ratio])
        for name, (share, ratio) in page.HISTORIES.items()
    ]
    delta = factors.dissolution_effect(histories)
    finding = f"Women who ever married have {delta:.1%} of the children that lasting first marriages have."
    return {"words": [html.P(finding), _use({"dissolution_effect": delta}, "δ")]}


def _foreign(case: Case) -> Answer:
    own = page.OWN_RELATIONS.table(case.question.values)
    curves = [foreign.Logistic(*(case[number] for number in row)) for row in page.RELATIONS.values()]
    relations = model_tables.moment_relations(own) if own else {ALL_BIRTHS: foreign.MomentRelations(*curves)}
    rates = foreign.foreign_projection(case.projection.future, relations)
    invented = not own and relations[ALL_BIRTHS] == foreign.EXAMPLE_RELATIONS
    return {
        "chart": figures.foreign_chart(case.projection, rates, case.credit, invented),
        "words": "Your table is used, and the boxes above are not." if own else None,
    }


def _competing(case: Case) -> Answer:
    marriages = case[page.EVENT] == "marriages"
    own = page.PREMARITAL.table(case.question.values) if marriages else None
    example = None if own or case.source.data().by_cause else case[page.EXAMPLE]
    until_age, note = case[page.CAUSES.until_age], None
    if example == "synthetic":
        cohort = competing.synthetic_cohort()
        fit = competing.fit_competing_risks(cohort, until_age=until_age, women=competing.SYNTHETIC_WOMEN)
        whose = competing.SYNTHETIC_LABEL
    elif example:
        fit = competing.fit_competing_risks(competing.japan_2009(), until_age=until_age)
        whose, note = f"Rates: {competing.JAPAN_2009_LABEL}", html.P(competing.JAPAN_2009_CAVEAT)
    else:
        chosen, name = _picked(case, page.CAUSES)
        fit = chosen.fit_by_cause(marriages, model_tables.premarital_births(own) if own else None)
        whose = f"Rates: {case.source.credit}, {name}"
    tables = [
        _estimates(fit.causes[cause], f"{name}, alone") for cause, name in competing.CAUSE_LABELS.items()
    ]
    return {
        "chart": fit.chart(f"{competing.COMPETING_METHOD}. {whose}", example == "synthetic"),
        "words": [note, parts.columns(*tables), html.P(fit.causes["other"].note, className="note")],
    }


FOLDS: Mapping[Switch, Callable[[Case], Answer]] = {
    page.COHORTS: _cohorts,
    page.FIT: _fit,
    page.NEVER_MARRIED: _never_married,
    page.EXPECTED: _expected,
    page.COUPLES: _couples,
    page.DISSOLUTION: _dissolution,
    page.FOREIGN: _foreign,
    page.COMPETING: _competing,
    page.BACKTEST: _backtest,
}
