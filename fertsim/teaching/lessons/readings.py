"""The numbers that a lesson may read from a run or from the record. docs/lessons.md lists them."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import pandas as pd

from fertsim.arrays import AGES, END_AGE, FIRST_AGE
from fertsim.data import surveys
from fertsim.data.countries import areas, observed_tfr
from fertsim.demography import lexis
from fertsim.demography.tempo import adjust_by_order
from fertsim.errors import InputError, unknown_name
from fertsim.experiments.experiment import Experiment
from fertsim.populations.japan import record
from fertsim.simulation.cohort import Cohort
from fertsim.simulation.generations import Generations
from fertsim.simulation.parameters import QUANTITIES
from fertsim.teaching.lessons.formulas import Amount
from fertsim.teaching.lessons.runs import JapanRun, Run

OBSERVED = "observed"


@dataclass(frozen=True)
class Indicator:
    """`take` is given the result and then whole numbers, which `arguments` names."""

    take: Callable[..., Any]
    digits: int = 2
    arguments: tuple[str, ...] = ()

    def of(self, result: object, name: str, arguments: Sequence[float]) -> Amount:
        """Rounded as it is told, so that the sums in a sentence add up."""
        try:
            whole = all(each.is_integer() for each in arguments)
            value = float(self.take(result, *map(int, arguments))) if whole else math.nan
        except KeyError:
            value = math.nan
        if math.isnan(value):
            asked = ", ".join(f"{each:g}" for each in arguments)
            raise InputError(f"{name}{f'({asked})' if asked else ''} has no value.")
        return Amount(round(value, self.digits), self.digits)


_YEAR, _BORN, _AGE_SPAN = ("year",), ("born",), ("youngest", "oldest")


def _between(rates: pd.Series, youngest: int, oldest: int) -> float:
    return rates.loc[youngest:oldest].sum() if FIRST_AGE <= youngest <= oldest < END_AGE else math.nan


def _in_union(cohort: Cohort, youngest: int, oldest: int) -> float:
    return _between(cohort.by_age["married"], youngest, oldest) / max(oldest - youngest + 1, 1)


def _outcome(name: str) -> Indicator:
    return Indicator(lambda cohort: cohort.per_woman[name])


_OF_A_COHORT = {
    "tfr": Indicator(lambda cohort: cohort.tfr),
    "mean_age": Indicator(lambda cohort: cohort.mean_age, 1),
    "peak_age": Indicator(lambda cohort: cohort.by_age["asfr"].idxmax(), 0),
    "births": Indicator(lambda cohort, *ages: _between(cohort.by_age["asfr"], *ages), 2, _AGE_SPAN),
    "order": Indicator(lambda cohort, order: cohort.by_order.sum().get(order, 0), 2, ("n",)),
    "share": Indicator(lambda cohort, births: cohort.parity_at_50.get(births, 0), 2, ("n",)),
    "in_union": Indicator(_in_union, 2, _AGE_SPAN),
    "prevalence": Indicator(lambda cohort: cohort.contraceptive_prevalence),
    "replacement": Indicator(lambda cohort: cohort.replacement_tfr),
    **{name: _outcome(name) for name in ("pregnancies", "miscarriages", "abortions")},
}


def _at_one_end(before: bool) -> dict[str, Indicator]:
    """The readings and the parameters of the cohort before the change, or of the one after it."""

    def of_cohort(reading: Indicator) -> Indicator:
        def take(run: Experiment, *arguments: int) -> Any:
            return reading.take(run.before if before else run.after, *arguments)

        return Indicator(take, reading.digits, reading.arguments)

    def of_parameter(name: str) -> Indicator:
        def take(run: Experiment) -> float:
            return run.scenario.conditions(run.generations.born[0 if before else -1]).path(name)[0]

        step = QUANTITIES[name].step
        return Indicator(take, 0 if step >= 1 else 1 if step >= 0.1 else 2 if step > 0.001 else 3)

    readings = {name: of_cohort(reading) for name, reading in _OF_A_COHORT.items()}
    readings |= {name: of_parameter(name) for name in QUANTITIES}
    return {f"before.{name}" if before else name: reading for name, reading in readings.items()}


def _belly_depth(run: Experiment, is_dip: bool) -> float:
    bellies = [belly for belly in run.story.bellies if belly.is_dip == is_dip]
    return abs(round(bellies[0].tfr, 2) - round(bellies[0].edge, 2)) if bellies else 0.0


@lru_cache(maxsize=16)
def _timing(run: Generations) -> pd.DataFrame:
    """Kept, because rates by order take longer to gather than all the rest of a step."""
    by_order = run.by_year_and_order()
    return pd.DataFrame(
        {"adjusted": adjust_by_order(by_order).adjusted_tfr, "first": lexis.mean_age(by_order[1])}
    )


def _country(run: Experiment) -> str:
    """A KeyError, like any figure that is missing, if the run's preset is no country."""
    if (code := run.scenario.preset) not in areas().index:
        raise KeyError(code)
    return code


