import json
from pathlib import Path

from browsing import PHONE

from fertsim.briefing.comparison_file import comparison_from_json, load_comparison

FIXTURES = Path(__file__).parents[1] / "fixtures"
EMPTY = "/briefing?baseline=japan-1950&women=500&scenarios=[]"
MARKUP = "<img src=x onerror=alert(1)>"


def scenarios(visit):
    return json.loads(visit.page.evaluate("fertsim.page().values.scenarios"))


def test_a_scenario_is_built_by_keyboard_on_a_phone_and_survives_a_reload(visitor):
    visit = visitor(PHONE).open(EMPTY)
    keys = visit.page.keyboard
    visit.page.get_by_role("button", name="Add a scenario").press("Enter")
    keys.type(MARKUP)
    for key in ("Tab", "ArrowUp", "Tab", "Tab", "Tab"):  # the lever above, then on to its amount
        keys.press(key)
    for text in ("2,5", "2030", "x"):
        keys.type(text)
        keys.press("Tab")
    assert visit.settle().trouble == (
        "Scenario A, change 1: “Years to phase in” must be a whole number from 0 to 60 years, not 'x'."
    )
    assert visit.page.locator("#editor [aria-invalid]").input_value() == "x"
    visit.click("Undo")
    built = [
        {
            "name": MARKUP,
            "changes": [
                {"add": {"age_at_marriage": 2.5}, "start": 2030, "over": 10, "by": "period", "lag": 4}
            ],
        }
    ]
    assert (scenarios(visit), visit.trouble) == (built, "")
    assert visit.text("#finding b") == f"A. {MARKUP}:"
    assert visit.page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]
    scenario, baseline = visit.lines("comparison").values()
    assert scenario[2029] == baseline[2029]
    assert scenario[2045] < baseline[2045]

    visit.page.wait_for_function(
        "localStorage['fertsim:/briefing'] === location.search && !location.search.includes('%22x%22')"
    )
    visit.page.goto(visit.address + "/briefing")
    visit.page.wait_for_url("**/briefing?*")
    assert scenarios(visit.settle()) == built


def test_an_example_loses_its_name_with_its_amount_and_a_file_can_be_undone(visit):
    visit.open(EMPTY.replace("[]", '[{"changes":3}]'))
    assert visit.trouble == "Scenario A: changes must be a list in [ ], not 3."
    visit.click("Marriage two years later").click("Edit")
    visit.page.get_by_label("Age at marriage changes by").fill("3")
    visit.page.keyboard.press("Enter")
    assert visit.settle().text("#finding b") == "A. Age at marriage up by 3 years:"
    edited = scenarios(visit)

    visit.upload("Open files", FIXTURES / "comparison-v1.json")
    assert (visit.value("baseline"), visit.value("name")) == ("file", "Three options")
    assert visit.page.locator("#editor .scenario").count() == 3
    visit.click("Undo")
    assert (scenarios(visit), visit.value("baseline")) == (edited, "japan-1950")
    assert b"A. Age at marriage up by 3 years" in visit.download("text=HTML briefing")


def test_what_a_browser_stored_in_version_1_gives_back_its_file(visitor):
    stored = (FIXTURES / "briefing-stored-v1.json").read_text(encoding="utf-8")
    visit = visitor(new_tab=True)  # a script once added to a tab cannot be taken out
    visit.page.add_init_script(f"Object.assign(localStorage, {stored})")
    visit.page.goto(visit.address + "/briefing")
    visit.page.wait_for_url("**/briefing?*")
    saved = visit.settle().download("text=Save file")
    assert comparison_from_json(saved, "a.json") == load_comparison(FIXTURES / "comparison-v1.json")
