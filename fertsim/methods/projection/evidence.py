"""The factors of the reference cohort, worked out from a user's evidence instead of being set."""

from collections.abc import Sequence

import pandas as pd

from fertsim.errors import InputError
from fertsim.methods.projection import factors, trends
from fertsim.methods.projection.history import History
from fertsim.methods.schedules.schedule import marriage_schedule


def marriage_factors(projected: trends.MarriageProjection, history: History) -> dict[str, float]:
    """γ and age at marriage of the reference cohort, and the age from which its rise is counted, if known."""
    cohorts = projected.cohorts.dropna()
    if history.reference_cohort not in cohorts.index:
        raise InputError(
            f"The first-marriage rates project the cohorts {cohorts.index[0]}–{cohorts.index[-1]}, "
            f"but the reference cohort is {history.reference_cohort}."
        )
    values = cohorts.loc[history.reference_cohort].to_dict()
    if history.finished_cohort in cohorts.index:
        values["base_age_at_marriage"] = cohorts.at[history.finished_cohort, "age_at_marriage"]
    return {name: float(value) for name, value in values.items()}


def with_evidence(
    assumptions: factors.Assumptions,
    history: History,
    variant: str = "medium",
    *,
    first_marriages: pd.DataFrame | None = None,
    children_by_age: pd.Series | None = None,
    couple_change: pd.Series | None = None,
    histories: Sequence[factors.MarriageHistory] | None = None,
) -> factors.Assumptions:
    """Replace each factor for which there is evidence. `variant` says how trends go on."""
    values: dict[str, float] = {}
    marriages = marriage_schedule(assumptions.reference.age_at_marriage, 0)
    if first_marriages is not None:
        projected = trends.project_never_married(first_marriages.loc[: history.last_year], variant)
        values |= marriage_factors(projected, history)
        marriages = projected.rates.loc[history.reference_cohort].to_numpy()
    if children_by_age is not None:
        values["expected_children"] = factors.expected_children(children_by_age, marriages)
    if couple_change is not None:
        path = trends.project_couple_change(couple_change, history.reference_cohort, variant)
        values["couple_change"] = float(path.iloc[-1])
    if histories is not None:
        values["dissolution_effect"] = factors.dissolution_effect(histories)
    return assumptions.with_values(values)
