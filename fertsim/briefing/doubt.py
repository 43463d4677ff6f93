"""Doubt about the inputs: how a scenario's difference moves when each uncertain one is lowered and raised."""

from dataclasses import dataclass, fields

import numpy as np
import pandas as pd

from fertsim.arrays import END_AGE, FIRST_AGE
from fertsim.briefing.baseline import Baseline
from fertsim.briefing.comparison import Comparison, Option
from fertsim.briefing.dated_changes import moved
from fertsim.briefing.outcomes import OptionResult, thinned
from fertsim.simulation.cohort import Z_95, standard_error
from fertsim.simulation.generations import simulate_generations
from fertsim.simulation.parameters import Parameters
from fertsim.simulation.sampling import Sampling

# How far each input is moved, either way. These are assumptions about what is plausible, not estimated errors.
PERTURBATIONS = {
    "age_at_marriage": 1.0,
    "intended_children": 0.15,
    "abortion_level": 0.15,
    "contraceptive_efficacy": 0.02,
    "breastfeeding_months": 2.0,
    "never_married": 0.03,
    "marriage_spread": 0.05,
    "contraceptive_use": 0.1,
    "spacing_months": 6.0,
    "coital_frequency": 2.0,
    "divorce": 0.5,
    "widowhood": 0.5,
    "spouse_age_gap": 2.0,
    "life_expectancy": 2.0,
    "children_life_expectancy": 2.0,
    "breastfeeding_start": 0.15,
    "breastfeeding_variation": 0.5,
    "stopping_gap": 1.0,
    "stopping_age_slope": 0.3,
    "fecundability_variation": 0.2,
    "later_sterility": 0.3,
    "separation": 0.01,
    "new_union": 0.1,
    "exposure_outside_unions": 0.05,
    "lifelong_inclination": 0.3,
    "non_user_risk": 0.05,
    "first_wait": 0.3,
    "irregular_spacing": 0.3,
    "abortion_by_wish": 0.3,
    "breastfeeding_effect": 0.1,
    "boys_per_girl": 0.01,
}


@dataclass(frozen=True)
class Sensitivity:
    """`varied` is input × (lowered, raised): the difference in period TFR in the scenario's key year.

    `margin` is the widest 95 % margin that chance gives any of their distances from `central`.
    """

    central: float
    varied: pd.DataFrame
    margin: float

    @property
    def low(self) -> float:
        return float(self.varied.to_numpy().min(initial=self.central))

    @property
    def high(self) -> float:
        return float(self.varied.to_numpy().max(initial=self.central))

    @property
    def reach(self) -> float:
        return max(self.high - self.central, self.central - self.low)

    @property
    def weightiest(self) -> str:
        return str((self.varied - self.central).abs().max(axis=1).idxmax())


def uncertain_inputs(baseline: Baseline) -> list[str]:
    """Those that nobody measured. A rule at its neutral value is no part of the baseline."""
    values = baseline.lasting.values()
    neutral = {each.name for each in fields(Parameters) if each.default == values.get(each.name)}
    return [
        name
        for name, origin in baseline.origins().items()
        if not origin.startswith(("published", "official", "measured")) and name not in neutral
    ]


def vary_inputs(comparison: Comparison, outcome: OptionResult, sampling: Sampling) -> Sensitivity:
    """One input at a time, in baseline and scenario alike, so that the change keeps its size."""
    year, names = outcome.total.key_year, uncertain_inputs(comparison.baseline)
    born = range(year - END_AGE + 1, year - FIRST_AGE + 1)
    sides = [comparison.conditions(option, born) for option in (outcome.option, Option())]
    shifts = [{}, *({name: sign * PERTURBATIONS[name]} for name in names for sign in (-1, 1))]
    few = thinned(sampling, len(shifts) * sum(len(set(side.values())) for side in sides))

    estimates, errors = [], []
    for step, shift in enumerate(shifts):
        runs = []
        for number, side in enumerate(sides):
            shifted = {each: moved(each, shift) for each in set(side.values())}
            part = few.part(step, len(shifts)).part(number, len(sides))
            runs.append(simulate_generations({cohort: shifted[each] for cohort, each in side.items()}, part))
        estimates.append(runs[0].period_tfr[year] - runs[1].period_tfr[year])
        errors.append(runs[0].period_errors[0] - runs[1].period_errors[0])

    # Only the movements are taken from the smaller runs, so that the range lies around the figure reported.
    central = float(outcome.total.period[year])
    varied = central + (np.array(estimates[1:]) - estimates[0]).reshape(-1, 2)
    margin = Z_95 * standard_error(np.array(errors) - errors[0]).max()
    return Sensitivity(central, pd.DataFrame(varied, names, ["lowered", "raised"]), float(margin))
