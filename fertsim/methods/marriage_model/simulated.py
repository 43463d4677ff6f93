"""The marriage model of a microsimulated cohort, from its own φ, m and δ."""

import numpy as np

from fertsim.arrays import AGES, Floats, ratio
from fertsim.errors import InputError
from fertsim.methods.marriage_model.inputs import person_years, widowhood, with_later_widowhood
from fertsim.methods.marriage_model.model import DURATIONS, FERTILE, MarriageModel
from fertsim.simulation.marriages import marriage_counts
from fertsim.simulation.parameters import Parameters
from fertsim.simulation.sampling import Sampling


def _by_years(by_months: np.ndarray) -> Floats:
    return by_months.reshape(len(AGES), 12, len(DURATIONS), 12).sum(axis=(1, 3))


def _rates(events: Floats, years_married: Floats) -> Floats:
    """Events per year of marriage. A cell that no woman reached takes the rate of all wives of that age."""
    ages = np.add.outer(DURATIONS, DURATIONS)
    pooled = ratio(*(np.bincount(ages.ravel(), part.ravel()) for part in (events, years_married)))
    rates = np.where(years_married > 0, ratio(events, years_married), pooled[ages])
    return np.where(FERTILE, np.maximum(rates, 0), 0.0)


def simulated_model(parameters: Parameters, sampling: Sampling | None = None) -> MarriageModel:
    """Simulate a cohort and measure its rates. After 50, where it ends, marriages end by death alone."""
    counts = marriage_counts(parameters, sampling or Sampling())
    alive, married = counts.ever_married_alive, counts.still_married
    if not alive.any():
        raise InputError("Nobody in the simulated cohort marries.")
    marriages = ratio(alive[:, 0], counts.alive).reshape(len(AGES), 12).sum(axis=1)
    next_alive, next_married = (np.pad(women[:, 1:], ((0, 0), (0, 1))) for women in (alive, married))
    # Wives who die or turn 50 leave the count too, but they have not lost a husband.
    partings = married * ratio(next_alive, alive) - next_married
    years_married = _by_years(married) / 12
    later = parameters.widowhood * widowhood(parameters.life_expectancy, parameters.spouse_age_gap)
    return MarriageModel(
        # Where all marry, chance in the deaths can lift the sum a hair above 1.
        marriages=marriages / max(marriages.sum(), 1),
        fertility=_rates(_by_years(counts.births), years_married),
        dissolution=np.minimum(with_later_widowhood(_rates(_by_years(partings), years_married), later), 12),
        person_years=person_years(parameters.life_expectancy),
    )
