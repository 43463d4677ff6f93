from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from fertsim.methods.marriage_model.inputs import paper_model
from fertsim.methods.marriage_model.intervals import fertility_by_order, interval_hazard


def test_constant_hazards_convolve_to_gamma_densities():
    orders = fertility_by_order([lambda wait, age: 0.4] * 3)
    for order, densities in enumerate(orders, start=1):
        assert densities[5, :25] == pytest.approx(
            np.diff(stats.gamma.cdf(range(26), order, scale=2.5)), abs=2e-4
        )


def test_a_later_hazard_sees_the_age_at_the_last_birth():
    second = fertility_by_order([lambda wait, age: 0.5, lambda wait, age: 5.0 * (age < 30)])[1]
    assert second[25 - 15].sum() == pytest.approx(1 - np.exp(-0.5 * 4.5), abs=0.005)
    assert second[31 - 15].sum() == 0


def test_progression_ratios_give_the_family_size():
    fertility = fertility_by_order(
        [interval_hazard(0.9, 1.8), interval_hazard(0.8, 3), interval_hazard(0.25, 3)]
    ).sum(axis=0)
    children = replace(paper_model(), fertility=fertility).children_by_age_at_marriage()["U"]
    assert children[20] == pytest.approx(0.9 + 0.72 + 0.18, abs=0.002)
    assert children[45] < 1.4
