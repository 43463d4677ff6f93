import numpy as np
import pandas as pd
import pytest
from refusals import refused

from fertsim.methods.marriage_model.inputs import japan_women, paper_model
from fertsim.methods.marriage_model.population import run_population


@pytest.fixture(scope="module")
def model():
    return paper_model().with_never_married(0.25)


def all_single():
    return pd.DataFrame({"never_married": japan_women(), "married": 0.0, "formerly_married": 0.0})


def test_a_long_run_converges_to_the_stable_population_and_its_growth_rate(model):
    run = run_population(model, all_single(), years=1000)
    last = run.pyramid(1000)
    assert (last / last.sum(axis=None) - model.stable_population()).abs().sum(axis=None) < 1e-6
    assert run.totals["growth_rate"].iloc[-1] == pytest.approx(model.growth_rate, abs=1e-7)


@pytest.mark.parametrize("never_married", [0, 0.25])
def test_the_stable_population_keeps_its_shape(model, never_married):
    model = model.with_never_married(never_married)
    stable = model.stable_population()
    after = run_population(model, stable, years=7, first_year=1990).pyramid(1997)
    assert after.to_numpy() == pytest.approx(stable.to_numpy() * np.exp(7 * model.growth_rate), abs=1e-12)


def test_the_starting_marital_states_move_the_period_tfr_for_one_generation(model):
    tfr = run_population(model, all_single(), years=60).totals["period_tfr"]
    assert tfr[0] < 0.2 * model.tfr
    assert tfr.loc[37:].to_numpy() == pytest.approx(model.tfr)


def test_the_states_add_up(model):
    totals = run_population(model, all_single(), years=80).totals
    assert totals.iloc[:, :3].sum(axis=1).to_numpy() == pytest.approx(totals["women"].to_numpy())
    assert totals["women"][0] == pytest.approx(japan_women().sum())


def test_refusals(model):
    with refused("In this model nobody marries before 15."):
        run_population(model, all_single().assign(married=1.0))
    with refused("The starting population has no women under 50."):
        run_population(model, pd.Series({70: 100.0}))
    with refused("The number of years must be between 1 and 1,000, not 5000."):
        run_population(model, japan_women(), years=5000)
