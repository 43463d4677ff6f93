from dataclasses import replace

import pytest
from refusals import refused

import fertsim
from fertsim.data.countries import group_rates
from fertsim.populations import presets
from fertsim.populations.countries.presets import fit_warnings
from fertsim.populations.countries.shipped import country_fit


@pytest.mark.parametrize("name", ["South Korea", "republic of korea", "kor", "KR", " Korea "])
def test_a_country_is_a_preset_by_any_of_its_names(name):
    assert fertsim.preset(name) == fertsim.preset("KOR")
    assert fertsim.Scenario(name).preset == "KOR"


def test_a_near_miss_gets_a_suggestion():
    with refused("Unknown preset 'Swedn'. Did you mean 'Sweden'?"):
        fertsim.preset("Swedn")
    with refused("Bonaire, Sint Eustatius and Saba is not simulated: its population by age is missing."):
        fertsim.preset("BES")


def test_a_stored_scenario_keeps_its_meaning_when_its_country_is_refitted(tmp_path, monkeypatch):
    scenario = fertsim.Scenario("Nigeria", {"intended_children": 4})
    fertsim.save_scenario(scenario, tmp_path / "s.json")
    sweden = presets.describe_preset("Sweden")
    refitted = replace(sweden, parameters=replace(sweden.parameters, preset="NGA"))
    monkeypatch.setattr(presets, "_described", lambda key: refitted)
    assert fertsim.preset("Nigeria") != scenario.parameters
    assert fertsim.load_scenario(tmp_path / "s.json") == scenario


def test_japan_honours_every_round_of_its_survey():
    intended = country_fit("Japan").inputs.path("intended_children")
    surveyed = {1977: 2.17, 1987: 2.23, 1997: 2.16, 2005: 2.11, 2015: 2.01, 2021: 2.01}
    assert intended[list(surveyed)].to_dict() == pytest.approx(surveyed, abs=0.15)


def test_a_poor_fit_and_a_value_at_its_bound_are_said():
    good = country_fit("JPN")
    assert list(fit_warnings(good)) == []
    poor = replace(
        good, misses={"tfr_rms": 0.06, "abortion_rate": -0.5}, at_bounds={"first_wait": [2015, 2023]}
    )
    assert list(fit_warnings(poor)) == [
        "The model fits this country poorly: its birth rates since 1970 are typically 6% off and its abortion "
        "rate is 50% too low.",
        "At the end of what the model allows, so not to be quoted: wait for a first child (around 2015 and 2023).",
    ]


def test_the_projected_years_follow_the_uns_medium_path():
    projected = fertsim.country_history("Nigeria", 2000, until=2060)
    assert projected.period_tfr[2050] == pytest.approx(5 * group_rates("NGA").loc[2050].sum(), rel=0.05)
    assert "Projected" in [each.text for each in projected.plot().layout.annotations]


def test_a_preset_says_when_its_intended_size_has_left_the_survey_and_not_what_was_pressed_long_ago():
    notes = " ".join(presets.describe_preset("Niger").notes)
    assert "Intended family size was 9.2 in the survey of 2012." in notes
    assert "1970" not in notes
    assert "1970" in " ".join(fit_warnings(country_fit("Niger")))
