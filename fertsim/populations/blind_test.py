"""Can the model tell a TFR that it has not seen? A survey's measured inputs, held steady, beside the UN's rate.

The surveys, in the order of their ISO codes, go by turns to the half that chooses the common values and the
half that judges them. docs/validation.md has the method.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property

import numpy as np
import pandas as pd

from fertsim.arrays import AGES, Floats
from fertsim.data import published, surveys
from fertsim.data.countries import LAST_OBSERVED_YEAR, observed_tfr
from fertsim.populations.countries.evidence import Evidence
from fertsim.populations.countries.free_paths import FreePath, path_problem
from fertsim.populations.countries.inputs import YEARS, CountryInputs
from fertsim.populations.countries.unions import shares_in_union
from fertsim.populations.prevalence import use_for_prevalence
from fertsim.populations.solver import FreeParameter, Problem, Target, Values, solve
from fertsim.simulation.cohort import simulate_cohort
from fertsim.simulation.inputs import Conditions, event_probabilities
from fertsim.simulation.parameters import Parameters
from fertsim.simulation.sampling import Sampling

# What no survey gives, with the starts and priors of a country's estimation. Each has one knot, for all years.
_ALWAYS = (LAST_OBSERVED_YEAR,)
_COMMON = (
    FreePath("coital_frequency", _ALWAYS, 8, 0.3, 2, 25),
    FreePath("non_user_risk", _ALWAYS, 0.25, 0.7, 0.01, 1),
    FreePath("exposure_outside_unions", _ALWAYS, 0.15, 1.6, 0.001, 1.5),
    FreePath("abortion_level", _ALWAYS, 0.4, 1.2, 0.01, 0.99),
    FreePath("spacing_months", _ALWAYS, 22, 0.9, 1, 120),
    FreePath("first_wait", _ALWAYS, 0.5, 1.6, 0.01, 8),
    FreePath("stopping_gap", _ALWAYS, 1.2, 0.7, 0.05, 8),
)
# What `choose_common_values` returns. They serve together to foretell a TFR; none is an estimate of behaviour.
COMMON_VALUES: Mapping[str, float] = {
    "coital_frequency": 10.07,
    "non_user_risk": 0.16,
    "exposure_outside_unions": 0.81,
    "abortion_level": 0.91,
    "spacing_months": 4.73,
    "first_wait": 0.36,
    "stopping_gap": 1.18,
}
_TFR_SCALE = 0.5
# Of traditional and of modern methods, as a country's estimation assumes at its start.
_EFFICACY = (0.75, 0.93)
# A TFR then has a standard error of about 0.03, which adds next to nothing to a mean error.
WOMEN = 2_000

_UNIONS = (
    FreeParameter("age_at_marriage", 22, 4, 16, 38),
    FreeParameter("marriage_spread", 0.6, 0.3, 0.15, 1.2),
    FreeParameter("never_married", 0.05, 0.1, 0, 0.7),
    FreeParameter("separation", 0.015, 0.02, 0, 0.25),
)
_SHARE_SCALE = 0.012

# Bongaarts' total fecundity, and the effectiveness assumed in his formula for traditional and for modern methods.
_TOTAL_FECUNDITY, _EFFECTIVENESS = 15.3, (0.7, 0.9)


@dataclass(frozen=True)
class Survey:
    """A country in the year of its latest DHS. Only `observed_tfr` reads its birth rates."""

    code: str
    year: int
    ideal_children: float
    insusceptible_months: float
    prevalence: float

    @property
    def observed_tfr(self) -> float:
        return float(observed_tfr(self.code)[self.year])

    @cached_property
    def in_union(self) -> Floats:
        return surveys.in_union(self.code).loc[self.year].to_numpy()

    @cached_property
    def modern_share(self) -> float:
        """Of users, in the UN's survey nearest in time."""
        rows = Evidence(self.code).own(surveys.contraception()).dropna().query("any > 0")
        nearest = rows.iloc[(rows["year"] - self.year).abs().argmin()]
        return min(float(nearest["modern"] / nearest["any"]), 1)

    @cached_property
    def _measured(self) -> Parameters:
        """With its deaths, ages, breastfeeding, ideal size and unions. The other values are stand-ins."""
        values = {
            **{each.name: each.start for each in _UNIONS},
            **COMMON_VALUES,
            "intended_children": self.ideal_children,
            "contraceptive_use": 0,
            "contraceptive_efficacy": float(np.interp(self.modern_share, (0, 1), _EFFICACY)),
        }
        knots = {name: {self.year: value} for name, value in values.items()}
        feeding = {name: each for name, (each, _) in Evidence(self.code).breastfeeding.items()}
        given = CountryInputs(self.code, {**knots, **feeding}).parameters(self.year)
        return given.with_values(self._steady_unions(given))

    def _steady_unions(self, given: Parameters) -> dict[str, float]:
        """Those which, kept for life, give this year's shares in a union by age."""
        widowhood = np.tile(event_probabilities(Conditions(given)).widowhood, (len(YEARS), 1))

        def measure(values: Values, _: Sampling) -> list[Floats]:
            knots = {name: {self.year: value} for name, value in values.items()}
            return [shares_in_union(knots, widowhood, [self.year])[0]]

        targets = [Target("Shares in a union", surveys.UNIONS, self.in_union, _SHARE_SCALE)]
        return solve(Problem(self.code, _UNIONS, targets, measure, women=0, least_gain=0.02), Sampling())

    def parameters(self, common: Values, sampling: Sampling) -> Parameters:
        given = self._measured.with_values(common)
        return given.with_values({"contraceptive_use": use_for_prevalence(given, self.prevalence, sampling)})

    def simulated_tfr(self, common: Values, sampling: Sampling) -> float:
        few = replace(sampling, women=min(sampling.women, WOMEN), cache=False)
        return simulate_cohort(self.parameters(common, few), few).tfr

    def bongaarts_terms(self) -> tuple[float, float]:
        """The product of his indices of marriage, contraception and insusceptibility; and the births aborted."""
        natural = published.table("kono1984_table2_hutterite_rates")["marital_rate_observed"]
        # The Hutterites have no rate at 15–19. Three quarters of the next is the usual stand-in.
        natural = natural.fillna(0.75 * natural[1])
        effectiveness = np.interp(self.modern_share, (0, 1), _EFFECTIVENESS)
        indices = (
            np.average(self.in_union, weights=natural)
            * (1 - 1.08 * self.prevalence * effectiveness)
            * 20
            / (18.5 + self.insusceptible_months)
        )
        abortions = len(AGES) * Evidence(self.code).abortion_rate[0] / 1000
        return float(indices), 0.4 * (1 + self.prevalence) * abortions


