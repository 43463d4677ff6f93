import json

import pytest

from fertsim.charts.chart import Chart
from fertsim.populations.japan.runs import FACTORS
from fertsim_web.callbacks import japan
from fertsim_web.callbacks.server.answers import Question

FOLDS = dict.fromkeys(("forecast", "by_age", "never_married", "abortions", "four_runs", "inputs"), "1")


def answers(**texts):
    return list(japan.answer(Question(japan.PAGE.parse(texts))))


@pytest.mark.parametrize("run", ["today", "sm3"])
def test_every_panel_is_filled_with_charts_that_can_be_drawn(run):
    slots = answers(run=run, by_cohort="1", year="1966", **FOLDS)[-1]
    charts = {name: chart for name, chart in slots.items() if isinstance(chart, Chart)}
    assert len(charts) == 9
    for chart in charts.values():
        json.dumps(chart.figure(), allow_nan=False)
        assert "nan" not in chart.title
        assert not chart.table().empty
    assert charts["forecast"].title == "The study expected a return to 1.9 by 1990; the rate fell to 1.54"
    assert "fire-horse" in charts["rates"].note
    assert slots["gap"] is None


def test_picking_a_year_does_not_fall_back_to_a_draft():
    answers()
    (slots,) = answers(by_age="1", year="2021")
    assert slots["rates"].title.startswith("In 2021 mothers were aged 31.")


@pytest.mark.parametrize("run", ["today", "sm3"])
def test_the_highest_rates_by_age_stay_on_the_chart(run):
    chart = answers(run=run, by_age="1", year="1950")[-1]["rates"]
    assert chart.table().max(axis=None) < chart.y.range[1]


def test_a_path_far_from_the_record_stays_on_the_chart():
    frozen = {f"freeze.{factor}": "1" for factor in FACTORS}
    question = Question(japan.PAGE.parse({**frozen, "from": "1895", "recent": "1"}))
    chart = next(japan.answer(question))["history"]
    assert 7 < chart.table()["Had it not changed"].max() < chart.y.range[1]
    assert chart.note.endswith("so this path is no estimate.")
