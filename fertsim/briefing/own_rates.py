"""A user's own recent rates, or own projected path, in place of the UN's."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from fertsim.briefing.dated_changes import USUAL_FIRST_YEAR
from fertsim.briefing.words import checked_line, shortened
from fertsim.data.countries import FIRST_YEAR, GROUP_EDGES, LAST_OBSERVED_YEAR, LAST_PROJECTED_YEAR
from fertsim.data.dataset import FertilityData
from fertsim.demography import lexis
from fertsim.errors import InputError
from fertsim.quantity import Quantity

GROUPS = list(GROUP_EDGES[:-1])
# Assumed: the years in which a gap between the last observed rates and the UN's path closes.
YEARS_TO_REJOIN = 10
_YEAR = Quantity("Year", "", FIRST_YEAR, LAST_PROJECTED_YEAR, 1, whole=True)
_TFR = Quantity("TFR", "", 0.2, 12, 0.01)
_RATE = Quantity("Rate", "", 0, 1, 0.001)


def _tfr(figures: tuple[float, ...]) -> float:
    return figures[0] if len(figures) == 1 else GROUP_EDGES.step * sum(figures)


@dataclass(frozen=True)
class OwnRates:
    """Each of `years` is a year and its figures: the TFR alone, or births per woman in each of GROUPS."""

    source: str
    years: tuple[tuple[int, tuple[float, ...]], ...]

    def __post_init__(self) -> None:
        object.__setattr__(self, "source", checked_line("source", self.source))
        if not self.years:
            raise InputError(f"No year from {FIRST_YEAR} to {LAST_PROJECTED_YEAR} has a whole TFR.")
        for year, figures in self.years:
            _YEAR.check("Each year", year)
            if len(figures) not in (1, len(GROUPS)):
                raise InputError(f"{year} needs its TFR, or {len(GROUPS)} rates for ages 10–14 to 50–54.")
            for rate in figures if len(figures) > 1 else ():
                _RATE.check(f"Each rate of {year}", rate)
            _TFR.check(f"The TFR of {year}", _tfr(figures))
        object.__setattr__(self, "years", tuple(sorted(self.years)))

    @property
    def tfr(self) -> pd.Series:
        return pd.Series({year: _tfr(figures) for year, figures in self.years})

    @property
    def last_year(self) -> int:
        return self.years[-1][0]

    @property
    def is_a_path(self) -> bool:
        """Whether it runs into years that cannot have been observed."""
        return self.last_year >= USUAL_FIRST_YEAR

    def laid_over(self, official: pd.DataFrame) -> pd.DataFrame:
        """Year × group. A TFR alone takes the official pattern by age, and gaps follow the official path."""
        own = pd.DataFrame.from_dict(
            {
                year: np.array(figures) if len(figures) > 1 else official.loc[year].to_numpy()
                for year, figures in self.years
            },
            orient="index",
            columns=official.columns,
        )
        level = self.tfr / (GROUP_EDGES.step * official.sum(axis=1))

        def spread(known: pd.DataFrame, neutral: float) -> pd.DataFrame:
            """Through all years, from `neutral` where the official figures hold."""
            known = known.reindex(official.index)
            known.loc[: min(self.years[0][0] - 1, LAST_OBSERVED_YEAR)] = neutral
            known.loc[max(self.last_year + 1, LAST_OBSERVED_YEAR) :] = (
                neutral if self.last_year < LAST_OBSERVED_YEAR else np.nan
            )
            years_on = (known.index.to_numpy() - self.last_year).clip(0, YEARS_TO_REJOIN) / YEARS_TO_REJOIN
            staying = np.ones(len(known)) if self.is_a_path else (1 + np.cos(np.pi * years_on)) / 2
            return neutral + (known.interpolate() - neutral).mul(staying, axis=0)

        def shares(rates: pd.DataFrame) -> pd.DataFrame:
            return rates.div(rates.sum(axis=1), axis=0)

        pattern = (shares(official) + spread(shares(own) - shares(official), 0.0)).clip(lower=0)
        return shares(pattern).mul(official.sum(axis=1) * spread(level.to_frame(), 1.0)[0], axis=0)


def own_rates_of(data: FertilityData, source: str) -> OwnRates:
    """From what the reader understood of a file."""
    if data.kind != "period" or data.tempo_adjusted:
        held = "tempo-adjusted rates" if data.tempo_adjusted else "rates by mothers’ year of birth"
        raise InputError(f"A baseline needs the birth rates of calendar years, and {source} holds {held}.")
    years = {int(year): (round(float(tfr), 5),) for year, tfr in data.tfr.dropna().items()}
    if data.rates is not None and len(complete := lexis.complete_rows(data.rates)):
        groups = (complete.columns.to_numpy() // GROUP_EDGES.step * GROUP_EDGES.step).clip(
            GROUPS[0], GROUPS[-1]
        )
        rates = complete.T.groupby(groups).sum().T.reindex(columns=GROUPS, fill_value=0.0) / GROUP_EDGES.step
        years |= {int(year): tuple(row.round(6).tolist()) for year, row in rates.iterrows()}
    kept = tuple(each for each in years.items() if FIRST_YEAR <= each[0] <= LAST_PROJECTED_YEAR)
    return OwnRates(shortened(source, 80), kept)
