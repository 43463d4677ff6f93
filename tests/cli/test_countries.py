import pytest


def test_a_countrys_cohort_reports_its_outcomes_and_the_origin_of_each_input(cli):
    cohort = cli("cohort", "--preset", "nigeria", "--set", "spacing_months=9", "--women", 5000, "--json").json
    assert cohort["childless"] < 0.06
    assert 0.12 < cohort["contraceptive_prevalence"] < 0.3
    assert 20 < cohort["abortion_rate"] < 50
    assert 19 < cohort["median_age_first_birth"] < 23
    assert 28 < cohort["median_birth_interval"] < 40
    assert 2.5 < cohort["replacement_tfr"] < 2.7
    assert cohort["origins"].keys() == cohort["parameters"].keys()
    assert cohort["origins"]["breastfeeding_effect"] == "measured: DHS, 2018"
    assert cohort["origins"]["spacing_months"].startswith("set here")


def test_a_median_that_is_never_reached_is_null(cli):
    cohort = cli("cohort", "--set", "coital_frequency=0", "--women", 200, "--json").json
    assert cohort["childless"] == 1
    assert [
        cohort[key] for key in ("median_age_first_birth", "median_birth_interval", "replacement_tfr")
    ] == [None] * 3


def test_a_frozen_history_is_the_same_until_its_year_and_says_what_is_a_guess(cli):
    options = ("--freeze", "unions", "--freeze", "abortion", "--from", 1980, "--women", 1000, "--json")
    run = cli("history", "--country", "korea", *options).json
    assert (min(run["period_tfr"]), max(run["period_tfr"])) == ("1950", "2023")
    assert run["period_tfr"]["2023"] == pytest.approx(run["observed_tfr"]["2023"], rel=0.1)
    assert {run["gap"][str(year)] for year in range(1950, 1981)} == {0}
    assert run["gap"]["2023"] > 0.05
    assert all("1973" in run[key] for key in ("cohort_tfr", "childless", "median_age_first_birth"))
    assert all("2020" in run[key] for key in ("contraceptive_prevalence", "median_birth_interval"))
    assert "No survey follows abortion since 1980" in run["notes"][-1]


def test_the_causes_add_up_to_the_change(cli):
    why = cli("history", "--country", "Sweden", "--why", "--women", 300, "--json").json["why"]
    effects = [cause["effect"] for cause in why["causes"]]
    assert sum(effects) + why["under_way"] == pytest.approx(why["after"] - why["before"])
    (rest,) = [cause["factors"] for cause in why["causes"] if not cause["measured"]]
    assert {"intended_children", "abortion"} <= set(rest)


@pytest.mark.parametrize(
    ("arguments", "told"),
    [
        ("sm1 --country Kenya", "The runs are those of Japan's study: give a run or --country, not both."),
        ("--country Kenia", "Unknown country 'Kenia'. Did you mean 'Kenya'"),
        ("--country Nigeria --freeze union", "Unknown factor 'union'. Did you mean 'unions'?"),
        (
            "--country Nigeria --freeze unions --from 2030",
            "The year to hold from must be a whole number from 1950",
        ),
        ("--why", "--why needs a country"),
    ],
)
def test_refusals(cli, arguments, told):
    assert cli("history", *arguments.split()).refusal.startswith(told)
