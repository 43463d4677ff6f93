from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from refusals import refused
from scipy import integrate, optimize

from fertsim.arrays import AGES
from fertsim.demography import renewal
from fertsim.methods.marriage_model.inputs import japan_women, model_from_rates, paper_model
from fertsim.methods.marriage_model.model import DURATIONS, FERTILE, MarriageModel
from fertsim.methods.schedules.schedule import marriage_schedule

M, DELTA, MU = 0.25, 0.02, 0.01


@pytest.fixture(scope="module")
def simple():
    """Nine in ten marry, evenly between 20 and 30, and bear M a year for 12 years."""
    return MarriageModel(
        marriages=np.where((AGES >= 20) & (AGES < 30), 0.09, 0),
        fertility=FERTILE * np.where(DURATIONS < 12, M, 0),
        dissolution=np.full((35, 1), DELTA),
        person_years=renewal.person_years_lived(np.full(111, -np.expm1(-MU))),
        share_of_girls=0.5,
    )


def over(years, rate):
    return -np.expm1(-rate * years) / rate


def daughters(discount):
    return (
        0.5
        * 0.09
        * np.exp(-20 * (MU + discount))
        * over(10, MU + discount)
        * M
        * over(12, MU + DELTA + discount)
    )


def test_children_by_age_at_marriage_have_their_closed_forms(simple):
    row = simple.children_by_age_at_marriage().loc[24]
    assert row.tolist() == pytest.approx([M * over(12, DELTA + MU), M * over(12, DELTA), M * 12], rel=1e-4)
    assert simple.tfr == pytest.approx(0.9 * M * over(12, DELTA))


def test_reproduction_has_its_closed_forms(simple):
    assert simple.nrr == pytest.approx(daughters(0), rel=1e-4)
    assert simple.growth_rate == pytest.approx(
        optimize.brentq(lambda r: daughters(r) - 1, -0.009, 0.05), abs=5e-6
    )
    assert replace(
        simple, fertility=simple.fertility * simple.replacement_tfr / simple.tfr
    ).nrr == pytest.approx(1)


def test_asfr_is_the_integral_over_ages_at_marriage(simple):
    exact, _ = integrate.dblquad(
        lambda wed, age: 0.09 * M * np.exp(-DELTA * (age - wed)), 25, 26, 20, lambda a: a
    )
    assert simple.asfr[25] == pytest.approx(exact, rel=1e-3)


def test_the_stable_pyramid(simple):
    pyramid = simple.stable_population()
    assert pyramid.sum(axis=None) == pytest.approx(1)
    by_age = pyramid.sum(axis=1)
    assert by_age[41] / by_age[40] == pytest.approx(np.exp(-MU - simple.growth_rate))
    married = 0.09 * over(10, DELTA) * np.exp(-DELTA * 10.5)
    assert (pyramid.loc[40] / by_age[40]).tolist() == pytest.approx([0.1, married, 0.9 - married], rel=1e-3)


def test_the_paper_model_has_the_papers_line_between_s_and_u():
    children = paper_model().children_by_age_at_marriage().loc[:43]
    assert children["T"].to_numpy() == pytest.approx(4.8867 - 0.1118 * (children.index + 0.5))
    assert (children["S"] < children["T"]).all() and (children["T"] < children["U"]).all()


def test_a_users_table_is_filled_in():
    table = pd.DataFrame(
        [(20, 0, 0.4, 0.01), (20, 4, 0.2, 0.03), (30, 0, 0.2, 0.01), (30, 4, 0.0, 0.03)],
        columns=["age_at_marriage", "duration", "fertility", "dissolution"],
    )
    model = model_from_rates(table, marriage_schedule(25, 0.1))
    assert model.fertility[25 - 15, :6] == pytest.approx([0.3, 0.25, 0.2, 0.15, 0.1, 0])
    assert model.dissolution[25 - 15, [0, 2, 20]] == pytest.approx([0.01, 0.02, 0.03])
    with refused("Ages at marriage and durations must be whole years, with one row for each pair."):
        model_from_rates(pd.concat([table, table]), model.marriages)


def test_refusals(simple):
    with refused("The share who ever marry must be between 0.001 and 1, not 1.8."):
        replace(simple, marriages=simple.marriages * 2)
    with refused("Nobody who marries has children in this model."):
        replace(simple, fertility=simple.fertility * 0)
    with refused(
        "Japan's population is known for 1950, 1960, 1970, 1980, 1990, 2000, 2010, 2020, not for 1995."
    ):
        japan_women(1995)
