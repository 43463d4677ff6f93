import numpy as np
import pytest

from fertsim import Sampling, Scenario, simulate
from fertsim.experiments.scenario import porpoise
from fertsim.teaching.mechanism.chance import Replicates, cohort_seed, draw_afresh


def reruns(scenario, women, seeds=(1, 2, 3, 4)):
    return {seed: draw_afresh(scenario, Sampling(women=women, seed=seed)) for seed in seeds}


@pytest.fixture(scope="module")
def chance(dive):
    return Replicates(dive, reruns(porpoise(), 1000), 1000)


def test_no_two_cohorts_or_runs_share_a_seed():
    assert len({cohort_seed(seed, born) for seed in range(10) for born in range(-90, 90)}) == 1800


def test_a_seed_gives_the_same_run_again(chance):
    assert draw_afresh(porpoise(), Sampling(women=1000, seed=2)).period_tfr.equals(
        chance.reruns[2].period_tfr
    )


def test_the_wander_is_that_of_independent_simple_samples(chance, dive):
    parity = dive.after.parity
    spread = np.sqrt(parity @ (parity.index - parity @ parity.index) ** 2)
    assert chance.cohort.usual == pytest.approx(1.96 * spread / np.sqrt(1000), rel=0.2)
    # A year takes each age from other women, so the variances of its rates add up.
    rates = dive.after.by_age["asfr"]
    assert chance.period.usual == pytest.approx(1.96 * np.sqrt((rates * (1 - rates)).sum() / 1000), rel=0.2)


def test_the_words_come_from_the_runs(chance):
    assert f"lies within {chance.period.usual:.2f} of the steady curve" in chance.text
    lows = [run.period_tfr.min() for run in chance.reruns.values()]
    assert f"comes out at {min(lows):.2f} to {max(lows):.2f}, in year" in chance.text
    assert "stands out even in one run." in chance.text


def test_fewer_women_can_hide_the_dip(dive):
    assert "is easily misjudged from one run." in Replicates(dive, reruns(porpoise(), 100, [1]), 100).text


def test_without_a_change_every_swing_is_called_chance():
    still = Scenario(women=20_000)
    text = Replicates(simulate(still), reruns(still, 100, [1]), 100).text
    assert "The steady curve has no dip or peak, so any that a run shows is chance." in text
