"""What a cohort meets at each age, and the tables of probabilities that follow from it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from fertsim.arrays import AGES, Floats
from fertsim.errors import InputError
from fertsim.simulation import mortality, schedules
from fertsim.simulation.age_tables import hutterite_tables
from fertsim.simulation.parameters import BY_PERIOD, QUANTITIES, Parameters

_RECORD = np.dtype([(name, float) for name in QUANTITIES])


@dataclass(frozen=True)
class Conditions:
    """A cohort's parameters, with those that change during its life given for each age from 15 to 49."""

    parameters: Parameters
    paths: tuple[tuple[str, tuple[float, ...]], ...] = ()
    # Those of the calendar year at each age, in place of the parameters' own tables.
    death_rates: tuple[mortality.DeathRates, ...] = ()

    @cached_property
    def _hash(self) -> int:
        return hash((self.parameters, self.paths, self.death_rates))

    def __hash__(self) -> int:
        """Kept, because a country's cohort holds thousands of numbers and is looked up many times."""
        return self._hash

    def path(self, name: str) -> Floats:
        """The value in force at each age."""
        return np.full(len(AGES), dict(self.paths).get(name, getattr(self.parameters, name)))

    def in_force(self) -> np.ndarray:
        """A record for each age, with every parameter's value under its name."""
        records = (
            np.array([[*self.parameters.values().values()]]).repeat(len(AGES), axis=0).ravel().view(_RECORD)
        )
        for name, values in self.paths:
            records[name] = values
        return records

    def with_paths(self, paths: Mapping[str, ArrayLike]) -> "Conditions":
        """A copy in which these parameters take the values given: one for life, or one for each age."""
        constant: dict[str, Any] = {}
        varying = dict(self.paths)
        for name, given in paths.items():
            values = np.full(len(AGES), given, dtype=float)
            low, high = (QUANTITIES[name].check(name, float(end)) for end in (values.min(), values.max()))
            if low == high:
                constant[name] = low
                varying.pop(name, None)
            elif name in BY_PERIOD:
                varying[name] = tuple(values.tolist())
            else:
                raise InputError(f"{name} cannot change during a woman's life.")
        parameters = replace(self.parameters, **constant) if constant else self.parameters
        return replace(self, parameters=parameters, paths=tuple(sorted(varying.items())))


class EventProbabilities(NamedTuple):
    """Everything that the kernel and the monthly reference know of a cohort.

    "Month" counts from the 15th birthday (420), "age" from 15 (35). The axes `using` and `wants` are 0 for no.
    The axis `wish` is 0 for no more children, 1 for one later, and 2 for one now.
    """

    death: Floats  # month: she dies at its end
    marriage: Floats  # month
    new_union: Floats  # month
    divorce: Floats  # month
    widowhood: Floats  # month
    sterility: Floats  # month
    conception: Floats  # using × month
    fecundability_multiples: Floats  # equally likely, of the hazard of conception
    child_death: Floats  # life table × month of the child's life
    child_table: np.ndarray  # age: the life table of a child born then
    miscarriage: Floats  # age
    abortion: Floats  # age × using × wish
    intends_at_most: Floats  # age × children
    use: Floats  # age × wants × five-year age group at the decision
    in_force: np.ndarray  # age: a record with every parameter's value, under its name


@lru_cache(maxsize=512)
def event_probabilities(conditions: Conditions) -> EventProbabilities:
    """Callers share the arrays, and must not write to them."""
    values, in_force = conditions.parameters, conditions.in_force()
    own = values.tables
    varying = {name for name, _ in conditions.paths}
    each_age, only_table = np.arange(len(AGES)), np.zeros(len(AGES), np.int64)

    def tables(
        table_of: Callable[..., Floats], *names: str, mortal: bool = False
    ) -> tuple[Floats, np.ndarray]:
        """The different tables that these parameters give, and which of them is in force at each age.

        A `mortal` table is given the death rates first.
        """
        rates = [mortality.death_rates(own)] * mortal
        if varying.isdisjoint(names) and not (mortal and conditions.death_rates):
            return np.array([table_of(*rates, *(getattr(values, name) for name in names))]), only_table
        columns: list[Any] = [in_force[name].tolist() for name in names]
        if mortal:
            columns.insert(0, conditions.death_rates or rates * len(AGES))
        rows: dict[tuple[Any, ...], int] = {}
        row_by_age = [rows.setdefault(key, len(rows)) for key in zip(*columns, strict=True)]
        return np.array([table_of(*key) for key in rows]), np.array(row_by_age, np.int64)

    natural = np.array(own.fecundability or schedules.natural_fecundability(values.coital_frequency))
    residual = schedules.residual_fecundability(natural, in_force["contraceptive_efficacy"])
    adults, adult_table = tables(
        lambda *key: mortality.adult_deaths(*key, values.spouse_age_gap), "life_expectancy", mortal=True
    )
    hers, his = adults[adult_table, :, each_age].T
    children, child_table = tables(
        mortality.child_death_hazards, "children_life_expectancy", "boys_per_girl", mortal=True
    )
    unions, union_table = tables(
        lambda *key: schedules.marriage_hazards(*key, own.marriage),
        "age_at_marriage",
        "marriage_spread",
        "never_married",
    )
    intended, intended_table = tables(schedules.intended_shares, "intended_children")
    use, use_table = tables(schedules.use_table, "contraceptive_use", "stopping_gap", "stopping_age_slope")
    return EventProbabilities(
        death=schedules.monthly(hers),
        # Each year of age takes its months from the schedule then in force.
        marriage=unions.reshape(-1, len(AGES), 12)[union_table, each_age].ravel(),
        new_union=schedules.new_union_hazards(values.new_union),
        divorce=schedules.divorce_hazards(values.divorce, in_force["separation"]),
        widowhood=schedules.monthly(his, values.widowhood),
        sterility=schedules.sterility_hazards(own.sterility, values.later_sterility),
        conception=np.array([natural, residual]).repeat(12, axis=1),
        fecundability_multiples=schedules.fecundability_multiples(values.fecundability_variation),
        child_death=children,
        child_table=child_table,
        miscarriage=np.array(own.miscarriage or hutterite_tables().miscarriage),
        abortion=in_force["abortion_level"][:, None, None]
        * schedules.abortion_pattern(values.abortion_by_wish),
        intends_at_most=intended.cumsum(axis=1)[intended_table],
        use=use[use_table],
        in_force=in_force,
    )
