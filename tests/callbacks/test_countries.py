"""Countries on the pages: in links, with every slider at both ends, and on each page that takes a scenario."""

import json
import os
import re
from dataclasses import replace
from urllib.parse import parse_qs

import pytest
from refusals import refused

from fertsim import AgeTables, Scenario, preset
from fertsim.charts.chart import Chart
from fertsim.experiments.scenario_file import scenario_from_json
from fertsim.populations.countries import causes
from fertsim.populations.countries.outcome_charts import OUTCOMES, outcome_chart
from fertsim.populations.countries.presets import country_history
from fertsim.populations.countries.shipped import simulated_codes
from fertsim.simulation.parameters import LEVERS, QUANTITIES
from fertsim_web.callbacks import country, explore, natural_fertility
from fertsim_web.callbacks.components import country_history as history_page
from fertsim_web.callbacks.server.answers import Question, page_module
from fertsim_web.layouts.components import data_source, scenario_controls
from fertsim_web.layouts.components.scenario_controls import PRESET, scenario_of
from fertsim_web.layouts.components.site import ROUTES, route_at
from fertsim_web.layouts.explore import link_to

# The highest rate and the lowest. FERTSIM_COUNTRIES=all tries every one.
SAMPLE = simulated_codes() if os.environ.get("FERTSIM_COUNTRIES") == "all" else ["NER", "KOR"]
NOT_A_NUMBER = re.compile(r"\b(nan|inf)\b", re.IGNORECASE)


def answered(module, **texts):
    slots = {}
    for answer in module.answer(Question(module.PAGE.parse(texts))):
        slots |= answer
    return slots


def assert_sound(slots):
    for name, content in slots.items():
        if isinstance(content, Chart):
            assert json.dumps(content.figure(), allow_nan=False)
            assert content.table().notna().any(axis=None), name
            content = f"{content.title} {content.note}"
        assert not NOT_A_NUMBER.search(str(content)), name


@pytest.fixture
def few_women(monkeypatch):
    monkeypatch.setattr(history_page, "COUNTRY_WOMEN", history_page._DRAFT_WOMEN)
    monkeypatch.setattr(causes, "CAUSE_WOMEN", 100)


@pytest.mark.parametrize(
    ("typed", "key"),
    [("south KOREA", "KOR"), ("swe", "SWE"), ("Ivory Coast", "CIV"), ("Hutterites", "hutterite")],
)
def test_a_population_is_found_by_any_of_its_names(typed, key):
    assert PRESET.parse(typed) == key


def test_a_near_miss_gets_a_suggestion():
    with refused("Unknown population 'Swedn'. Did you mean 'Sweden'?"):
        PRESET.parse("Swedn")


@pytest.mark.parametrize("search", [PRESET, data_source.COUNTRY], ids=lambda search: search.key)
def test_every_name_that_is_offered_finds_its_own_option(search):
    assert [search.parse(option.name) for option in search.options] == [each.value for each in search.options]


def test_the_old_japan_of_today_opens_but_is_not_offered():
    assert [option.value for option in PRESET.options if not option.value.isupper()] == [
        "japan-1950",
        "hutterite",
    ]
    assert len(PRESET.options) == 2 + 235
    assert scenario_of(explore.PAGE.open_link("preset=japan-today")[0]).parameters == preset("japan-today")


def test_a_short_link_is_the_country_as_it_is_with_no_change():
    values, problems = explore.PAGE.open_link("preset=nigeria")
    scenario = scenario_of(values)
    assert (problems, scenario.parameters, scenario.changes[0].to) == ([], preset("NGA"), {})
    assert json.loads(values["tables"])["women"] == list(preset("NGA").tables.women)


def test_a_link_keeps_its_meaning_after_a_refit(monkeypatch):
    then = preset("NGA")
    query = link_to(Scenario(then)).removeprefix("/?")
    assert "female_deaths" in parse_qs(query)["tables"][0]
    refitted = replace(preset("SWE").with_tables(AgeTables(women=[1] * 7)), preset="NGA")
    monkeypatch.setattr(scenario_controls, "preset", lambda name: refitted)
    assert scenario_of(explore.PAGE.open_link(query)[0]).parameters == then


def test_a_long_value_is_only_shown_rounded():
    age = scenario_controls.FROM["age_at_marriage"]
    assert [age.in_box(value) for value in (27.1834, 27.18, 29.9876)] == ["27.2", "27.18", "30"]
    assert age.spell(27.1834) == "27.1834"


