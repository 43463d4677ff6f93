"""Both engines read the same monthly tables, so only a closed form can show that a table is wrong."""

import numpy as np
import pytest

from fertsim import AgeTables, Sampling, preset, simulate_cohort
from fertsim.data.life_tables import death_probabilities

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
