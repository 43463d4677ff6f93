import numpy as np
import pandas as pd
import pytest
from refusals import refused

from fertsim.methods.fertility_tables.share_charts import NEGATIVE_SHARE
from fertsim.methods.fertility_tables.table import table_from_rates
from fertsim.populations.presets import preset
from fertsim.simulation.cohort import simulate_cohort
from fertsim.simulation.sampling import Sampling


def rates(*rows):
    return pd.DataFrame(rows, range(15, 15 + len(rows)), range(1, len(rows[0]) + 1), dtype=float)


def test_a_table_small_enough_to_check_by_eye():
    table = table_from_rates(rates([0.5, 0], [0.25, 0.1]))
    assert table.cumulative.to_numpy().tolist() == [[0, 0], [0.5, 0], [0.75, 0.1]]
    assert table.share.loc[17].to_dict() == {"0": 0.25, "1": 0.65, "2+": 0.1}
    np.testing.assert_allclose(table.probability, [[0.5, np.nan], [0.5, 0.2], [np.nan, np.nan]])
    assert table.progression.tolist() == pytest.approx([0.75, 0.1 / 0.75])
    assert list(table.full()) == ["f(1)", "F(1)", "S(0)", "ψ(1)", "f(2)", "F(2)", "S(1)", "ψ(2)", "S(2+)"]
    assert table.notes == ("The rates end at age 16, so the families are not yet complete.",)


def test_a_negative_share_is_shown_and_explained():
    table = table_from_rates(rates([0.7, 0], [0.4, 0.1]), kind="period")
    assert table.family_sizes["0"] == pytest.approx(-0.1)
    assert NEGATIVE_SHARE["period"] in table.notes
    assert table.notes[-1].startswith("A chance in the full table is above 1")


def test_a_small_open_order_counts_as_women():
    table = table_from_rates(rates([0.9, 0, 0], [0, 0.5, 0], [0, 0, 0.02]), last_order_open=True)
    assert table.family_sizes.to_dict() == {"0": 0.1, "1": 0.4, "2": 0.48, "3+": 0.02}
    assert table.notes[-1] == "Each birth of order 3+ is counted as one woman, as Ishikawa does."


def test_a_large_open_order_closes_the_table():
    table = table_from_rates(rates([0.9, 0, 0], [0, 0.8, 0], [0, 0, 2.5]), last_order_open=True)
    assert table.family_sizes.to_dict() == {"0": 0.1, "1": 0.1, "2+": 0.8}
    assert list(table.probability) == [1, 2]
    assert list(table.full())[-3:] == ["f(3+)", "F(3+)", "S(2+)"]
    assert table.births == pytest.approx(4.2)
    assert table.notes[-1] == (
        "Births of order 3+ are too many to be counted as women, so the shares end with “2 or more”."
    )


def test_large_simulated_families_come_back_as_they_were_counted():
    cohort = simulate_cohort(preset("hutterite").with_values({"life_expectancy": 95}), Sampling(women=5000))
    table = table_from_rates(cohort.by_order)
    np.testing.assert_allclose(table.family_sizes, cohort.parity_at_50, atol=0.002)
    np.testing.assert_allclose(table.share.sum(axis=1), 1)


def test_refusals():
    with refused("A fertility table needs birth orders 1, 2, 3 … with none left out."):
        table_from_rates(rates([0.1, 0.1])[[2]])
    with refused("A fertility table needs a rate for every order at consecutive single ages."):
        table_from_rates(rates([0.1], [0.1], [0.1]).drop(16))
