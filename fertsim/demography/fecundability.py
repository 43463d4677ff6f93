"""Marital fertility from fecundability and back: equations 6–11 of Kono et al. (1984).

With no birth control, a married woman who is not sterile waits α months for a conception that ends in a birth:

    α = 1 / (nf (1 − a)) + Iₐ a / (1 − a)
    MFR = 12 (1 − s) [φ / α + (1 − φ) / (α + Iₚ + 9)]

nf is fecundability, a the share of conceptions lost, Iₐ the months that a loss costs, s the share sterile,
φ the share of married women with no birth yet, and Iₚ the months after a birth without ovulation.
Both directions assume a steady state. Arguments are numbers, or arrays by age.
"""

from itertools import repeat

import numpy as np
from numpy.typing import ArrayLike

from fertsim.arrays import Floats
from fertsim.demography.bounds import require_between
from fertsim.errors import InputError

GESTATION_MONTHS = 9
# The paper counts only the month after a loss, and not the two months of pregnancy before it.
PAPER_LOSS_MONTHS = 1
WHOLE_LOSS_MONTHS = 3
_HIGHEST = {"sterile": 1, "miscarriage": 1, "childless": 1, "postpartum": 60, "loss_months": 12}


def postpartum_months(breastfeeding_months: float) -> float:
    """Equation 5."""
    return 2 + 0.5 * breastfeeding_months


def _terms(known: Floats, *given: ArrayLike) -> tuple[Floats, ...]:
    """1 − s, a, φ, Iₚ + 9 and Iₐ, from the arguments that both directions take."""
    s, a, phi, pause, loss = map(require_between, _HIGHEST, given, repeat(0), _HIGHEST.values())
    try:
        np.broadcast(known, s, a, phi, pause, loss)
    except ValueError:
        raise InputError("Give each argument as one number, or as arrays of one length.") from None
    return 1 - s, a, phi, pause + GESTATION_MONTHS, loss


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
    nf = require_between("fecundability", fecundability, 0, 1)
    fertile, lost, first, pause, loss = _terms(nf, sterile, miscarriage, childless, postpartum, loss_months)
    # 1 / α, which stays finite where nobody conceives.
    pace = nf * (1 - lost) / (1 + nf * lost * loss)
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
    """The monthly chance of conception behind a marital birth rate; NaN where no chance, or every one, gives it.

    Args:
        marital_rate: Births a year per married woman. Each argument is a number, or an array by age.
        sterile, miscarriage, childless: The shares (0–1) of couples who are sterile, of conceptions that
            are lost, and of married women with no birth yet.
        postpartum, loss_months: The months without ovulation after a birth, and the months that a loss costs.

    >>> print(fertsim.estimate_fecundability(0.449, sterile=0.12, miscarriage=0.27, childless=0.06, postpartum=6))
    0.13...
    """
    rate = require_between("marital_rate", marital_rate, 0, 12)
    fertile, lost, first, pause, loss = _terms(rate, sterile, miscarriage, childless, postpartum, loss_months)
    with np.errstate(divide="ignore", invalid="ignore"):
        k = rate / (12 * fertile)
        spare = 1 - k * pause
        wait = (spare + np.sqrt(spare**2 + 4 * first * k * pause)) / (2 * k)
        chance = 1 / (wait * (1 - lost) - lost * loss)
    return np.where((chance >= 0) & (chance <= 1 + 1e-12), chance, np.nan)
