"""Marriage model."""

from collections.abc import Iterator
from dataclasses import replace

import pandas as pd

from fertsim.data import published
from fertsim.methods import model_tables
from fertsim.methods.marriage_model import charts as figures
from fertsim.methods.marriage_model import inputs
from fertsim.methods.marriage_model.linear import LinearFormulas
from fertsim.methods.marriage_model.model import MarriageModel
from fertsim.methods.marriage_model.population import run_population
from fertsim.methods.marriage_model.shift import shift_marriage
from fertsim.methods.marriage_model.simulated import simulated_model
from fertsim.methods.schedules.schedule import marriage_schedule
from fertsim.populations.presets import PRESET_NAMES, preset
from fertsim.simulation.cohort import simulate_cohort
from fertsim_web.callbacks.components.table_inputs import checked_by, table_action
from fertsim_web.callbacks.server.answers import Answer, Question, SetControls
from fertsim_web.layouts import marriage_model as page

PAGE = page.PAGE

_WOMEN = 20_000
_MARRIAGE = (page.NEVER_MARRIED.key, page.AGE.key)


def _model(question: Question) -> tuple[MarriageModel, LinearFormulas, pd.Series | None]:
    """The model, its straight line, and the birth rates of the simulated cohort, if it was fed with one."""
    births, marriage = question[page.BIRTHS], {key: question.values[key] for key in _MARRIAGE}
    if births in PRESET_NAMES:
        parameters, sampling = preset(births).with_values(marriage), question.sampling(_WOMEN)
        model = simulated_model(parameters, sampling)
        return model, LinearFormulas.of(model), simulate_cohort(parameters, sampling).by_age["asfr"]
    life = {key: question.values[key] for key in (page.LIFE_EXPECTANCY.key, page.DIVORCE.key)}
    marriages = marriage_schedule(question[page.AGE], question[page.NEVER_MARRIED])
    if births == "intervals":
        orders = [(question[share], question[years]) for share, years in page.INTERVALS.values()]
        model = inputs.model_from_intervals(orders, marriages, **life)
    elif births == "table" and (table := page.OWN_RATES.table(question.values)):
        model = inputs.model_from_rates(model_tables.marital_rates(table), marriages, **life)
    else:
        v = -question[page.LOSS]
        linear = LinearFormulas(**marriage, u=question[page.CHILDREN] - 24 * v, v=v, wait=question[page.WAIT])
        return inputs.paper_model(linear, **life), linear, None
    return model, LinearFormulas.of(model), None


def _population(model: MarriageModel, question: Question) -> Answer:
    start, years = question[page.START], question[page.YEARS]
    if start != "table":
        run = run_population(model, inputs.japan_women(int(start)), years, int(start))
        source = f"{figures.SOURCE}. Starting population: {published.WPP_2024}"
    elif table := page.OWN_START.table(question.values):
        run, source = run_population(model, model_tables.population(table), years), figures.SOURCE
    else:
        return dict.fromkeys(("population", "growth", "pyramid"))
    year = run.totals.index[min(question[page.AFTER], years)]
    when = f"All women in {year}" if run.totals.index[0] else f"After {year} years"
    return {
        "population": run.chart(source),
        "growth": figures.growth_chart(model, run.totals, source),
        "pyramid": figures.pyramid_chart(model, run.pyramid(year), when, source),
    }


def answer(question: Question) -> Iterator[Answer]:
    model, linear, simulated = _model(question)
    last_cohort = question[page.LAST_COHORT] if question[page.STOPS] == "at" else None
    result = shift_marriage(model, question[page.SHIFT], last_cohort=last_cohort, linear=linear)
    waiting = question[page.BIRTHS] == "table" and not question[page.OWN_RATES]
    slots = {
        "tfr": result.chart(),
        "story": figures.story(model, result.cohorts),
        "waiting": "Until you open a table, this shows the paper’s line." if waiting else None,
        **page.OWN_RATES.status(question.values),
        **page.OWN_START.status(question.values),
    }
    if question[page.POPULATION]:
        slots |= _population(model, question)
    if question[page.BY_MARRIAGE_AGE]:
        slots["children"] = figures.children_chart(model, linear, simulated is not None)
    if question[page.BY_AGE]:
        slots["rates"] = figures.rates_chart(model, simulated)
    if question[page.WEDDINGS]:
        slots["weddings"] = figures.age_chart(result.periods, result.cohorts)
    yield slots


def _take_births(question: Question) -> SetControls:
    """A simulated cohort brings its own marriages, and the paper's line the paper's."""
    births = question[page.BIRTHS]
    if births not in (*PRESET_NAMES, "paper"):
        return SetControls({})
    source = LinearFormulas() if births == "paper" else preset(births)
    return SetControls({key: getattr(source, key) for key in _MARRIAGE})


def _find_shift(question: Question) -> SetControls:
    linear = replace(LinearFormulas(), age_at_marriage=question[page.AGE])
    return SetControls({page.SHIFT.key: round(linear.shift_for(question[page.OBSERVED_AGE]), 3)})


def _try_rates(table: model_tables.Table) -> None:
    inputs.model_from_rates(model_tables.marital_rates(table), inputs.paper_model().marriages)


def _try_start(table: model_tables.Table) -> None:
    run_population(inputs.paper_model(), model_tables.population(table), years=1)


ACTIONS = {
    "births": _take_births,
    "find_shift": _find_shift,
    **table_action(page.OWN_RATES, checked_by(_try_rates)),
    **table_action(page.OWN_START, checked_by(_try_start)),
}
