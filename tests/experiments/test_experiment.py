import numpy as np
import pytest

from fertsim import Change, Sampling, Scenario, preset, simulate, simulate_cohort

MANY, SOME = Sampling(women=200_000), Sampling(women=20_000)


def shift(name, start, end, sampling=MANY, **timing):
    return simulate(Scenario(preset().with_values({name: start}), [Change({name: end}, **timing)]), sampling)


def test_the_porpoise():
    result = shift("age_at_marriage", 22.6, 24.6)
    period = result.tfr["period_tfr"]
    assert period.min() == pytest.approx(1.78, abs=0.08)
    assert 14 <= period.idxmin() <= 19
    assert (period.loc[40:] - result.after.tfr).abs().max() < 0.01


def test_the_porpoise_reversed():
    assert shift("age_at_marriage", 24.6, 22.6).tfr["period_tfr"].max() == pytest.approx(2.31, abs=0.08)


def test_smaller_families_make_no_undershoot():
    result = shift("intended_children", 2.3, 2.0)
    assert result.tfr["period_tfr"].min() > result.after.tfr - 0.001
    assert result.story.bellies == ()


def test_every_cohort_is_simulated_with_its_own_inputs():
    result = shift("age_at_marriage", 22, 26, SOME, over=4)
    for year, age in enumerate([22, 23, 24, 25, 26, 26]):
        own = simulate_cohort(preset().with_values({"age_at_marriage": age}), SOME)
        assert result.tfr.loc[year, "cohort_tfr"] == pytest.approx(own.tfr, abs=1e-12)


def test_a_year_takes_each_age_from_the_cohort_of_that_age():
    result = shift("age_at_marriage", 22, 26, SOME, over=0)
    old, new = result.before.by_age["asfr"], result.after.by_age["asfr"]
    # In year 10 the first changed cohort, 15 in year 1, is 24.
    assert result.asfr.loc[10].tolist() == [*new.loc[:24], *old.loc[25:]]


@pytest.mark.parametrize(
    "to",
    [
        {"age_at_marriage": 28},
        {"intended_children": 3},
        {"abortion_level": 0},
        {"contraceptive_efficacy": 0.7},
        {"breastfeeding_months": 20},
        {"contraceptive_use": 0.2},
        {"never_married": 0.3},
    ],
    ids=lambda to: next(iter(to)),
)
def test_by_period_leaves_the_past_alone_and_ends_where_by_cohort_does(to):
    few = Sampling(women=3_000)
    by_period, by_cohort = (
        simulate(Scenario(preset(), [Change(to, by=by, start=8, over=3)]), few) for by in ("period", "cohort")
    )
    baseline = simulate(Scenario(preset()), few)
    assert np.array_equal(by_period.asfr.loc[:7], baseline.asfr.loc[:7])
    assert not np.array_equal(by_period.asfr.loc[:11], baseline.asfr.loc[:11])
    assert by_period.tfr["period_tfr"].iloc[-1] == by_cohort.tfr["period_tfr"].iloc[-1]


def test_ending_abortion_acts_at_once_by_period_and_slowly_by_cohort():
    def years_to_half_the_effect(by):
        period = shift("abortion_level", 0.7, 0, SOME, by=by, over=0).tfr["period_tfr"]
        return ((period - period[0]) / (period.iloc[-1] - period[0]) >= 0.5).idxmax()

    assert years_to_half_the_effect("period") <= 2
    assert years_to_half_the_effect("cohort") > 10


def test_a_change_for_a_while_is_undone():
    result = shift("intended_children", 2.15, 3, SOME, by="period", over=0, lasting=5)
    period = result.tfr["period_tfr"]
    assert period[3] > period[0] + 0.5
    assert period.iloc[-1] == period[0]


def test_later_changes_move_on_from_earlier_ones():
    changes = [Change({"age_at_marriage": 20}, start=11, over=2), Change({"age_at_marriage": 30}, over=0)]
    scenario = Scenario(preset(), changes)
    ages = [scenario.conditions(year - 15).parameters.age_at_marriage for year in (0, 1, 10, 11, 12)]
    assert ages == [24.6, 30, 30, 25, 20]
