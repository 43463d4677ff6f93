"""The tempo adjustment of one or several sources, which may complete one another."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import reduce

import numpy as np
import pandas as pd

from fertsim.data.rates import Rates
from fertsim.demography.tempo import Tempo, adjust_totals
from fertsim.errors import InputError
from fertsim.words import spans

_CRUDE_NOTE = (
    "Without birth orders the adjustment is cruder: the mean age at birth also moves when families grow or "
    "shrink, and that is taken for a change of timing."
)
_GROUPED_NOTE = "Mean ages come from age groups, so the adjustment is approximate."
# Orders that hold less than this share of births cannot speak for the rest.
_ENOUGH_COVERAGE = 0.9
_ROUNDING = 0.005


def _as_periods(data: Rates) -> Rates:
    if data.tempo_adjusted:
        raise InputError(f"{data.name} holds rates that are tempo-adjusted already.")
    if data.kind == "cohort" and data.rates is None:
        raise InputError(f"{data.name} has totals by cohort; the tempo adjustment needs calendar years.")
    return data.as_kind("period")


def _merged(parts: Iterable[pd.DataFrame | None]) -> pd.DataFrame:
    """Each cell from the first source that has it."""
    given = [part for part in parts if part is not None and not part.empty]
    return reduce(pd.DataFrame.combine_first, given).sort_index(axis=1) if given else pd.DataFrame()


def _from_orders(sources: Sequence[Rates], total: pd.Series) -> Tempo | None:
    tfr = _merged(data.tfr_by_order for data in sources)
    mean_age = _merged(data.mean_age_by_order for data in sources)
    if tfr.empty or mean_age.empty:
        return None
    tempo = adjust_totals(tfr, mean_age, by_order=True)
    total = total.combine_first(tempo.tfr)
    # Births of unknown order are spread in proportion to the known ones.
    coverage = (tempo.tfr / total).where((tempo.tfr - total).abs() > _ROUNDING, 1.0)
    adjusted = (tempo.adjusted_tfr / coverage.where(coverage >= _ENOUGH_COVERAGE)).dropna()
    if adjusted.empty:
        return None
    return replace(tempo, tfr=total, adjusted_tfr=adjusted, shift=tempo.shift.loc[adjusted.index])


def _what_is_missing(sources: Sequence[Rates], tfr: pd.DataFrame, mean_age: pd.DataFrame) -> str:
    has = " and ".join(dict.fromkeys(data.name for data in sources)) + " has"
    if tfr.empty and (aged := [data.rates for data in sources if data.rates is not None]):
        known = spans(age for rates in aged for age in rates.dropna(axis=1, how="all"))
        return f"{has} no year with a rate at every age of childbearing (its ages are {known})."
    if mean_age.empty and all(data.mean_age_by_order is None for data in sources):
        return f"{has} no ages of mothers: add a file of mean ages at birth, or give rates by age."
    if tfr.empty and all(data.tfr_by_order is None for data in sources):
        return f"{has} no total fertility rates: add a file of them, or give rates by age."
    return "The tempo adjustment needs a year's TFR and the mean ages at birth of the years before and after."


def tempo_of(*given: Rates) -> Tempo:
    """By birth order where the sources allow it, and otherwise all births together. The earlier source counts."""
    sources = [_as_periods(data) for data in given]
    tfr = _merged(data.tfr.to_frame("all") for data in sources)
    mean_age = _merged(data.mean_age.to_frame("all") for data in sources)
    tempo = _from_orders(sources, pd.Series(dtype=np.float64) if tfr.empty else tfr["all"])
    if tempo is None and not tfr.empty:
        crude = adjust_totals(tfr, mean_age, by_order=False)
        tempo = replace(crude, notes=(_CRUDE_NOTE, *crude.notes))
    if tempo is None or tempo.adjusted_tfr.empty:
        raise InputError(_what_is_missing(sources, tfr, mean_age))
    notes = (*tempo.notes, _GROUPED_NOTE) if any(data.grouped for data in sources) else tempo.notes
    return replace(tempo, notes=notes, credit="; ".join(dict.fromkeys(data.credit for data in sources)))
