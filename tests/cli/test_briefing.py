import zipfile
from pathlib import Path

import lxml.html
import pytest

from fertsim import Change, Scenario, preset, save_scenario
from fertsim.briefing import baseline

COMPARISON = Path(__file__).parents[1] / "fixtures" / "comparison-v1.json"


@pytest.fixture(autouse=True)
def saved(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    save_scenario(
        Scenario(changes=[Change({"intended_children": 3}, over=0)], name="More", women=300), "a.json"
    )


def test_files_saved_by_run_give_the_curves_that_run_gave(cli):
    common = ("--over", 2, "--women", 500, "--json")
    runs = [
        cli("run", "--to", "age_at_marriage=28", "--save", "one.json", *common).json,
        cli(
            "run", "--set", "age_at_marriage=20", "--to", "age_at_marriage=26", "--save", "two.json", *common
        ).json,
    ]
    told = cli("brief", "one.json", "two.json", "-o", "b.html", "--json").json
    for run, scenario in zip(runs, told["scenarios"], strict=True):
        assert [scenario["period_tfr"][str(2026 + year)] for year in range(45)] == [
            run["period_tfr"][str(year)] for year in range(45)
        ]
    assert told["baseline"]["lasting_tfr"] == runs[0]["cohort_tfr"]["0"]
    assert (told["file"], told["women"], told["seed"]) == ("b.html", 500, 1)
    assert told["finding"] in Path("b.html").read_text(encoding="utf-8")


def test_a_comparison_file_gives_a_workbook_and_a_short_table(cli):
    outcome = cli("brief", COMPARISON, "-o", "b.xlsx", "--women", 200, "--threads", 1, "--no-cache")
    assert (outcome.status, outcome.err) == (0, "")
    assert "B. 避妊 & a pause" in outcome.out
    assert outcome.out.endswith("Wrote b.xlsx\n")
    assert "xl/workbook.xml" in zipfile.ZipFile("b.xlsx").namelist()


def test_options_replace_what_the_file_says(cli):
    told = cli(
        "brief", "a.json", "-o", "b.html", "--json", "--baseline", "japan", "--first-year", 2035, "--until", 2065,
        "--population", "stable", "--target", 9, "--lever", "never_married", "--title", "Mine", "--seed", 5,
    ).json  # fmt: skip
    (scenario,) = told["scenarios"]
    assert (told["baseline"]["name"], told["seed"]) == ("Japan’s cohorts, carried forward", 5)
    assert (scenario["difference"]["2034"], max(scenario["difference"])) == (0, "2065")
    assert scenario["population"]["2020"] == pytest.approx(10_000_000)
    page = Path("b.html").read_text(encoding="utf-8")
    assert "<h1>Mine</h1>" in page
    assert "No value of “Never married” gives a TFR of 9" in page


def test_a_fitted_country_reproduces_from_the_briefing_without_another_fit(cli, monkeypatch):
    told = cli(
        "brief", "a.json", "-o", "b.html", "--json", "--country", "kor", "--year", 2023, "--women", 1000
    ).json
    assert told["baseline"]["name"] == "Fitted to Republic of Korea, 2023"
    assert told["baseline"]["lasting_tfr"] == pytest.approx(0.72, abs=0.06)
    Path("again.json").write_text(lxml.html.parse("b.html").findtext(".//pre"), encoding="utf-8")
    monkeypatch.delattr(baseline, "fit_rates")
    assert cli("brief", "again.json", "-o", "b.html", "--json").json == told


def test_a_country_alone_means_its_official_path_with_own_rates_in_their_place(cli):
    Path("mine.csv").write_text("year,tfr\n2024,1.15\n2025,1.1\n")
    options = ("--country", "Japan", "--rates", "mine.csv", "--migration", 0)
    told = cli("brief", "a.json", "-o", "b.html", "--json", *options).json
    baseline, (scenario,) = told["baseline"], told["scenarios"]
    assert [baseline["period_tfr"][year] for year in ("2023", "2025", "2070")] == pytest.approx(
        [1.208, 1.1, 1.42], abs=0.002
    )
    assert baseline["notes"][0].startswith("The TFR observed in 2025 was 1.10 (mine.csv), 10% below")
    born, (low, high) = str(told["lasting_cohort"]), scenario["lasting_range"]
    assert (
        low
        < scenario["cohort_tfr"][born] - baseline["cohort_tfr"][born]
        == scenario["lasting_difference"]
        < high
    )
    Path("again.json").write_text(lxml.html.parse("b.html").findtext(".//pre"), encoding="utf-8")
    assert cli("brief", "again.json", "-o", "b.html", "--json").json == told


def test_a_countrys_preset_is_briefed_with_its_origins_and_notes(cli):
    save_scenario(Scenario("Nigeria", Change({"intended_children": 4}, over=0), women=200), "n.json")
    told = cli("brief", "n.json", "-o", "b.html", "--json").json["baseline"]
    assert (told["name"], told["origins"]["life_expectancy"][:12]) == ("Nigeria, 2023", "measured: UN")
    page = lxml.html.parse("b.html").getroot().text_content()
    assert all(words in page for words in (told["notes"][0], "Measured: UN", "own life table"))


def test_a_baseline_without_births_can_be_briefed_on_japans_people(cli):
    barren = preset().with_values({"coital_frequency": 0})
    save_scenario(Scenario(barren, [Change({"coital_frequency": 8}, over=0)], women=200), "z.json")
    assert cli("brief", "z.json", "-o", "b.pptx").refusal == (
        "Nobody in this population has children, so it has no growth rate."
    )
    told = cli("brief", "z.json", "-o", "b.pptx", "--population", "japan-2020", "--json").json
    assert set(told["baseline"]["births"].values()) == {0}


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (
            "a.json -o b.pdf",
            "A briefing’s file name must end in .html, .pptx or .xlsx, and 'b.pdf' does not.",
        ),
        ("a.json -o no/b.html", f"Cannot write {Path('no/b.html')}: there is no folder no."),
        ("no.json -o b.html", "Cannot read no.json: No such file or directory."),
        ("a.json " * 6 + "-o b.html", "A briefing compares 5 scenarios at most, not 6."),
        ("a.json -o b.html --lever never_married", "--lever needs --target, the TFR to reach."),
        ("a.json -o b.html --baseline japan --country kor", "Give --baseline or --country, not both."),
        ("a.json -o b.html --path held", "--path needs --country, whose baseline it sets."),
        ("a.json -o b.html --country kor --year 2020 --path held", "Give --path or --year, not both."),
        ("a.json -o b.html --sheet 2", "--sheet says how to read --rates, which is not given."),
        ("a.json -o b.html --first-year 1", "--first-year must be a whole number from 2021 to 2200, not 1."),
        (
            "a.json -o b.html --year 2030",
            "--year is the year that --country is fitted to. The changes start with --first-year.",
        ),
    ],
)
def test_bad_input_is_refused_and_nothing_is_written(cli, arguments, message):
    assert cli("brief", *arguments.split()).refusal == message
    assert [path.name for path in Path().iterdir()] == ["a.json"]


def test_run_says_where_a_comparison_belongs(cli):
    assert cli("run", COMPARISON).refusal.endswith("open it on the Briefing page, or with fertsim brief.")
