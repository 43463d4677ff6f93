"""The paper's estimate of fecundability, tried where the truth is known."""

from dataclasses import dataclass

import pandas as pd

from fertsim.arrays import AGES
from fertsim.demography.fecundability import (
    PAPER_LOSS_MONTHS,
    estimate_fecundability,
    marital_fertility,
    postpartum_months,
)
from fertsim.methods.natural_fertility.population import tables_in_use
from fertsim.populations.presets import preset
from fertsim.simulation.age_tables import AgeTables
from fertsim.simulation.cohort import Cohort, simulate_cohort
from fertsim.simulation.parameters import QUANTITIES, Parameters
from fertsim.simulation.sampling import Sampling


def _known_inputs(parameters: Parameters, cohort: Cohort) -> pd.DataFrame:
    """What the equations take besides the rate, in the middle of each year of age."""
    tables, by_age, first_births = tables_in_use(parameters), cohort.by_age, cohort.by_order[1]
    mothers, wives = first_births.cumsum() - first_births / 2, 1 - by_age["never_married"]
    known = {
        "sterile": (tables["sterility"] + tables["sterility"].shift(-1)) / 2,
        "miscarriage": tables["miscarriage"],
        "childless": (1 - mothers / wives).clip(0, 1),
        "postpartum": postpartum_months(parameters.breastfeeding_months),
    }
    return pd.DataFrame(known).loc[by_age.index[by_age["married"] > 0]]


def on_a_cohort(parameters: Parameters, cohort: Cohort) -> pd.DataFrame:
    """By age: the `true` fecundability, its `round_trip` through equations 6–11, and the `estimate` from the
    cohort's simulated marital rates. Ages at which nobody is married have only the first.
    """
    known = _known_inputs(parameters, cohort)
    true = tables_in_use(parameters)["fecundability"].loc[AGES]
    rates = {
        "round_trip": marital_fertility(true[known.index], **known),
        "estimate": cohort.by_age["marital_rate"][known.index].clip(upper=12),
    }
    found = {name: estimate_fecundability(rate, **known) for name, rate in rates.items()}
    return pd.concat([true.rename("true"), pd.DataFrame(found, known.index)], axis=1)


@dataclass(frozen=True)
class SteadyState:
    """Wives of 30–44 who married young, never turn sterile, and keep the same chances at every age."""

    fecundability: float = 0.2
    miscarriage: float = 0.2
    breastfeeding_months: float = 8

    @property
    def birth_interval(self) -> float:
        """The mean months between births that the model's rules imply."""
        chance, lost = self.fecundability, self.miscarriage
        waiting = 1 / (chance * (1 - lost)) + 3 * lost / (1 - lost)
        return waiting + 9 + postpartum_months(self.breastfeeding_months)

    def simulated_rate(self, sampling: Sampling) -> float:
        tables = AgeTables(
            marriage=[1] * 3 + [0] * (len(AGES) - 2),
            fecundability=[self.fecundability] * len(AGES),
            sterility=[0] * (len(AGES) + 1),
            miscarriage=[self.miscarriage] * len(AGES),
        )
        # A child's death would cut breastfeeding short.
        longest_life = QUANTITIES["children_life_expectancy"].high
        values = {"breastfeeding_months": self.breastfeeding_months, "children_life_expectancy": longest_life}
        cohort = simulate_cohort(preset("hutterite").with_tables(tables).with_values(values), sampling)
        return float(cohort.by_age["marital_rate"].loc[30:44].mean())

    def estimate(self, marital_rate: float, loss_months: float = PAPER_LOSS_MONTHS) -> float:
        found = estimate_fecundability(
            marital_rate,
            sterile=0,
            miscarriage=self.miscarriage,
            childless=0,
            postpartum=postpartum_months(self.breastfeeding_months),
            loss_months=loss_months,
        )
        return float(found)
