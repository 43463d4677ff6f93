"""Settle whether rates are per woman, per 1,000 or per 10,000."""

import pandas as pd

from fertsim.demography.lexis import complete_rows
from fertsim.reader.corrections import ANSWERS, ChoiceNeeded
from fertsim.reader.language.words import DIVISORS, Word

# Wider than anything on record for a whole population, in births per woman.
LOWEST_TFR, HIGHEST_TFR = 0.52, 12.5
_LOWEST_PEAK, _HIGHEST_PEAK = 0.02, 0.7
# Where TFR is below 1, births crowd into a few ages: the busiest has more than this share of them.
_BROAD_PEAK_SHARE = 0.06

# Any other unit is taken only where the file states it.
_USUAL = (1, 1000, 10000)


def stated_units(said: Word) -> list[int]:
    return [unit for word, unit in DIVISORS.items() if said & word]


def choose_unit(source: str, rates: pd.DataFrame, stated: list[int], *, named: bool, all_births: bool) -> int:
    """`rates` are as the file has them. `named` says that it calls them rates of fertility."""
    totals = complete_rows(rates).sum(axis=1)
    totals = totals[totals > 0]
    peaks = rates.max(axis=1)
    peak = peaks[totals.index].median() if len(totals) else peaks.max()

    def fits(unit: int) -> bool:
        if peak / unit > _HIGHEST_PEAK or totals.median() / unit > HIGHEST_TFR:
            return False
        if unit in stated or (named and unit == 1):
            return peak / unit > _LOWEST_PEAK / 20 or rates.columns.max() < 20
        return (
            totals.median() / unit >= LOWEST_TFR
            if len(totals) and all_births
            else peak / unit >= _LOWEST_PEAK
        )

    possible = [unit for unit in sorted({*_USUAL, *stated}) if fits(unit)]
    if agreed := [unit for unit in possible if unit in stated]:
        possible = agreed
    elif stated and stated != [1]:
        cause = f"{source} says {ANSWERS['unit'][str(stated[-1])]}, but its rates peak at {peak:g}."
        raise ChoiceNeeded(cause, "unit")
    if len(possible) > 1 and possible[0] == 1:
        return 1
    if possible == [1000, 10000] and len(totals) and peak / totals.median() < _BROAD_PEAK_SHARE:
        return 1000
    if len(possible) > 1:
        raise ChoiceNeeded(
            f"The rates in {source} could be per 1,000 or per 10,000 women.", "unit", ("1000", "10000")
        )
    if not possible:
        cause = f"The figures in {source} peak at {peak:g}, which fits no usual unit of fertility rates."
        raise ChoiceNeeded(cause, "unit")
    return possible[0]
