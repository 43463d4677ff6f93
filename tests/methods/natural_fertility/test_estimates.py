import pytest

from fertsim import Sampling, preset, simulate_cohort
from fertsim.demography.fecundability import WHOLE_LOSS_MONTHS
from fertsim.methods.natural_fertility.estimates import SteadyState, on_a_cohort

SAMPLING = Sampling(women=20_000)


@pytest.mark.parametrize("state", [SteadyState(), SteadyState(0.1, 0.35, 17)])
def test_a_steady_state_returns_its_fecundability(state):
    rate = state.simulated_rate(SAMPLING)
    assert 12 / rate == pytest.approx(state.birth_interval, rel=0.005)
    assert state.estimate(rate, WHOLE_LOSS_MONTHS) == pytest.approx(state.fecundability, rel=0.02)
    assert 0.9 < state.estimate(rate) / state.fecundability < 0.95


def test_a_whole_cohort_returns_half_at_25_and_too_much_at_45():
    found = on_a_cohort(preset("hutterite"), simulate_cohort(preset("hutterite"), SAMPLING))
    ratio = found["estimate"] / found["true"]
    assert ratio[25] == pytest.approx(0.51, abs=0.03)
    assert ratio[45] == pytest.approx(1.85, abs=0.25)
    assert found["round_trip"].tolist() == pytest.approx(found["true"].tolist(), rel=1e-9)
