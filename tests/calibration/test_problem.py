import pytest

from fertsim.calibration.problem import Problem, Target, Unknown, solve
from fertsim.sampling import Sampling


def line(unknown):
    return Problem("", [unknown], [Target("", "", 6, scale=1)], lambda values, _: [2 * values["x"]], 100)


def test_the_answer_weighs_the_target_against_the_start():
    # (2x − 6)² + x² is least at 2.4.
    assert solve(line(Unknown("x", 0, doubt=1, low=-9, high=9)), Sampling()) == {"x": 2.4}


def test_a_bound_holds():
    answer = solve(line(Unknown("x", 1, doubt=1, low=0, high=2)), Sampling())
    assert answer["x"] == pytest.approx(2, abs=0.002)
    assert answer["x"] <= 2


def test_progress_rises_to_one():
    shares = []
    solve(line(Unknown("x", 0, doubt=1, low=-9, high=9)), Sampling(progress=shares.append))
    assert shares == sorted(shares)
    assert shares[-1] == 1
