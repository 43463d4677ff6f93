"""The Japanese figures of Kono et al. (1984), and the record since."""

from fertsim.simulation.sampling import Sampling
from fertsim.validation import japan_cohort, japan_history
from fertsim.validation.check import Check


def checks(sampling: Sampling) -> list[Check]:
    return [*japan_cohort.checks(sampling.part(0, 2)), *japan_history.checks(sampling.part(1, 2))]
