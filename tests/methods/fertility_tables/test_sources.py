from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from refusals import refused

from fertsim.data.countries import country_data
from fertsim.data.dataset import FertilityData
from fertsim.methods.fertility_tables.series import series_of_data
from fertsim.methods.fertility_tables.sources import family_sizes, fertility_table


def steady(totals, unknown=0.0, years=range(1960, 2001)):
    """The same rate at every age from 15 to 49, with an open last order."""
    by_order = {
        order: pd.DataFrame(total / 35, years, range(15, 50)) for order, total in enumerate(totals, start=1)
    }
    rates = sum(by_order.values()) * (1 + unknown)
    return FertilityData.from_rates("Land", "period", rates, by_order=by_order, last_order_open=True)


def test_a_cohort_is_followed_through_the_years_finished_or_not():
    data = steady([0.7, 0.35, 0.01])
    assert fertility_table(data, cohort=1950).family_sizes.tolist() == pytest.approx([0.3, 0.35, 0.34, 0.01])
    unfinished = fertility_table(data, cohort=1976)
    assert (unfinished.label, unfinished.last_age, unfinished.finished) == ("Land, born 1976", 25, False)
    assert unfinished.family_sizes["0"] == pytest.approx(0.8)
    series = series_of_data(data, "cohort")
    assert (series.years, series.usual) == (list(range(1944, 1981)), 1951)


def test_a_table_stops_at_a_gap():
    data = steady([0.7, 0.01], years=[*range(1960, 1975), *range(1980, 2000)])
    assert fertility_table(data, cohort=1950).last_age == 25


def test_unknown_orders_are_spread():
    data = steady([0.5, 0.25, 0.01], unknown=0.1)
    table = fertility_table(data, year=1990)
    assert table.cumulative.loc[50].tolist() == pytest.approx([0.55, 0.275, 0.011])
    assert table.notes[0] == "Births of unknown order (9.1%) were spread in proportion to the known."
    np.testing.assert_allclose(family_sizes(data).loc[1990], table.family_sizes)


def test_births_beyond_an_exact_last_order_are_not_taken_for_unknown():
    data = replace(steady([0.5, 0.25], unknown=0.3), last_order_open=False)
    assert fertility_table(data, year=1990).family_sizes.to_dict() == {"0": 0.5, "1": 0.25, "2+": 0.25}


def test_a_blank_order_is_zero_only_where_the_total_says_so():
    data = steady([0.7, 0.35])
    data.by_order[2].loc[1990, [15, 30]] = np.nan
    data.rates.loc[1990, 15] = 0.02
    table = fertility_table(data, year=1990)
    assert (table.rates.loc[15, 2], table.last_age) == (0, 30)


def test_family_sizes_by_year_and_by_finished_cohort():
    data = steady([0.9, 0.8, 1.5])
    assert family_sizes(data).loc[1970].to_dict() == {"0": 0.1, "1": 0.1, "2+": 0.8}
    assert list(family_sizes(data, "cohort").index) == list(range(1945, 1952))


def test_refusals():
    with refused("Land has birth orders for the cohort 1930 only from age 30; a table must start at 15."):
        fertility_table(steady([0.9]), cohort=1930)
    with refused("Niger has no rates by age and birth order, and a fertility table needs them."):
        fertility_table(country_data("Niger"), year=2000)
    with refused("Niger has no birth orders, and family sizes need them."):
        family_sizes(country_data("Niger"))
    with refused("Land has no finished cohort with every birth order."):
        family_sizes(steady([0.9], years=[2000]), "cohort")
