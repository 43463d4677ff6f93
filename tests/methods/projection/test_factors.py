import pandas as pd
import pytest
from refusals import refused

from fertsim.methods.projection import factors
from fertsim.methods.schedules.schedule import marriage_schedule


@pytest.mark.parametrize(("variant", "published"), [("medium", 1.20), ("high", 1.47), ("low", 1.02)])
def test_reference_cohorts(variant, published):
    assert round(factors.ipss_assumptions(variant).reference.completed_fertility, 2) == published


def test_delta_from_marriage_histories():
    assert factors.dissolution_effect() == pytest.approx(0.952, abs=0.002)
    halves = [factors.MarriageHistory("intact", 0.4, 1), factors.MarriageHistory("ended", 0.4, 0.5)]
    assert factors.dissolution_effect(halves) == pytest.approx(0.75)
    with refused("The sum of the marriage histories' shares must be between 0.01 and 1, not 1.6."):
        factors.dissolution_effect(halves * 2)


def test_expected_children_of_a_line_is_its_value_at_the_mean_age():
    children = pd.Series({15: 3.5, 50: 0.0})
    assert factors.expected_children(children, marriage_schedule(28, 0.2)) == pytest.approx(2.2)


def test_the_final_cohort_follows_a_changed_reference():
    low = factors.ipss_assumptions("low")
    changed = low.with_values({"couple_change": 0.419})
    assert changed.final.couple_change == pytest.approx(0.4125)
    assert changed.final.never_married == pytest.approx(low.final.never_married)


def test_refusals():
    with refused("Unknown variant 'middle'. Allowed: medium, high, low."):
        factors.ipss_assumptions("middle")
    with refused("never_married must be a number from 0 to 0.95, not 23.5."):
        factors.Factors(23.5, 1.87, 0.9, 0.9, 28)
