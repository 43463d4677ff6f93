"""What a cohort meets at each age, and the tables of probabilities that follow from it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import NamedTuple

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


def _at_own_age(schedules_in_force: list[Floats]) -> Floats:
    """Each year of age takes its months from the schedule then in force."""
    return np.concatenate([each[12 * age : 12 * age + 12] for age, each in enumerate(schedules_in_force)])


@lru_cache(maxsize=512)
def event_probabilities(conditions: Conditions) -> EventProbabilities:
    """Callers share the arrays, and must not write to them."""
    values, in_force = conditions.parameters, conditions.in_force()
    own = values.tables
    deaths = conditions.death_rates or (mortality.death_rates(own),) * len(AGES)

    def by_age(*names: str) -> Iterator[tuple[float, ...]]:
        return zip(*(in_force[name].tolist() for name in names), strict=True)

    natural = np.array(own.fecundability or schedules.natural_fecundability(values.coital_frequency))
    residual = schedules.residual_fecundability(natural, in_force["contraceptive_efficacy"])
    adults = [
        mortality.adult_deaths(rates, years, values.spouse_age_gap)[:, age]
        for age, (rates, years) in enumerate(zip(deaths, in_force["life_expectancy"].tolist(), strict=True))
    ]
    hers, his = np.array(adults).T
    children = list(zip(deaths, by_age("children_life_expectancy", "boys_per_girl"), strict=True))
    child_tables = {key: row for row, key in enumerate(dict.fromkeys(children))}
    first_unions = by_age("age_at_marriage", "marriage_spread", "never_married")
    use = by_age("contraceptive_use", "stopping_gap", "stopping_age_slope")
    return EventProbabilities(
        death=schedules.monthly(hers),
        marriage=_at_own_age([schedules.marriage_hazards(*each, own.marriage) for each in first_unions]),
        new_union=schedules.new_union_hazards(values.new_union),
        divorce=schedules.divorce_hazards(values.divorce, in_force["separation"]),
        widowhood=schedules.monthly(his, values.widowhood),
        sterility=schedules.sterility_hazards(own.sterility, values.later_sterility),
        conception=np.repeat([natural, residual], 12, axis=1),
        fecundability_multiples=schedules.fecundability_multiples(values.fecundability_variation),
        child_death=np.array([mortality.child_death_hazards(rates, *rest) for rates, rest in child_tables]),
        child_table=np.array([child_tables[key] for key in children], dtype=np.int64),
        miscarriage=np.array(own.miscarriage or hutterite_tables().miscarriage),
        abortion=in_force["abortion_level"][:, None, None]
        * schedules.abortion_pattern(values.abortion_by_wish),
        intends_at_most=np.cumsum(
            [schedules.intended_shares(*each) for each in by_age("intended_children")], 1
        ),
        use=np.array([schedules.use_table(*each) for each in use]),
        in_force=in_force,
    )
