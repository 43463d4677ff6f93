import pytest

from fertsim import Sampling, preset
from fertsim.briefing.baseline import Baseline
from fertsim.briefing.doubt import PERTURBATIONS, uncertain_inputs, with_doubt
from fertsim.briefing.sections import certainty
from fertsim.simulation.parameters import QUANTITIES


def test_every_parameter_can_be_varied():
    assert list(PERTURBATIONS) == list(QUANTITIES)


def test_published_inputs_are_left_alone_until_a_user_sets_them():
    assert "age_at_marriage" not in uncertain_inputs(Baseline("japan-1950"))
    assert {"coital_frequency", "divorce"} <= set(uncertain_inputs(Baseline("japan-1950")))
    assert "age_at_marriage" in uncertain_inputs(
        Baseline("japan-1950", preset().with_values({"age_at_marriage": 30}))
    )


def test_rules_at_their_neutral_values_and_measured_inputs_are_not_varied():
    assert "non_user_risk" not in uncertain_inputs(Baseline("japan-1950"))
    assert {"non_user_risk", "life_expectancy"} & set(uncertain_inputs(Baseline("NGA"))) == {"non_user_risk"}


def test_the_range_lies_around_the_figure_and_is_none_where_nothing_lasts(results):
    ranged = with_doubt(results, Sampling())
    later, _, brief, nothing = ranged.outcomes
    low, high = later.lasting_range
    assert low < later.total.lasting < high < 0
    assert brief.lasting_range == nothing.lasting_range == (0, 0)
    assert "without fitting again" in certainty.inputs(ranged).paragraphs[-2].text


def test_a_countrys_range_is_far_wider_than_chance_and_says_what_it_leaves_out(japan):
    ranged = with_doubt(japan, Sampling())
    wishes, nothing = ranged.outcomes
    low, high = wishes.lasting_range
    assert 0 < low < wishes.total.lasting < high
    assert (high - low) / wishes.total.lasting == pytest.approx(0.6, abs=0.45)
    assert nothing.lasting_range == (0, 0)
    assert certainty.inputs(ranged).paragraphs[-1].text.startswith("The range leaves out")


@pytest.mark.parametrize(
    ("start", "kinds"), [("japan-1950", ["assumed", "assumed"]), ("SWE", ["calibrated", "borrowed"])]
)
def test_a_fit_that_began_from_a_country_says_what_it_took_from_there(start, kinds):
    origins = Baseline("japan-1950", preset(start), fitted_to="Sweden, 2020").origins()
    assert [origins[name].partition(":")[0] for name in ("first_wait", "life_expectancy")] == kinds
    assert origins["age_at_marriage"] == "calibrated"
