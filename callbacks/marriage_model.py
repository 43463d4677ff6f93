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
from fertsim_web.layouts.components.controls import Values

PAGE = page.PAGE

_WOMEN = 20_000
_MARRIAGE = (page.NEVER_MARRIED.key, page.AGE.key)


def _model(question: Question) -> tuple[MarriageModel, LinearFormulas, pd.Series | None]:
    """The model, its straight line, and the birth rates of the simulated cohort, if it was fed with one."""
    values = question.values
    births, marriage = values[page.BIRTHS.key], {key: values[key] for key in _MARRIAGE}
    if births in PRESET_NAMES:
        parameters, sampling = preset(births).with_values(marriage), question.sampling(_WOMEN)
        model = simulated_model(parameters, sampling)
        return model, LinearFormulas.of(model), simulate_cohort(parameters, sampling).by_age["asfr"]
    life = {key: values[key] for key in (page.LIFE_EXPECTANCY.key, page.DIVORCE.key)}
    marriages = marriage_schedule(values[page.AGE.key], values[page.NEVER_MARRIED.key])
    if births == "intervals":
        orders = [(values[share.key], values[years.key]) for share, years in page.INTERVALS.values()]
        model = inputs.model_from_intervals(orders, marriages, **life)
    elif births == "table" and (table := page.OWN_RATES.table(values)):
        model = inputs.model_from_rates(model_tables.marital_rates(table), marriages, **life)
    else:
        v = -values[page.LOSS.key]
        linear = LinearFormulas(
            **marriage, u=values[page.CHILDREN.key] - 24 * v, v=v, wait=values[page.WAIT.key]
        )
        return inputs.paper_model(linear, **life), linear, None
    return model, LinearFormulas.of(model), None


def _population(model: MarriageModel, values: Values) -> Answer:
    start, years = values[page.START.key], values[page.YEARS.key]
    if start != "table":
        run = run_population(model, inputs.japan_women(int(start)), years, int(start))
        source = f"{figures.SOURCE}. Starting population: {published.WPP_2024}"
    elif table := page.OWN_START.table(values):
        run, source = run_population(model, model_tables.population(table), years), figures.SOURCE
    else:
        return dict.fromkeys(("population", "growth", "pyramid"))
    year = run.totals.index[min(values[page.AFTER.key], years)]
    when = f"All women in {year}" if run.totals.index[0] else f"After {year} years"
    return {
        "population": run.chart(source),
        "growth": figures.growth_chart(model, run.totals, source),
        "pyramid": figures.pyramid_chart(model, run.pyramid(year), when, source),
    }


def answer(question: Question) -> Iterator[Answer]:
    values = question.values
    model, linear, simulated = _model(question)
    last_cohort = values[page.LAST_COHORT.key] if values[page.STOPS.key] == "at" else None
    result = shift_marriage(model, values[page.SHIFT.key], last_cohort=last_cohort, linear=linear)
    waiting = values[page.BIRTHS.key] == "table" and not values[page.OWN_RATES.key]
    slots = {
        "tfr": result.chart(),
        "story": figures.story(model, result.cohorts),
        "waiting": "Until you open a table, this shows the paper’s line." if waiting else None,
        **page.OWN_RATES.status(values),
        **page.OWN_START.status(values),
    }
    if values[page.POPULATION.key]:
        slots |= _population(model, values)
    if values[page.BY_MARRIAGE_AGE.key]:
        slots["children"] = figures.children_chart(model, linear, simulated is not None)
    if values[page.BY_AGE.key]:
        slots["rates"] = figures.rates_chart(model, simulated)
    if values[page.WEDDINGS.key]:
        slots["weddings"] = figures.age_chart(result.periods, result.cohorts)
    yield slots


def _take_births(question: Question) -> SetControls:
    """A simulated cohort brings its own marriages, and the paper's line the paper's."""
    births = question.values[page.BIRTHS.key]
    if births not in (*PRESET_NAMES, "paper"):
        return SetControls({})
    source = LinearFormulas() if births == "paper" else preset(births)
    return SetControls({key: getattr(source, key) for key in _MARRIAGE})


def _find_shift(question: Question) -> SetControls:
    linear = replace(LinearFormulas(), age_at_marriage=question.values[page.AGE.key])
    return SetControls({page.SHIFT.key: round(linear.shift_for(question.values[page.OBSERVED_AGE.key]), 3)})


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
