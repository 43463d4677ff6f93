from dataclasses import replace

import pandas as pd
import pytest

from fertsim import Sampling
from fertsim.briefing import levers
from fertsim.briefing.baseline import Baseline
from fertsim.briefing.comparison import Comparison, Option
from fertsim.briefing.dated_changes import DatedChange
from fertsim.briefing.outcomes import compare

SAMPLING = Sampling(women=1500)
CHANGES = [
    DatedChange(add={"age_at_marriage": 2}, over=2),
    DatedChange(add={"intended_children": 0.5}, over=2),
    DatedChange(to={"abortion_level": 0.1}, over=0, start=2030),
]


def shares_of(changes):
    results = compare(Comparison([Option("", changes)], Baseline("japan-1950")), SAMPLING)
    (outcome,) = results.outcomes
    return levers.lever_shares(results, outcome, SAMPLING), outcome.total.period


def test_the_glove_game_has_its_known_shares():
    def worth(team):
        return pd.Series([float("left" in team and len(team) > 1)])

    shares = levers.shapley(["left", "right", "other right"], worth).iloc[0]
    assert shares.tolist() == pytest.approx([2 / 3, 1 / 6, 1 / 6])


def test_shares_add_up_in_every_year_and_do_not_depend_on_order():
    shares, whole = shares_of(CHANGES)
    assert shares.by_year.sum(axis=1).to_numpy() == pytest.approx(whole.to_numpy(), abs=1e-12)
    assert shares.by_year.equals(shares_of(CHANGES[::-1])[0].by_year)
    assert (shares.by_year.iloc[-1] > 0).to_dict() == {
        "Age at marriage": False,
        "Intended family size": True,
        "Abortion level": True,
    }


def test_fewer_women_midway_leave_the_sum_and_the_long_run_as_they_are(monkeypatch):
    full = shares_of(CHANGES)[0].by_year.iloc[-1]
    monkeypatch.setattr(levers, "thinned", lambda sampling, cohorts: replace(sampling, women=200))
    shares, whole = shares_of(CHANGES)
    assert shares.by_year.sum(axis=1).to_numpy() == pytest.approx(whole.to_numpy(), abs=1e-12)
    assert shares.by_year.iloc[-1].to_numpy() == pytest.approx(full.to_numpy(), abs=1e-12)


def test_too_many_levers_share_the_last_place(monkeypatch):
    monkeypatch.setattr(levers, "MOST_SHARES", 2)
    shares, whole = shares_of(CHANGES)
    assert list(shares.by_year) == ["Age at marriage", "All other parameters"]
    assert shares.by_year.iloc[-1].sum() == pytest.approx(whole.iloc[-1])
