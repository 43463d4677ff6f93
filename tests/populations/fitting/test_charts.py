import pytest

from fertsim.data.countries import country_data
from fertsim.populations.fitting.fit import Fit
from fertsim.populations.fitting.target import choose_target
from fertsim.populations.presets import preset
from fertsim.simulation.cohort import simulate_cohort
from fertsim.simulation.sampling import Sampling


def test_a_poor_fit_says_so_and_shows_both_levels_of_the_data():
    target = choose_target(country_data("Korea"), year=2010, tempo_adjusted=True)
    fit = Fit(target, {}, simulate_cohort(preset(), Sampling(women=1000)))
    chart = fit.chart()
    assert chart.title.startswith("A poor fit to Republic of Korea, 2010:")
    assert (chart.table().sum() / 1000).to_dict() == pytest.approx(
        {"Data": fit.observed_tfr, "Data, tempo-adjusted": target.tfr, "Simulated cohort": fit.tfr}
    )
