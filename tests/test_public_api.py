"""What the docstrings promise, and what becomes of a natural slip."""

import doctest
import inspect
import re
import subprocess
import sys

import pandas as pd
import pytest
from refusals import refused

import fertsim
from fertsim import Change, InputError, Sampling, Scenario, preset, simulate, simulate_cohort

FUNCTIONS = [name for name in fertsim.__all__ if inspect.isfunction(getattr(fertsim, name))]
LATER = {"age_at_marriage": 28}


@pytest.mark.parametrize("name", FUNCTIONS)
def test_the_docstring_explains_each_argument_and_its_example_runs(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    function = getattr(fertsim, name)
    explained = ", ".join(re.findall(r"^ +([\w, ]+): \S", function.__doc__, re.M)).split(", ")
    assert set(inspect.signature(function).parameters) <= set(explained)
    example = doctest.DocTestParser().get_doctest(
        function.__doc__, {"fertsim": fertsim, "pd": pd}, name, None, 0
    )
    failed, attempted = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(example)
    assert attempted
    assert not failed


def test_importing_the_package_loads_nothing_heavy():
    code = "import sys, fertsim; assert not {'pandas', 'numba', 'plotly'} & set(sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


def test_a_name_and_a_number_stand_for_a_preset_and_a_sampling():
    tfr = simulate_cohort(preset("hutterite"), Sampling(women=500)).tfr
    assert simulate_cohort("hutterite", 500).tfr == tfr
    assert simulate_cohort(Scenario("hutterite", women=500)).tfr == tfr
    assert simulate(preset("hutterite"), Sampling(500)).after.tfr == tfr


def test_a_number_of_women_keeps_the_scenarios_seed():
    assert simulate(Scenario(seed=7), 500).after.tfr == simulate_cohort(preset(), Sampling(500, seed=7)).tfr


@pytest.mark.parametrize(
    "changes", [Change(LATER), LATER, [LATER], {"to": LATER, "over": 10}, iter([Change(LATER)])]
)
def test_changes_may_be_single_or_dicts(changes):
    assert Scenario(changes=changes) == Scenario(changes=[Change(LATER)])


def test_data_may_be_a_name_a_frame_or_a_path(tmp_path):
    japan = fertsim.country_data("Japan")
    frame = japan.rates.stack().rename("asfr").reset_index()
    frame.to_csv(path := tmp_path / "rates.csv", index=False)
    expected = fertsim.adjust_tempo(japan).adjusted_tfr[2000]
    for data in ("jpn", frame, path, str(path)):
        assert fertsim.adjust_tempo(data).adjusted_tfr[2000] == pytest.approx(expected)


@pytest.mark.parametrize(
    ("slip", "message"),
    [
        (
            lambda: fertsim.project(fertsim.country_data("Japan"), "low"),
            "project: history cannot be of type FertilityData. Give the History that fit_history(data) returns.",
        ),
        (
            lambda: simulate_cohort(preset(), women=500),
            "simulate_cohort: got an unexpected keyword argument 'women'. Write simulate_cohort(parameters, sampling).",
        ),
        (
            lambda: fertsim.fit_rates("Japan", year="2000"),
            "fit_rates: year cannot be '2000'. Give a calendar year, or else the mothers' year of birth.",
        ),
        (
            lambda: simulate_cohort(Scenario(changes=LATER)),
            "A scenario with changes has many cohorts: write simulate(scenario), or give scenario.parameters.",
        ),
        (
            lambda: fertsim.japan_history("sm1", 100).plot(frozen=fertsim.Freeze("never_married")),
            "frozen must be a second history, such as japan_history(freeze=Freeze([...])).",
        ),
        (lambda: fertsim.backtest("Jappan"), "Unknown country 'Jappan'. Did you mean 'Japan'?"),
    ],
)
def test_a_slip_is_told_what_to_write(slip, message):
    with refused(message):
        slip()


def calls():
    """For each public callable, arguments that are right."""
    japan, model = fertsim.country_data("Japan"), fertsim.paper_model()
    by_order = pd.DataFrame({1: [0.5, 0.3]}, [25, 26])
    rates = japan.schedule(cohort=1960).rates
    short = fertsim.FertilityData.from_rates("Short", "period", japan.rates.loc[2000:2001])
    return {
        "AgeTables": {},
        "Change": {"to": LATER},
        "Comparison": {},
        "Freeze": {"factors": ["never_married"]},
        "LinearFormulas": {},
        "MarriageModel": {name: getattr(model, name) for name in inspect.signature(type(model)).parameters},
        "Sampling": {},
        "Scenario": {},
        "adjust_tempo": {"first": short},
        "backtest": {"data": short},
        "complete_cohorts": {"data": short},
        "country_data": {"name": "Japan"},
        "estimate_fecundability": dict.fromkeys(
            ["marital_rate", "sterile", "miscarriage", "childless", "postpartum"], 0.1
        ),
        "fertility_table": {"data": short, "year": 2000},
        "fit_competing_risks": {"by_cause": pd.DataFrame({"premarital": rates / 10, "other": rates / 4})},
        "fit_history": {"data": short},
        "fit_rates": {"data": short, "year": 1990},
        "fit_schedule": {"rates": rates},
        "ipss_assumptions": {},
        "japan_history": {"sampling": 100},
        "paper_model": {},
        "preset": {},
        "project": {"history": fertsim.fit_history(japan, 1975), "assumptions": "low"},
        "run_population": {"model": model, "start": model.stable_population(), "years": 1},
        "shift_marriage": {"model": model},
        "simulate": {"scenario": Scenario(women=100)},
        "simulate_cohort": {"parameters": preset(), "sampling": 100},
        "table_from_rates": {"rates": by_order},
    }


def test_no_argument_of_the_wrong_type_fails_deep_inside():
    groups = pd.Series([0.1, 0.2], ["15-19", "20-24"])
    wrong = [
        None,
        "x",
        2.5,
        ["x"],
        [],
        {"x": 1},
        groups,
        groups.to_frame(1),
        pd.DataFrame(),
        preset(),
        Change(LATER),
    ]
    deep = []
    for name, right in calls().items():
        function = getattr(fertsim, name)
        for argument in inspect.signature(function).parameters:
            for value in wrong:
                if (name, argument) == ("simulate", "scenario") and isinstance(
                    value, Change | fertsim.Parameters
                ):
                    continue  # These work, with many women.
                if argument == "sampling" and value is None:
                    continue
                try:
                    function(**right | {argument: value})
                except InputError as error:
                    assert "\n" not in str(error)
                except Exception as error:
                    deep.append(f"{name}({argument}={type(value).__name__}): {error!r}")
    assert deep == []


def test_a_saved_scenario_credits_its_preset_in_a_briefing(tmp_path):
    scenario = Scenario(preset("hutterite").with_values({"breastfeeding_months": 10}), LATER, women=200)
    fertsim.save_scenario(scenario, tmp_path / "s.json")
    assert fertsim.load_scenario(tmp_path / "s.json").preset == "hutterite"
    fertsim.write_briefing(fertsim.load_comparison(tmp_path / "s.json"), tmp_path / "b.html")
    briefing = (tmp_path / "b.html").read_text(encoding="utf-8")
    assert "Hutterites" in briefing
    assert "Kono et al. (1984), table 1" in briefing
