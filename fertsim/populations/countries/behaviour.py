"""The rest of a country's inputs, by least squares over the simulation: its past, and the UN's medium path."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import expit, logit

from fertsim.arrays import AGES, Floats
from fertsim.data import surveys
from fertsim.data.countries import FIRST_YEAR, LAST_OBSERVED_YEAR, LAST_PROJECTED_YEAR
from fertsim.populations.countries.evidence import Evidence
from fertsim.populations.countries.free_paths import Estimate, FreePath, estimate_of, knots_of, path_problem
from fertsim.populations.countries.inputs import CountryInputs, Knots
from fertsim.populations.countries.trials import Trial, simulator
from fertsim.populations.solver import Target, Values, solve
from fertsim.simulation.outcomes import weighted_share
from fertsim.simulation.sampling import Sampling

NOW = LAST_OBSERVED_YEAR
PAST = range(FIRST_YEAR, NOW + 1)
FUTURE = range(NOW + 1, LAST_PROJECTED_YEAR + 1)
_FIVE_YEARLY = (*range(FIRST_YEAR, 2016, 5), 2019, NOW)
_USE_KNOTS = (1950, 1960, 1970, 1978, 1986, 1994, 2002, 2012, NOW)
# A life costs time in step with its births, and few births need more women to be as steady.
_WOMEN_AND_BIRTHS, _ROUGH_WOMEN_AND_BIRTHS = 16_000, 6_000
# Prevalence in a year this far from any survey is only expected, from the TFR.
_UNSURVEYED_YEARS = 7
_TINY = 1e-3


class Aim(NamedTuple):
    """A target, and how to read our figure for it."""

    target: Target
    ours: Callable[[Trial, CountryInputs], ArrayLike]


def _aim(name: str, published: ArrayLike, scale: float | Floats, ours: Callable[..., ArrayLike]) -> Aim:
    return Aim(Target(name, "", published, scale), ours)


def _rate_aims(evidence: Evidence, years: range, looseness: float = 1) -> list[Aim]:
    periods = pd.get_dummies(np.array(years) // 5).to_numpy(dtype=float).T
    periods = periods / periods.sum(axis=1, keepdims=True)

    def log_tfr(rates: Floats) -> Floats:
        return np.log(5 * rates.sum(axis=-1) + _TINY)

    def shape(rates: Floats) -> Floats:
        # Roots, so that the few births to teenagers, which tell of exposure outside unions, have a say.
        means = periods @ rates + 1e-9
        return np.sqrt(means / means.sum(axis=1, keepdims=True))

    readings: list[tuple[str, Callable[[Floats], Floats], float]] = [
        ("Five-year means of the TFR", lambda rates: log_tfr(periods @ rates), 0.012),
        ("Yearly TFR", log_tfr, 0.06),
        ("TFR of the first and last years", lambda rates: log_tfr(rates[[0, -1]]), 0.02),
        ("Shares of births by age", shape, 0.03),
    ]
    observed = evidence.rates.loc[years].to_numpy()
    return [
        _aim(name, read(observed), scale * looseness, lambda trial, _, read=read: read(trial.group_rates))
        for name, read, scale in readings
    ]


def _prevalence(trial: Trial, years: ArrayLike, asked: Floats | float = 1.0) -> Floats:
    rows = np.asarray(years) - FIRST_YEAR
    return np.nan_to_num(weighted_share(trial.using[rows], trial.married[rows], trial.weights[rows] * asked))


def _contraception_aims(evidence: Evidence) -> list[Aim]:
    own = evidence.own(surveys.contraception())
    asked = (own[["youngest"]].to_numpy() <= AGES) & (own[["oldest"]].to_numpy() >= AGES)
    unsurveyed = [year for year in _USE_KNOTS if not ((own["year"] - year).abs() <= _UNSURVEYED_YEARS).any()]
    return [
        # Many surveys of one country share their errors.
        _aim(
            "Prevalence", own["any"], 0.025 * max(1, len(own) / 8) ** 0.5,
            lambda trial, _: _prevalence(trial, own["year"], asked),
        ),
        _aim(
            "Expected prevalence", evidence.prevalence[0][unsurveyed], 0.1,
            lambda trial, _: _prevalence(trial, np.array(unsurveyed, dtype=int)),
        ),
    ]  # fmt: skip


def _survey_aims(evidence: Evidence) -> list[Aim]:
    sizes = evidence.own(surveys.family_sizes())
    surveyed, (rate, borrowed) = sizes["year"].clip(upper=NOW), evidence.abortion_rate
    rows = np.array(surveys.ABORTION_YEARS) - FIRST_YEAR

    def intended(_: Trial, inputs: CountryInputs) -> Floats:
        knots = inputs.knots["intended_children"]
        return np.interp(surveyed, list(knots), list(knots.values()))

    def abortions(trial: Trial, _: CountryInputs) -> float:
        return np.log(1000 * weighted_share(trial.abortion_rate[rows], 1.0, trial.weights[rows]).mean() + 0.1)

    return [
        _aim("Intended family size", sizes["children"], 0.04, intended),
        _aim("Abortion rate", np.log(rate), 0.3 if borrowed else 0.1, abortions),
        *_contraception_aims(evidence),
    ]


def aims_until(evidence: Evidence, last_year: int, looseness: float) -> list[Aim]:
    """Those of the past and of the medium path together, for a trial from 1950."""
    return [*_rate_aims(evidence, range(FIRST_YEAR, last_year + 1), looseness), *_survey_aims(evidence)]


def _fit(
    paths: Sequence[FreePath],
    aims: Sequence[Aim],
    inputs_at: Callable[[Mapping[str, Knots]], CountryInputs],
    evidence: Evidence,
    years: range,
    every: int,
) -> Estimate:
    def measure(every: int, women_and_births: int) -> Callable[[Values, Sampling], list[ArrayLike]]:
        run = simulator(evidence.code, years, every, int(women_and_births / (2 + evidence.tfr[years].mean())))

        def figures(values: Values, sampling: Sampling) -> list[ArrayLike]:
            inputs = inputs_at(knots_of(paths, values))
            trial = run(inputs, sampling)
            return [aim.ours(trial, inputs) for aim in aims]

        return figures

    problem = path_problem(
        evidence.code,
        paths,
        targets=[aim.target for aim in aims],
        measure=measure(every, _WOMEN_AND_BIRTHS),
        rough_measure=measure(5, _ROUGH_WOMEN_AND_BIRTHS),
        women=0,
        least_gain=0.02,
        slope_step=0.4,
    )
    return estimate_of(paths, solve(problem, Sampling(threads=1)))


def _past_paths(evidence: Evidence) -> list[FreePath]:
    tfr, use = evidence.tfr, (evidence.prevalence[0] / 0.8).clip(0.02, 0.92)

    def by_tfr(levels: Sequence[float], values: Sequence[float]) -> pd.Series:
        return pd.Series(
            np.interp(tfr.rolling(9, center=True, min_periods=1).mean(), levels, values), tfr.index
        )

    return [
        FreePath("intended_children", _FIVE_YEARLY, evidence.family_size[0], 0.35, 0.5, 11, drift_sd=0.12),
        FreePath("contraceptive_use", _USE_KNOTS, use, 1.5, 0.001, 0.999, drift_sd=0.6),
        FreePath(
            "spacing_months",
            (1950, 1970, 1985, 2000, 2012, NOW),
            by_tfr((2, 6), (30, 15)),
            0.9,
            1,
            120,
            drift_sd=0.3,
        ),
        FreePath("first_wait", (1960, 1985, 2005, 2015, NOW), 0.5, 1.6, 0.01, 8, drift_sd=0.5),
        FreePath("exposure_outside_unions", (1965, 1995, NOW), 0.15, 1.6, 0.001, 1.5, drift_sd=0.5),
        FreePath("abortion_level", (1970, 2017), 0.4, 1.2, 0.01, 0.99, drift_sd=0.25),
        FreePath("contraceptive_efficacy", (1970, 2015), evidence.efficacy, 1.0, 0.5, 0.998, drift_sd=0.25),
        FreePath("coital_frequency", (NOW,), 8, 0.3, 2, 25),
        FreePath("non_user_risk", (NOW,), 0.25, 0.7, 0.01, 1),
        FreePath("stopping_gap", (NOW,), 1.2, 0.7, 0.05, 8),
    ]


def fit_past(evidence: Evidence, given: CountryInputs) -> Estimate:
    """`given` holds the unions and the breastfeeding."""
    aims = [*_rate_aims(evidence, PAST), *_survey_aims(evidence)]
    return _fit(_past_paths(evidence), aims, given.with_knots, evidence, PAST, every=2)


def fit_future(evidence: Evidence, past: CountryInputs) -> Estimate:
    """Few knots, through the UN's projected rates. Their knots begin with those of the past."""
    now, size, prevalence = past.parameters(NOW), evidence.family_size[0], logit(evidence.prevalence[0])
    intended = (
        now.intended_children * size / size[NOW] * (evidence.tfr / evidence.tfr[NOW]).clip(upper=1) ** 0.3
    )
    use = expit(logit(now.contraceptive_use) + prevalence - prevalence[NOW])
    later = (2040, 2065, 2100)
    paths = [
        FreePath(
            "intended_children", (2027, 2033, 2042, 2055, 2075, 2100), intended, 0.15, 0.5, 11, drift_sd=0.06
        ),
        FreePath("contraceptive_use", later, use, 0.5, 0.001, 0.999, drift_sd=0.2),
        FreePath("age_at_marriage", later, now.age_at_marriage, 0.1, 16, 38, drift_sd=0.04),
        FreePath("never_married", later, now.never_married, 0.8, 0.002, 0.7, drift_sd=0.3),
        FreePath("spacing_months", later[::2], now.spacing_months, 0.5, 1, 120, drift_sd=0.2),
    ]

    def whole(knots: Mapping[str, Knots]) -> dict[str, Knots]:
        return {name: {**past.knots[name], **each} for name, each in knots.items()}

    aims = _rate_aims(evidence, FUTURE, looseness=1.5)
    found = _fit(paths, aims, lambda knots: past.with_knots(whole(knots)), evidence, FUTURE, every=4)
    return Estimate(whole(found.knots), found.at_bounds)
