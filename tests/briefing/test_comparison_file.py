import json
import re
from pathlib import Path

import pytest
from refusals import refused

from fertsim import load_comparison, load_scenario
from fertsim.briefing.baseline import Baseline
from fertsim.briefing.comparison import TfrGoal
from fertsim.briefing.comparison_file import comparison_from_json, comparison_to_document
from fertsim.briefing.dated_changes import DatedChange
from fertsim.simulation.parameters import BY_PERIOD

FIXTURES = Path(__file__).parents[1] / "fixtures"
VERSION_1 = FIXTURES / "comparison-v1.json"


def holds(saved, stored):
    """Whether all that was stored is there, whatever has been added."""
    if isinstance(stored, dict):
        return all(holds(saved[key], each) for key, each in stored.items())
    return (
        all(holds(*pair) for pair in zip(saved, stored, strict=True))
        if isinstance(stored, list)
        else saved == stored
    )


def test_japan_is_the_studys_cohorts_and_jpn_the_country():
    assert (Baseline("Japan").parameters, Baseline("jp").preset) == (None, "JPN")


def test_a_version_1_file_opens_whole():
    comparison = load_comparison(VERSION_1)
    saved = comparison_to_document(comparison)
    assert holds(saved, json.loads(VERSION_1.read_bytes()))
    assert comparison_from_json(json.dumps(saved).encode(), "a.json") == comparison
    assert comparison.baseline.parameters.fecundability_variation == 0
    assert comparison.baseline.title == "Fitted to Example, 2021"
    assert comparison.target == TfrGoal(1.8, "never_married")
    assert comparison.scenarios[1].changes == (
        DatedChange(add={"contraceptive_use": 0.1}, start=2028, over=0, lasting=4, by="period"),
    )
    assert comparison.scenarios[2].starting_from.parameters.age_at_marriage == 22.6


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_it_opens_as_editors_save_it(encoding):
    content = VERSION_1.read_text(encoding="utf-8").replace("\n", "\r\n").encode(encoding)
    assert comparison_from_json(content, "a.json") == load_comparison(VERSION_1)


@pytest.mark.parametrize("encoding", ["gbk", "cp932"])
def test_names_in_another_code_page_are_refused_and_not_garbled(encoding):
    with refused("a.json: Its text is not in UTF-8, and names would be garbled: save it as UTF-8."):
        comparison_from_json('{"version": 1, "name": "少子化", "scenarios": []}'.encode(encoding), "a.json")


def test_a_single_scenario_stands_against_its_own_start_from_2027():
    scenario, comparison = (load(FIXTURES / "scenario-v1.json") for load in (load_scenario, load_comparison))
    assert comparison.baseline == Baseline(scenario.preset, scenario.parameters)
    assert [each.start for each in comparison.scenarios[0].changes] == [
        2026 + each.start for each in scenario.changes
    ]
    assert (comparison.women, comparison.seed) == (scenario.women, scenario.seed)


def test_a_comparison_is_sent_from_where_it_does_not_belong():
    with refused(
        "comparison-v1.json: This file compares scenarios on calendar years: open it on the Briefing page, "
        "or with fertsim brief."
    ):
        load_scenario(VERSION_1)


def test_the_example_in_the_docs_opens():
    page = (FIXTURES.parents[1] / "docs" / "briefing.md").read_text(encoding="utf-8")
    example = re.search(r"```json\n(.*?)```", page, re.DOTALL)[1]
    assert (
        comparison_from_json(example.encode(), "a.json").baseline.title
        == "Nigeria, the UN’s medium projection"
    )


def one_change(**change):
    return {"scenarios": [{}, {"changes": [{"start": 2027, **change}]}]}


@pytest.mark.parametrize(
    ("document", "message"),
    [
        ({"version": 2, "scenarios": []}, "version must be 1, not 2. A higher one needs a newer fertsim."),
        ({"baseline": {}}, "scenarios is missing."),
        ({"scenarios": [{}] * 6}, "A briefing compares 5 scenarios at most, not 6."),
        ({"scenarios": [3]}, "Scenario A must be an object in { }, not 3."),
        ({"scenarios": [{"name": "x" * 121}]}, "Scenario A: name may have 120 characters at most, not 121."),
        ({"scenarios": [{"changes": [{}] * 13}]}, "Scenario A: changes may list 12 at most, not 13."),
        ({"scenarios": [{"changes": [{}]}]}, "Scenario A, change 1: start is missing."),
        (one_change(start=1), "Scenario B, change 1: start must be a whole number from 2021 to 2200, not 1."),
        (
            one_change(add={"never_married": -5}),
            "Scenario B, change 1: The change in never_married must be a number from -0.9 to 0.9, not -5.",
        ),
        (
            one_change(add={"divorce": 1}, to={"divorce": 1}),
            "Scenario B, change 1: divorce is in both 'to' and 'add': keep one.",
        ),
        (
            one_change(add={"divorce": 1}, by="period"),
            "Scenario B, change 1: divorce can only change by cohort. By period: "
            + ", ".join(BY_PERIOD)
            + ".",
        ),
        (
            one_change(lastng=3),
            "Scenario B, change 1: Unknown field 'lastng'. Did you mean 'lasting'? "
            "Allowed: start, over, by, lasting, lag, to, add.",
        ),
        (
            {"scenarios": [], "baseline": {"parameters": {"divorce": 2}}},
            "baseline: The baseline 'japan' takes no values of its own: use 'japan-today' or 'JPN'.",
        ),
        (
            {"scenarios": [], "target": {"tfr": "2"}},
            "target: The target TFR must be a number from 0 to 15, not '2'.",
        ),
        ({"scenarios": [], "until": 1999}, "until must be a whole number from 2030 to 2350, not 1999."),
        ({"scenarios": [], "population": "x"}, "Unknown population 'x'. Allowed: japan-2020, stable."),
    ],
)
def test_a_fault_is_named_with_its_place(document, message):
    with refused(f"a.json: {message}"):
        comparison_from_json(json.dumps({"version": 1, **document}).encode(), "a.json")
