import numpy as np
import pytest
from refusals import refused

from fertsim import Sampling, preset, simulate_cohort
from fertsim.simulation.inputs import Conditions
from fertsim.simulation.runner import count_lives

MANY = Sampling(women=200_000)


def japan(**values):
    return simulate_cohort(preset().with_values(values), MANY)


def test_hutterites_give_what_the_printed_inputs_imply():
    assert simulate_cohort(preset("hutterite"), MANY).tfr == pytest.approx(8.46, abs=0.10)


def test_japan_1950():
    assert japan().tfr == pytest.approx(1.98, abs=0.03)


@pytest.mark.parametrize(
    ("values", "published"),
    [
        ({"age_at_marriage": 22.6}, 2.101),
        ({"age_at_marriage": 26.6}, 1.833),
        ({"intended_children": 2.0}, 1.921),
        ({"abortion_level": 0}, 2.193),
    ],
)
def test_japan_1950_responds_as_in_the_paper(values, published):
    assert japan(**values).tfr == pytest.approx(published, abs=0.08)


def test_counts_add_up():
    cohort = japan()
    assert cohort.parity.sum() == pytest.approx(1)
    assert cohort.parity @ cohort.parity.index == pytest.approx(cohort.per_woman["births"])
    assert cohort.by_order.to_numpy().sum() == pytest.approx(cohort.tfr)
    assert cohort.by_age["never_married"].iloc[-1] == pytest.approx(0.065, abs=0.002)
    assert cohort.per_woman["births"] < cohort.tfr


def test_threads_and_cache_leave_the_numbers_alone():
    def counts(**means):
        (result,) = count_lives([Conditions(preset())], Sampling(women=60_001, seed=9, **means))
        return np.concatenate([part.ravel() for part in result])

    alone = counts(threads=1, cache=False)
    for means in ({"threads": 2, "cache": False}, {"threads": 7}, {"threads": 1}):
        assert (counts(**means) == alone).all()


def test_the_same_women_make_small_steps_even():
    sampling = Sampling(women=20_000)
    ages = np.arange(24, 25, 0.1)
    tfr = [simulate_cohort(preset().with_values({"age_at_marriage": age}), sampling).tfr for age in ages]
    assert (np.diff(tfr) < 0).all()


@pytest.mark.parametrize("stratified", [True, False])
def test_the_standard_error_matches_the_scatter_between_seeds(stratified):
    runs = [
        simulate_cohort(preset(), Sampling(women=4_000, seed=seed, stratified=stratified, cache=False))
        for seed in range(120)
    ]
    stated = np.sqrt(np.mean([run.tfr_se**2 for run in runs]))
    assert np.std([run.tfr for run in runs], ddof=1) == pytest.approx(stated, rel=0.2)


def test_progress_rises_to_one():
    heard = []
    simulate_cohort(preset(), Sampling(women=80_000, cache=False, progress=heard.append))
    assert heard == sorted(heard)
    assert heard[0] < heard[-1] == 1


def test_too_many_lives_are_refused_before_any_is_lived():
    cohorts = [Conditions(preset().with_values({"age_at_marriage": 20 + step / 20})) for step in range(101)]
    with refused(
        "101 different cohorts of 10,000,000 women pass the limit of 1,000,000,000 lives in one run: "
        "set women to 9,900,990 or fewer."
    ):
        count_lives(cohorts, Sampling(women=10_000_000))
