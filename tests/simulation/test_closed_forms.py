"""Both engines read the same monthly tables, so only a closed form can show that a table is wrong."""

import numpy as np
import pytest

from fertsim import AgeTables, Sampling, preset, simulate_cohort
from fertsim.data.life_tables import death_probabilities
from fertsim.demography import lexis
from fertsim.simulation.schedules import intended_shares, use_table

MANY = Sampling(women=400_000)
# Everybody is married by 20, and stays so.
WIVES = preset().with_values(
    {
        "age_at_marriage": 17,
        "marriage_spread": 0.1,
        "never_married": 0,
        "divorce": 0,
        "widowhood": 0,
        "life_expectancy": 95,
        "children_life_expectancy": 95,
        "contraceptive_use": 0,
        "abortion_level": 0,
    }
)


def fertile_only_at(ages, chance, sterility=(0,) * 36):
    fecundability = chance * np.isin(np.arange(15, 50), ages)
    return WIVES.with_tables(
        AgeTables(fecundability=fecundability, miscarriage=np.zeros(35), sterility=sterility)
    )


def test_women_survive_as_their_life_table_says():
    dying = death_probabilities(20)[15:50]
    at_birthday = np.cumprod(np.r_[1, 1 - dying[:-1]])
    # She lives the whole of the month in which she dies.
    months_begun = ((1 - dying[:, None]) ** (np.arange(12) / 12)).mean(axis=1)
    cohort = simulate_cohort(WIVES.with_values({"life_expectancy": 20, "coital_frequency": 0}), MANY)
    assert cohort.by_age["alive"].to_numpy() == pytest.approx(at_birthday * months_begun, rel=0.005)


@pytest.mark.parametrize(("gap", "multiple"), [(15, 1), (-5, 2)])
def test_a_marriage_lasts_as_long_as_a_man_of_the_husbands_age_and_generation(gap, multiple):
    values = {"life_expectancy": 60, "spouse_age_gap": gap, "widowhood": multiple, "coital_frequency": 0}
    married = simulate_cohort(WIVES.with_values(values), MANY).by_age["married"]
    staying = (1 - death_probabilities(60, "male")[25 + gap : 50 + gap]) ** multiple
    at_mid_year = np.cumprod(staying) / np.sqrt(staying)
    assert (married.loc[25:] / married[25]).to_numpy() == pytest.approx(
        at_mid_year / at_mid_year[0], rel=0.005
    )


def test_sterility_is_that_of_her_exact_age_when_a_month_begins():
    """All turn sterile between 30 and 31, the only year in which they can conceive, and that only once."""
    chance, months = 0.2, np.arange(12)
    parameters = fertile_only_at([30], chance, sterility=(0,) * 16 + (1,) * 20)
    mothers = (chance * (1 - chance) ** months) @ (1 - months / 12)
    assert simulate_cohort(parameters, MANY).tfr == pytest.approx(mothers, abs=0.004)


def test_an_only_child_is_replaced_as_often_as_girls_and_boys_die():
    """Couples can conceive at 20 and at 30. One who wants one child has a second only if the first has died."""
    planners = fertile_only_at([20, 30], 0.75).with_values(
        {"intended_children": 1, "contraceptive_use": 1, "contraceptive_efficacy": 1, "spacing_months": 0}
    )

    def with_one_birth(expectancy):
        return simulate_cohort(
            planners.with_values({"children_life_expectancy": expectancy}), MANY
        ).parity_at_50[1]

    def alive_at_ten(expectancy):
        girls, boys = ((1 - death_probabilities(expectancy, sex)[:10]).prod() for sex in ("female", "male"))
        return (100 * girls + 105.4 * boys) / 205.4

    assert with_one_birth(20) / with_one_birth(95) == pytest.approx(
        alive_at_ten(20) / alive_at_ten(95), abs=0.004
    )


def test_couples_who_differ_conceive_as_a_gamma_mixture_of_hazards():
    parameters = fertile_only_at([30], 0.2).with_values({"fecundability_variation": 0.8})
    hazard = -12 * np.log(0.8)
    mothers = 1 - (1 + 0.8**2 * hazard) ** (-1 / 0.8**2)
    assert simulate_cohort(parameters, MANY).tfr == pytest.approx(mothers, abs=0.004)


