import numpy as np
import pytest

from fertsim.populations.japan import record
from fertsim.populations.japan.inputs import contraceptive_use, today_conditions
from fertsim.populations.japan.standard import calibrated
from fertsim.populations.presets import describe_preset


def test_the_first_cohort_is_held_backward_and_the_last_carried_forward():
    assert today_conditions(-500) == today_conditions(1895) != today_conditions(1896)
    assert today_conditions(3000) == today_conditions(2005) != today_conditions(2004)
    assert today_conditions(2005).paths == ()


def test_a_published_row_stands_at_its_middle_cohort():
    row = today_conditions(1932).parameters
    assert (row.age_at_marriage, row.intended_children, row.abortion_level) == (24.3, 2.25, 0.75)
    assert (row.contraceptive_efficacy, row.life_expectancy, row.spacing_months) == (0.92, 61.67, 18)


def test_the_never_married_are_the_censuses_and_then_near_the_ipss_values():
    assert today_conditions(1970).parameters.never_married == 0.1781
    for born, share in record.IPSS_NEVER_MARRIED.items():
        assert today_conditions(born).parameters.never_married == pytest.approx(share, abs=0.02)


def test_contraception_is_halfway_in_1948_and_flat_after_the_last_knot():
    fitted = {"use_before_the_rise": 0.1, "years_of_the_rise": 1}
    fitted |= {"contraceptive_use_1960": 0.5, "contraceptive_use_1980": 0.7}
    use = contraceptive_use(np.array([1900, 1948, 1970, 2020]), fitted)
    assert use.tolist() == [0.1, 0.3, 0.6, 0.7]


def test_contraception_reaches_all_ages_in_the_same_year():
    older, younger = (today_conditions(born).path("contraceptive_use") for born in (1915, 1925))
    assert older[10:].tolist() == younger[:-10].tolist()


def test_japan_today_is_the_last_cohort_with_an_origin_for_each_input():
    today = describe_preset("japan-today")
    assert today.parameters == today_conditions(2005).parameters
    assert set(today.origins) == set(today.parameters.values())
    assert (today.origins["age_at_marriage"], today.origins["abortion_level"]) == ("calibrated", "assumed")


def test_at_most_forty_numbers_stand_behind_today():
    assert len(calibrated()["today"]) + len(calibrated()["japan-1950"]) <= 40
