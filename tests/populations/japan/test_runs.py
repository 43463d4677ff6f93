import pytest
from refusals import refused

from fertsim.populations.japan.runs import Freeze, run_conditions


@pytest.mark.parametrize(
    ("run", "name", "expected"),
    [
        ("sm1", "age_at_marriage", {1895: 20.9, 1949: 24.35, 1950: 24.9, 1954: 24.9, 2005: 25.05}),
        ("sm2", "age_at_marriage", {1929: 23.5, 1930: 24.3, 1969: 24.3}),
        ("sm3", "intended_children", {1944: 2.2, 1945: 2.0, 1969: 2.0}),
        ("sm4", "age_at_marriage", {1944: 24.45, 1945: 24.35, 1950: 24.35, 1955: 24.9, 1960: 25.05}),
    ],
)
def test_the_papers_runs_are_defined_as_it_says(run, name, expected):
    assert {born: getattr(run_conditions(run)[born].parameters, name) for born in expected} == expected


def test_freezing_changes_one_factor_of_later_cohorts_only():
    actual = run_conditions("today")
    frozen = Freeze(["age_at_marriage"], 1960).apply(actual)
    assert frozen[1959] == actual[1959]
    held = {"age_at_marriage": actual[1960].parameters.age_at_marriage}
    assert frozen[1990].parameters == actual[1990].parameters.with_values(held)


def test_frozen_contraception_repeats_a_cohorts_use_age_by_age_and_its_efficacy():
    actual = run_conditions("sm1")
    late = Freeze("contraception", 1920).apply(actual)[1980]
    assert late.path("contraceptive_use").tolist() == actual[1920].path("contraceptive_use").tolist()
    assert late.parameters.contraceptive_efficacy == 0.9


def test_factors_are_named_once_and_in_one_order():
    freeze = Freeze(["abortion_level", "age_at_marriage", "contraception", "abortion_level"])
    assert freeze.words == "age at marriage, contraception and the abortion level"


def test_a_cohort_outside_the_history_is_refused():
    with refused("The cohort to freeze from must be a whole number from 1895 to 2005, not 2010."):
        Freeze(["contraception"], 2010)
