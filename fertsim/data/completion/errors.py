"""What an extrapolation missed by where the outcome is known, and the bands that follow from that."""

import json
from collections.abc import Iterable, Sequence
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from fertsim.arrays import AGES, FIRST_AGE, Floats
from fertsim.data.rates import Rates
from fertsim.demography import extrapolation, lexis
from fertsim.demography.extrapolation import EXTRAPOLATIONS, FINISHED_AGE, YOUNGEST_COMPLETED

BANDS_FILE = Path(__file__).with_name("bands.json")
COVERAGE = 0.8
CUT_AGES = range(YOUNGEST_COMPLETED, FINISHED_AGE)
# Errors are larger, in proportion, the lower the period TFR. These part it into three classes.
TFR_LIMITS = (1.75, 3.0)
_COLUMNS = ["cut_age", "cohort", "last_age", "tfr", "so_far", "actual", *EXTRAPOLATIONS]


def by_year(data: Rates) -> tuple[pd.DataFrame, pd.Index]:
    """The rates as year × AGES with short gaps bridged, and the years after which they can be cut."""
    given = lexis.on_model_ages(data.as_kind("period").rates_by_age())
    known = given.loc[:, : FINISHED_AGE - 1].notna() if data.kind == "period" else given.notna()
    usable = known.all(axis=1) if data.kind == "period" else known.any(axis=1)
    return extrapolation.bridged(given), given.index[usable]


def past_completions(data: Rates, cut_ages: Sequence[int] = CUT_AGES) -> pd.DataFrame:
    """Each finished cohort, cut at each age and completed by each extrapolation from the rates known by then.

    A row has the period `tfr` at the cut, and births per woman: `so_far`, and to the end of `last_age` as they
    turned out (`actual`) and by each method.
    """
    rates, years = by_year(data)
    running = lexis.years_to_cohorts(rates).cumsum(axis=1, skipna=False).dropna(subset=FINISHED_AGE - 1)
    finished = {
        born: row[np.isfinite(row)] for born, row in zip(running.index, running.to_numpy(), strict=True)
    }
    values, rows = rates.to_numpy(), []
    for year in years:
        ages = [age for age in cut_ages if year - age + 1 in finished]
        recent = extrapolation.recent_rates(values[: year - rates.index[0] + 1])
        if not ages or np.isnan(recent).any():
            continue
        futures = [extrapolate(recent) for extrapolate in EXTRAPOLATIONS.values()]
        for age in ages:
            births = finished[year - age + 1]
            last_age, so_far = AGES[len(births) - 1], births[age - 1 - FIRST_AGE]
            totals = [so_far + extrapolation.births_to_come(future, age, last_age) for future in futures]
            rows.append((age, year - age + 1, last_age, recent[-1].sum(), so_far, births[-1], *totals))
    return pd.DataFrame(rows, columns=_COLUMNS)


def _tfr_class(tfr: ArrayLike) -> np.ndarray:
    return np.digitize(np.asarray(tfr, dtype=float), TFR_LIMITS)


def band_factors(series: Iterable[Rates]) -> dict[str, list[list[float]]]:
    """For each method, class of TFR × CUT_AGES: four times in five, births to come were within this factor."""
    cases = pd.concat(map(past_completions, series), ignore_index=True)
    came = cases["actual"] - cases["so_far"]
    factors = {}
    for method in EXTRAPOLATIONS:
        expected = cases[method] - cases["so_far"]
        missed_by = np.maximum(came / expected, expected / came)
        table = missed_by.groupby([_tfr_class(cases["tfr"]), cases["cut_age"]]).quantile(COVERAGE)
        factors[method] = table.unstack().round(3).to_numpy().tolist()
    return factors


@cache
def shipped_factors() -> dict[str, list[list[float]]]:
    return json.loads(BANDS_FILE.read_text(encoding="utf-8"))["factors"]


def band(
    method: str, so_far: pd.Series, total: pd.Series, cut_age: ArrayLike, tfr: ArrayLike
) -> tuple[pd.Series, pd.Series]:
    """The low and high ends of completed fertility. Past FINISHED_AGE the last factor serves."""
    column = np.clip(np.asarray(cut_age, dtype=int), CUT_AGES[0], CUT_AGES[-1]) - CUT_AGES[0]
    factor: Floats = np.array(shipped_factors()[method])[_tfr_class(tfr), column]
    return so_far + (total - so_far) / factor, so_far + (total - so_far) * factor


def within_band(cases: pd.DataFrame, method: str) -> pd.Series:
    """For each of `past_completions`, whether the band held what happened."""
    low, high = band(method, cases["so_far"], cases[method], cases["cut_age"], cases["tfr"])
    return cases["actual"].between(low - 1e-9, high + 1e-9)
