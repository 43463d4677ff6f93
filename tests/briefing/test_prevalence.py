import pandas as pd
import pytest
from refusals import refused

from fertsim import Sampling
from fertsim.briefing.baseline import Baseline
from fertsim.briefing.comparison import Comparison, Option
from fertsim.briefing.dated_changes import DatedChange
from fertsim.briefing.official import OfficialBaseline
from fertsim.briefing.outcomes import compare
from fertsim.briefing.prevalence import bongaarts_ratio
from fertsim.briefing.sections.finding import cautions, overtaken_prevalence


def option(**moves):
    return Option("", [DatedChange(**moves, over=5, by="period")])


def test_fifteen_more_points_are_had_on_a_moving_baseline():
    comparison = Comparison([option(add={"contraceptive_prevalence": 0.15})], OfficialBaseline("NER"))
    total = compare(comparison, Sampling(women=2000)).outcomes[0].total
    assert (total.run.prevalence - total.reference.prevalence).loc[2033:2070].to_numpy() == pytest.approx(
        0.15, abs=0.02
    )
    assert total.lasting < 0
    assert list(cautions(comparison, comparison.scenarios[0])) == []


def test_a_stated_prevalence_is_had_and_none_more_changes_nothing():
    options = [option(to={"contraceptive_prevalence": 0.3}), option(add={"contraceptive_prevalence": 0})]
    stated, none = compare(Comparison(options, Baseline("japan-1950")), Sampling(women=2000)).outcomes
    assert stated.total.run.prevalence.iloc[-1] == pytest.approx(0.3, abs=0.02)
    assert not none.total.period.any()


def test_a_prevalence_out_of_reach_is_said_to_be_so():
    wanted = option(to={"contraceptive_prevalence": 0.99})
    (sentence,) = cautions(Comparison([wanted], Baseline("NGA")), wanted)
    assert sentence.startswith(
        "The prevalence asked for is out of reach, so the change is cut short: it would be 99%"
    )


def test_prevalence_and_use_cannot_both_be_changed():
    both = option(add={"contraceptive_prevalence": 0.1, "contraceptive_use": 0.1})
    with refused(
        "Scenario A: “Contraceptive prevalence” is reached by moving “Contraceptive use”, so a scenario can change "
        "only one of the two."
    ):
        compare(Comparison([both]), Sampling(women=100))


def test_bongaarts_index_by_hand():
    assert bongaarts_ratio(0, 0.5, 0.9) == pytest.approx(0.514)


@pytest.mark.parametrize(("target", "passed"), [(0.3, False), (0.5, True), (0.7, False)])
def test_a_target_that_the_baseline_overtakes_is_said_to_mean_less_contraception(target, passed):
    wanted, usual = (
        option(to={"contraceptive_prevalence": target}),
        pd.Series({2023: 0.38, 2045: 0.51, 2070: 0.6}),
    )
    said = list(overtaken_prevalence(Comparison([wanted], OfficialBaseline("TON")), wanted, usual))
    assert said == passed * [
        "The baseline’s own prevalence, 38% now, passes 50% around 2045, "
        "so from then on this scenario has less contraception than the baseline."
    ]
