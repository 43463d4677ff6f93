from importlib.resources import files

import pandas as pd
import pytest

PAPER = files("fertsim.data.published") / "ishikawa_table1_rates.csv"


def test_tempo_matches_the_publisher_for_east_germany(cli, samples):
    theirs = pd.read_csv(samples / "answers/DEUTEadjtfrRRbo.txt", sep=r"\s+", skiprows=2, dtype={"Year": str})
    ours = cli("tempo", samples / "DEUTEasfrRRbo.txt", "--json").json
    assert ours["adjusted_tfr"] == pytest.approx(theirs.set_index("Year")["adjTFR"].to_dict(), abs=0.003)
    assert ours["by_order"]


def test_tempo_joins_totals_and_mean_ages(cli, samples):
    names = ("JPNasfrRR.txt", "JPNtfrRRbo.txt", "JPNmabRRbo.txt")
    for given in (names, names[1:]):
        result = cli("tempo", *(samples / name for name in given), "--json").json
        assert (result["adjusted_tfr"]["2005"], result["by_order"]) == (
            pytest.approx(1.375, abs=0.0005),
            True,
        )


def test_tempo_of_the_un_rates_is_labelled_cruder(cli):
    out = cli("tempo", "--country", "cze").out
    assert out.startswith("Czechia: Bongaarts–Feeney, all births together (cruder)\n")
    assert "The last 15 of 72 years; --all shows every one." in out


def test_table_of_the_papers_cohort(cli):
    table = cli("table", PAPER, "--cohort", 1945, "--json").json
    assert table["ages"] == list(range(15, 38))
    assert table["share"][11][:3] == pytest.approx([0.40448, 0.39387, 0.18093])
    assert table["probability"][11][:3] == pytest.approx([0.28271, 0.28718, 0.09877], abs=0.5e-5)
    assert table["probability"][0] == [0.00006, None, None, None, None]
    assert table["parities"] == ["0", "1", "2", "3", "4", "5+"]
    assert "0.28271" not in cli("table", PAPER, "--cohort", 1945).out
    assert "0.28271" in cli("table", PAPER, "--cohort", 1945, "--full").out


def test_a_real_year_with_more_than_one_first_birth_per_woman(cli, samples):
    table = cli("table", samples / "DEUTEasfrRRbo.txt", "--year", 1980, "--json").json
    assert table["share"][table["ages"].index(50)][0] == pytest.approx(-0.0115, abs=1e-4)
    assert any(note.startswith("A share is negative.") for note in table["notes"])


def test_groups_are_split_with_a_file_of_single_ages(cli, tmp_path):
    rates = pd.read_csv(PAPER).query("age < 35").set_index(["cohort", "age"])
    groups = rates.groupby(lambda key: f"{key[1] // 5 * 5}-{key[1] // 5 * 5 + 4}").mean().rename_axis("age")
    groups.assign(cohort=1945).reset_index().set_index(["cohort", "age"]).to_csv(tmp_path / "groups.csv")
    rates.sum(axis=1).round(5).rename("asfr").to_csv(tmp_path / "ages.csv")
    arguments = ("--cohort", 1945, "--single-ages", tmp_path / "ages.csv", "--json")
    table = cli("table", tmp_path / "groups.csv", *arguments).json
    assert [sum(row) for row in table["rates"][:-1]] == pytest.approx(rates.sum(axis=1).tolist())
    assert table["cumulative"][-1] == pytest.approx(rates.sum().tolist())


def test_fitted_parameters_give_the_fitted_tfr(cli):
    fit = cli("fit", "--country", "korea", "--year", 2021, "--women", 5000, "--json").json
    assert fit["tfr"] == pytest.approx(fit["observed_tfr"], rel=0.03)
    settings = [f"--set={name}={value}" for name, value in fit["parameters"].items()]
    assert cli("cohort", *settings, "--women", 5000, "--json").json["tfr"] == fit["tfr"]


def test_a_fit_from_a_named_preset_prints_the_command_that_repeats_it(cli):
    arguments = ("fit", PAPER, "--cohort", 1945, "--preset", "japan", "--women", 500)
    command = cli(*arguments).out.splitlines()[-1].split()
    assert command[:4] == ["fertsim", "cohort", "--preset", "JPN"]
    assert cli(*command[1:], "--women", 500, "--json").json["tfr"] == cli(*arguments, "--json").json["tfr"]


def test_a_country_named_for_a_file_is_where_the_fit_starts(cli):
    fit = cli("fit", PAPER, "--cohort", 1945, "--country", "Japan", "--women", 500, "--json").json
    assert (fit["preset"], fit["started_from"][:10]) == ("japan-1950", "Japan, 197")


def test_fit_to_an_unfinished_cohort_in_a_file(cli):
    out = cli("fit", PAPER, "--cohort", 1945, "--women", 2000).out
    assert "Births at the ages known" in out
    assert "First births were fitted too" in out
    assert out.splitlines()[-1].startswith("fertsim cohort --set age_at_marriage=")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["tempo"], "Give a file, or --country for the UN's rates."),
        (["fit", "--country", "Japan"], "Give either --year or --cohort."),
        (["table", PAPER, "--year", 1970, "--cohort", 1945], "Give either --year or --cohort."),
        (
            ["fit", "--country", "Japan", "--year", 2030],
            "Japan has no rates for the year 2030; it has 1950–2023.",
        ),
        (["tempo", "--country", "Japan", "--sheet", 2], "--sheet applies to a file, and none was given."),
    ],
)
def test_refusals(cli, arguments, message):
    assert cli(*arguments).refusal == message


def test_tempo_says_that_the_uns_mean_ages_stand_still(cli):
    assert cli("tempo", "--country", "Czechia", "--json").json["notes"][-1] == (
        "In the UN's figures the mean age at birth hardly moves after 2021, here as in most countries, "
        "so the adjustment fades in 2022 whatever really happened."
    )
