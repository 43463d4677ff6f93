import json
from pathlib import Path

import pytest
from refusals import refused

from fertsim import Change, Scenario, load_comparison, preset
from fertsim.briefing.comparison_file import comparison_from_json
from fertsim.briefing.examples import worked_briefings
from fertsim.experiments.scenario_file import scenario_to_json
from fertsim.simulation.sampling import no_progress
from fertsim_web.callbacks.briefing import ACTIONS, PAGE, answer
from fertsim_web.callbacks.server.answers import Question, Upload
from fertsim_web.layouts.components.briefing_controls import comparison_of

FIXTURES = Path(__file__).parents[1] / "fixtures"
STEADY = {"baseline": "japan-1950", "women": "300"}


def after(action, texts, **question):
    """The comparison that the page holds once an action has set its controls."""
    result = ACTIONS[action](Question(PAGE.parse(texts), **question))
    return comparison_of(PAGE.parse(texts | PAGE.spell(result.values)), no_progress)


def test_what_a_browser_stored_in_version_1_opens_whole():
    stored = json.loads((FIXTURES / "briefing-stored-v1.json").read_bytes())
    values, problems = PAGE.open_link(stored["fertsim:/briefing"])
    assert problems == []
    assert comparison_of(values, no_progress) == load_comparison(FIXTURES / "comparison-v1.json")


def test_a_file_is_saved_as_it_was_opened():
    content = (FIXTURES / "comparison-v1.json").read_bytes().replace(b"\r\n", b"\n")
    opened = ACTIONS["open"](Question(PAGE.parse({}), files=[Upload("a.json", content)]))
    saved = ACTIONS["save"](Question(PAGE.parse(PAGE.spell(opened.values))))
    assert comparison_from_json(saved.content, saved.name) == comparison_from_json(content, "a.json")


def test_explores_files_join_the_page_on_its_baseline_and_otherwise_replace_it():
    files = [Upload("a.json", scenario_to_json(Scenario(changes=[Change({"divorce": 2})], name="Mine")))]
    assert [each.name for each in after("open", STEADY, files=files).scenarios][3:] == ["Mine"]
    replaced = after("open", {}, files=files)
    assert ([each.name for each in replaced.scenarios], replaced.baseline.parameters) == (["Mine"], preset())
    assert after("open", {"scenarios": "broken"}, files=files) == replaced


def test_the_page_opens_on_the_official_baseline_and_an_old_short_link_as_it_did():
    usual, old = (comparison_of(PAGE.open_link(link)[0], no_progress) for link in ("", "v=1&baseline=japan"))
    assert (usual.baseline.title, usual.scenarios[0].changes[0].lag) == (
        "Japan, the UN’s medium projection",
        4,
    )
    assert [change.lag for each in old.scenarios for change in each.changes] == [0] * 4
    assert PAGE.open_link("scenarios=[]")[0]["baseline"] == "japan"


@pytest.mark.parametrize("name", worked_briefings())
def test_a_worked_briefing_is_one_click_away(name):
    assert after("worked", STEADY, argument=name) == worked_briefings()[name]


def test_a_countrys_file_goes_through_the_page_whole():
    file = FIXTURES / "comparison-country-v1.json"
    assert after("open", {}, files=[Upload("a.json", file.read_bytes())]) == load_comparison(file)


def test_an_error_names_a_lever_by_its_label():
    values = PAGE.parse({"scenarios": '[{"changes":[{"add":{"never_married":5},"start":2027}]}]'})
    with refused(
        "Scenario A, change 1: The change in “Never married” must be a number from -0.9 to 0.9, not 5."
    ):
        comparison_of(values, no_progress)


def test_a_fitted_country_is_saved_with_its_values(monkeypatch):
    fitted = load_comparison(FIXTURES / "comparison-v1.json").baseline
    monkeypatch.setattr(
        "fertsim_web.layouts.components.briefing_controls._fitted", lambda country, year, sampling: fitted
    )
    saved = ACTIONS["save"](Question(PAGE.parse({"baseline": "country", "country": "KOR"})))
    assert comparison_from_json(saved.content, saved.name).baseline == fitted


def test_the_value_that_reaches_a_target_becomes_a_scenario():
    (added,) = after("adopt", STEADY | {"scenarios": "[]", "target": "2.5"}).scenarios
    assert added.title.startswith("Intended family size to ")
    with refused("Type a target TFR first."):
        after("adopt", STEADY)


@pytest.mark.parametrize("scenarios", ["[]", '[{"changes":[{"add":{"divorce":0},"start":2027}]}]'])
def test_every_panel_says_something_even_with_nothing_to_compare(scenarios):
    panels = ["official", "timing", "levers", "takes", "people", "chance", "inputs", "assumptions", "limits"]
    values = PAGE.parse(STEADY | {"scenarios": scenarios} | dict.fromkeys(panels, "1"))
    slots = {name: content for each in answer(Question(values)) for name, content in each.items()}
    assert [name for name in panels if not (slots[f"{name}-words"] or slots.get(f"{name}-1"))] == []


def test_long_work_reports_its_progress():
    shares = []
    question = Question(PAGE.parse(STEADY | {"seed": "99"}), shares.append, argument="html")
    assert ACTIONS["export"](question).name == "fertsim-briefing.html"
    assert len(shares) > 50
    assert [round(share, 9) for share in shares] == sorted(round(share, 9) for share in shares)
    assert shares[-1] == pytest.approx(1)
