import numpy as np
import pytest
from refusals import refused

from fertsim import Change, Scenario, load_scenario, save_scenario

MORE = {"intended_children": 2.6}


def by_year(change):
    """From year 0."""
    return change.share_by_age(np.arange(-15, 120)[:, None])[:, 0]


@pytest.mark.parametrize("lag", [0.5, 4, 15])
def test_the_mean_wait_is_the_lag(lag):
    change = Change(MORE, over=1, by="period", lag=lag)
    shares = by_year(change)
    assert (shares[0], shares[change.end]) == (0, 1)
    assert (1 - shares[1:]).sum() == pytest.approx(lag, rel=0.005)


def test_a_lag_delays_the_undoing_too():
    shares = by_year(Change(MORE, over=2, by="period", lasting=5, lag=2))
    assert (shares[7] > 0.2, shares[-1]) == (True, 0)
    assert shares.sum() == pytest.approx(4.5, abs=0.02)


def test_a_lag_is_saved_and_needs_a_change_by_period(tmp_path):
    scenario = Scenario(changes=[Change(MORE, by="period", lag=2.5)])
    save_scenario(scenario, tmp_path / "s.json")
    assert load_scenario(tmp_path / "s.json") == scenario
    with refused("Only a change by period has a lag: make it by period, or leave the lag out."):
        Change(MORE, lag=1)