@pytest.mark.parametrize("route", ROUTES, ids=lambda route: route.module)
def test_the_chosen_country_reaches_the_pages_that_take_one_and_troubles_no_other(route):
    page = page_module(route).PAGE
    values, problems = page.open_link("chosen=SWE")
    assert problems == []
    assert values[page.country] == "SWE" if page.country else values == page.open_link("")[0]


@pytest.mark.parametrize("code", SAMPLE)
def test_every_slider_at_both_ends(code):
    for lever in LEVERS:
        for end in (QUANTITIES[lever].low, QUANTITIES[lever].high):
            settings = {
                f"to.{lever}": str(end),
                "over": "0",
                "women": "500",
                "outcomes": "1",
                "families": "1",
            }
            slots = answered(explore, preset=code, **settings)
            assert_sound(slots)
            assert "nothing here" not in slots["notes"]
            if "mostly moves births" in slots["notes"]:
                children = slots["tfr"].table()["Cohort TFR of women aged 15"].dropna()
                assert children.iloc[-1] == pytest.approx(children.iloc[0], rel=0.2)


@pytest.mark.parametrize("code", SAMPLE)
def test_every_outcome_of_a_history_is_drawn(code):
    history = country_history(code, 300)
    outcomes = {name: outcome_chart(history, name) for name in OUTCOMES}
    assert_sound({"main": history.chart(), "story": history.story, **outcomes})


@pytest.mark.parametrize(
    ("path", "settings"),
    [
        ("/present", {}),
        ("/lessons/play", {}),
        ("/lessons/life-lines", {}),
        ("/lessons/porpoise-map", {}),
        ("/lessons/chance", {"runs": "1", "sample": "100", "over": "0"}),
        ("/methods/natural-fertility", {"age_tables": "1", "estimate": "1", "families": "1"}),
        ("/methods/fertility-tables", {"of": "simulation"}),
    ],
)
def test_a_page_that_takes_a_scenario_takes_a_country(path, settings):
    module = page_module(route_at(path))
    slots = answered(module, preset="ZAF", women="200", **{"to.age_at_marriage": "33"}, **settings)
    assert any(isinstance(content, Chart) for content in slots.values())
    assert_sound(slots)


def test_a_country_written_out_for_editing_keeps_its_deaths_and_its_sterility():
    saved = natural_fertility.ACTIONS["save"](Question(natural_fertility.PAGE.parse({"preset": "NGA"})))
    tables = scenario_from_json(saved.content, saved.name).parameters.tables
    assert tables.female_deaths == preset("NGA").tables.female_deaths
    assert tables.sterility[40 - 15] == pytest.approx(0.17)


def test_your_country_opens_on_four_lines_and_adds_the_rest_on_request(few_women):
    plain = answered(country, country="Japan")
    assert list(plain["tfr"].table()) == [
        "80% band, low",
        "80% band, high",
        "Simulated yearly rate (period TFR)",
        "UN record",
        "Children per woman (cohort TFR)",
        "Completed by estimate",
    ]
    assert plain["tfr"].table()["Children per woman (cohort TFR)"].last_valid_index() == 1974 + 30
    assert plain["what-if"] is None

    full = answered(country, country="Japan", tempo="1", why="1", **{"freeze.unions": "1", "from": "1980"})
    lines = full["tfr"].table()
    held, simulated = lines["Held as in 1980"].dropna(), lines["Simulated yearly rate (period TFR)"]
    assert (held.index[0], held[1980]) == (1980, simulated[1980])
    assert held[2023] > simulated[2023] + 0.1
    assert full["what-if"].endswith(f"would be {held[2023]:.2f}, not {simulated[2023]:.2f}.")
    assert "Record, adjusted for tempo (crude)" in lines
    assert full["causes"].title.startswith("Japan: from 1980 to 2023 the simulated rate fell by")
    assert_sound(full)


def test_an_area_that_is_not_simulated_shows_its_record_and_says_why():
    (code,) = {option.value for option in data_source.COUNTRY.options} - set(simulated_codes())
    slots = answered(country, country=code)
    assert slots["what-if"].endswith("is not simulated: its population by age is missing.")
    assert_sound(slots)
    assert explore.PAGE.open_link(f"chosen={code}") == explore.PAGE.open_link("")
