"""A population of women who are never married, in a first marriage, or formerly married.

Only the married bear children. Integrals are sums over single years: marriages are even within a year of age,
so a year of duration falls half in one year of age and half in the next.
Source: Inaba, A Dynamical Model for Populations Reproduced by First Marriage; the equation numbers are his.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd
from scipy import special

from fertsim.arrays import AGES, END_AGE, Floats
from fertsim.demography import lexis, renewal
from fertsim.demography.bounds import as_numbers, require_between
from fertsim.errors import InputError, check_fields

STATES = ("never_married", "married", "formerly_married")
DURATIONS = np.arange(len(AGES))
# Which years of duration begin before age 50, by age at marriage.
FERTILE = np.add.outer(AGES, DURATIONS) < END_AGE


def lasting(dissolution: Floats) -> Floats:
    """D(τ; ξ) = exp(−∫δ), averaged over each year of duration."""
    return np.exp(dissolution - dissolution.cumsum(axis=1)) * special.exprel(-dissolution)


@dataclass(frozen=True, eq=False, repr=False)
class MarriageModel:
    """The inputs, and all that follows from them while they stay the same.

    marriages     φ: first marriages per woman at each of AGES; they sum to 1 − Λ
    fertility     m: births per year of marriage, age at marriage (AGES) × years of duration (DURATIONS)
    dissolution   δ: the yearly hazard of losing the husband, likewise; its last column holds from then on
    person_years  L: the years lived at each age from 0 per girl born; the last age is open
    """

    marriages: Floats
    fertility: Floats
    dissolution: Floats
    person_years: Floats
    share_of_girls: float = renewal.SHARE_OF_GIRLS

    def __post_init__(self) -> None:
        for name in ("marriages", "fertility", "dissolution", "person_years"):
            object.__setattr__(self, name, np.atleast_1d(as_numbers(name, getattr(self, name))))
        check_fields(self, "share_of_girls")
        shapes = (self.marriages.shape, self.fertility.shape, self.dissolution.shape[:-1])
        if shapes != (AGES.shape, FERTILE.shape, AGES.shape) or len(self.person_years) < END_AGE + 3:
            raise InputError(
                "The marriage model needs marriages, marital fertility and dissolution for each age at "
                "marriage from 15 to 49, fertility for 35 years of marriage, and survival past age 52."
            )
        require_between("A first-marriage rate", self.marriages, 0, 1)
        require_between("The share who ever marry", round(self.marriages.sum(), 9), 0.001, 1)
        require_between("A marital fertility rate", self.fertility, 0, 12)
        require_between("A yearly hazard of dissolution", self.dissolution, 0, 12)
        require_between("The years lived at an age up to 50", self.person_years[: END_AGE + 1], 1e-9, 1)
        require_between("The share of girls among births", self.share_of_girls, 0.01, 1)
        if self.fertility[~FERTILE].any():
            raise InputError(
                f"Marital fertility must be 0 once age at marriage plus duration reaches {END_AGE}."
            )
        if not self.tfr > 0:
            raise InputError("Nobody who marries has children in this model.")

    def __repr__(self) -> str:
        marriage = f"marriage at {self.age_at_marriage:.1f}, {self.never_married:.1%} never"
        return f"<MarriageModel: {marriage}; TFR {self.tfr:.2f}, NRR {self.nrr:.3f}>"

    def with_never_married(self, share: float) -> "MarriageModel":
        """The same ages at marriage, with Λ = `share`."""
        require_between("The share never married", share, 0, 0.99)
        return replace(self, marriages=self.marriages * (1 - share) / self.marriages.sum())

    @property
    def never_married(self) -> float:
        return float(1 - self.marriages.sum())

    @property
    def age_at_marriage(self) -> float:
        """a₀ (3-15)."""
        return lexis.mean_age(self.marriages)

    @cached_property
    def _lasting(self) -> Floats:
        missing = max(len(self.person_years) - self.dissolution.shape[1], 0)
        return lasting(np.pad(self.dissolution, ((0, 0), (0, missing)), mode="edge"))

    def _by_age(self, by_duration: Floats) -> Floats:
        """Age at marriage × duration into age at marriage × present age."""
        ages = len(self.person_years)
        moved = np.zeros((len(AGES), ages))
        for row, age in enumerate(AGES):
            values = by_duration[row, : ages - age]
            moved[row, age : age + len(values)] = values
        return (moved + np.pad(moved[:, :-1], ((0, 0), (1, 0)))) / 2

    @cached_property
    def births_by_duration(self) -> Floats:
        """m·D: the births of one marriage, age at marriage × duration."""
        return self.fertility * self._lasting[:, DURATIONS]

    @cached_property
    def births_by_age(self) -> Floats:
        """The births of one marriage, age at marriage × mother's age from 0."""
        return self._by_age(self.births_by_duration)

    @cached_property
    def years_married(self) -> Floats:
        """The time that one marriage fills, age at marriage × wife's age from 0."""
        return self._by_age(self._lasting)

    @property
    def asfr(self) -> Floats:
        """β(a) = ∫ φ(ξ) m(a − ξ; ξ) D(a − ξ; ξ) dξ (2-8), by age from 0."""
        return self.marriages @ self.births_by_age

    @property
    def tfr(self) -> float:
        """∫ φ(a) T(a) da (3-6)."""
        return float(self.asfr.sum())

    @property
    def nrr(self) -> float:
        """The net reproduction rate R₀ (2-9)."""
        return renewal.net_reproduction_rate(self.asfr, self.person_years, self.share_of_girls)

    @property
    def growth_rate(self) -> float:
        """The intrinsic growth rate r (2-10), per year."""
        return renewal.growth_rate(self.asfr, self.person_years, self.share_of_girls)

    @property
    def replacement_tfr(self) -> float:
        """The TFR at which R₀ would be 1 (3-4)."""
        return self.tfr / self.nrr

    def rates_by_age(self) -> pd.DataFrame:
        """first_marriages and births per woman at each of AGES."""
        columns = {"first_marriages": self.marriages, "births": self.asfr[AGES]}
        return pd.DataFrame(columns, index=pd.Index(AGES, name="age"))

    def children_by_age_at_marriage(self) -> pd.DataFrame:
        """S ≤ T ≤ U by age at marriage (3-5, 3-8, 3-10).

        U counts a marriage that lasts, T allows for losing the husband, and S also for the wife's death.
        """
        columns = {
            "S": self.births_by_age @ self.person_years / self.person_years[AGES],
            "T": self.births_by_duration.sum(axis=1),
            "U": self.fertility.sum(axis=1),
        }
        return pd.DataFrame(columns, index=pd.Index(AGES, name="age_at_marriage"))

    def marital_shares(self) -> pd.DataFrame:
        """The share of each age from 0 that is in each of STATES."""
        marriages = renewal.from_birth(self.marriages, len(self.person_years))
        never = np.maximum(1 - marriages.cumsum() + marriages / 2, 0)
        return by_age_and_state(state_shares(never, self.marriages @ self.years_married))

    def stable_population(self) -> pd.DataFrame:
        """The stable pyramid (2-11, 2-12): shares of all women, by age from 0 and STATES."""
        by_age = renewal.stable_population(self.person_years, self.growth_rate)
        return self.marital_shares().mul(by_age, axis=0)


def state_shares(never: Floats, married: Floats) -> Floats:
    """Age × STATES, from the shares of each age that are never married and married."""
    return np.column_stack([never, married, np.maximum(1 - never - married, 0)])


def by_age_and_state(values: Floats) -> pd.DataFrame:
    return pd.DataFrame(values, index=pd.RangeIndex(len(values), name="age"), columns=STATES)
