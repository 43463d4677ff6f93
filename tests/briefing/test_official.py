import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from refusals import refused

from fertsim import Sampling, country_data, load_comparison
from fertsim.briefing.baseline import Baseline
from fertsim.briefing.comparison import Comparison, Option
from fertsim.briefing.comparison_file import comparison_from_document, comparison_to_document
from fertsim.briefing.dated_changes import DatedChange
from fertsim.briefing.official import OfficialBaseline
from fertsim.briefing.outcomes import compare
from fertsim.briefing.own_rates import OwnRates, own_rates_of
from fertsim.briefing.people import project_people
from fertsim.briefing.sections import official
from fertsim.briefing.sections.finding import cautions, finding
from fertsim.data.countries import observed_tfr
from fertsim.data.outlook import medium_rates, outlook

FEW = Sampling(women=500)
FIXTURE = Path(__file__).parents[1] / "fixtures" / "comparison-country-v1.json"


def tfr_with(**years):
    own = OwnRates("mine.csv", tuple((int(year[1:]), (tfr,)) for year, tfr in years.items()))
    return 5 * OfficialBaseline("JPN", own_rates=own).given_rates.sum(axis=1)


def test_the_baseline_is_the_record_and_then_the_uns_path(japan):
    expected = pd.concat([observed_tfr("JPN"), outlook("JPN")["tfr"]]).loc[:2070]
    assert japan.shown(japan.baseline.period_tfr).to_numpy() == pytest.approx(expected.to_numpy(), abs=1e-9)
    assert japan.baseline_people.by_year["population"][2070] == pytest.approx(
        outlook("JPN")["population"][2070], rel=0.003
    )


def test_no_change_differs_by_exactly_nothing_and_a_change_by_nothing_before_it_starts(japan):
    wishes, nothing = japan.outcomes
    assert not nothing.total.period.any()
    assert not nothing.total.cohort.any()
    assert nothing.people.by_year.equals(japan.baseline_people.by_year)
    assert not wishes.total.period.loc[:2026].any()


def test_a_new_wish_with_a_lag_has_one_peak_of_at_most_twice_what_lasts(japan):
    total = japan.outcomes[0].total
    yearly = total.period.loc[2026:2070]
    assert total.lasting < yearly.max() <= 2 * total.lasting
    assert yearly.loc[: yearly.idxmax()].is_monotonic_increasing
    after = yearly.loc[yearly.idxmax() :]
    assert (after - after.cummin()).max() < 0.003


def test_the_first_sentence_parts_what_lasts_from_timing(japan):
    first = finding(japan).paragraphs[0].text
    assert first.startswith("women born in 2030 have 0.")
    assert "and that lasts; " in first
    assert "timing" in first
    assert ". " not in first


def test_held_starts_from_the_last_observed_rates_and_leaves_out_the_uns_recovery():
    tfr = compare(
        Comparison(baseline=OfficialBaseline("Japan", "held")), Sampling(women=3000)
    ).baseline.period_tfr
    assert tfr.loc[:2023].to_numpy() == pytest.approx(observed_tfr("JPN").to_numpy())
    assert tfr[2070] == pytest.approx(tfr[2023], abs=0.12)
    assert tfr.loc[2023:].diff().abs().max() < 0.03


def test_migration_can_be_switched_off_or_scaled(japan):
    def people(migration):
        rates = japan.baseline.rates
        return project_people(replace(japan.comparison, migration=migration), rates, rates).by_year[
            "population"
        ][2070]

    assert people(1) - people(0) == pytest.approx(people(2) - people(1), rel=0.01)
    assert people(1) - people(0) > outlook("JPN")["net_migration"].loc[2026:2069].sum()


def test_japan_stands_beside_the_ipss_and_its_latest_tfr(japan):
    section = official.beside_official_figures(japan, japan.comparison.official)
    assert section.tables[0].frame["IPSS"][2070] == pytest.approx(86.996)
    assert section.paragraphs[0].text.endswith(
        "The TFR observed in 2024 was 1.15 (World Bank), 6% below the UN’s projection of 1.22. "
        "The path “held” does without that projection."
    )
    assert list(official.off_course(OfficialBaseline("NGA"))) == []


