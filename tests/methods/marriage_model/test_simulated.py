import pytest
from refusals import refused

from fertsim.arrays import AGES
from fertsim.methods.marriage_model.simulated import simulated_model
from fertsim.populations.presets import preset
from fertsim.simulation.cohort import simulate_cohort
from fertsim.simulation.sampling import Sampling


@pytest.mark.parametrize("name", ["japan-1950", "hutterite"])
def test_the_model_returns_the_simulated_cohort(name):
    sampling = Sampling(women=20_000)
    cohort, model = simulate_cohort(preset(name), sampling), simulated_model(preset(name), sampling)
    assert model.tfr == pytest.approx(cohort.tfr, rel=0.01)
    assert model.asfr[AGES] == pytest.approx(cohort.by_age["asfr"].to_numpy(), abs=0.012)
    assert model.marital_shares()["married"][AGES].tolist() == pytest.approx(
        cohort.by_age["married"].tolist(), abs=0.01
    )


def test_a_country_with_its_further_unions_is_refused():
    with refused(
        "The marriage model knows one marriage for each woman and no birth outside it, and this population has "
        "more: set new_union and exposure_outside_unions to 0, or choose japan-1950 or hutterite."
    ):
        simulated_model(preset("Sweden"))
