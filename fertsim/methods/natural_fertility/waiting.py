"""How soon a couple conceives, worked out exactly from the chances that the simulation draws from."""

import numpy as np

from fertsim.arrays import FIRST_AGE
from fertsim.demography.fecundability import WHOLE_LOSS_MONTHS
from fertsim.simulation.inputs import Conditions, event_probabilities
from fertsim.simulation.parameters import Parameters


def chance_of_conceiving(
    parameters: Parameters, age: int, months: int, *, ending_in_birth: bool = False, using: bool = False
) -> float:
    """For a couple who start at this exact age, stay together, and may or may not be sterile.

    With `ending_in_birth` a miscarriage does not count, and they try again. `using` is contraception throughout.
    """
    tables, first = event_probabilities(Conditions(parameters)), 12 * (age - FIRST_AGE)
    fertile = np.cumprod(1 - tables.sterility)
    # Month × class of couple. The most fecund leave first, so those still trying conceive ever more slowly.
    multiples = tables.fecundability_multiples
    trying = np.zeros((months + WHOLE_LOSS_MONTHS + 1, len(multiples)))
    trying[0], total = 1.0, 0.0
    for step, month in enumerate(range(first, first + months)):
        conceived = trying[step] * (1 - (1 - tables.conception[int(using), month]) ** multiples)
        lost = conceived * tables.miscarriage[month // 12] if ending_in_birth else 0.0
        total += (conceived - lost).mean() * fertile[month]
        trying[step + 1] += trying[step] - conceived
        trying[step + 1 + WHOLE_LOSS_MONTHS] += lost
    return float(total)
