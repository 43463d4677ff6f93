import pytest
from refusals import refused

from fertsim import Sampling, Scenario, preset
from fertsim.experiments.scenario import porpoise
from fertsim.simulation import runner
from fertsim.teaching.mechanism.porpoise_map import porpoise_map


@pytest.fixture(scope="module")
def found():
    return porpoise_map(porpoise(), Sampling(women=20_000), delays=(2, 4), paces=(2, 10))


def marrying_at(age):
    return Scenario(preset().with_values({"age_at_marriage": age}))


def test_the_papers_cell_is_the_papers_experiment(found, dive):
    belly = dive.story.bellies[0]
    assert found.cells[2, 10].simulated == (belly.depth, belly.year)


def test_larger_and_faster_delays_dive_deeper_and_slower_ones_later(found):
    depth, year = found.table["depth"], found.table["year"]
    assert depth[4, 2] > depth[4, 10] > depth[2, 10] < depth[2, 2]
    assert year[2, 2] < year[2, 10]
    assert found.text.startswith(
        f"The deepest dip, {depth[4, 2]:.2f} below the new family size, comes when marriage is 4 years later "
        "within 2 years;"
    )


def test_ryders_low_is_that_of_the_last_step_of_the_change(found, dive):
    old, new = dive.before, dive.after
    lowest = (new.tfr + (old.tfr - new.tfr) / 20) * (1 - (new.mean_age - old.mean_age) / 10)
    assert found.cells[2, 10].by_formula.depth == pytest.approx(new.tfr - lowest)
    assert found.cells[4, 2].by_formula is None


def test_cells_share_their_cohorts(monkeypatch):
    simulated, simulate = [], runner._simulate
    monkeypatch.setattr(
        runner, "_simulate", lambda cohorts, how: simulated.extend(cohorts) or simulate(cohorts, how)
    )
    porpoise_map(marrying_at(22), Sampling(women=100, seed=815), delays=(1, 2), paces=(2, 4))
    assert len(simulated) == len([22, 22.25, 22.5, 22.75, 23, 23.5, 24])


def test_natural_fertility_makes_no_dip():
    found = porpoise_map(Scenario(preset("hutterite")), Sampling(women=2000), delays=(2,), paces=(10,))
    assert found.text == "No delay on this map takes the yearly rate clearly below the new family size."


def test_delays_stop_at_the_highest_age_at_marriage():
    assert list(porpoise_map(marrying_at(36), Sampling(women=100), paces=(2,)).cells) == [(1, 2), (2, 2)]
    with refused("age_at_marriage must be 37 or lower to leave room for a delay, not 37.5."):
        porpoise_map(marrying_at(37.5), Sampling(women=100))
