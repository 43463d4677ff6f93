"""Runs a comparison, and reads each scenario as a difference from the baseline."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import pandas as pd

from fertsim.arrays import Floats
from fertsim.briefing.comparison import LETTERS, Comparison, Option
from fertsim.briefing.courses import Course, anchored, anchored_tfr, as_simulated, official_rates
from fertsim.briefing.people import People, project_people
from fertsim.briefing.prevalence import PRIME_AGE
from fertsim.errors import InputError
from fertsim.experiments.story import noticeable
from fertsim.simulation.cohort import Z_95, Cohort, standard_error
from fertsim.simulation.generations import Generations, simulate_generations
from fertsim.simulation.sampling import Sampling

# A question that takes many runs may cost as many lives as this many cohorts of the comparison itself.
_COHORTS_WORTH = 250
_FEWEST_WOMEN = 1_000
_FIRST_YEAR_COMPARED = 2020


@dataclass(frozen=True)
class Swing:
    """The year in which a difference in period TFR lies furthest outside the range from 0 to its lasting level.

    `cohort` is the one whose own difference clearly leaves that range on the same side, if any does. `timing` is
    the part of `passing` that goes beyond that cohort's too.
    """

    year: int
    size: float
    passing: float
    cohort: int | None
    timing: float


@dataclass(frozen=True)
class Difference:
    """One run less another of the same women, so that the errors are paired.

    What lasts is the difference for the women `born` in one year, and the period rate has it in `settled_year`.
    """

    run: Course
    reference: Course
    born: int
    settled_year: int

    @cached_property
    def period(self) -> pd.Series:
        return self.run.period_tfr - self.reference.period_tfr

    @cached_property
    def cohort(self) -> pd.Series:
        return self.run.cohort_tfr - self.reference.cohort_tfr

    @cached_property
    def _period_errors(self) -> pd.DataFrame:
        return pd.DataFrame(self.run.period_errors - self.reference.period_errors, self.period.index)

    @cached_property
    def _cohort_errors(self) -> pd.DataFrame:
        return pd.DataFrame(self.run.cohort_errors - self.reference.cohort_errors, self.cohort.index)

    @property
    def _lasting_errors(self) -> Floats:
        return self._cohort_errors.loc[self.born].to_numpy()

    @cached_property
    def margin(self) -> pd.Series:
        """Half the 95 % interval of `period`."""
        return pd.Series(Z_95 * standard_error(self._period_errors.to_numpy()), self.period.index)

    @property
    def lasting(self) -> float:
        return float(self.cohort[self.born])

    @property
    def lasting_margin(self) -> float:
        return float(Z_95 * standard_error(self._lasting_errors))

    @property
    def lasts(self) -> bool:
        """Whether the lasting difference can be told from chance."""
        return bool(abs(self.lasting) > noticeable(self._lasting_errors))

    def _overshoot(self, values: pd.Series, errors: pd.DataFrame, side: int) -> tuple[int, float] | None:
        """Where a series goes furthest beyond both 0 and the lasting level, and by how much, if clearly."""
        past_lasting = side * self.lasting > 0
        beyond = side * (values.to_numpy() - past_lasting * self.lasting)
        clear = beyond > noticeable(errors.loc[values.index].to_numpy() - past_lasting * self._lasting_errors)
        if not clear.any():
            return None
        at = int(beyond.argmax())
        return int(values.index[at]), side * float(beyond[at])

    @cached_property
    def swings(self) -> list[Swing]:
        """The larger first."""
        swings, on_the_way = [], self.period.loc[_FIRST_YEAR_COMPARED : self.settled_year]
        for side in (1, -1):
            if furthest := self._overshoot(on_the_way, self._period_errors, side):
                year, passing = furthest
                born, family_size = self._overshoot(
                    self.cohort.loc[: self.born], self._cohort_errors, side
                ) or (None, 0)
                timing = side * max(side * (passing - family_size), 0)
                swings.append(Swing(year, float(self.period[year]), passing, born, timing))
        return sorted(swings, key=lambda swing: -abs(swing.passing))

    @property
    def moves(self) -> bool:
        return self.lasts or bool(self.swings)

    @property
    def key_year(self) -> int:
        """The year that best stands for the difference: the settled one, unless nothing of it lasts."""
        return self.swings[0].year if self.swings and not self.lasts else self.settled_year


@dataclass(frozen=True)
class OptionResult:
    """`total` is against the baseline, and `of_changes` against the scenario's own start: mostly the same.

    `other_lasting` is the lasting difference under each other set of inputs, once doubt.py has worked it out.
    """

    option: Option
    place: int
    label: str
    full_label: str
    total: Difference
    of_changes: Difference
    people: People
    other_lasting: tuple[float, ...] = ()

    @property
    def letter(self) -> str:
        return LETTERS[self.place]

    @property
    def title(self) -> str:
        return self.full_label.removeprefix(f"{self.letter}. ")

    @property
    def lasting_range(self) -> tuple[float, float] | None:
        cases = (self.total.lasting, *self.other_lasting)
        return (min(cases), max(cases)) if self.other_lasting else None


@dataclass(frozen=True)
class Results:
    comparison: Comparison
    baseline: Course
    baseline_people: People
    outcomes: Sequence[OptionResult]

    def shown(self, by_year: pd.Series) -> pd.Series:
        return by_year.loc[: self.comparison.last_year]

    def when(self, difference: Difference) -> str:
        """Its `key_year`, in words."""
        is_steady = difference.key_year == difference.settled_year and not self.comparison.official
        return "in the long run" if is_steady else f"in {difference.key_year}"

    @property
    def long_run(self) -> str:
        """Of whom a lasting figure speaks."""
        return (
            f"for women born in {self.comparison.lasting_cohort}"
            if self.comparison.official
            else "in the long run"
        )

    def lasting_tfr(self, cohort: Cohort, unchanged: Cohort) -> float:
        """The children of the lasting cohort, where it is simulated alone with a change and without."""
        if self.comparison.official:
            return anchored_tfr(self.baseline.rates, self.comparison.lasting_cohort, cohort, unchanged)
        return cohort.tfr


def thinned(sampling: Sampling, cohorts: int) -> Sampling:
    """Fewer women, if so many different cohorts would otherwise take too long."""
    affordable = sampling.women * _COHORTS_WORTH // max(cohorts, 1) // 500 * 500
    return replace(sampling, women=min(sampling.women, max(affordable, _FEWEST_WOMEN)))


def course_of(
    comparison: Comparison, option: Option, run: Generations, unchanged: Generations, official: pd.DataFrame
) -> Course:
    """`official` holds the baseline's rates, which only an official baseline needs."""
    if baseline := comparison.official:
        return anchored(official, run, unchanged, option.changes, baseline.country)
    return as_simulated(run, (option.starting_from or comparison.baseline).present.tables.women)


