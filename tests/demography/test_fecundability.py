import numpy as np
import pytest
from refusals import refused

from fertsim.demography.fecundability import estimate_fecundability, marital_fertility

KNOWN = {"sterile": 0.1, "miscarriage": 0.2, "childless": 0.25, "postpartum": 6}


def test_a_rate_worked_out_by_hand():
    # The wait is 1 / 0.16 + 0.2 / 0.8 = 6.5 months, and 21.5 with a birth's pause.
    assert marital_fertility(0.2, **KNOWN) == pytest.approx(12 * 0.9 * (0.25 / 6.5 + 0.75 / 21.5))


@pytest.mark.parametrize("loss_months", [1, 3])
def test_the_estimate_undoes_the_rate(loss_months):
    chance, sterile, lost, childless = np.random.default_rng(6).uniform(0.001, 0.95, (4, 500))
    known = {"sterile": sterile, "miscarriage": lost, "childless": childless, "postpartum": 8}
    rate = marital_fertility(chance, **known, loss_months=loss_months)
    assert estimate_fecundability(rate, **known, loss_months=loss_months) == pytest.approx(chance, rel=1e-9)


def test_no_births_mean_no_conceptions():
    assert marital_fertility(0, **KNOWN) == estimate_fecundability(0, **KNOWN) == 0


@pytest.mark.parametrize(
    ("rate", "other"), [(0.9, {"childless": 0}), (11, {}), (0, {"sterile": 1}), (0.1, {"miscarriage": 1})]
)
def test_a_rate_that_no_single_chance_gives_has_no_estimate(rate, other):
    assert np.isnan(estimate_fecundability(rate, **KNOWN | other))


def test_rates_per_thousand_and_per_cents_are_refused():
    with refused("marital_rate must be between 0 and 12, not 460."):
        estimate_fecundability([460, 431], **KNOWN)
    with refused("sterile must be between 0 and 1, not 10."):
        estimate_fecundability(0.46, **KNOWN | {"sterile": 10})
