"""The forming and ending of unions, fitted to the shares in a union by age. That needs no simulation."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from fertsim.arrays import AGES, Floats
from fertsim.data.countries import FIRST_YEAR, LAST_OBSERVED_YEAR
from fertsim.populations.countries.free_paths import Estimate, FreePath, estimate_of, knots_of, path_problem
from fertsim.populations.countries.inputs import ASSUMED, YEARS, Knots, by_year, vital_record
from fertsim.populations.solver import Target, Values, solve
from fertsim.simulation import mortality, schedules
from fertsim.simulation.sampling import Sampling

_DECADES = (1970, 1980, 1990, 2000, 2010, LAST_OBSERVED_YEAR)
_MONTHS = np.arange(schedules.MONTHS)
_SHARE_SCALE = 0.012


def _widowhood(code: str) -> Floats:
    """Year × month of age."""
    record = vital_record(code)
    tables = zip(record.deaths, record.paths["life_expectancy"], strict=True)
    men = [mortality.adult_deaths(rates, years, ASSUMED["spouse_age_gap"])[1] for rates, years in tables]
    return schedules.monthly(np.array(men))


def shares_in_union(knots: Mapping[str, Knots], widowhood: Floats, years: Sequence[int]) -> Floats:
    """Year × five-year group: what the simulation gives on average, from three states followed month by month."""
    first_unions = (by_year(knots[name]) for name in ("age_at_marriage", "marriage_spread", "never_married"))
    marriage = np.array([schedules.marriage_hazards(*each, None) for each in zip(*first_unions, strict=True)])
    separation = np.array(by_year(knots["separation"]))[:, None]
    ending = 1 - (1 - schedules.divorce_hazards(ASSUMED["divorce"], separation)) * (1 - widowhood)
    born = np.arange(years[0] - AGES[-1], years[-1] - AGES[0] + 1)
    rows = (born[:, None] + AGES[0] + _MONTHS // 12).clip(FIRST_YEAR, YEARS[-1]) - FIRST_YEAR
    marriage, ending = marriage[rows, _MONTHS], ending[rows, _MONTHS]
    again = schedules.new_union_hazards(ASSUMED["new_union"])
    single = np.cumprod(np.c_[np.ones(len(born)), 1 - marriage[:, :-1]], axis=1)
    # in union(t) = in union(t − 1) · (1 − ending − again) + joining, which cumulative sums solve.
    kept, joining = np.cumprod(1 - ending - again, axis=1), single * marriage + (1 - single) * again
    by_age = (kept * np.cumsum(joining / kept, axis=1)).reshape(len(born), len(AGES), 12).mean(axis=2)
    in_year = by_age[np.subtract.outer(years, AGES) - born[0], np.arange(len(AGES))]
    return in_year.reshape(len(years), -1, 5).mean(axis=2)


def _paths(observed: pd.DataFrame) -> list[FreePath]:
    ever = observed.cummax(axis=1)
    mean_age = AGES[0] + 5 * (1 - ever.div(ever.max(axis=1), axis=0)).sum(axis=1)
    never = 0.5 * (1 - observed.max(axis=1))
    return [
        FreePath("age_at_marriage", _DECADES, mean_age, 0.15, 16, 38, drift_sd=0.04),
        FreePath("marriage_spread", (1970, 1995, LAST_OBSERVED_YEAR), 0.6, 0.6, 0.15, 1.2, drift_sd=0.15),
        FreePath(
            "never_married", (1970, 1990, 2005, LAST_OBSERVED_YEAR), never, 1.2, 0.002, 0.7, drift_sd=0.4
        ),
        FreePath("separation", (1970, 1995, LAST_OBSERVED_YEAR), 0.015, 1.2, 0.0003, 0.25, drift_sd=0.4),
    ]


def fit_unions(code: str, observed: pd.DataFrame) -> Estimate:
    """`observed` is year × five-year group. The UN's figures are smooth, so every fourth year tells all."""
    paths, widowhood, compared = _paths(observed), _widowhood(code), observed.iloc[::-4].iloc[::-1]

    def measure(values: Values, _: Sampling) -> list[Floats]:
        return [shares_in_union(knots_of(paths, values), widowhood, compared.index.tolist())]

    targets = [Target("Shares in a union", "", compared, _SHARE_SCALE)]
    problem = path_problem(
        code, paths, targets=targets, measure=measure, women=0, least_gain=0.01, slope_step=0.03
    )
    return estimate_of(paths, solve(problem, Sampling()))
