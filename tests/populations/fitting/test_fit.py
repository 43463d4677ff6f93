import numpy as np
import pandas as pd
import pytest

from fertsim.data.countries import country_data
from fertsim.data.dataset import FertilityData
from fertsim.populations.fitting.fit import fit_rates
from fertsim.populations.presets import preset
from fertsim.simulation.cohort import simulate_cohort
from fertsim.simulation.parameters import QUANTITIES
from fertsim.simulation.sampling import Sampling

FEW = Sampling(women=4000)


def one_row(rates, kind="period", **more):
    return FertilityData.from_rates("Land", kind, rates.to_frame(2000).T, **more)


@pytest.mark.parametrize(
    ("country", "start"),
    [
        ("Japan", None),
        ("Korea", None),
        ("Niger", None),
        *((name, "japan-1950") for name in ("Korea", "India", "Niger")),
    ],
)
def test_2023_is_reproduced(country, start):
    data = country_data(country)
    fit = fit_rates(data, year=2023, preset=start, sampling=FEW)
    assert fit.tfr == pytest.approx(data.tfr[2023], rel=0.03)
    assert fit.cohort.mean_age == pytest.approx(data.mean_age[2023], abs=0.5)
    assert fit.quality != "poor"


def test_the_settings_sit_on_the_sliders_and_give_the_result_again():
    shares = []
    fit = fit_rates(country_data("Japan"), year=2000, sampling=Sampling(women=4000, progress=shares.append))
    again = simulate_cohort(preset().with_values(fit.fitted), Sampling(women=4000, threads=1, cache=False))
    assert again.tfr == fit.tfr
    steps = np.array([value / QUANTITIES[name].step for name, value in fit.fitted.items()])
    np.testing.assert_allclose(steps, steps.round(), atol=1e-6)
    assert {**fit.held, **fit.fitted} == fit.parameters.values()
    assert {"abortion_level", "breastfeeding_months"} < set(fit.held)
    assert np.diff(shares).min() > -1e-12
    assert shares[-1] == 1
    for words in ("Other settings", "start of a lasting union", "A year's rates are not a cohort's"):
        assert any(words in caveat for caveat in fit.caveats)


def test_a_countrys_rates_start_from_its_behaviour_and_leave_few_childless():
    fit = fit_rates("Sweden", cohort=1973, sampling=FEW)
    assert (fit.preset, fit.start.title) == ("japan-1950", "Sweden, 2003")
    assert fit.parameters.new_union == preset("Sweden").new_union
    assert fit.cohort.childless < 0.2
    assert any("Japan's pattern by age" in caveat for caveat in fit.caveats)


def test_a_preset_that_is_named_gives_its_tables_and_takes_the_settings():
    rates = 0.8 * country_data("Nigeria").rates.loc[2023]
    fit = fit_rates(
        FertilityData.from_rates("South", "period", rates.to_frame(2023).T),
        year=2023,
        preset="nigeria",
        sampling=FEW,
    )
    assert fit.fitted == fit.searched
    assert simulate_cohort(preset("NGA").with_values(fit.fitted), FEW).tfr == fit.tfr
    assert fit.tfr == pytest.approx(rates.sum(), rel=0.03)


def test_it_names_the_settings_that_the_rates_cannot_tell_apart():
    fit = fit_rates("Korea", year=2023, sampling=Sampling(women=10_000))
    assert ("age_at_marriage", "first_wait") in fit.look_alikes
    assert ("age_at_marriage", "intended_children") not in fit.look_alikes
    assert any(caveat.startswith("These rates cannot tell ") for caveat in fit.caveats)


def test_a_simulated_cohort_gives_back_its_settings_when_first_births_are_known():
    truth = simulate_cohort(preset().with_values({"age_at_marriage": 27, "never_married": 0.2}))
    data = one_row(truth.by_age["asfr"], "cohort", by_order={1: truth.by_order[1].to_frame(2000).T})
    fit = fit_rates(data, cohort=2000, sampling=Sampling(women=20_000))
    assert fit.quality == "good"
    assert fit.fitted["age_at_marriage"] == pytest.approx(27, abs=1)
    assert fit.fitted["never_married"] == pytest.approx(0.2, abs=0.04)


def test_an_unfinished_cohort_is_compared_at_its_own_ages():
    fit = fit_rates(country_data("Poland"), cohort=1985, sampling=FEW)
    assert fit.comparable.sum() == pytest.approx(fit.observed_tfr, rel=0.03)
    assert fit.tfr > fit.observed_tfr + 0.05
    assert any(caveat.startswith("Only ages 10–38 are known") for caveat in fit.caveats)


def test_the_tempo_adjusted_level_can_be_the_target():
    fit = fit_rates(
        country_data("Czechia"), year=1999, tempo_adjusted=True, preset="japan-1950", sampling=FEW
    )
    assert fit.tfr == pytest.approx(fit.target.tfr, rel=0.03)
    assert fit.target.tfr > fit.observed_tfr + 0.3


@pytest.mark.parametrize(
    "rates",
    [np.r_[[0.2] * 5, [0.0] * 25, [0.2] * 5], np.full(35, 0.6), np.full(35, 1e-6)],
    ids=["two humps", "beyond nature", "next to nothing"],
)
def test_rates_that_the_model_cannot_give_are_called_poor(rates):
    fit = fit_rates(one_row(pd.Series(rates, range(15, 50))), year=2000, sampling=Sampling(women=100))
    assert fit.quality == "poor"
    assert fit.verdict.endswith("The model does not reproduce these rates: do not rely on the settings.")
