"""The runs of Japan's history, and what they would have been had something not changed."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache

import pandas as pd

from fertsim.arrays import FIRST_AGE
from fertsim.errors import check_fields, unknown_name
from fertsim.populations.japan import inputs, record
from fertsim.populations.japan.standard import calibrated, japan_1950
from fertsim.quantity import Quantity
from fertsim.simulation.inputs import Conditions

RUNS = {
    "today": "Fitted to 2024",
    "sm1": "SM1: the 1984 study's standard run",
    "sm2": "SM2: marriage stays at 24.3 (born 1930 on)",
    "sm3": "SM3: 2.0 children intended (born 1945 on)",
    "sm4": "SM4: marriage rises five cohorts later",
}

# What the study expected.
FORECAST_TFR, FORECAST_YEAR = 1.9, 1990

# What can be frozen: its words, and the parameters that it stands for.
FACTORS: Mapping[str, tuple[str, tuple[str, ...]]] = {
    "age_at_marriage": ("age at marriage", ("age_at_marriage",)),
    "never_married": ("the share who never marry", ("never_married",)),
    "intended_children": ("intended family size", ("intended_children",)),
    "contraception": ("contraception", ("contraceptive_use", "contraceptive_efficacy")),
    "abortion_level": ("the abortion level", ("abortion_level",)),
}
FROZEN_FROM = Quantity(
    "As for women born in", "", inputs.FIRST_COHORT, inputs.LAST_COHORT, 1,
    "Whatever is frozen stays, for all later cohorts, as it was for this one.", whole=True,
)  # fmt: skip
DEFAULT_FROZEN_FROM = 1950
FIRST_FITTED_COHORT = 1920
# A gap that rounds to 0.00.
_NO_GAP = 0.005

_COHORTS = range(inputs.FIRST_COHORT, record.LAST_YEAR - FIRST_AGE + 1)


def differs(actual: pd.Series, frozen: pd.Series) -> bool:
    return bool((frozen - actual).abs().max() >= _NO_GAP)


@dataclass(frozen=True)
class Freeze:
    """Women born after the year `born` meet, at each age, the `factors` that those born in that year met.

    factors: A list from "age_at_marriage", "never_married", "intended_children", "contraception", "abortion_level".
    """

    factors: Sequence[str]
    born: int = DEFAULT_FROZEN_FROM

    def __post_init__(self) -> None:
        check_fields(self, "factors")
        for factor in self.factors:
            if factor not in FACTORS:
                raise unknown_name("factor", factor, FACTORS)
        object.__setattr__(self, "factors", tuple(factor for factor in FACTORS if factor in self.factors))
        object.__setattr__(self, "born", int(FROZEN_FROM.check("The cohort to freeze from", self.born)))

    @property
    def words(self) -> str:
        *first, last = [FACTORS[factor][0] for factor in self.factors] or ["nothing"]
        return f"{', '.join(first)} and {last}" if first else last

    def apply(self, cohorts: Mapping[int, Conditions]) -> dict[int, Conditions]:
        held = {name: cohorts[self.born].path(name) for each in self.factors for name in FACTORS[each][1]}
        return {born: each.with_paths(held) if born > self.born else each for born, each in cohorts.items()}

    def effect(self, actual: pd.Series, frozen: pd.Series) -> str:
        """What it does to the period TFR, in a sentence."""
        gap = frozen - actual
        condition = f"With {self.words} as for women born in {self.born}"
        if not differs(actual, frozen):
            return f"{condition}, the path is the same: later cohorts hardly differ in this in the model"
        widest, last = int(gap.abs().idxmax()), record.LAST_YEAR
        year = last if abs(gap[last]) >= abs(gap[widest]) / 2 else widest
        return (
            f"{condition}, the model's birth rate in {year} is {frozen[year]:.2f} "
            f"instead of {actual[year]:.2f}"
        )

    @property
    def doubt(self) -> str:
        if self.born >= FIRST_FITTED_COHORT:
            return ""
        return (
            f"Women born before about {FIRST_FITTED_COHORT} had most of their children before 1950, "
            "where nothing is fitted, so this path is no estimate."
        )


def table_of(run: str) -> pd.DataFrame:
    table = inputs.paper_table().copy()
    if run == "sm2":
        table.loc[1930:, "age_at_marriage"] = 24.3
    elif run == "sm3":
        table.loc[1945:, "intended_children"] = 2.0
    elif run == "sm4":
        table.loc[1950:, "age_at_marriage"] = table["age_at_marriage"].shift().loc[1950:]
    return table


@cache
def run_conditions(run: str) -> Mapping[int, Conditions]:
    """Every cohort that is of childbearing age by 2024. The paper's runs keep their last row: their forecast."""
    if run not in RUNS:
        raise unknown_name("run", run, RUNS)
    if run == "today":
        return {born: inputs.today_conditions(born) for born in _COHORTS}
    table, base = table_of(run), japan_1950().parameters
    return {born: inputs.table_conditions(born, table, base, calibrated()["sm1"]) for born in _COHORTS}
