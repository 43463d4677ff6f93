import numpy as np
import pytest

from fertsim.populations.solver import FreeParameter, Problem, Target, minimise, solve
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


def test_the_search_goes_on_from_where_it_is_told_to_begin():
    # (x² − 4)² + (x − 1)² / 100 has a valley near 2, and another near −2.
    unknown = FreeParameter("x", 1, prior_sd=10, low=-9, high=9)
    problem = Problem("", [unknown], [Target("", "", 4, scale=1)], lambda values, _: [values["x"] ** 2], 100)
    assert minimise(problem, Sampling()).x == pytest.approx([2], abs=0.02)
    assert minimise(problem, Sampling(), np.array([-3.0])).x == pytest.approx([-2], abs=0.02)
