"""A change in contraceptive prevalence, as the change in `contraceptive_use` that gives it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from fertsim.arrays import AGES, FIRST_AGE, Floats, ratio
from fertsim.briefing.dated_changes import PREVALENCE, USE, DatedChange, apply_dated, moved
from fertsim.populations.prevalence import use_for_prevalence
from fertsim.simulation.cohort import simulate_cohort, simulate_cohorts
from fertsim.simulation.inputs import Conditions
from fertsim.simulation.parameters import Parameters
from fertsim.simulation.sampling import Sampling

# A year's values are read from the cohort that is this old in it.
PRIME_AGE = 30
# Always the same women, so that a scenario's meaning does not depend on how many it is run with.
_TRIALS = Sampling(women=5_000, cache=False)
_CLOSE_ENOUGH = 0.01
_GROUP_MIDDLES = AGES[2::5]
_CORRECTIONS = 2


@dataclass(frozen=True)
class Solution:
    """`more_use` gives the prevalence `reached`, which is as near as any use comes to that `wanted`."""

    more_use: float
    wanted: float
    reached: float

    @property
    def falls_short(self) -> bool:
        return abs(self.wanted - self.reached) > _CLOSE_ENOUGH


def _prevalence(parameters: Parameters) -> float:
    return float(np.nan_to_num(simulate_cohort(parameters, _TRIALS).contraceptive_prevalence))


@lru_cache(maxsize=512)
def _solve(parameters: Parameters, amount: float, is_added: bool) -> Solution:
    before = _prevalence(parameters)
    wanted = amount + is_added * before
    use = (
        parameters.contraceptive_use if wanted == before else use_for_prevalence(parameters, wanted, _TRIALS)
    )
    reached = wanted if 0 < use < 1 else _prevalence(parameters.with_values({USE: use}))
    return Solution(use - parameters.contraceptive_use, wanted, reached)


@dataclass(frozen=True)
class SolvedChange:
    """`solutions` are by year, and the use to add runs straight between them."""

    change: DatedChange
    solutions: dict[int, Solution]

    def apply(self, conditions: Conditions, born: int) -> Conditions:
        share, amounts = self.change.share_by_age(born), [each.more_use for each in self.solutions.values()]
        if not share.any():
            return conditions
        return moved(conditions, {USE: share * np.interp(born + AGES, list(self.solutions), amounts)})


def apply_all(
    conditions: Conditions, born: int, changes: Sequence[DatedChange], solved: Sequence[SolvedChange]
) -> Conditions:
    conditions = apply_dated(conditions, born, changes)
    for each in solved:
        conditions = each.apply(conditions, born)
    return conditions


def _corrected(
    start: Callable[[int], Conditions],
    changes: Sequence[DatedChange],
    earlier: list[SolvedChange],
    guess: SolvedChange,
) -> SolvedChange:
    """Where behaviour moves, a year's women have lived otherwise than that year's behaviour would make them.

    So the use is corrected on the women who are really there: one cohort for each five years of age.
    """
    change, years = guess.change, list(guess.solutions)
    born, sampling = np.subtract.outer(years, _GROUP_MIDDLES), replace(_TRIALS, cache=True)
    women = np.array([start(year - PRIME_AGE).parameters.tables.women for year in years])

    def by_group(by_age: Callable[[int], Floats]) -> Floats:
        return np.array(
            [
                [by_age(int(each))[5 * group : 5 * group + 5].mean() for group, each in enumerate(row)]
                for row in born
            ]
        )

    def survey(solved: list[SolvedChange]) -> tuple[Floats, Floats]:
        """Prevalence by year, and the women in a union by year and group."""
        lives = {
            int(each): apply_all(start(int(each)), int(each), changes, solved) for each in np.unique(born)
        }
        cohorts = dict(zip(lives, simulate_cohorts(list(lives.values()), sampling), strict=True))
        using = women * by_group(lambda each: cohorts[each].column("using"))
        married = women * by_group(lambda each: cohorts[each].column("married"))
        return ratio(using.sum(axis=1), married.sum(axis=1)), married

    before, married = survey(earlier)
    made = ratio((married * by_group(change.share_by_age)).sum(axis=1), married.sum(axis=1))
    wanted = made * (change.add[PREVALENCE] if PREVALENCE in change.add else change.to[PREVALENCE] - before)
    for _ in range(_CORRECTIONS):
        found, solutions = survey([*earlier, guess])[0] - before, dict(guess.solutions)
        for year, want, got in zip(years, wanted, found, strict=True):
            # A move of under two points is too small to measure with so few women.
            if abs(got) > 2 * _CLOSE_ENOUGH and not solutions[year].falls_short:
                solutions[year] = replace(
                    solutions[year], more_use=round(solutions[year].more_use * want / got, 4)
                )
        guess = SolvedChange(change, solutions)
    return guess


def solve_prevalence(
    start: Callable[[int], Conditions], changes: Sequence[DatedChange], years: Sequence[int]
) -> list[SolvedChange]:
    """With the scenario's other changes in force. A single year stands for women who keep its behaviour for life."""
    solved: list[SolvedChange] = []

    def in_force(year: int) -> Parameters:
        conditions = apply_all(start(year - PRIME_AGE), year - PRIME_AGE, changes, solved)
        return conditions.parameters.with_values(
            {name: path[PRIME_AGE - FIRST_AGE] for name, path in conditions.paths}
        )

    for change in sorted(changes, key=lambda change: change.start):
        if PREVALENCE in change.names:
            amount, is_added = {**change.to, **change.add}[PREVALENCE], PREVALENCE in change.add
            guess = SolvedChange(change, {year: _solve(in_force(year), amount, is_added) for year in years})
            solved.append(_corrected(start, changes, solved, guess) if len(years) > 1 else guess)
    return solved


def bongaarts_ratio(before: float, after: float, efficacy: float) -> float:
    """The TFR after a change in prevalence over that before, by his index of contraception, 1 − 1.08 u e.

    Bongaarts (1978), "A Framework for Analyzing the Proximate Determinants of Fertility"; 1.08 is as in
    Bongaarts and Potter (1983).
    """
    index_before, index_after = (1 - 1.08 * prevalence * efficacy for prevalence in (before, after))
    return max(index_after, 0) / index_before if index_before > 0 else float("nan")