def test_own_recent_rates_stand_in_and_then_rejoin_the_uns_path():
    ours, un = tfr_with(y2024=1.15, y2025=1.1), 5 * medium_rates("JPN").sum(axis=1)
    assert ours[[2024, 2025]].tolist() == pytest.approx([1.15, 1.1])
    assert ours.drop(range(2024, 2035)).to_numpy() == pytest.approx(un.drop(range(2024, 2035)).to_numpy())
    assert ours.loc[2025:2035].is_monotonic_increasing


def test_an_own_path_is_met_in_its_years_and_keeps_its_ratio_after_them():
    ours, un = tfr_with(y2030=1.1, y2050=1.0), 5 * medium_rates("JPN").sum(axis=1)
    assert ours[[2023, 2030, 2050]].tolist() == pytest.approx([un[2023], 1.1, 1.0])
    assert ours[2070] / un[2070] == pytest.approx(1 / un[2050])


def test_own_rates_by_age_bring_their_pattern():
    own = own_rates_of(country_data("Korea"), "korea.csv")
    rates = OfficialBaseline("JPN", own_rates=own).given_rates
    assert rates.loc[2023].to_numpy() == pytest.approx(medium_rates("KOR").loc[2023].to_numpy(), abs=1e-5)


@pytest.mark.parametrize(
    ("option", "message"),
    [
        (
            Option("", [DatedChange(add={"age_at_marriage": 1}, start=2022)]),
            "“Age at first union up by 1 year” starts in 2022, and a country’s baseline is fixed up to 2025: "
            "start it in 2026 or later.",
        ),
        (
            Option("", [DatedChange(add={"divorce": 1}, start=2090)]),
            "“Divorce up by 1” goes on until 2099, and a country’s baseline ends in 2100: it must be over by 2080.",
        ),
        (
            Option(starting_from=Baseline("hutterite")),
            "It starts from values of its own, which a country’s baseline cannot take: start it from the baseline.",
        ),
    ],
)
def test_a_change_that_the_baseline_cannot_take_is_named_and_the_others_stay(option, message):
    comparison = Comparison([option, Option("Other")], OfficialBaseline("JPN"))
    with refused(f"Scenario A: {message}"):
        compare(comparison, FEW)
    assert [each.label for each in compare(comparison, FEW, leave_out_refused=True).outcomes] == ["B. Other"]


def test_a_new_value_is_said_to_be_measured_against_a_moving_one():
    baseline = OfficialBaseline("NGA")
    option = Option("", [DatedChange(to={"intended_children": baseline.present.intended_children - 0.5})])
    (sentence,) = cautions(Comparison([option], baseline), option)
    assert sentence.startswith("The baseline itself takes “Intended family size” from ")


def test_a_stored_comparison_keeps_its_inputs_whatever_fit_is_shipped():
    comparison = load_comparison(FIXTURE)
    assert comparison_to_document(comparison) == json.loads(FIXTURE.read_bytes())
    assert (comparison.baseline.path, comparison.migration, comparison.scenarios[0].changes[0].lag) == (
        "held",
        0.5,
        4,
    )
    other = {
        "version": 1,
        "scenarios": [],
        "baseline": {"country": "jp", "inputs": {"coital_frequency": {"2023": 9}}},
    }
    baseline = comparison_from_document(other).baseline
    assert np.all(baseline.conditions(2000).path("coital_frequency") == 9)
    assert baseline.origins()["coital_frequency"] == "set in the file; the shipped fit differs"


@pytest.mark.parametrize(
    ("baseline", "message"),
    [
        ({"path": "held"}, "path needs a country."),
        ({"country": "JPN", "preset": "hutterite"}, "Give country or preset, not both."),
        (
            {"country": "JPN", "path": "hold"},
            "Unknown path 'hold'. Did you mean 'held'? Allowed: un-medium, held.",
        ),
        (
            {"country": "JPN", "inputs": {"divorce": {"2000": 1, "2010": 2}}},
            "divorce needs exactly one value.",
        ),
        ({"country": "JPN", "own_rates": {"years": {"x": [1]}}}, "own_rates: 'x' is not a year."),
        (
            {"country": "JPN", "own_rates": {"years": {"2024": [1150]}}},
            "own_rates: The TFR of 2024 must be a number from 0.2 to 12, not 1150.0.",
        ),
    ],
)
def test_a_fault_in_an_official_baseline_is_named(baseline, message):
    with refused(f"baseline: {message}"):
        comparison_from_document({"version": 1, "scenarios": [], "baseline": baseline})
