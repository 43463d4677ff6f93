"""From single parameters to the schedules that the model runs on. docs/parameters.md gives their origins."""

from collections.abc import Sequence
from functools import cache, lru_cache

import numpy as np
from scipy.optimize import brentq
from scipy.special import expit, gammainc, gammaincinv

from fertsim.arrays import AGES, END_AGE, FIRST_AGE, Floats, ratio
from fertsim.demography import glg, lexis
from fertsim.simulation.age_tables import AgeTables, hutterite_tables

MONTHS = 12 * len(AGES)
MONTH_EDGES = FIRST_AGE + np.arange(MONTHS + 1) / 12
_MID_MONTHS = MONTH_EDGES[:-1] + 1 / 24
_EXACT_AGES = np.arange(FIRST_AGE, END_AGE + 1)

_MARRIAGE_SHAPE = -0.9123
# Ovulatory cycle × fertilisation and implantation × survival of the early embryo.
_VIABLE_CYCLE = 0.95 * 0.9 * 0.65
_FERTILE_DAYS = 2
_DAYS_IN_MONTH = 365.25 / 12
_SPACING_AGE_SLOPE = -0.28
_INTENDED_SHARES = (0.01, 0.10, 0.60, 0.26, 0.025, 0.005)
MOST_INTENDED = 15
_INTENDED_SIZES = np.arange(MOST_INTENDED + 1)
_YEARLY_DIVORCE = np.repeat((0.013, 0.009, 0.0055, 0.004, 0.003, 0.002, 0.0015), 5)  # by five-year age group


# Not using, using × wants no more, wants one later, wants one now. The paper's 1981 survey, over its 0.68.
_ABORTION_BY_METHOD = np.array([[0.31, 0.04, 0.04], [0.68, 0.10, 0.10]]) / 0.68
_ABORTION_BY_WISH = np.array([1, 0.5, 0.05])
# By exact age. Assumed, after Leridon (2008), "A New Estimate of Permanent Sterility by Age"; 2 % is the paper's.
_CANNOT_CONCEIVE = {15: 0.02, 25: 0.02, 30: 0.03, 35: 0.05, 40: 0.17, 45: 0.55, 50: 1.0}
# The yearly chance of a new union, as a share of that up to 25.
_NEW_UNION_BY_AGE = np.interp(AGES, (25, 50), (1, 0.16))
_FECUNDABILITY_CLASSES = 64


def hazards(remaining: Floats) -> Floats:
    """The chance of leaving in each step, from the share remaining at each edge."""
    staying = ratio(remaining[1:], remaining[:-1])
    return np.clip(1 - staying, 0, 1)


def monthly(yearly_chance: Floats, multiple: float = 1) -> Floats:
    return (1 - (1 - yearly_chance) ** (multiple / 12)).repeat(12, axis=-1)


@cache
def _standard_marriage_curve() -> tuple[Floats, Floats]:
    """Share married against standard deviations from the mean."""
    mean, deviation = glg.standard_moments(_MARRIAGE_SHAPE)
    score = np.linspace(-3, 25, 5601)
    return score, glg.distribution(mean + deviation * score, 0, 1, _MARRIAGE_SHAPE)


@lru_cache(maxsize=1024)
def married_by_month(mean_age: float, spread: float, table: Sequence[float] | None) -> Floats:
    """Among women who marry by 50, the share married at each month's edge.

    The shape is scaled to its spread, cut to ages 15–50, and then moved until it has the mean asked for.
    """
    deviation = spread * (mean_age - FIRST_AGE)
    if table is None:
        score, married = _standard_marriage_curve()
    else:
        married = 1 - np.array(table)
        exact_mean = lexis.mean_age(np.diff(married))
        own = AgeTables(marriage=table).marriage_values()
        score = (_EXACT_AGES - exact_mean) / (own["marriage_spread"] * (own["age_at_marriage"] - FIRST_AGE))
        # The table's own mean is shown rounded; at that value the table must come out as it stands.
        mean_age += exact_mean - own["age_at_marriage"]

    def located(centre: float) -> Floats:
        share = np.interp((MONTH_EDGES - centre) / deviation, score, married)
        return (share - share[0]) / max(share[-1] - share[0], 1e-300)

    @cache  # the search begins at the two ends that are tried below
    def excess(centre: float) -> float:
        share = located(centre)
        return float((share[1:] - share[:-1]) @ _MID_MONTHS - mean_age)

    # Unless much is cut off, the centre is near the mean, and a narrow search takes half the time.
    if excess(mean_age - 0.5) < 0 < excess(mean_age + 0.5):
        return located(brentq(excess, mean_age - 0.5, mean_age + 0.5, xtol=1e-9))
    # The bracket puts the last marriages just after 15, or the first just before 50.
    rising = np.flatnonzero(np.diff(married) > 1e-12)
    earliest = FIRST_AGE + 0.01 - deviation * score[rising[-1] + 1]
    latest = END_AGE - 0.01 - deviation * score[rising[0]]
    return located(brentq(excess, earliest, latest, xtol=1e-9))


