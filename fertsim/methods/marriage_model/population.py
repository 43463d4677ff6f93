"""The three-state population over time, from any starting population (Inaba, equations 2-1, 2-13, 4-1, 4-2).

All states die alike, so the shares of each age that are single or married move on by themselves, and give
each year's birth rates. The numbers of women then follow by ordinary renewal.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from fertsim.arrays import AGES, END_AGE, FIRST_AGE, Floats, ratio
from fertsim.charts.chart import Chart
from fertsim.charts.display import Displayed
from fertsim.demography import renewal
from fertsim.demography.bounds import require_between
from fertsim.errors import InputError, checked
from fertsim.methods.marriage_model.charts import SOURCE, population_chart
from fertsim.methods.marriage_model.model import STATES, MarriageModel, by_age_and_state, state_shares

LONGEST_RUN = 1000


@dataclass(frozen=True, eq=False, repr=False)
class PopulationRun(Displayed):
    """`women` is year × age × STATES. `totals` has, by year, the women in each of STATES and in all at its
    start; its births of both sexes; its period_tfr; and its growth_rate."""

    women: Floats
    totals: pd.DataFrame

    @checked
    def pyramid(self, year: int) -> pd.DataFrame:
        """Women by age and STATES at the start of a year."""
        require_between("The year", year, self.totals.index[0], self.totals.index[-1])
        return by_age_and_state(self.women[year - self.totals.index[0]])

    def chart(self, source: str = SOURCE) -> Chart:
        return population_chart(self.totals, source)


def _starting_states(model: MarriageModel, start: pd.Series | pd.DataFrame) -> Floats:
    """Age × STATES on the model's ages. Women older than its last age count in that one."""
    last_age = len(model.person_years) - 1
    require_between("An age in the starting population", start.index, 0, 130)
    require_between("A number of women", start, 0, 1e12)
    on_ages = start.groupby(np.minimum(start.index.astype(int), last_age)).sum()
    on_ages = on_ages.reindex(range(last_age + 1), fill_value=0.0)
    if isinstance(on_ages, pd.Series):
        on_ages = model.marital_shares().mul(on_ages, axis=0)
    if set(on_ages.columns) != set(STATES):
        raise InputError(f"A starting population by marital state needs the columns {', '.join(STATES)}.")
    states = on_ages[list(STATES)].to_numpy(dtype=float)
    if states[:FIRST_AGE, 1:].any():
        raise InputError(f"In this model nobody marries before {FIRST_AGE}.")
    if not states[:END_AGE].any():
        raise InputError(f"The starting population has no women under {END_AGE}.")
    return states


class _MaritalShares:
    """Of each age, the share never married, and the shares married by age at marriage."""

    def __init__(self, model: MarriageModel, states: Floats) -> None:
        own = model.marital_shares().to_numpy()
        women = states.sum(axis=1, keepdims=True)
        shares = np.where(women > 0, ratio(states, women), own)
        ages = np.arange(len(women))
        # Within the year of age of the wedding, the marriage has on average been there half the time.
        intact = model.years_married * np.where(AGES[:, None] == ages, 2, 1)
        self._staying_married = ratio(intact[:, 1:], intact[:, :-1])
        self._staying_single = ratio(own[1:, 0], own[:-1, 0])
        # From one age to the next a woman passes half of each, and may marry in either.
        passed = (AGES[:, None] == ages[:-1]) | (AGES[:, None] == ages[1:])
        self._marrying = ratio(passed * model.marriages[:, None] / 2, own[:-1, 0]) * intact[:, 1:]
        self._fertility = ratio(model.births_by_age, model.years_married)
        self.never = shares[:, 0].copy()
        # The start does not say when the married married, so they are spread as the model would have them.
        origins = (model.marriages[:, None] + 1e-15) * model.years_married
        self.married = shares[:, 1] * ratio(origins, origins.sum(axis=0))

    def asfr(self) -> Floats:
        return (self.married * self._fertility).sum(axis=0)

    def advance(self) -> None:
        self.married[:, 1:] = self.married[:, :-1] * self._staying_married + self.never[:-1] * self._marrying
        self.never = np.append(1.0, self.never[:-1] * self._staying_single)


@checked
def run_population(
    model: MarriageModel, start: pd.Series | pd.DataFrame, years: int = 150, first_year: int = 0
) -> PopulationRun:
    """Follow a population under the model's unchanging rates.

    Args:
        model: A MarriageModel, such as paper_model().
        start: The numbers of women by single age: a DataFrame with the columns never_married, married and
            formerly_married, such as model.stable_population(), or a Series, which the model splits.
        years, first_year: The number of years to follow, and the calendar year of the start.

    >>> fertsim.run_population(fertsim.paper_model(), pd.Series(1000, index=range(80)), years=50)
    <PopulationRun: After 50 years, 100 women have become ...>
    """
    require_between("The number of years", years, 1, LONGEST_RUN)
    states = _starting_states(model, start)
    shares = _MaritalShares(model, states)
    women = states.sum(axis=1)[None]
    pyramids, flows = [], []
    for _ in range(years + 1):
        pyramids.append(women.T * state_shares(shares.never, shares.married.sum(axis=0)))
        before = shares.asfr()
        shares.advance()
        asfr = (before + shares.asfr()) / 2
        aged, births = renewal.step(women, model.person_years[None], asfr, [model.share_of_girls])
        growth = np.log(aged.sum() / women.sum()) if aged.any() else np.nan
        flows.append((women.sum(), births, asfr.sum(), growth))
        women = aged
    history = np.array(pyramids)
    totals = pd.DataFrame(
        np.column_stack([history.sum(axis=1), flows]),
        index=pd.RangeIndex(first_year, first_year + years + 1, name="year"),
        columns=[*STATES, "women", "births", "period_tfr", "growth_rate"],
    )
    return PopulationRun(history, totals)
