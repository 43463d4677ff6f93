"""The tempo adjustment of Bongaarts and Feeney (1998), "On the Quantum and Tempo of Fertility".

adjusted TFR(t) = Σ TFR(t, i) / (1 − r(t, i)) over birth orders i, where r(t, i) is half the change in the
order's mean age at birth from t − 1 to t + 1. A year that lacks either neighbour has no value.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import reduce

import numpy as np
import pandas as pd

from fertsim.data.countries import country_code
from fertsim.data.dataset import FertilityData, spans, totals_and_mean_ages
from fertsim.errors import InputError

BY_ORDER = "Bongaarts–Feeney, by birth order"
CRUDE = "Bongaarts–Feeney, all births together (cruder)"

_CRUDE_NOTE = (
    "Without birth orders the adjustment is cruder: the mean age at birth also moves when families grow or "
    "shrink, and that is taken for a change of timing."
)
_GROUPED_NOTE = "Mean ages come from age groups, so the adjustment is approximate."

# The mean age of an order with under this share of births jumps by chance.
_RARE = 0.01
# Orders up to here are always kept apart, as the Human Fertility Database keeps them.
_LOWEST_POOLED_ORDER = 5
# Orders that hold less than this share of births cannot speak for the rest.
_ENOUGH_COVERAGE = 0.9
_ROUNDING = 0.005
_FAST_SHIFT = 0.5


@dataclass(frozen=True, eq=False)
class Tempo:
    """Period TFR as observed and as it would have been had births not moved in age, both by year.

    `shift` is r, in years of age per year, with a column per order, or the one column "all".
    """

    tfr: pd.Series
    adjusted_tfr: pd.Series
    shift: pd.DataFrame
    by_order: bool
    notes: tuple[str, ...] = ()

    @property
    def method(self) -> str:
        return BY_ORDER if self.by_order else CRUDE

    @property
    def effect(self) -> pd.Series:
        """Observed minus adjusted: negative while births are being postponed."""
        return (self.tfr - self.adjusted_tfr).dropna()


def _pool_rare_orders(tfr: pd.DataFrame, mean_age: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Merge the highest orders until they are common enough to have a steady mean age."""
    from_here_up = tfr.sum().iloc[::-1].cumsum().iloc[::-1]
    common = from_here_up.index[from_here_up >= _RARE * from_here_up.iloc[0]]
    last = max(common.max(), _LOWEST_POOLED_ORDER)
    if last >= tfr.columns.max():
        return tfr, mean_age
    pooled = tfr.loc[:, last:].sum(axis=1, skipna=False)
    ages = (tfr * mean_age.where(tfr != 0, 0)).loc[:, last:].sum(axis=1, skipna=False) / pooled
    tfr, mean_age = tfr.loc[:, :last].copy(), mean_age.loc[:, :last].copy()
    tfr[last], mean_age[last] = pooled, ages
    return tfr, mean_age


def _adjust(tfr: pd.DataFrame, mean_age: pd.DataFrame, by_order: bool) -> Tempo:
    """Both frames are year × order."""
    known = tfr.index.union(mean_age.index)
    years = pd.RangeIndex(known.min(), known.max() + 1, name="year") if len(known) else known
    tfr, mean_age = tfr.reindex(years), mean_age.reindex(index=years, columns=tfr.columns)
    if by_order:
        tfr, mean_age = _pool_rare_orders(tfr, mean_age)
    total = tfr.sum(axis=1, skipna=False)
    shift = (mean_age.shift(-1) - mean_age.shift(1)) / 2
    rare = tfr.lt(_RARE * total, axis=0)
    too_fast = ~(shift.abs() < _FAST_SHIFT)
    used = shift.mask(rare & too_fast, 0.0)
    adjusted = (tfr / (1 - used.where(used < 1))).sum(axis=1, skipna=False).dropna()

    notes = []
    if len(undefined := years[(used >= 1).any(axis=1)]):
        notes.append(
            f"No value for {spans(undefined)}: a mean age rose by a year or more per year, "
            "where the formula breaks down."
        )
    if len(shaky := years[(used.abs() >= _FAST_SHIFT).any(axis=1)].intersection(adjusted.index)):
        notes.append(f"Unreliable in {spans(shaky)}: a mean age moved by half a year or more per year.")
    return Tempo(total.dropna(), adjusted, shift.loc[adjusted.index], by_order, tuple(notes))


