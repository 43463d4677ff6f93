import numpy as np
import pytest

from fertsim import AgeTables, Sampling, preset
from fertsim.methods.natural_fertility.waiting import chance_of_conceiving
from fertsim.simulation.diaries import diaries
from fertsim.simulation.inputs import Conditions


def test_constant_chances_give_the_closed_form():
    flat = preset().with_tables(AgeTables(fecundability=np.full(35, 0.1), sterility=np.full(36, 0.2)))
    in_a_year = 0.8 * (1 - 0.9**12)
    assert chance_of_conceiving(flat, 25, 12) == pytest.approx(in_a_year)
    assert chance_of_conceiving(flat, 25, 12, using=True) == pytest.approx(in_a_year * (1 - 0.96))


def test_couples_who_differ_give_the_closed_form_of_a_gamma_mixture():
    flat = preset().with_tables(AgeTables(fecundability=np.full(35, 0.1), sterility=np.zeros(36)))
    hazard, variation = -12 * np.log(0.9), 0.5
    ours = chance_of_conceiving(flat.with_values({"fecundability_variation": variation}), 25, 12)
    assert ours == pytest.approx(1 - (1 + hazard * variation**2) ** -(variation**-2), abs=0.001)


@pytest.mark.parametrize("variation", [0, 0.8])
def test_simulated_brides_conceive_as_soon_as_it_says(variation):
    # All marry during age 33, so their chance lies between those from 33 and from 34.
    brides = preset("hutterite").with_tables(AgeTables(marriage=[1] * 19 + [0] * 17))
    brides = brides.with_values({"fecundability_variation": variation})
    (events,) = diaries(Conditions(brides.with_values({"life_expectancy": 95})), range(10_000), Sampling())
    weddings, births = (
        events[events["event"] == name].groupby("woman")["start"].min() for name in ("marriage", "birth")
    )
    within_a_year = ((births - weddings) <= 12).sum() / len(weddings)
    exact = [chance_of_conceiving(brides, age, 12, ending_in_birth=True) for age in (33, 34)]
    assert within_a_year == pytest.approx(np.mean(exact), abs=0.015)
