from pathlib import Path
from urllib.parse import parse_qsl

import pytest

from fertsim import Change, preset
from fertsim.experiments.scenario import porpoise
from fertsim_web.callbacks.server.answers import page_module
from fertsim_web.layouts.components.scenario_controls import scenario_of
from fertsim_web.layouts.components.site import ROUTES, route_at
from fertsim_web.layouts.explore import PAGE

VERSION_1 = (Path(__file__).parents[1] / "fixtures" / "links-v1.txt").read_text(encoding="utf-8").split()


@pytest.mark.parametrize("link", VERSION_1, ids=lambda link: link.partition("?")[0])
def test_a_version_1_link_opens_whole(link):
    path, _, query = link.partition("?")
    page = page_module(route_at(path)).PAGE
    values, problems = page.open_link(query)
    assert problems == []
    assert dict(parse_qsl(query, keep_blank_values=True)).items() <= ({"v": "1"} | page.spell(values)).items()


def test_every_page_has_a_stored_link():
    assert {link.partition("?")[0] for link in VERSION_1} == {route.path for route in ROUTES}


def test_no_link_is_the_papers_experiment():
    scenario = scenario_of(PAGE.open_link("")[0])
    assert (scenario.parameters, scenario.changes) == (porpoise().parameters, porpoise().changes)


def test_a_short_link_takes_the_rest_from_its_preset():
    scenario = scenario_of(PAGE.open_link("?preset=hutterite&to.breastfeeding_months=2&utm_source=mail")[0])
    assert (scenario.parameters, scenario.changes) == (
        preset("hutterite"),
        (Change({"breastfeeding_months": 2}),),
    )


def test_a_mangled_link_keeps_what_is_right_and_names_what_is_not():
    values, problems = PAGE.open_link("v=3&to.age_at_marriage=NaN&ovr=4&seed=5")
    assert values["seed"] == 5
    assert problems == [
        "v must be 1, not '3'. A higher one needs a newer fertsim.",
        "to.age_at_marriage must be a number from 16 to 38 years, not 'NaN'.",
        "Unknown setting 'ovr'. Did you mean 'over'?",
    ]


def test_numbers_may_be_typed_with_a_comma():
    values = PAGE.parse({"age_at_marriage": "24,5", "women": "20,000"})
    assert (values["age_at_marriage"], values["women"]) == (24.5, 20_000)
