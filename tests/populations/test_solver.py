import pytest

from fertsim.populations.solver import FreeParameter, Problem, Target, solve
from fertsim.simulation.sampling import Sampling


def line(unknown):
    return Problem("", [unknown], [Target("", "", 6, scale=1)], lambda values, _: [2 * values["x"]], 100)


def test_the_answer_weighs_the_target_against_the_start():
    # (2x − 6)² + x² is least at 2.4.
    assert solve(line(FreeParameter("x", 0, prior_sd=1, low=-9, high=9)), Sampling()) == {"x": 2.4}


def test_a_bound_holds():
    answer = solve(line(FreeParameter("x", 1, prior_sd=1, low=0, high=2)), Sampling())
    assert answer["x"] == pytest.approx(2, abs=0.002)
    assert answer["x"] <= 2


def test_progress_rises_to_one():
    shares = []
    solve(line(FreeParameter("x", 0, prior_sd=1, low=-9, high=9)), Sampling(progress=shares.append))
    assert shares == sorted(shares)
    assert shares[-1] == 1
