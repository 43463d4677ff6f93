import pandas as pd
import pytest

from fertsim import Change, Scenario, simulate
from fertsim.teaching.mechanism.play_charts import play_charts
from fertsim.teaching.mechanism.stages import most_changed_cohort, rates_by_stage, stage_of_cohorts


def run(**timing):
    return simulate(Scenario(changes=[Change({"intended_children": 3}, **timing)], women=500))


def test_a_year_is_cut_from_old_midway_and_new_cohorts(dive):
    stages = rates_by_stage(dive)
    ages = {stage: list(rates.loc[18].dropna().index) for stage, rates in stages.items()}
    assert ages == {"old": [*range(33, 50)], "midway": [*range(24, 33)], "new": [*range(15, 24)]}
    total = sum(rates.sum(axis=1) for rates in stages.values())
    pd.testing.assert_series_equal(total, dive.generations.period_tfr)


def test_a_change_by_period_catches_all_who_are_under_50_midway():
    stages = stage_of_cohorts(run(by="period", over=0))
    assert list(stages.index[stages == "midway"]) == list(range(-48, -14))


def test_without_a_change_every_cohort_is_old():
    assert set(stage_of_cohorts(simulate(Scenario(changes=[Change({})], women=500)))) == {"old"}


def test_the_most_changed_cohort_is_the_last_unless_the_change_is_undone(dive):
    assert most_changed_cohort(dive) == dive.generations.born[-1]
    assert most_changed_cohort(run(over=4, lasting=6)) == 6 - 15
    age_in_year_1 = 1 - most_changed_cohort(run(by="period", over=0, lasting=3))
    assert 23 <= age_in_year_1 <= 28


def test_every_frame_adds_up_to_its_years_rate(dive):
    sweep, lexis, column = (chart.layout["meta"]["frames"] for chart in play_charts(dive))
    assert list(sweep) == list(lexis) == list(column) == [str(year) for year in range(-5, 51)]
    for year, frame in column.items():
        tfr = dive.generations.period_tfr[int(year)]
        assert sum(rate or 0 for bars in frame["heights"] for rate in bars) == pytest.approx(tfr, abs=1e-5)
        assert sweep[year]["shapes"][-1]["yanchor"] == tfr
    assert column["0"]["title"] == f"Year 0: {dive.before.tfr:.2f}, all from old cohorts"
    total, *shares = (float(word) for word in column["18"]["title"].split() if "." in word)
    assert (len(shares), sum(shares)) == (3, pytest.approx(total))
