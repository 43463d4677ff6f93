"""The calibration from end to end, and the file that holds its result."""

import json
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace

from fertsim.arrays import Floats
from fertsim.errors import unknown_name
from fertsim.populations.japan.calibration import cohort_1950, history
from fertsim.populations.japan.standard import calibrated, japan_1950
from fertsim.populations.solver import Problem, Values, solve
from fertsim.simulation.parameters import Parameters
from fertsim.simulation.sampling import Sampling

FORMAT = 1

# In order: the later stages start from the 1950 cohort's parameters.
STAGES: Mapping[str, Callable[[Parameters], Problem]] = {
    "japan-1950": lambda base: cohort_1950.problem(),
    "sm1": history.paper_problem,
    "today": history.today_problem,
}


@dataclass(frozen=True)
class StageFit:
    stage: str
    problem: Problem
    values: Values
    misses: list[Floats]


def calibrate(
    stages: Iterable[str], sampling: Sampling, *, own_sizes: bool = True, fit: bool = True
) -> Iterator[StageFit]:
    """Fit the stages named, or all if none is; without `fit`, measure the shipped values instead.

    With `own_sizes`, each stage takes its own number of women in place of the sampling's.
    """
    chosen = set(stages) or set(STAGES)
    for stage in sorted(chosen - set(STAGES)):
        raise unknown_name("stage", stage, STAGES)
    estimates = dict(calibrated())
    for index, stage in enumerate(stage for stage in STAGES if stage in chosen):
        problem = STAGES[stage](japan_1950(estimates["japan-1950"]).parameters)
        part = replace(
            sampling.part(index, len(chosen)), women=problem.women if own_sizes else sampling.women
        )
        if fit:
            estimates[stage] = solve(problem, part)
        yield StageFit(stage, problem, estimates[stage], problem.misses(estimates[stage], part))


def file_text(outcomes: Iterable[StageFit]) -> str:
    """The whole file: stages that were not fitted keep their shipped values."""
    document = calibrated() | {"format": FORMAT} | {outcome.stage: outcome.values for outcome in outcomes}
    return json.dumps(document, indent=2) + "\n"
