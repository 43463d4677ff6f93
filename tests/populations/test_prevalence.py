import pytest

from fertsim import Sampling, preset
from fertsim.populations.prevalence import use_for_prevalence
from fertsim.simulation.cohort import simulate_cohort


@pytest.mark.parametrize("prevalence", [0.05, 0.3, 0.6])
def test_other_women_report_the_prevalence_asked_for(prevalence):
    use = use_for_prevalence(preset(), prevalence, Sampling())
    cohort = simulate_cohort(preset().with_values({"contraceptive_use": use}), Sampling(20_000, seed=2))
    assert cohort.contraceptive_prevalence == pytest.approx(prevalence, abs=0.015)


def test_nobody_and_more_than_can_be_reached_give_the_ends_of_the_range():
    assert [use_for_prevalence(preset(), share, Sampling(500)) for share in (0, 0.99)] == [0, 1]
