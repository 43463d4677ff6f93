"""A simulated cohort seen by age at marriage and duration of marriage."""

from dataclasses import dataclass

import numpy as np

from fertsim.errors import InputError
from fertsim.simulation.counts import Integers
from fertsim.simulation.diaries import diaries
from fertsim.simulation.inputs import Conditions
from fertsim.simulation.parameters import Parameters
from fertsim.simulation.sampling import Sampling
from fertsim.simulation.schedules import MONTHS
from fertsim.words import listed


@dataclass(frozen=True)
class MarriageCounts:
    """Square arrays are month of marriage (from the 15th birthday) × months since; the wedding month is 0."""

    alive: Integers  # by month of age: all women, married or not
    ever_married_alive: Integers  # women who married then and are alive; column 0 counts the weddings
    still_married: Integers  # those of them whose marriage lasts
    births: Integers  # including a birth after the marriage ended, from a pregnancy begun within it


def marriage_counts(parameters: Parameters, sampling: Sampling) -> MarriageCounts:
    if beyond := [name for name in ("new_union", "exposure_outside_unions") if getattr(parameters, name)]:
        raise InputError(
            "The marriage model knows one marriage for each woman and no birth outside it, and this population "
            f"has more: set {listed(beyond)} to 0, or choose japan-1950 or hutterite."
        )

    def square(wedding: np.ndarray, month: np.ndarray) -> Integers:
        cells = np.bincount(wedding * (MONTHS + 1) + month - wedding, minlength=MONTHS * (MONTHS + 1))
        return cells.reshape(MONTHS, MONTHS + 1)

    def remaining(exits: Integers) -> Integers:
        return exits[..., ::-1].cumsum(axis=-1)[..., ::-1][..., 1:]

    life_ends = np.zeros(MONTHS + 1, dtype=np.int64)
    deaths, partings, births = np.zeros((3, MONTHS, MONTHS + 1), dtype=np.int64)
    for events in diaries(Conditions(parameters), range(sampling.women), sampling):
        lives, marriages, born = (
            events[events["event"] == name].set_index("woman") for name in ("life", "marriage", "birth")
        )
        weddings = marriages["start"]
        life_ends += np.bincount(lives["end"], minlength=MONTHS + 1)
        deaths += square(weddings.to_numpy(), lives["end"].loc[weddings.index].to_numpy())
        partings += square(weddings.to_numpy(), marriages["end"].to_numpy())
        births += square(weddings.loc[born.index].to_numpy(), born["end"].to_numpy())
    return MarriageCounts(remaining(life_ends), remaining(deaths), remaining(partings), births[:, :MONTHS])
