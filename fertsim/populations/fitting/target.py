"""The rates that a fit aims at."""

from dataclasses import dataclass, replace

import pandas as pd

from fertsim.arrays import AGES
from fertsim.data.dataset import FertilityData
from fertsim.data.rates import ROW_NAME, Kind
from fertsim.demography import lexis
from fertsim.errors import InputError
from fertsim.populations.observed import adjust_tempo
from fertsim.words import spans

# Without these ages, too little of the curve is seen to place it.
_NEEDED_AGES = range(20, 35)
_YEARS_BORROWED_FROM = 5


@dataclass(frozen=True, eq=False)
class TargetRates:
    """`observed` holds the known ages only; `level` multiplies it to remove the tempo effect."""

    name: str
    kind: Kind
    year: int
    observed: pd.Series
    complete: bool
    grouped: bool
    observed_first_births: float | None
    level: float = 1.0
    # Says how the level was adjusted; empty where it was not.
    adjustment: str = ""

    @property
    def label(self) -> str:
        return f"{self.name}, {'born ' if self.kind == 'cohort' else ''}{self.year}"

    @property
    def rates(self) -> pd.Series:
        return self.observed * self.level

    @property
    def tfr(self) -> float:
        return float(self.rates.sum())

    @property
    def mean_age(self) -> float:
        return lexis.mean_age(self.observed)

    @property
    def first_births(self) -> float | None:
        """First births per woman, where they are known and could be a real cohort's."""
        if self.observed_first_births is None:
            return None
        first = self.observed_first_births * self.level
        return first if first < 1 else None

    def at_known_ages(self, simulated: pd.Series) -> pd.Series:
        """Simulated rates at the ages that `observed` has; the simulation has no births outside 15–49."""
        return simulated.reindex(self.observed.index, fill_value=0.0)


def _without_tempo(target: TargetRates, data: FertilityData) -> TargetRates:
    if target.kind == "cohort":
        raise InputError("Only a year's rates can be tempo-adjusted: a cohort's have no tempo effect.")
    tempo = adjust_tempo(data)
    ratios = (tempo.adjusted_tfr / tempo.tfr).dropna()
    distance = abs(ratios.index - target.year)
    if distance.min() > 1:
        raise InputError(
            f"{data.name} has no tempo-adjusted TFR in or beside {target.year}; it has {spans(ratios.index)}."
        )
    # The ends of a series have no adjustment of their own, and the year beside them is the least settled.
    own = distance.min() == 0
    near = ratios[distance <= (0 if own else _YEARS_BORROWED_FROM)]
    level = float(near.median())
    borrowed = (
        "" if own else f", the median for {spans(near.index)}, as {target.year} has no adjustment of its own"
    )
    how = "by birth order" if tempo.by_order else "without birth orders, which is cruder"
    adjustment = (
        f"The target is the tempo-adjusted level (Bongaarts–Feeney, {how}): the rates of {target.year} "
        f"times {level:.3f}{borrowed}. It is an estimate, and can swing from year to year."
    )
    return replace(target, level=level, adjustment=adjustment)


def choose_target(
    data: FertilityData, *, year: int | None = None, cohort: int | None = None, tempo_adjusted: bool = False
) -> TargetRates:
    """One year's or one cohort's rates, checked for being enough to fit."""
    schedule = data.schedule(year=year, cohort=cohort)
    observed = schedule.rates.dropna()
    row = f"The {ROW_NAME[schedule.kind]} {schedule.year} of {data.name}"
    if not set(_NEEDED_AGES) <= set(observed.index):
        raise InputError(
            f"{row} has rates for ages {spans(observed.index)} only; a fit needs at least {spans(_NEEDED_AGES)}."
        )
    if not observed.reindex(AGES).sum() > 0:
        raise InputError(f"{row} has no births to fit.")
    first_births = None
    if schedule.by_order is not None and 1 in schedule.by_order:
        first = schedule.by_order[1].reindex(observed.index)
        if first[observed > 0].notna().all():
            first_births = float(first.sum())
    target = TargetRates(
        data.name, schedule.kind, schedule.year, observed, schedule.complete, data.grouped, first_births
    )
    return _without_tempo(target, data) if tempo_adjusted else target
