"""The factors of a cohort's completed fertility: CTFR = (1 − γ) · CEB* · κ · δ.

Source: IPSS, report on the fertility assumptions of the December 2006 projection, equations 5 to 7.
"""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from fertsim.arrays import AGES
from fertsim.demography.bounds import require_between
from fertsim.errors import InputError, check_fields, checked, unknown_name
from fertsim.quantity import Quantity

FACTORS = {
    "never_married": Quantity("Never married (γ)", "share", 0, 0.95, 0.001, "Women who have not married by 50."),
    "expected_children": Quantity(
        "Children expected of a couple (CEB*)", "children", 0.1, 10, 0.01,
        "What their age at marriage would have led to in the past.",
    ),
    "couple_change": Quantity(
        "Change in couples’ behaviour (κ)", "", 0.1, 2, 0.001,
        "1 if couples have as many children as expected.",
    ),
    "dissolution_effect": Quantity(
        "Divorce, widowhood, remarriage (δ)", "", 0.1, 1.5, 0.001, "1 if they cost no births."
    ),
    "age_at_marriage": Quantity(
        "Age at marriage", "years", 18, 40, 0.1, "Sets when births come; the four factors set how many."
    ),
}  # fmt: skip
BASE_AGE = Quantity(
    "Age at marriage of the last finished cohort", "years", 15, 40, 0.1, "The rise is counted from here."
)
SETTINGS = {**FACTORS, "base_age_at_marriage": BASE_AGE}


@dataclass(frozen=True)
class Factors:
    """One cohort's four factors, which set its level, and its age at marriage, which sets its timing."""

    never_married: float
    expected_children: float
    couple_change: float
    dissolution_effect: float
    age_at_marriage: float

    def __post_init__(self) -> None:
        for name, quantity in FACTORS.items():
            quantity.check(name, getattr(self, name))

    @property
    def completed_fertility(self) -> float:
        return (
            (1 - self.never_married) * self.expected_children * self.couple_change * self.dissolution_effect
        )


@dataclass(frozen=True, repr=False)
class Assumptions:
    """The factors of the reference cohort, and of the final one, 15 years younger, where change ends.

    `base_age_at_marriage` is that of the last cohort to have reached 50, from which the rise is counted.

    reference, final: The Factors of a cohort. It is easier to start from ipss_assumptions().with_values({...}).
    """

    reference: Factors
    final: Factors
    base_age_at_marriage: float = 24.9

    def __post_init__(self) -> None:
        check_fields(self, "reference", "final")
        BASE_AGE.check("base_age_at_marriage", self.base_age_at_marriage)

    def __repr__(self) -> str:
        values = ", ".join(f"{name}={value:g}" for name, value in asdict(self.reference).items())
        return f"<Assumptions: {self.reference.completed_fertility:.2f} children, from {values}>"

    def values(self) -> dict[str, float]:
        """Each of SETTINGS by name."""
        return {**asdict(self.reference), "base_age_at_marriage": self.base_age_at_marriage}

    @checked
    def with_values(self, values: Mapping[str, float]) -> "Assumptions":
        """Change some of SETTINGS. The final cohort keeps its ratios to the reference cohort.

        values: A dict by factor's name, such as {"never_married": 0.3}.
        """
        for name in values.keys() - SETTINGS.keys():
            raise unknown_name("factor", name, SETTINGS)
        merged = {**self.values(), **values}
        reference = Factors(*(merged[name] for name in FACTORS))

        def carried(name: str) -> float:
            before = getattr(self.reference, name)
            ratio = getattr(self.final, name) / before if before else 1.0
            return float(np.clip(getattr(reference, name) * ratio, FACTORS[name].low, FACTORS[name].high))

        return Assumptions(reference, Factors(*map(carried, FACTORS)), merged["base_age_at_marriage"])


# Women born in 1990, then in 2005. The report prints δ for 1990 only, so it is held.
_VARIANTS = {
    "medium": ((0.235, 1.87, 0.906, 0.925, 28.2), (0.236, 1.87, 0.902, 0.925, 28.3)),
    "high": ((0.179, 1.91, 1.000, 0.938, 27.8), (0.171, 1.91, 1.000, 0.938, 27.8)),
    "low": ((0.270, 1.82, 0.838, 0.918, 28.7), (0.274, 1.81, 0.825, 0.918, 28.8)),
}
VARIANTS = tuple(_VARIANTS)


def require_variant(variant: str) -> None:
    if variant not in VARIANTS:
        raise unknown_name("variant", variant, VARIANTS)


@checked
def ipss_assumptions(variant: str = "medium") -> Assumptions:
    """The assumptions of the IPSS projection of December 2006. Change them with `with_values`.

    Args:
        variant: The word "medium", "high" or "low".

    >>> round(fertsim.ipss_assumptions("medium").reference.completed_fertility, 2)
    1.2
    """
    require_variant(variant)
    reference, final = _VARIANTS[variant]
    return Assumptions(Factors(*reference), Factors(*final))


class MarriageHistory(NamedTuple):
    """Ever-married women at 50: their share of all women, and their children relative to intact couples'."""

    name: str
    share: float
    relative_children: float


HISTORIES_1955 = (
    MarriageHistory("First marriage for both", 0.689, 1.0),
    MarriageHistory("Her first marriage, his remarriage", 0.051, 0.92),
    MarriageHistory("Remarried", 0.057, 0.90),
    MarriageHistory("Divorced or widowed", 0.145, 0.76),
)


def dissolution_effect(histories: Sequence[MarriageHistory] = HISTORIES_1955) -> float:
    """δ = Σ P·R ÷ (1 − γ), where the shares P of the ever-married sum to 1 − γ."""
    shares = np.array([history.share for history in histories])
    relative_children = np.array([history.relative_children for history in histories])
    require_between("The share of a marriage history", shares, 0, 1)
    require_between("The relative number of children", relative_children, 0, 2)
    require_between("The sum of the marriage histories' shares", round(shares.sum(), 6), 0.01, 1)
    return float(np.average(relative_children, weights=shares))


def expected_children(children_by_age: pd.Series, marriages: ArrayLike) -> float:
    """CEB* = ∫ g(a) CEB*(a) da, for first marriages at each of AGES (at any level).

    `children_by_age` is a couple's completed children (or births of one order) by exact age at marriage.
    It is interpolated between the ages given, and held level outside them.
    """
    known = children_by_age.dropna().sort_index()
    if len(known) < 2:
        raise InputError("Children by age at marriage are needed for at least two ages.")
    require_between("An age at marriage", known.index, 10, 60)
    require_between("The children of a couple", known, 0, 15)
    weights = np.asarray(marriages, dtype=float)
    require_between("The sum of the first-marriage rates", weights.sum(), 0.001, 2)
    return float(np.average(np.interp(AGES + 0.5, known.index, known), weights=weights))
