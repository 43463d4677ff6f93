import re

import pytest

import fertsim
from fertsim.experiments.sketch import sketch
from fertsim.simulation.sampling import Sampling
from fertsim_web.callbacks import explore
from fertsim_web.callbacks.server.answers import Load, Question

LATER = {"age_at_marriage": 27}


def both(change, stages, women):
    scenario = fertsim.Scenario("japan-1950", change)
    rough, full = (
        sketch(scenario, stages).chart(10**9, Sampling(women)),
        fertsim.simulate(scenario, women).chart(),
    )
    assert rough.x == full.x
    exact = full.table().loc[rough.table().index, ["Period TFR", "Cohort TFR of women aged 15"]]
    return rough, abs(rough.table().to_numpy() - exact.to_numpy()).max()


@pytest.mark.parametrize("timing", [{"over": 3}, {"over": 0}, {"by": "period"}, {"over": 2, "lasting": 9}])
def test_with_every_stage_simulated_it_is_the_run_itself(timing):
    rough, gap = both(fertsim.Change(LATER, **timing), stages=4, women=400)
    assert (rough.note, gap <= 0.005) == ("Rough: only 400 women a cohort.", True)


def test_three_stages_follow_a_change_of_ten():
    rough, gap = both(fertsim.Change(LATER), stages=3, women=4000)
    assert rough.note.endswith("cohorts caught midway are interpolated.")
    assert gap < 0.05


def answers(query, load):
    return list(explore.answer(Question(explore.PAGE.open_link(f"women=3000&{query}")[0], load=load)))


def test_a_crowd_first_gets_a_sketch_that_states_no_figure_and_then_the_same_as_anyone():
    rough, *_, full = answers("seed=811", Load.CRUSH)
    assert "rough" in rough["tfr"].title and "rough" in rough["story"]
    assert not re.search(r"\d", rough["tfr"].title + rough["story"])
    (cached,) = answers("seed=811", Load.CRUSH)
    assert full["story"] == cached["story"] == answers("seed=811", Load.CALM)[-1]["story"]


def test_a_view_that_a_sketch_cannot_fill_gets_none():
    assert all("families" in answer for answer in answers("seed=812&families=1", Load.CRUSH))