@cache
def halves() -> tuple[Sequence[Survey], Sequence[Survey]]:
    """The surveys that choose the common values, and those that judge them."""
    inputs = ["iso3", "year", "ideal_children", "median_insusceptible_months", "contraception_any"]
    rows = surveys.dhs()[inputs].dropna().sort_values("iso3").itertuples(index=False)
    every = [Survey(code, year, ideal, months, using / 100) for code, year, ideal, months, using in rows]
    return every[::2], every[1::2]


def choose_common_values(sampling: Sampling | None = None) -> dict[str, float]:
    """By least squares on the first half alone."""
    tuning = halves()[0]

    def common(free: Values) -> dict[str, float]:
        return {path.name: round(path.knots(free)[LAST_OBSERVED_YEAR], 2) for path in _COMMON}

    def measure(free: Values, sampling: Sampling) -> list[list[float]]:
        return [[survey.simulated_tfr(common(free), sampling) for survey in tuning]]

    targets = [Target("TFR", published.WPP_2024, [survey.observed_tfr for survey in tuning], _TFR_SCALE)]
    problem = path_problem(
        "Blind test", _COMMON, targets=targets, measure=measure, women=WOMEN, least_gain=0.01, slope_step=0.4
    )
    return common(solve(problem, sampling or Sampling()))


def predictions(sampling: Sampling) -> pd.DataFrame:
    """For each judging survey, by its code: the `observed` TFR, `ours`, and that of each simpler method."""
    tuning, judged = halves()
    known = np.array([survey.observed_tfr for survey in tuning])
    line = np.poly1d(np.polyfit([survey.ideal_children for survey in tuning], known, 1))
    tuning_indices, tuning_aborted = np.array([survey.bongaarts_terms() for survey in tuning]).T
    refitted_fecundity = tuning_indices @ (known + tuning_aborted) / (tuning_indices @ tuning_indices)
    rows = {}
    for index, survey in enumerate(judged):
        indices, aborted = survey.bongaarts_terms()
        rows[survey.code] = {
            "observed": survey.observed_tfr,
            "ours": survey.simulated_tfr(COMMON_VALUES, sampling.part(index, len(judged))),
            "median": np.median(known),
            "bongaarts": _TOTAL_FECUNDITY * indices - aborted,
            "bongaarts_refitted": refitted_fecundity * indices - aborted,
            "line": line(survey.ideal_children),
        }
    return pd.DataFrame.from_dict(rows, orient="index")
