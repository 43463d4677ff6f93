"""First marriage or first birth as competing risks: with a premarital pregnancy, and without.

Rates by cause are frames with one row per single age and one column per cause.
Source: Yoda, Beppu, Iwasawa and Ishii, 初婚/第1子出生率の動向分析: 競合リスクモデルによるアプローチ.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from fertsim.arrays import AGES, END_AGE, Floats, ratio
from fertsim.charts import colours
from fertsim.charts.chart import Axis, Chart, steady_top
from fertsim.charts.display import Displayed
from fertsim.charts.marks import Line, Mark, dots
from fertsim.data import published
from fertsim.demography.bounds import require_between, require_single_ages
from fertsim.demography.ungroup import ungroup
from fertsim.errors import InputError, checked
from fertsim.methods.schedules.fit import AGE_AXIS, FitError, ScheduleFit, cut_at, deviance, fit_schedule
from fertsim.methods.schedules.schedule import BIRTH_ORDERS, GlgSchedule

COMPETING_METHOD = "After Yoda, Beppu, Iwasawa and Ishii"
CAUSE_LABELS = {"premarital": "Pregnant before marriage", "other": "The others"}
CAUSES = tuple(CAUSE_LABELS)

JAPAN_2009_LABEL = f"{published.MHLW}, 2009"
JAPAN_2009_CAVEAT = (
    "These are one year’s rates in five-year groups, with the shares of marital first births whose pregnancy "
    "was longer than the marriage. They are too coarse to test the method, and it has not met a real cohort’s "
    "rates by single age."
)

# Invented to resemble the first births of Japanese women born in 1980. The paper prints no rates by cause.
SYNTHETIC_LABEL = "Synthetic cohort: invented rates, not observations"
SYNTHETIC_WOMEN = 500_000
SYNTHETIC_CAUSES = {
    "premarital": GlgSchedule(0.22, 22.0, 2.4, -0.7, BIRTH_ORDERS[0], strength=0),
    "other": GlgSchedule(0.63, 30.3, 3.7, -0.15, BIRTH_ORDERS[0], strength=0),
}


def _hazards(rates: Floats) -> Floats:
    """−log(1 − q) in each year of age, where q = f/S and S = 1 − the rates at earlier ages."""
    remaining = 1 - np.cumsum(rates, axis=0)
    if (remaining <= 0).any():
        raise InputError("The rates sum to 1 or more, but a first marriage or first birth comes only once.")
    return np.log1p(rates / remaining)


def _rates(hazards: Floats) -> Floats:
    return np.exp(-np.cumsum(hazards, axis=0)) * np.expm1(hazards)


def split(by_cause: pd.DataFrame) -> pd.DataFrame:
    """The rates f*ᵢ that each cause would have alone: 1 − q*ᵢ = (1 − q)^(fᵢ/f). NaN from a missing age on."""
    rates = by_cause.to_numpy(dtype=float)
    require_between("A rate per woman", rates[~np.isnan(rates)], 0, 1)
    total = rates.sum(axis=1, keepdims=True)
    hazards = _hazards(total) * ratio(rates, total)
    return pd.DataFrame(_rates(hazards), index=by_cause.index, columns=by_cause.columns)


def recombine(alone: pd.DataFrame) -> pd.DataFrame:
    """The inverse of `split`: 1 − q = Π (1 − q*ᵢ), and each cause takes its share of the hazard."""
    hazards = _hazards(alone.to_numpy(dtype=float))
    total = hazards.sum(axis=1, keepdims=True)
    return pd.DataFrame(_rates(total) * ratio(hazards, total), index=alone.index, columns=alone.columns)


def first_marriages_by_cause(
    first_marriages: pd.Series, premarital_births: pd.Series, first_marriage_share: pd.Series | float
) -> pd.DataFrame:
    """Split first-marriage rates by cause, from birth records.

    `premarital_births` are first births within seven months of moving in together, per woman, by the wife's
    age at moving in. `first_marriage_share` is the share of all marriages at that age that are her first.
    """
    require_between("The share of first marriages", first_marriage_share, 0, 1)
    premarital = (premarital_births * first_marriage_share).reindex(first_marriages.index)
    other = first_marriages - premarital
    if (other < 0).any():
        raise InputError(
            f"At age {other.index[other < 0][0]} there are more marriages with a premarital pregnancy "
            "than first marriages."
        )
    return pd.DataFrame(dict(zip(CAUSES, (premarital, other), strict=True)))


@dataclass(frozen=True, repr=False)
class CompetingFit(Displayed):
    """`causes` holds the fit to each cause alone, and `single` one plain GLG of their total, if one fits.

    `observed` and `fitted` have a column for each cause and one named total. `deviance` is that of the
    total, so it compares with `single.deviance`.
    """

    causes: dict[str, ScheduleFit]
    single: ScheduleFit | None
    observed: pd.DataFrame
    fitted: pd.DataFrame
    deviance: float

    @property
    def verdict(self) -> str:
        if self.single is None:
            return (
                f"Misfit (deviance) is {self.deviance:.2g} with two causes; no single GLG fits these rates."
            )
        return f"Misfit (deviance) is {self.deviance:.2g} with two causes and {self.single.deviance:.2g} with one GLG."

    def chart(self, source: str = COMPETING_METHOD, synthetic: bool = False) -> Chart:
        marks: list[Mark] = [
            dots("Synthetic cohort" if synthetic else "Observed", self.observed["total"]),
            Line("Both causes together", self.fitted["total"], colours.SERIES[0], width=3),
            *(
                Line(CAUSE_LABELS.get(cause, cause), self.fitted[cause], colour, dash="dash", width=1.5)
                for cause, colour in zip(self.causes, colours.SERIES[1:], strict=False)
            ),
        ]
        title = "Two causes can be fitted, and one curve cannot"
        if self.single:
            marks.append(Line("One GLG", self.single.table["fitted"], colours.MUTED, dash="dot"))
            left = self.deviance / max(self.single.deviance, 1e-12)
            title = f"Two causes leave {left:.1%} of the misfit of one curve"
            if left >= 1:
                title = "Two causes fit the total no better than one curve"
        event = next(iter(self.causes.values())).schedule.label
        highest = max(self.observed["total"].max(), self.fitted["total"].max())
        return Chart(
            f"{title} (synthetic cohort)" if synthetic else title,
            AGE_AXIS,
            Axis(f"{event} per woman a year", (0, steady_top(highest))),
            marks,
            source=source,
            note=self.verdict,
        )


@checked
def fit_competing_risks(
    by_cause: pd.DataFrame,
    event: str = BIRTH_ORDERS[0],
    *,
    until_age: int | None = None,
    women: float | None = None,
) -> CompetingFit:
    """Split rates into causes acting alone, fit an uncorrected GLG to each, and recombine them.

    Args:
        by_cause: A DataFrame of events a year per woman, single age × cause ("premarital", "other").
        event: The word "order_1" for first births, or "first_marriage".
        until_age: The birthday from which to ignore the rates.
        women: The number of women behind the rates, for the standard errors; by default 10,000.

    >>> rates = fertsim.country_data("Japan").schedule(cohort=1960).rates.loc[15:49]
    >>> fertsim.fit_competing_risks(pd.DataFrame({"premarital": 0.1 * rates, "other": 0.3 * rates}))
    <CompetingFit: Two causes ... one curve>
    """
    require_single_ages(by_cause)
    if by_cause.empty:
        raise FitError("There are no rates to fit.")
    observed = by_cause.apply(cut_at, until_age=until_age)
    total = observed.sum(axis=1, skipna=False)
    if total.isna().iloc[0] and total.notna().any():
        raise InputError(f"Competing risks need rates from age {total.index[0]} on, to know who is at risk.")
    causes = {}
    for cause, alone in split(observed).items():
        try:
            causes[str(cause)] = fit_schedule(alone, event, strength=0, women=women)
        except FitError as error:
            raise FitError(f"Cause '{cause}': {error}") from None
    fitted = recombine(pd.DataFrame({cause: fit.table["fitted"] for cause, fit in causes.items()}))
    fitted["total"] = fitted.sum(axis=1)
    known = total.notna()
    misfit = deviance(total[known].to_numpy(), fitted["total"][known].to_numpy())
    try:
        single = fit_schedule(total, event, strength=0, women=women)
    except FitError:
        single = None
    return CompetingFit(causes, single, observed.assign(total=total), fitted, misfit)


def japan_2009() -> pd.DataFrame:
    """Japan's first births of 2009 by cause. Single ages are estimated from five-year groups."""
    groups = published.table("japan_first_births_premarital_2009")
    premarital = groups["first_births"] * groups["premarital_percent"] / 100
    by_cause = ungroup(np.array([premarital, groups["first_births"] - premarital]), [*groups["age"], END_AGE])
    return pd.DataFrame(by_cause.T, pd.Index(AGES, name="age"), list(CAUSES))


def synthetic_cohort(women: int = SYNTHETIC_WOMEN, seed: int = 1980) -> pd.DataFrame:
    """First births by cause of women drawn from SYNTHETIC_CAUSES. Show it with SYNTHETIC_LABEL."""
    alone = {cause: schedule.rates() for cause, schedule in SYNTHETIC_CAUSES.items()}
    expected = recombine(pd.DataFrame(alone, index=pd.Index(AGES, name="age")))
    chances = expected.to_numpy().ravel()
    births = np.random.default_rng(seed).multinomial(women, np.append(chances, 1 - chances.sum()))[:-1]
    return pd.DataFrame(births.reshape(expected.shape) / women, expected.index, expected.columns)
