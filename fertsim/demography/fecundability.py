"""Marital fertility from fecundability and back: equations 6–11 of Kono et al. (1984).

With no birth control, a married woman who is not sterile waits α months for a conception that ends in a birth:

    α = 1 / (nf (1 − a)) + Iₐ a / (1 − a)
    MFR = 12 (1 − s) [φ / α + (1 − φ) / (α + Iₚ + 9)]

nf is fecundability, a the share of conceptions lost, Iₐ the months that a loss costs, s the share sterile,
φ the share of married women with no birth yet, and Iₚ the months after a birth without ovulation.
Both directions assume a steady state. Arguments are numbers, or arrays by age.
"""

import numpy as np
from numpy.typing import ArrayLike

from fertsim.arrays import Floats
from fertsim.demography.bounds import require_between

GESTATION_MONTHS = 9
# The paper counts only the month after a loss, and not the two months of pregnancy before it.
PAPER_LOSS_MONTHS = 1
WHOLE_LOSS_MONTHS = 3


def postpartum_months(breastfeeding_months: float) -> float:
    """Equation 5."""
    return 2 + 0.5 * breastfeeding_months


def _between(name: str, values: ArrayLike, high: float = 1) -> Floats:
    require_between(name, values, 0, high)
    return np.asarray(values, dtype=float)


def marital_fertility(
    fecundability: ArrayLike,
    *,
    sterile: ArrayLike,
    miscarriage: ArrayLike,
    childless: ArrayLike,
    postpartum: ArrayLike,
    loss_months: float = PAPER_LOSS_MONTHS,
) -> Floats:
    """Births a year per married woman: equations 6–8."""
    chance, lost = _between("fecundability", fecundability), _between("miscarriage", miscarriage)
    fertile, first = 1 - _between("sterile", sterile), _between("childless", childless)
    pause = _between("postpartum", postpartum, 60) + GESTATION_MONTHS
    # 1 / α, which stays finite where nobody conceives.
    pace = chance * (1 - lost) / (1 + chance * lost * _between("loss_months", loss_months, 12))
    return 12 * fertile * pace * (first + (1 - first) / (1 + pace * pause))


def estimate_fecundability(
    marital_rate: ArrayLike,
    *,
    sterile: ArrayLike,
    miscarriage: ArrayLike,
    childless: ArrayLike,
    postpartum: ArrayLike,
    loss_months: float = PAPER_LOSS_MONTHS,
) -> Floats:
    """The monthly chance of conception behind a marital birth rate: equations 9–11.

    NaN where no chance from 0 to 1 gives that rate, or where every chance does.
    """
    rate, lost = _between("marital_rate", marital_rate, 12), _between("miscarriage", miscarriage)
    fertile, first = 1 - _between("sterile", sterile), _between("childless", childless)
    pause = _between("postpartum", postpartum, 60) + GESTATION_MONTHS
    with np.errstate(divide="ignore", invalid="ignore"):
        k = rate / (12 * fertile)
        spare = 1 - k * pause
        wait = (spare + np.sqrt(spare**2 + 4 * first * k * pause)) / (2 * k)
        chance = 1 / (wait * (1 - lost) - lost * _between("loss_months", loss_months, 12))
    return np.where((chance >= 0) & (chance <= 1 + 1e-12), chance, np.nan)
