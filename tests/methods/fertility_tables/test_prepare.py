from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from refusals import refused

from fertsim.data.dataset import FertilityData
from fertsim.demography.ungroup import ungroup
from fertsim.methods.fertility_tables.prepare import fit_margins, split_to_single_ages, spread_unknown
from fertsim.methods.fertility_tables.sources import paper_cohort


def test_unknowns_follow_the_known():
    births = pd.DataFrame([[30, 10], [10, 50]])
    assert spread_unknown(births, unknown_order=[4, 0]).to_numpy().tolist() == [[33, 11], [10, 50]]


def test_unknowns_with_nothing_beside_them_are_not_lost():
    assert spread_unknown(pd.DataFrame([[0, 0], [6, 2]]), unknown_order=[4, 0]).sum(axis=None) == 12
    with refused("There are no births of known age and order to spread the others over."):
        spread_unknown(pd.DataFrame([[0]]), unknown_order=[1])


def test_from_a_flat_start_the_margins_are_independent():
    cells = fit_margins(np.ones((2, 2)), np.array([4.0, 6.0]), np.array([1.0, 9.0]))
    np.testing.assert_allclose(cells, [[0.4, 3.6], [0.6, 5.4]])


@pytest.fixture
def paper():
    """The paper's cohort at ages 15–34, and the same as if its orders had come in five-year groups."""
    orders = {order: frame.loc[:, :34] for order, frame in paper_cohort().by_order.items()}
    smooth = {
        order: pd.DataFrame(
            ungroup(frame.to_numpy().reshape(1, 4, 5).sum(axis=2), range(15, 36, 5)), [1945], frame.columns
        )
        for order, frame in orders.items()
    }
    return (
        FertilityData.from_rates("Groups", "cohort", sum(smooth.values()), by_order=smooth, grouped=True),
        FertilityData.from_rates("Singles", "cohort", sum(orders.values()), by_order=orders),
    )


def test_the_split_keeps_both_sets_of_totals_and_comes_closer(paper):
    grouped, truth = paper
    split = split_to_single_ages(grouped, replace(truth, by_order={}))
    np.testing.assert_allclose(sum(split.by_order.values()), truth.rates, atol=1e-10)
    for order, frame in truth.by_order.items():
        gaps = (split.by_order[order] - frame).to_numpy().reshape(4, 5)
        np.testing.assert_allclose(gaps.sum(axis=1), 0, atol=1e-9)

    def error(data):
        return sum(
            (data.by_order[order] - frame).abs().sum(axis=None) for order, frame in truth.by_order.items()
        )

    assert error(split) < 0.7 * error(grouped)


def test_the_split_names_what_it_lacks(paper):
    grouped, truth = paper
    with refused("Singles has no birth orders in age groups, so there is nothing to split."):
        split_to_single_ages(truth, truth)
    with refused("Groups has no rates by single age to split the groups with."):
        split_to_single_ages(grouped, grouped)
    with refused("Groups and Singles have no cohort in common."):
        split_to_single_ages(grouped, replace(truth, rates=truth.rates.set_axis([1950])))
