"""The four inputs of the `japan-1950` preset that the paper did not print."""

from numpy.typing import ArrayLike

from fertsim.arrays import Floats
from fertsim.data import published
from fertsim.demography import lexis
from fertsim.populations.japan import record
from fertsim.populations.japan.standard import japan_1950
from fertsim.populations.solver import FreeParameter, Problem, Target, Values
from fertsim.simulation.cohort import simulate_cohort
from fertsim.simulation.sampling import Sampling
from fertsim.simulation.schedules import hutterite_coital_frequency


def _shares_by_age_group(rates: Floats) -> Floats:
    return rates.reshape(-1, 5).sum(axis=1) / rates.sum()


def _measure(values: Values, sampling: Sampling) -> list[ArrayLike]:
    parameters = japan_1950(values).parameters
    cohort = simulate_cohort(parameters, sampling)
    without_abortion = simulate_cohort(parameters.with_values({"abortion_level": 0}), sampling)
    return [cohort.tfr, without_abortion.tfr, _shares_by_age_group(cohort.by_age["asfr"].to_numpy())]


def unknowns() -> list[FreeParameter]:
    return [
        FreeParameter("marriage_spread", 0.39, prior_sd=0.03, low=0.3, high=0.5),
        FreeParameter("coital_frequency", hutterite_coital_frequency(), prior_sd=1, low=4, high=10),
        FreeParameter("stopping_gap", 2.6, prior_sd=0.5, low=1, high=5),
        FreeParameter("stopping_age_slope", 1, prior_sd=0.3, low=0, high=2),
    ]


def problem() -> Problem:
    """The paper's runs for marriage age and intended size, and its porpoise, are left as independent checks."""
    observed = lexis.years_to_cohorts(record.rates()).loc[1950].to_numpy()
    return Problem(
        "Japan, born 1950",
        unknowns=unknowns(),
        targets=[
            Target("Cohort TFR", published.KONO, 1.983, scale=0.005),
            Target("Cohort TFR at abortion level 0", published.KONO, 2.193, scale=0.04),
            Target(
                "Shares of births by age group",
                published.WPP_2022,
                _shares_by_age_group(observed),
                scale=0.03,
            ),
        ],
        measure=_measure,
        women=200_000,
    )
