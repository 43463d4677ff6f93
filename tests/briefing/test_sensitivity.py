import pytest

from fertsim import Sampling, preset, simulate_cohort
from fertsim.briefing.baseline import Baseline
from fertsim.briefing.sensitivity import uncertain_inputs, vary_inputs

SAMPLING = Sampling(women=8000)


def test_published_inputs_are_left_alone_until_a_user_sets_them():
    assert "age_at_marriage" not in uncertain_inputs(Baseline("japan-1950"))
    assert {"coital_frequency", "divorce"} <= set(uncertain_inputs(Baseline("japan-1950")))
    assert "age_at_marriage" in uncertain_inputs(
        Baseline("japan-1950", preset().with_values({"age_at_marriage": 30}))
    )


def test_rules_at_their_neutral_values_and_measured_inputs_are_not_varied():
    assert "non_user_risk" not in uncertain_inputs(Baseline("japan-1950"))
    assert {"non_user_risk", "life_expectancy"} & set(uncertain_inputs(Baseline("NGA"))) == {"non_user_risk"}


def test_a_case_is_the_difference_with_that_input_moved_on_both_sides(results):
    found = vary_inputs(results.comparison, results.outcomes[0], SAMPLING)
    lowered = preset().with_values({"coital_frequency": preset().coital_frequency - 2})
    later = lowered.with_values({"age_at_marriage": lowered.age_at_marriage + 2})
    expected = simulate_cohort(later, SAMPLING).tfr - simulate_cohort(lowered, SAMPLING).tfr
    assert found.varied.loc["coital_frequency", "lowered"] == pytest.approx(expected)
    assert found.central == pytest.approx(results.outcomes[0].total.lasting)
    assert found.low < found.central < found.high < 0


def test_no_change_stays_none_whatever_the_inputs(results):
    found = vary_inputs(results.comparison, results.outcomes[3], SAMPLING)
    assert (found.low, found.high, found.margin) == (0, 0, 0)
