"""What a cohort meets at each age, and the tables of probabilities that follow from it."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from fertsim.arrays import AGES, Floats
from fertsim.errors import InputError
from fertsim.simulation import schedules
from fertsim.simulation.age_tables import hutterite_tables
from fertsim.simulation.parameters import BY_PERIOD, QUANTITIES, Parameters

_RECORD = np.dtype([(name, float) for name in QUANTITIES])


@dataclass(frozen=True)
class Conditions:
    """A cohort's parameters, with those that change during its life given for each age from 15 to 49."""

    parameters: Parameters
    paths: tuple[tuple[str, tuple[float, ...]], ...] = ()

    def path(self, name: str) -> Floats:
        """The value in force at each age."""
        return np.full(len(AGES), dict(self.paths).get(name, getattr(self.parameters, name)))

    def in_force(self) -> np.ndarray:
        """A record for each age, with every parameter's value under its name."""
        records = np.full(len(AGES), np.array(tuple(self.parameters.values().values()), _RECORD))
        for name, values in self.paths:
            records[name] = values
        return records

    def with_paths(self, paths: Mapping[str, ArrayLike]) -> "Conditions":
        """A copy in which these parameters take the values given: one for life, or one for each age."""
        constant, varying = {}, dict(self.paths)
        for name, given in paths.items():
            values = np.full(len(AGES), given, dtype=float)
            low, high = (QUANTITIES[name].check(name, end) for end in (values.min(), values.max()))
            if low == high:
                constant[name] = low
                varying.pop(name, None)
            elif name in BY_PERIOD:
                varying[name] = tuple(values.tolist())
            else:
                raise InputError(f"{name} cannot change during a woman's life.")
        parameters = self.parameters.with_values(constant) if constant else self.parameters
        return replace(self, parameters=parameters, paths=tuple(sorted(varying.items())))


class EventProbabilities(NamedTuple):
    """Everything that the kernel and the monthly reference know of a cohort.

    "Month" counts from the 15th birthday (420), "age" from 15 (35). Axes named `using` and `wants` are 0 for no.
    """

    death: Floats  # month: she dies at its end
    marriage: Floats  # month
    divorce: Floats  # month
    widowhood: Floats  # month
    sterility: Floats  # month
    conception: Floats  # using × month
    child_death: Floats  # month of the child's life
    miscarriage: Floats  # age
    abortion: Floats  # age × using × wants
    intends_at_most: Floats  # age × children
    use: Floats  # age × wants × five-year age group at the decision
    in_force: np.ndarray  # age: a record with every parameter's value, under its name


def _marriage_by_month(conditions: Conditions) -> Floats:
    """Each year of age takes its months from the marriage schedule then in force."""
    spread, table = conditions.parameters.marriage_spread, conditions.parameters.tables.marriage
    if not conditions.paths:
        values = conditions.parameters
        return schedules.marriage_hazards(values.age_at_marriage, spread, values.never_married, table)
    in_force = zip(
        conditions.path("age_at_marriage").tolist(), conditions.path("never_married").tolist(), strict=True
    )
    return np.concatenate(
        [
            schedules.marriage_hazards(mean_age, spread, never_married, table)[12 * age : 12 * age + 12]
            for age, (mean_age, never_married) in enumerate(in_force)
        ]
    )


@lru_cache(maxsize=512)
def event_probabilities(conditions: Conditions) -> EventProbabilities:
    """Callers share the arrays, and must not write to them."""
    values = conditions.parameters
    tables = hutterite_tables().overlaid(values.tables) if values.tables.given() else hutterite_tables()
    natural = (
        np.array(values.tables.fecundability)
        if values.tables.fecundability
        else schedules.natural_fecundability(values.coital_frequency)
    )
    residual = schedules.residual_fecundability(natural, conditions.path("contraceptive_efficacy"))
    intended = [schedules.intended_shares(mean) for mean in conditions.path("intended_children").tolist()]
    use = [
        schedules.use_table(level, values.stopping_gap, values.stopping_age_slope)
        for level in conditions.path("contraceptive_use").tolist()
    ]
    return EventProbabilities(
        death=schedules.death_hazards(values.life_expectancy),
        marriage=_marriage_by_month(conditions),
        divorce=schedules.divorce_hazards(values.divorce),
        widowhood=schedules.widowhood_hazards(
            values.life_expectancy, values.spouse_age_gap, values.widowhood
        ),
        sterility=schedules.sterility_hazards(tables.sterility),
        conception=np.repeat([natural, residual], 12, axis=1),
        child_death=schedules.child_death_hazards(values.children_life_expectancy),
        miscarriage=np.array(tables.miscarriage),
        abortion=conditions.path("abortion_level")[:, None, None] * schedules.ABORTION_PATTERN,
        intends_at_most=np.cumsum(intended, axis=1),
        use=np.array(use),
        in_force=conditions.in_force(),
    )
