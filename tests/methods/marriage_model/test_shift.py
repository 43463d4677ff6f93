import numpy as np
import pytest
from refusals import refused

from fertsim.methods.marriage_model.inputs import paper_model
from fertsim.methods.marriage_model.linear import LinearFormulas, printed_tfr
from fertsim.methods.marriage_model.shift import shift_marriage

PAPER = LinearFormulas()


@pytest.mark.parametrize("never_married", [0.05, 0.10])
def test_the_papers_four_tables(never_married):
    linear = LinearFormulas(never_married)
    result = shift_marriage(paper_model(linear), linear=linear)
    periods = result.periods.loc[1990:1999]
    assert periods["tfr_linear"].tolist() == pytest.approx(
        printed_tfr("period")[never_married].tolist(), abs=0.011
    )
    assert result.cohorts["tfr_linear"].iloc[:46:5].tolist() == pytest.approx(
        printed_tfr("cohort")[never_married].tolist(), abs=0.011
    )
    assert (periods["tfr"] - periods["tfr_linear"]).between(0.035, 0.055).all()


@pytest.mark.parametrize("shift", [-0.02, 0.087, 0.15])
def test_the_exact_curves_have_their_closed_forms(shift):
    result = shift_marriage(paper_model(), shift)
    periods, t = result.periods.loc[1990:2005], np.arange(45, 61)
    tfr = 0.95 * PAPER.children((24 + shift * (t - 3)) / (1 + shift)) / (1 + shift)
    assert periods["tfr"].to_numpy() == pytest.approx(tfr, abs=0.003)
    assert periods["age_at_marriage"].to_numpy() == pytest.approx((24 + shift * t) / (1 + shift), abs=0.02)
    assert result.cohorts.loc[1975, "tfr"] == pytest.approx(0.95 * PAPER.children(24 + 30 * shift), abs=0.003)


def test_when_the_shift_stops_the_period_rate_climbs_back_to_the_cohorts():
    result = shift_marriage(paper_model(), last_cohort=1980, linear=PAPER)
    settled = result.cohorts.loc[1980, "tfr"]
    assert result.periods["tfr"].min() < settled - 0.08
    assert result.periods.loc[2035:, "tfr"].to_numpy() == pytest.approx(settled)
    assert result.periods["tfr_linear"].dropna().index.tolist() == [*range(1990, 1996), *range(2025, 2046)]


def test_the_shift_is_read_from_an_observed_mean_age():
    assert PAPER.shift_for(26) == pytest.approx(2 / 23)
    assert PAPER.period_age(PAPER.shift_for(27, t=55), 55) == pytest.approx(27)


def test_the_line_fitted_to_the_paper_model_is_the_papers():
    fitted = LinearFormulas.of(paper_model())
    assert (fitted.u, fitted.v, fitted.wait) == pytest.approx((PAPER.u, PAPER.v, PAPER.wait), rel=0.005)


def test_a_shift_out_of_range_is_refused():
    with refused("The shift must be between -0.05 and 0.25, not 8.7."):
        shift_marriage(paper_model(), 8.7)