def test_outside_a_union_she_has_the_exposure_and_the_care_of_one_who_wants_no_child():
    values = {"age_at_marriage": 38, "exposure_outside_unions": 0.5, "non_user_risk": 0.4}
    cohort = simulate_cohort(fertile_only_at([17], 0.2).with_values(values), MANY)
    assert cohort.tfr == pytest.approx(1 - 0.8 ** (12 * 0.5 * 0.4), abs=0.004)
    assert cohort.births_outside_unions == 1


def test_by_wish_half_the_level_holds_for_a_mistimed_pregnancy_and_all_of_it_for_an_unwanted_one():
    values = {
        "age_at_marriage": 38,
        "exposure_outside_unions": 1,
        "abortion_level": 0.6,
        "abortion_by_wish": 1,
    }
    parameters = fertile_only_at([17], 0.02).with_values(values | {"intended_children": 0.5})
    outcomes, want_none = simulate_cohort(parameters, MANY).per_woman, intended_shares(0.5)[0]
    expected = 0.6 * (want_none + (1 - want_none) / 2)
    assert outcomes["abortions"] / outcomes["pregnancies"] == pytest.approx(expected, abs=0.01)


def test_unions_end_and_form_again_at_their_yearly_chances():
    values = {"separation": 0.2, "new_union": 0.8, "coital_frequency": 0}
    ends, forms = 1 - 0.8 ** (1 / 12), 1 - 0.2 ** (1 / 12)
    married = simulate_cohort(WIVES.with_values(values), MANY).by_age["married"]
    assert married[24] == pytest.approx(forms / (ends + forms), abs=0.003)


@pytest.mark.parametrize(("stance", "users"), [(1, "a share"), (0, "nearly all")])
def test_a_lifelong_stance_keeps_non_users_from_drifting_into_use(stance, users):
    values = {
        "intended_children": 0.5, "contraceptive_use": 0.4, "contraceptive_efficacy": 1, "spacing_months": 0,
        "stopping_gap": 0, "stopping_age_slope": 0, "lifelong_inclination": stance,
    }  # fmt: skip
    late = simulate_cohort(WIVES.with_values(values), MANY).by_age.loc[49]
    if users == "a share":
        assert late["using"] / late["married"] == pytest.approx(use_table(0.4, 0, 0)[0, 0], abs=0.015)
    else:
        assert late["using"] / late["married"] > 0.9


@pytest.mark.parametrize("multiple", [0.5, 3])
def test_the_first_wait_is_a_multiple_of_the_spacing(multiple):
    values = {
        "contraceptive_use": 1,
        "contraceptive_efficacy": 1,
        "spacing_months": 20,
        "intended_children": 11,
    }
    # Weddings are spread over years, or whole years of age would hide the months.
    values |= {"age_at_marriage": 21, "marriage_spread": 0.4}
    parameters = fertile_only_at(range(15, 50), 0.5).with_values(values)

    def first_birth(wait):
        return lexis.mean_age(
            simulate_cohort(parameters.with_values({"first_wait": wait}), 50_000).by_order[1]
        )

    assert 12 * (first_birth(multiple) - first_birth(0)) == pytest.approx(20 * multiple, abs=0.5)


def test_the_median_interval_is_pregnancy_breastfeeding_and_the_median_wait():
    values = {"breastfeeding_months": 10, "breastfeeding_start": 1, "breastfeeding_variation": 0}
    parameters = fertile_only_at(range(15, 50), 0.05).with_values(values | {"breastfeeding_effect": 0.8})
    wait = np.log(0.5) / np.log(0.95) + 0.5
    # Few long intervals fit into the first years of marriage, so those ages get no weight.
    parameters = parameters.with_tables(AgeTables(women=[0, 0, 0, 1, 1, 1, 1]))
    assert simulate_cohort(parameters, 50_000).median_birth_interval == pytest.approx(
        9 + 2 + 8 + wait, abs=0.3
    )


def test_own_death_rates_decide_who_lives_and_the_replacement_level():
    rate, level = 0.02, AgeTables(female_deaths=[0.02] * 22, male_deaths=[0.05] * 22)
    parameters = fertile_only_at([30], 0.5).with_tables(level).with_values({"boys_per_girl": 1.2})
    cohort = simulate_cohort(parameters, MANY)
    assert cohort.by_age["alive"][45] == pytest.approx(np.exp(-rate * 30.5), rel=0.005)
    assert cohort.replacement_tfr == pytest.approx(2.2 * np.exp(rate * cohort.mean_age), rel=0.002)
    longer = simulate_cohort(parameters.with_values({"children_life_expectancy": 80}), 1000)
    assert 2.2 < longer.replacement_tfr < 0.8 * cohort.replacement_tfr
