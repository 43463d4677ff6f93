import pytest
from refusals import refused

from fertsim import AgeTables, Change, Sampling, Scenario, preset, simulate_cohort
from fertsim.populations.presets import PRESET_NAMES, describe_preset
from fertsim.simulation.age_tables import hutterite_tables
from fertsim.simulation.parameters import QUANTITIES


@pytest.mark.parametrize(
    ("value", "told"), [(99, "99"), (float("nan"), "nan"), (True, "True"), ("25", "'25'"), (None, "None")]
)
def test_a_wrong_value_names_the_field_and_what_is_allowed(value, told):
    with refused(f"age_at_marriage must be a number from 16 to 38 years, not {told}."):
        preset().with_values({"age_at_marriage": value})


def test_an_unknown_name_suggests_the_nearest():
    with refused("Unknown parameter 'age_at_mariage'. Did you mean 'age_at_marriage'?"):
        preset().with_values({"age_at_mariage": 25})


def test_limits_on_women_and_years():
    with refused("women must be a whole number from 100 to 10,000,000, not 10000001."):
        Sampling(women=10_000_001)
    with refused("over must be a whole number from 0 to 60 years, not 61."):
        Change({}, over=61)
    with refused("The changes must be over by year 150, not 209: lower start, over, lasting or lag."):
        Scenario(changes=[Change({}, start=200)])


def test_only_some_parameters_change_by_period():
    with pytest.raises(
        ValueError, match=r"^divorce can only change by cohort\. By period: age_at_marriage, "
    ):
        Change({"divorce": 2}, by="period")


@pytest.mark.parametrize("name", PRESET_NAMES)
def test_every_input_of_a_preset_has_an_origin(name):
    assert set(describe_preset(name).origins) == set(QUANTITIES)


def test_own_tables_are_checked_for_length_range_and_direction():
    with refused("The fecundability table needs 35 numbers, for ages 15 to 49, but has 3."):
        AgeTables(fecundability=[0.1] * 3)
    with refused("miscarriage at age 16 must be a number from 0 to 1, not 1.5."):
        AgeTables(miscarriage=[0.1, 1.5] + [0.1] * 33)
    with refused("The sterility table holds the share sterile, which cannot fall, but it does at age 17."):
        AgeTables(sterility=[0, 0.2, 0.1] + [0.3] * 33)


def test_own_tables_are_used():
    sterile_at_30 = AgeTables(sterility=[0] * 15 + [1] * 21, marriage=hutterite_tables().marriage)
    by_age = simulate_cohort(preset().with_tables(sterile_at_30), Sampling(women=5_000)).by_age
    assert by_age.loc[25, "asfr"] > 0
    assert by_age.loc[31:, "asfr"].sum() == 0
    assert by_age.loc[49, "never_married"] == pytest.approx(hutterite_tables().marriage[-1], abs=0.005)
