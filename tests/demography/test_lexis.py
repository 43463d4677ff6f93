import pandas as pd
import pytest

from fertsim.demography import lexis


@pytest.mark.parametrize(
    ("first", "last", "has_total"), [(15, 49, True), (16, 44, True), (17, 49, False), (15, 43, False)]
)
def test_only_rates_that_reach_from_16_to_44_give_a_total(first, last, has_total):
    rates = pd.DataFrame(0.05, index=[2000], columns=range(first, last + 1))
    totals, mean_ages = lexis.totals_and_mean_ages(rates)
    assert totals.tolist() == pytest.approx([0.05 * (last + 1 - first)] * has_total)
    assert mean_ages.tolist() == pytest.approx([(first + last + 1) / 2] * has_total)