@lru_cache(maxsize=1024)
def marriage_hazards(
    mean_age: float, spread: float, never_married: float, table: Sequence[float] | None
) -> Floats:
    """A single woman's chance of marrying in each month."""
    return hazards(1 - (1 - never_married) * married_by_month(mean_age, spread, table))


@cache
def _fecundability_parts() -> tuple[Floats, Floats]:
    """The age factor C(x) and daily rate r(x) behind the Hutterite fecundability, with C = 1 at 20–30."""
    printed = np.array(hutterite_tables().fecundability)
    held = np.maximum(printed, printed[np.clip(AGES, 20, 30) - FIRST_AGE])
    return printed / held, -np.log1p(-held / _VIABLE_CYCLE) / _FERTILE_DAYS


def hutterite_coital_frequency() -> float:
    """Times a month at 20–29 that the printed Hutterite fecundability implies."""
    return round(float(_fecundability_parts()[1][5:15].mean() * _DAYS_IN_MONTH), 1)


@lru_cache(maxsize=256)
def natural_fecundability(coital_frequency: float) -> Floats:
    """nf(x) = C(x) · 0.95 · 0.9 · 0.65 · (1 − exp(−2 r(x))), by year of age: the paper's equation 1."""
    age_factor, daily_rate = _fecundability_parts()
    scale = coital_frequency / hutterite_coital_frequency()
    return age_factor * _VIABLE_CYCLE * -np.expm1(-_FERTILE_DAYS * daily_rate * scale)


def residual_fecundability(natural: Floats, efficacy: Floats | float) -> Floats:
    """The monthly chance left when contraception removes `efficacy` of the yearly one: equation 4."""
    return 1 - (1 - (1 - efficacy) * (1 - (1 - natural) ** 12)) ** (1 / 12)


@lru_cache(maxsize=1024)
def use_table(level: float, stopping_gap: float, stopping_age_slope: float) -> Floats:
    """Chance of using contraception, as (wants no more, wants more) × age group, with plain mean `level`."""
    steps = np.arange(7) - 2
    logits = np.array([stopping_gap + stopping_age_slope * steps, _SPACING_AGE_SLOPE * steps])
    if not 1e-12 < level < 1 - 1e-12:
        return np.full(logits.shape, float(round(level)))
    return expit(logits + brentq(lambda shift: expit(logits + shift).mean() - level, -80, 80))


@cache
def _log_intended_shares() -> Floats:
    # A Poisson-like tail keeps the shape single-humped at high means, where a geometric one would go flat.
    tail = _INTENDED_SHARES[-1] / np.cumprod(_INTENDED_SIZES[len(_INTENDED_SHARES) :], dtype=float)
    return np.log(np.r_[_INTENDED_SHARES, tail])


@lru_cache(maxsize=1024)
def intended_shares(mean: float) -> Floats:
    """Shares of couples who intend 0, 1, … 15 children, tilted exponentially to the mean."""

    def tilted(tilt: float) -> Floats:
        # SciPy's softmax gives the same, and takes three times as long.
        logs = _log_intended_shares() + tilt * _INTENDED_SIZES
        weights = np.exp(logs - logs.max())
        return weights / weights.sum()

    return tilted(brentq(lambda tilt: tilted(tilt) @ _INTENDED_SIZES - mean, -5, 5))


def sterile_shares(later: float) -> Floats:
    """The built-in table, at exact ages 15–50."""
    printed = np.array(hutterite_tables().sterility)
    least = np.interp(_EXACT_AGES, list(_CANNOT_CONCEIVE), list(_CANNOT_CONCEIVE.values()))
    return printed + later * (least - printed)


@lru_cache(maxsize=64)
def sterility_hazards(table: Sequence[float] | None, later: float) -> Floats:
    """Chance of becoming sterile at the start of each month; the first holds those sterile at 15."""
    shares = sterile_shares(later) if table is None else table
    return hazards(np.r_[1, 1 - np.interp(MONTH_EDGES[:-1], _EXACT_AGES, shares)])


@lru_cache(maxsize=64)
def fecundability_multiples(variation: float) -> Floats:
    """Of the hazard of conception: the means of equally large classes of a gamma distribution with mean 1."""
    if variation < 1e-3:
        return np.ones(_FECUNDABILITY_CLASSES)
    shape = variation**-2
    edges = gammaincinv(shape, np.linspace(0, 1, _FECUNDABILITY_CLASSES + 1))
    return np.diff(gammainc(shape + 1, edges)) * _FECUNDABILITY_CLASSES


def abortion_pattern(by_wish: float) -> Floats:
    """Using × wish: the chance of abortion, as a share of the abortion level."""
    return _ABORTION_BY_METHOD + by_wish * (_ABORTION_BY_WISH - _ABORTION_BY_METHOD)


def divorce_hazards(multiple: float, separation: Floats) -> Floats:
    """`separation` is the yearly chance at each age (the last axis) that comes on top of the table's."""
    return monthly(1 - (1 - _YEARLY_DIVORCE) ** multiple * (1 - separation))


@lru_cache(maxsize=64)
def new_union_hazards(yearly_chance: float) -> Floats:
    return monthly(yearly_chance * _NEW_UNION_BY_AGE)
