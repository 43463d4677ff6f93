import pytest

import fertsim
from fertsim import Change, InputError, Sampling, Scenario, preset

MORE = Scenario("japan-today", Change({"intended_children": 2.6}, over=1), women=200)


@pytest.fixture(autouse=True)
def _in_a_folder_of_its_own(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("given", ["hutterite", preset("hutterite")], ids=["name", "parameters"])
def test_a_population_is_saved_as_a_scenario_with_no_change(given):
    fertsim.save_scenario(given, "s.json")
    assert fertsim.load_scenario("s.json") == Scenario(preset("hutterite"))


def test_a_scenario_or_its_path_gives_the_briefing_of_its_comparison(tmp_path):
    fertsim.save_scenario(MORE, "s.json")
    fertsim.write_briefing(fertsim.load_comparison("s.json"), "a.html", Sampling(women=100))
    fertsim.write_briefing(MORE, "b.html", 100)
    fertsim.write_briefing(tmp_path / "s.json", "c.html", 100)
    assert len({path.read_bytes() for path in tmp_path.glob("*.html")}) == 1


@pytest.mark.parametrize(
    ("name", "arguments", "advice"),
    [
        ("save_scenario", ("s.json", MORE), "after the scenario: save_scenario"),
        ("save_scenario", ("s.json", "hutterite"), r"write save_scenario\('hutterite', 's.json'\)"),
        ("load_scenario", (MORE,), "Give the file's path"),
        ("load_comparison", (MORE,), "write_briefing takes a Scenario as it is"),
        ("write_briefing", ("b.html", MORE), "after the comparison: write_briefing"),
        ("write_briefing", ("b.html", "s.json"), "must end in .html"),
        ("write_briefing", (preset(), "b.html"), "a Scenario with a change"),
        ("write_briefing", ("hutterite", "b.html"), r"write Scenario\('hutterite', Change"),
    ],
)
def test_a_slip_is_told_what_to_write_and_writes_nothing(name, arguments, advice, tmp_path):
    with pytest.raises(InputError, match=advice):
        getattr(fertsim, name)(*arguments)
    assert not list(tmp_path.iterdir())