def compare(comparison: Comparison, sampling: Sampling, leave_out_refused: bool = False) -> Results:
    """Simulate the baseline and every scenario with the same women. The results name that sampling as theirs."""
    comparison = replace(comparison, women=sampling.women, seed=sampling.seed)
    if comparison.refusals and not leave_out_refused:
        raise InputError(next(iter(comparison.refusals.values())))
    taken = {
        place: each for place, each in enumerate(comparison.scenarios) if place not in comparison.refusals
    }
    starts = {place: Option(starting_from=option.starting_from) for place, option in taken.items()}
    wanted = [Option(), *(each for each in starts.values() if each.starting_from), *taken.values()]
    runs = [
        simulate_generations(comparison.conditions(option, comparison.born), sampling.part(step, len(wanted)))
        for step, option in enumerate(wanted)
    ]
    born, rates, settled_year = comparison.lasting_cohort, pd.DataFrame(), int(runs[0].years[-1])
    if comparison.official:
        rates, settled_year = official_rates(comparison.official, runs[0]), born + PRIME_AGE
    courses = [course_of(comparison, *each, runs[0], rates) for each in zip(wanted, runs, strict=True)]
    baseline, outcomes = courses[0], []
    for place, option in taken.items():
        run, start = courses[wanted.index(option)], courses[wanted.index(starts[place])]
        total = Difference(run, baseline, born, settled_year)
        of_changes = replace(total, reference=start) if option.starting_from else total
        labels = comparison.labels()[place], comparison.labels(math.inf)[place]
        people = project_people(comparison, run.rates, baseline.rates)
        outcomes.append(OptionResult(option, place, *labels, total, of_changes, people))
    return Results(comparison, baseline, project_people(comparison, baseline.rates, baseline.rates), outcomes)
