"""From the prevalence that a survey reports to the parameter `contraceptive_use` that gives it."""

from dataclasses import replace
from functools import cache

import numpy as np
from scipy.optimize import brentq

from fertsim.simulation.cohort import simulate_cohort
from fertsim.simulation.parameters import Parameters
from fertsim.simulation.sampling import Sampling, no_progress

# With so many women, prevalence is known to about half a point.
_MOST_WOMEN = 5_000
_DECIMALS = 3


def use_for_prevalence(parameters: Parameters, prevalence: float, sampling: Sampling) -> float:
    """The `contraceptive_use` at which a cohort with these parameters has this `contraceptive_prevalence` (0–1).

    Those who are pregnant or want a child now use nothing, so a high prevalence may be out of reach. The
    answer is then 1, and the cohort's own prevalence tells how far short it falls.
    """
    trials = replace(sampling, women=min(sampling.women, _MOST_WOMEN), cache=False, progress=no_progress)

    @cache
    def excess(use: float) -> float:
        if use == 0:
            return -prevalence
        cohort = simulate_cohort(parameters.with_values({"contraceptive_use": use}), trials)
        return float(np.nan_to_num(cohort.contraceptive_prevalence)) - prevalence

    if prevalence <= 0:
        return 0.0
    if excess(1.0) <= 0:
        return 1.0
    return round(brentq(excess, 0.0, 1.0, xtol=10**-_DECIMALS), _DECIMALS)
