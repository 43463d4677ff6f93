"""Japan over time: contraceptive use for the paper's runs, and the fit that is carried on to today."""

from collections.abc import Callable, Mapping
from functools import lru_cache
from itertools import groupby

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from fertsim.arrays import AGES, Floats
from fertsim.data import published
from fertsim.demography import lexis
from fertsim.populations.japan import inputs, record
from fertsim.populations.japan.calibration import cohort_1950
from fertsim.populations.solver import FreeParameter, Problem, Target, Values
from fertsim.simulation.cohort import Cohort, simulate_cohorts
from fertsim.simulation.generations import Generations
from fertsim.simulation.inputs import Conditions
from fertsim.simulation.parameters import Parameters
from fertsim.simulation.sampling import Sampling

_WOMEN = 6_000
# A bend of this size at a knot, in the change over five years, costs as much as missing a target by its scale.
_BENDS = {"age_at_marriage": 0.25, "never_married": 0.015, "intended_children": 0.06}
# Women born later had hardly begun to have children by 2024, so they keep the last knot's values.
_KNOTS = range(1955, 2001, 5)
# Surveyed wives are about this old, which dates a survey's answer to a cohort.
_AGE_AT_SURVEY = 35

_CONTRACEPTION = [
    FreeParameter("use_before_the_rise", 0.1, prior_sd=0.1, low=0, high=0.3),
    FreeParameter("years_of_the_rise", 2, prior_sd=1, low=1, high=6),
    *(
        FreeParameter(f"contraceptive_use_{year}", 0.589, 0.1, low=0.3, high=0.8)
        for year in (1953, 1960, 1970, 1980)
    ),
]


def _simulator() -> Callable[[Mapping[int, Conditions], Sampling], Generations]:
    """A knot reaches only some cohorts, so the others are remembered from trial to trial."""

    @lru_cache(maxsize=1000)
    def cohort(conditions: Conditions, sampling: Sampling) -> Cohort:
        return simulate_cohorts([conditions], sampling)[0]

    return lambda cohorts, sampling: Generations(
        {born: cohort(each, sampling) for born, each in cohorts.items()}
    )


def _cohorts_behind(last_year: int) -> range:
    return range(record.FIRST_COMPARED_YEAR - AGES[-1], last_year - AGES[0] + 1)


def _period_tfr_target(last_year: int) -> Target:
    observed = record.tfr()[record.compared_years(last_year)]
    return Target(f"Period TFR, 1950–{last_year} without 1966", published.MHLW, observed, scale=0.03)


def paper_problem(base: Parameters) -> Problem:
    """Six numbers of contraceptive use; every other input is the paper's table 5."""
    simulate, last_year = _simulator(), record.LAST_YEAR_OF_THE_PAPER

    def measure(values: Values, sampling: Sampling) -> list[ArrayLike]:
        cohorts = {
            born: inputs.table_conditions(born, inputs.paper_table(), base, values)
            for born in _cohorts_behind(last_year)
        }
        return [simulate(cohorts, sampling).period_tfr[record.compared_years(last_year)]]

    return Problem("Contraception in SM1", _CONTRACEPTION, [_period_tfr_target(last_year)], measure, _WOMEN)


def _course(
    name: str,
    knots: range,
    anchors: Mapping[int, float],
    *,
    prior_sd: float,
    below: float,
    above: float,
) -> list[FreeParameter]:
    """Knots that start on the line through official figures, and may lie only so far below or above it."""
    starts = np.interp(knots, list(anchors), list(anchors.values())).round(3).tolist()
    return [
        FreeParameter(f"{name}_{born}", start, prior_sd, round(start - below, 3), round(start + above, 3))
        for born, start in zip(knots, starts, strict=True)
    ]


def _today_unknowns() -> list[FreeParameter]:
    never_married = record.never_married_at_50().to_dict() | record.IPSS_NEVER_MARRIED
    intended = {year - _AGE_AT_SURVEY: size for year, size in record.intended_children().items()}
    return [
        *_CONTRACEPTION,
        *cohort_1950.unknowns(),
        *_course("age_at_marriage", _KNOTS, record.IPSS_AGE_AT_MARRIAGE, prior_sd=0.3, below=1, above=1),
        *_course("never_married", _KNOTS[4:], never_married, prior_sd=0.01, below=0.04, above=0.04),
        *_course("intended_children", _KNOTS, intended, prior_sd=0.15, below=0.6, above=0.2),
    ]


def _bends(values: Values) -> Floats:
    bends = []
    for name, keys in groupby(values, key=lambda key: key[:-5]):
        if name in _BENDS:
            born, level = np.array([(int(key[-4:]), values[key]) for key in keys]).T
            bends.append(np.diff(5 * np.diff(level) / np.diff(born)) / _BENDS[name])
    return np.concatenate(bends)


def _age_at_marriage_by_year(generations: Generations) -> pd.Series:
    """The share single is a mean over each year of age, so its fall to the next is centred on a birthday."""
    weddings = -generations.by_cohort("never_married").diff(axis=1).fillna(0)
    return lexis.mean_age(lexis.cohorts_to_years(weddings)) - 0.5


def today_problem(base: Parameters) -> Problem:
    """Knots by cohort for marriage and intended size; every other unprinted input is fitted anew."""
    simulate, years = _simulator(), record.compared_years(record.LAST_YEAR)
    age_at_marriage = record.age_at_marriage_from_rates().loc[1980:]

    def measure(values: Values, sampling: Sampling) -> list[ArrayLike]:
        born = _cohorts_behind(record.LAST_YEAR)
        generations = simulate(
            {year: inputs.fitted_conditions(year, base, values) for year in born}, sampling
        )
        return [
            generations.period_tfr[years],
            lexis.mean_age(generations.by_year())[record.MEAN_AGE_YEARS],
            _age_at_marriage_by_year(generations)[age_at_marriage.index],
            values["age_at_marriage_1955"],
        ]

    targets = [
        _period_tfr_target(record.LAST_YEAR),
        Target(
            "Mean age at birth, 1970–2021", published.WPP_2022, record.mean_age()[record.MEAN_AGE_YEARS], 0.15
        ),
        Target("Mean age at first marriage, 7 years of 1980–2024", published.IPSS, age_at_marriage, 0.2),
        Target("Age at marriage, born 1955", published.IPSS, record.IPSS_AGE_AT_MARRIAGE[1955], 0.05),
    ]
    return Problem("Japan to 2024", _today_unknowns(), targets, measure, _WOMEN, _bends)
