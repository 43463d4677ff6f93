import pandas as pd
import pytest

from fertsim.arrays import AGES
from fertsim.data.dataset import FertilityData
from fertsim.methods.schedules.schedule import GlgSchedule

ORDERS = {
    1: GlgSchedule(0.85, 25, 3.2, -0.7, "order_1"),
    2: GlgSchedule(0.65, 27, 3.3, -0.5, "order_2"),
    3: GlgSchedule(0.20, 29, 3.5, -0.4, "order_3"),
    4: GlgSchedule(0.05, 31, 3.8, -0.3, "order_4plus"),
}


@pytest.fixture(scope="session")
def steady():
    """Builds data by birth order whose rates are the same GLG schedules in every year."""

    def build(years):
        orders = {n: pd.DataFrame([one.rates()] * len(years), years, AGES) for n, one in ORDERS.items()}
        return FertilityData.from_rates("Steady", "period", sum(orders.values()), by_order=orders)

    return build