def _surveyed(column: str, digits: int, per: int = 1) -> Indicator:
    return Indicator(lambda run: surveys.dhs().set_index("iso3")[column][_country(run)] / per, digits)


_OF_ITS_COUNTRY = {
    "un_tfr": Indicator(lambda run, year: observed_tfr(_country(run))[year], 2, _YEAR),
    "un_in_union": Indicator(
        lambda run, year, age: surveys.in_union(_country(run)).loc[year, age], 2, (*_YEAR, "age")
    ),
    "dhs_year": _surveyed("year", 0),
    "dhs_ideal": _surveyed("ideal_children", 1),
    "dhs_prevalence": _surveyed("contraception_any", 2, per=100),
    "dhs_pause": _surveyed("median_insusceptible_months", 1),
}

OF_AN_EXPERIMENT: Mapping[str, Indicator] = {
    **_OF_ITS_COUNTRY,
    **_at_one_end(before=False),
    **_at_one_end(before=True),
    "period": Indicator(lambda run, year: run.generations.period_tfr[year], 2, _YEAR),
    "cohort": Indicator(lambda run, year: run.generations.cohort_tfr[year - FIRST_AGE], 2, _YEAR),
    "period_births": Indicator(
        lambda run, year, *ages: _between(run.asfr.loc[year], *ages), 2, (*_YEAR, *_AGE_SPAN)
    ),
    "adjusted": Indicator(lambda run, year: _timing(run.generations).loc[year, "adjusted"], 2, _YEAR),
    "first_birth_age": Indicator(lambda run, year: _timing(run.generations).loc[year, "first"], 1, _YEAR),
    "low": Indicator(lambda run: run.tfr["period_tfr"].min()),
    "low_year": Indicator(lambda run: run.tfr["period_tfr"].idxmin(), 0),
    "high": Indicator(lambda run: run.tfr["period_tfr"].max()),
    "high_year": Indicator(lambda run: run.tfr["period_tfr"].idxmax(), 0),
    "lowest_cohort": Indicator(lambda run: run.generations.cohort_tfr.min()),
    "highest_cohort": Indicator(lambda run: run.generations.cohort_tfr.max()),
    "dip": Indicator(lambda run: _belly_depth(run, is_dip=True)),
    "bulge": Indicator(lambda run: _belly_depth(run, is_dip=False)),
    "settled_year": Indicator(lambda run: run.story.settled_year, 0),
}

OF_JAPAN: Mapping[str, Indicator] = {
    "period": Indicator(lambda run, year: run.period_tfr[year], 2, _YEAR),
    "cohort": Indicator(lambda run, born: run.cohort_tfr[born], 2, _BORN),
    "never_married": Indicator(lambda run, born: run.never_married_at_50[born], 2, _BORN),
    "age_at_marriage": Indicator(lambda run, born: run.input_by_cohort("age_at_marriage")[born], 1, _BORN),
    "intended_children": Indicator(
        lambda run, born: run.input_by_cohort("intended_children")[born], 2, _BORN
    ),
}


def _observed_cohort(born: int) -> float:
    rates = record.rates()
    return sum(rates.loc[born + age, age] for age in AGES)


OF_THE_RECORD: Mapping[str, Indicator] = {
    "period": Indicator(lambda _, year: record.tfr()[year], 2, _YEAR),
    "cohort": Indicator(lambda _, born: _observed_cohort(born), 2, _BORN),
    "never_married": Indicator(lambda _, born: record.never_married_at_50()[born], 2, _BORN),
    "wedding_age": Indicator(lambda _, year: record.age_at_weddings()[year], 1, _YEAR),
    "intended_children": Indicator(lambda _, year: record.intended_children()[year], 2, _YEAR),
}


def find_reading(runs: Mapping[str, Run], name: str, arguments: int) -> tuple[str, Indicator]:
    """The run that a dotted name begins with, and the reading that it goes on to."""
    owner, _, rest = name.partition(".")
    if owner == OBSERVED:
        readings = OF_THE_RECORD
    elif owner in runs:
        readings = OF_JAPAN if isinstance(runs[owner].plan, JapanRun) else OF_AN_EXPERIMENT
    else:
        raise unknown_name("run", owner, [*runs, OBSERVED])
    if not rest:
        raise InputError(f"{owner} needs a reading after it, such as {owner}.period(…).")
    if rest not in readings:
        raise unknown_name("reading", rest, readings)
    if len(wanted := readings[rest].arguments) != arguments:
        raise InputError(
            f"Write {name}({', '.join(wanted)})." if wanted else f"Write {name} with no brackets."
        )
    return owner, readings[rest]
