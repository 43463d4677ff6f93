import numpy as np
import pytest
from refusals import refused

from fertsim import Change, Sampling, Scenario, preset, simulate
from fertsim.briefing.baseline import Baseline
from fertsim.briefing.comparison import Comparison, Option, on_calendar
from fertsim.briefing.dated_changes import DatedChange, apply_dated
from fertsim.briefing.examples import examples
from fertsim.briefing.official import OfficialBaseline
from fertsim.briefing.outcomes import compare
from fertsim.briefing.sections.background import assumptions
from fertsim.populations.japan.inputs import today_conditions
from fertsim.simulation.inputs import Conditions

FEW = Sampling(women=500)


def test_an_amount_moves_each_cohort_from_its_own_value():
    change = DatedChange(add={"intended_children": 0.3}, start=2027, over=3, by="period")
    for born in (1990, 2000):
        before = today_conditions(born)
        moved = apply_dated(before, born, [change]).path("intended_children") - before.path(
            "intended_children"
        )
        at = 2027 - born - 15
        assert moved[at - 1 : at + 4] == pytest.approx([0, 0.1, 0.2, 0.3, 0.3])


def test_an_amount_stops_at_the_end_of_the_range_and_builds_on_earlier_changes():
    changes = [
        DatedChange(add={"abortion_level": -0.5, "age_at_marriage": 1}, start=2040, over=0),
        DatedChange(to={"abortion_level": 0.2, "age_at_marriage": 30}, start=2030, over=0),
    ]
    after = apply_dated(Conditions(preset()), 2030, changes).parameters
    assert (after.abortion_level, after.age_at_marriage) == (0, 31)


def test_on_japans_cohorts_nothing_differs_before_the_start():
    results = compare(Comparison(examples()[:1]), FEW)
    (outcome,) = results.outcomes
    assert not outcome.total.period.loc[:2026].any()
    assert outcome.people.by_year.loc[:2026].equals(results.baseline_people.by_year.loc[:2026])
    assert outcome.total.period[2030] > 0


def test_cohorts_taken_as_settled_are_so():
    comparison = Comparison(examples()[:5])
    for option in comparison.scenarios:
        shared = comparison.conditions(option, comparison.born)
        for born in (comparison.first_settled_cohort, comparison.born[-1]):
            assert shared[born] == apply_dated(today_conditions(born), born, option.changes)


@pytest.mark.parametrize("by", ["cohort", "period"])
def test_a_single_scenario_keeps_its_curve_on_the_calendar(by):
    scenario = Scenario(preset(), [Change({"age_at_marriage": 27}, over=3, by=by, start=2)])
    (outcome,) = compare(on_calendar(scenario, first_year=2030), FEW).outcomes
    expected = simulate(scenario, FEW).tfr["period_tfr"].loc[0:40]
    assert np.array_equal(outcome.total.run.period_tfr.loc[2029:2069], expected)


def test_joined_scenarios_keep_their_own_start_until_put_on_one_baseline():
    usual = on_calendar(Scenario())
    other = on_calendar(Scenario(preset("hutterite"), preset="hutterite"))
    joined = usual.joined([usual, other])
    assert [each.starting_from for each in joined.scenarios] == [None, None, Baseline("hutterite")]
    assert [each.starting_from for each in joined.on(Baseline()).scenarios] == [None] * 3


def test_labels_differ_and_a_nameless_scenario_says_what_it_does():
    changes = [DatedChange(to={"never_married": 0.1}, add={"age_at_marriage": -1})]
    comparison = Comparison([Option("Same\x00\n name"), Option("Same name"), Option("", changes), Option()])
    assert comparison.labels(99) == [
        "A. Same name",
        "B. Same name",
        "C. Never married to 0.1 and age at marriage down by 1 year",
        "D. No change",
    ]


def test_the_last_year_follows_late_changes_unless_it_is_set():
    late = [Option("", [DatedChange(add={"divorce": 1}, start=2080)])]
    assert [Comparison().last_year, Comparison(late).last_year] == [2070, 2120]
    assert Comparison(late, until=2040).last_year == 2040


def test_six_scenarios_are_refused():
    with refused("A briefing compares 5 scenarios at most, not 6."):
        Comparison(examples())


@pytest.mark.parametrize(
    ("baseline", "lever"),
    [
        (OfficialBaseline("NER"), "Age at first union"),
        (Baseline("NER"), "Age at first union"),
        (Baseline("japan"), "Age at marriage"),
        (Baseline("japan-1950"), "Age at marriage"),
    ],
)
def test_a_lever_is_called_as_on_explore(baseline, lever):
    comparison = Comparison([Option(changes=[DatedChange(add={"age_at_marriage": 2})])], baseline)
    assert comparison.labels() == [f"A. {lever} up by 2 years"]
    changes, inputs = assumptions(comparison).tables
    assert changes.frame["Change"].iloc[0].startswith(lever)
    assert lever in inputs.frame.index