def adjust_by_order(rates: Mapping[int, pd.DataFrame]) -> Tempo:
    """Adjust rates given as {order: year × age}, such as `Generations.by_year_and_order()`."""
    summaries = {order: totals_and_mean_ages(frame) for order, frame in sorted(rates.items())}
    tfr, mean_age = (
        pd.DataFrame({order: pair[part] for order, pair in summaries.items()}) for part in (0, 1)
    )
    return _adjust(tfr, mean_age, by_order=True)


def _as_periods(data: FertilityData) -> FertilityData:
    if data.tempo_adjusted:
        raise InputError(f"{data.name} holds rates that are tempo-adjusted already.")
    if data.kind == "cohort" and data.rates is None:
        raise InputError(f"{data.name} has totals by cohort; the tempo adjustment needs calendar years.")
    return data.as_kind("period")


def _require_one_country(sources: Sequence[FertilityData]) -> None:
    named = [data.reading.country for data in sources if data.reading.country]
    countries = list({country_code(name) or name.casefold(): name for name in named}.values())
    if len(countries) > 1:
        raise InputError(f"The files are for different countries: {countries[0]} and {countries[1]}.")


def _merged(parts: Iterable[pd.DataFrame | None]) -> pd.DataFrame:
    """Each cell from the first source that has it."""
    given = [part for part in parts if part is not None and not part.empty]
    return reduce(pd.DataFrame.combine_first, given).sort_index(axis=1) if given else pd.DataFrame()


def _from_orders(sources: Sequence[FertilityData], total: pd.Series) -> Tempo | None:
    tfr = _merged(data.tfr_by_order for data in sources)
    mean_age = _merged(data.mean_age_by_order for data in sources)
    if tfr.empty or mean_age.empty:
        return None
    tempo = _adjust(tfr, mean_age, by_order=True)
    total = total.combine_first(tempo.tfr)
    # Births of unknown order are spread in proportion to the known ones.
    coverage = (tempo.tfr / total).where((tempo.tfr - total).abs() > _ROUNDING, 1.0)
    adjusted = (tempo.adjusted_tfr / coverage.where(coverage >= _ENOUGH_COVERAGE)).dropna()
    if adjusted.empty:
        return None
    return replace(tempo, tfr=total, adjusted_tfr=adjusted, shift=tempo.shift.loc[adjusted.index])


def _what_is_missing(sources: Sequence[FertilityData], tfr: pd.DataFrame, mean_age: pd.DataFrame) -> str:
    has = " and ".join(dict.fromkeys(data.name for data in sources)) + " has"
    if tfr.empty and (aged := [data.rates for data in sources if data.rates is not None]):
        known = spans(age for rates in aged for age in rates.dropna(axis=1, how="all"))
        return f"{has} no year with a rate at every age of childbearing (its ages are {known})."
    if mean_age.empty and all(data.mean_age_by_order is None for data in sources):
        return f"{has} no ages of mothers: add a file of mean ages at birth, or give rates by age."
    if tfr.empty and all(data.tfr_by_order is None for data in sources):
        return f"{has} no total fertility rates: add a file of them, or give rates by age."
    return "The tempo adjustment needs a year's TFR and the mean ages at birth of the years before and after."


def adjust_tempo(first: FertilityData, *more: FertilityData) -> Tempo:
    """Adjust by birth order where the sources allow it, and otherwise all births together.

    Several sources complete one another, as totals in one file and mean ages in another do. Where two give
    the same figure, the earlier counts.
    """
    sources = [_as_periods(data) for data in (first, *more)]
    _require_one_country(sources)
    tfr = _merged(data.tfr.to_frame("all") for data in sources)
    mean_age = _merged(data.mean_age.to_frame("all") for data in sources)
    tempo = _from_orders(sources, pd.Series(dtype=np.float64) if tfr.empty else tfr["all"])
    if tempo is None and not tfr.empty:
        crude = _adjust(tfr, mean_age, by_order=False)
        tempo = replace(crude, notes=(_CRUDE_NOTE, *crude.notes))
    if tempo is None or tempo.adjusted_tfr.empty:
        raise InputError(_what_is_missing(sources, tfr, mean_age))
    if any(data.grouped for data in sources):
        return replace(tempo, notes=(*tempo.notes, _GROUPED_NOTE))
    return tempo
