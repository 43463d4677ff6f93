from dataclasses import replace

import pandas as pd
import pytest
from refusals import refused

from fertsim import Sampling, Scenario, simulate
from fertsim.experiments.scenario import porpoise
from fertsim.teaching.mechanism.life_lines import LifeLines, life_lines
from fertsim.teaching.mechanism.life_lines_charts import life_lines_chart

FEW = Sampling(women=300, seed=7)


@pytest.fixture(scope="module")
def result():
    return simulate(porpoise(), FEW)


@pytest.fixture(scope="module")
def everyone(result):
    return life_lines(result, range(1, 301), FEW)


def test_the_lines_are_the_very_women_behind_the_curves(result, everyone):
    for life, cohort in (("before", result.before), ("after", result.after)):
        shares = everyone.births[life].value_counts(normalize=True)
        assert shares.to_dict() == pytest.approx(cohort.parity[cohort.parity > 0].to_dict())


def test_a_woman_keeps_her_luck_and_marries_later(everyone):
    starts = everyone.events.pivot_table("start", ["event", "woman"], "life").dropna()
    sterile, married = starts.loc["sterility"], starts.loc["marriage"]
    assert len(sterile) > 200
    assert sterile["after"].equals(sterile["before"])
    assert (married["after"] - married["before"]).mean() == pytest.approx(2, abs=0.2)


def test_a_woman_is_the_same_in_any_company(result, everyone):
    some = life_lines(result, range(25, 49), FEW).events
    assert some.equals(everyone.events[everyone.events["woman"].between(25, 48)].reset_index(drop=True))


def test_women_beyond_the_cohort_are_refused(result):
    with refused("There is no woman 313 among the 300 of a cohort: start at 277 or lower."):
        life_lines(result, range(290, 314), FEW)


def test_the_words_come_from_the_events():
    births = [(1, "before", 24), (1, "before", 27), (1, "after", 26.5), (2, "before", 30)]
    events = pd.DataFrame(births, columns=["woman", "life", "end"]).assign(event="birth")
    lines = LifeLines(range(1, 4), events, (2.0, 1.9))
    assert lines.headline == "The same 3 women have 3 births before the change and 1 after"
    assert lines.text == (
        "For mothers in both lives, the first birth comes 2.5 years later on average. "
        "Family size stays the same for 1 of the 3, falls for 2 and rises for none. "
        "So few women prove little: their whole cohort goes from 2.00 to 1.90 children."
    )
    assert replace(lines, events=events.iloc[:0]).text.startswith("Family size stays the same for 3 of the 3")


def test_the_chart_draws_every_birth_and_lists_every_event(everyone):
    chart = life_lines_chart(everyone)
    traces = {trace.get("name"): trace for trace in chart.figure()["data"]}
    assert len(traces["Birth"]["x"]) == everyone.births.to_numpy().sum()
    assert {"Married", "Contraception", "Miscarriage", "Abortion", "Breastfeeding", "Sterile"} <= set(traces)
    assert chart.table()["Event"].count() == len(everyone.events)


def test_a_country_has_several_unions_and_births_outside_them():
    result = simulate(Scenario("ZAF"), FEW)
    lines = life_lines(result, range(1, 301), FEW)
    events = lines.events.query("life == 'before'")
    assert events.query("event == 'union'")["woman"].value_counts().max() > 1
    by_age = result.before.by_age
    outside = (by_age["asfr_outside_unions"] * by_age["alive"]).sum() * 300
    assert (events["event"] == "birth outside").sum() == round(outside) > 0
    drawn = {trace.get("name") for trace in life_lines_chart(lines).figure()["data"]}
    assert drawn >= {"In a union", "Separation", "Birth outside a union"}
    assert "Married" not in drawn
