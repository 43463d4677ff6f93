import re

import numpy as np
import pytest

from fertsim import Sampling
from fertsim.briefing.baseline import Baseline
from fertsim.briefing.comparison import Comparison, Option
from fertsim.briefing.dated_changes import DatedChange
from fertsim.briefing.outcomes import compare, thinned
from fertsim.briefing.sections import answers
from fertsim.briefing.sections.finding import finding, headline
from fertsim.simulation.cohort import Z_95, standard_error


def test_later_marriage_dips_by_timing_beyond_what_stays(results):
    later = results.outcomes[0].total
    (swing,) = later.swings
    assert later.lasts
    assert swing.size < later.lasting < 0
    assert swing.size == later.period.min() == pytest.approx(later.lasting + swing.passing)
    assert swing.cohort is None
    assert later.period.iloc[-1] == pytest.approx(later.lasting)


def test_larger_families_stay(results):
    larger = results.outcomes[1].total
    assert (larger.lasts, larger.swings, results.when(larger)) == (True, [], "in the long run")


def test_a_passing_change_leaves_nothing_but_larger_families_for_those_it_caught(results):
    brief = results.outcomes[2].total
    swing = brief.swings[0]
    assert (brief.lasting, brief.key_year, swing.passing) == (0, swing.year, swing.size)
    assert brief.cohort[swing.cohort] > 0.05


def test_the_words_tell_each_case_and_add_up(results):
    later, larger, brief, nothing = (each.text for each in answers.timing(results).paragraphs)
    lasts, size, timing = map(float, re.findall(r"\d\.\d\d", later))
    assert size == pytest.approx(lasts + timing, abs=0.011)
    assert later.endswith("of that is only timing: births thin out for a while.")
    assert larger.endswith("and never goes clearly beyond it.")
    assert brief.startswith("nothing lasts.")
    assert "Family size moves furthest for women born around" in brief
    assert nothing == "no movement can be told from chance."
    assert headline(results) == (
        f"“Larger” changes family size most: {results.outcomes[1].total.lasting:.2f} more children per woman in "
        "the long run"
    )
    assert str(finding(results).paragraphs[3]) == (
        "D. Nothing: no difference from the baseline can be told from chance."
    )


def test_the_paired_error_matches_the_scatter_between_seeds_and_beats_the_unpaired():
    option = Option("", [DatedChange(add={"intended_children": 0.2}, over=0)])
    comparison = Comparison([option], Baseline("japan-1950"))
    totals = [compare(comparison, Sampling(women=2000, seed=seed)).outcomes[0].total for seed in range(24)]
    stated = np.mean([each.lasting_margin for each in totals]) / Z_95
    assert np.std([each.lasting for each in totals], ddof=1) == pytest.approx(stated, rel=0.4)
    assert stated < 0.7 * np.hypot(
        *(standard_error(each.cohort_errors[-1]) for each in (totals[0].run, totals[0].reference))
    )


def test_a_scenario_with_its_own_start_has_its_changes_measured_against_that():
    comparison = Comparison([Option("", [], Baseline("hutterite"))], Baseline("japan-1950"))
    results = compare(comparison, Sampling(women=500))
    (outcome,) = results.outcomes
    assert outcome.total.lasting > 5
    assert not outcome.of_changes.period.any()
    assert f"alone make a difference of +{outcome.total.lasting:.2f}" in finding(results).paragraphs[0].text


def test_many_runs_get_fewer_women_but_never_more_than_asked():
    assert [thinned(Sampling(women=20_000), cohorts).women for cohorts in (10, 1000, 10**6)] == [
        20_000,
        5000,
        1000,
    ]
    assert thinned(Sampling(women=200), 10**6).women == 200
