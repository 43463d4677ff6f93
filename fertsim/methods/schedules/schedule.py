"""A GLG age schedule with the empirical correction for Japan.

    F(x) = C · [G(x) + s · ξ(z)],    z = (x − u)/b,    rate at age a = F(a + 1) − F(a)

For first births ξ = ξ₁ + ρ · ξ_premarital.
Source: IPSS, report on the fertility assumptions of the December 2006 projection, appendix.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import ArrayLike
from scipy.interpolate import PchipInterpolator

from fertsim.arrays import AGES, Floats
from fertsim.data import published
from fertsim.demography import glg, lexis
from fertsim.demography.bounds import require_between
from fertsim.errors import unknown_name

FIRST_MARRIAGE = "first_marriage"
BIRTH_ORDERS = ("order_1", "order_2", "order_3", "order_4plus")
ALL_BIRTHS = "all_births"
EVENTS = (FIRST_MARRIAGE, *BIRTH_ORDERS, ALL_BIRTHS)
EVENT_LABELS = {
    FIRST_MARRIAGE: "First marriages",
    "order_1": "First births",
    "order_2": "Second births",
    "order_3": "Third births",
    "order_4plus": "Fourth and later births",
    ALL_BIRTHS: "All births",
}


@cache
def _tabulated(column: str) -> PchipInterpolator:
    table = published.table("ipss2006_glg_correction")
    z, values = table["z"].to_numpy(), table[column].to_numpy()
    # First marriage is not yet at 0 where the table stops, so every column dies away at that one's last pace.
    last_two = table[FIRST_MARRIAGE].to_numpy()[-2:]
    steps = np.arange(1, 201)
    tail = values[-1] * (last_two[1] / last_two[0]) ** steps
    return PchipInterpolator(np.append(z, z[-1] + steps * (z[-1] - z[-2])), np.append(values, tail))


def correction(event: str, z: ArrayLike, rho: float = 1.0) -> Floats:
    """ξ(z). All births together have no correction."""
    if event == ALL_BIRTHS:
        return np.zeros(np.shape(z))
    curve = _tabulated(event)
    inside = np.clip(z, curve.x[0], curve.x[-1])
    if event == BIRTH_ORDERS[0]:
        return curve(inside) + rho * _tabulated("premarital_order_1")(inside)
    return curve(inside)


@dataclass(frozen=True)
class GlgSchedule:
    """Level C, location u, scale b and shape λ; `strength` is s, and 0 turns the correction off."""

    level: float
    u: float
    b: float
    lam: float
    event: str = ALL_BIRTHS
    strength: float = 1.0
    rho: float = 1.0

    def __post_init__(self) -> None:
        if self.event not in EVENTS:
            raise unknown_name("event", self.event, EVENTS)
        if not 0.01 <= self.b <= 100:
            require_between("The scale b", self.b, 0.01, 100)

    @property
    def label(self) -> str:
        return EVENT_LABELS[self.event]

    @property
    def corrected(self) -> bool:
        return self.strength != 0 and self.event != ALL_BIRTHS

    def cumulative(self, ages: ArrayLike) -> Floats:
        """F at exact ages."""
        share = glg.distribution(ages, self.u, self.b, self.lam)
        if self.corrected:
            z = (np.asarray(ages, dtype=float) - self.u) / self.b
            share = share + self.strength * correction(self.event, z, self.rho)
        return self.level * share

    def rates(self, ages: ArrayLike = AGES) -> Floats:
        """Events per woman in each year of age.

        The correction was made for Japan's shapes. In the far tail of another it can outweigh the GLG,
        and the rate is then 0, not negative.
        """
        before, after = self.cumulative(np.add.outer((0, 1), ages))
        return np.maximum(after - before, 0.0)


def marriage_schedule(mean_age: float, never_married: float, spread: float = 3.7) -> Floats:
    """First marriages per woman at each of AGES, for a mean and a standard deviation of age in years.

    The shape is λ = −0.9123, uncorrected. Marriages that it puts outside AGES are spread over them.
    """
    require_between("The mean age at marriage", mean_age, 18, 40)
    require_between("The share never married", never_married, 0, 0.99)
    require_between("The spread of age at marriage", spread, 1, 8)
    lam = -0.9123
    mean, deviation = glg.standard_moments(lam)
    b = spread / deviation
    u = mean_age - b * mean
    for _ in range(30):  # Cutting the tails moves the mean, so move it back.
        rates = GlgSchedule(1.0, u, b, lam).rates()
        u += mean_age - lexis.mean_age(rates)
    return (1 - never_married) * rates / rates.sum()
