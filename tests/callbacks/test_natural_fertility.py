import json

import pytest
from refusals import refused

from fertsim.charts.chart import Chart
from fertsim_web.callbacks import natural_fertility
from fertsim_web.callbacks.server.answers import Question, Upload

FOLDS = dict.fromkeys(("families", "experiments", "estimate", "age_tables"), "1")


@pytest.mark.parametrize(
    "texts",
    [
        {},
        {
            "rate": "marital_rate",
            "experiment": "breastfeeding",
            "age_at_marriage": "35",
            "marriage_spread": "0.1",
        },
        {"experiment": "mortality", "preset": "japan-1950"},
        {"coital_frequency": "0", "never_married": "0.9"},
        {"tables": json.dumps({"sterility": [1] * 36})},
    ],
)
def test_every_panel_can_be_drawn(texts):
    values = natural_fertility.PAGE.parse({"women": "200", **FOLDS, **texts})
    (slots,) = natural_fertility.answer(Question(values))
    charts = [chart for chart in slots.values() if isinstance(chart, Chart)]
    assert len(charts) == 6
    for chart in charts:
        json.dumps(chart.figure(), allow_nan=False)
        assert not chart.table().empty
    assert "nan" not in " ".join([slots["story"], *(chart.title for chart in charts)])


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        ({"sterility": [0.1] * 35}, "The sterility table needs 36 numbers, for ages 15 to 50, but has 35."),
        ({"miscarriage": [20] * 35}, "miscarriage at age 15 must be a number from 0 to 1, not 20."),
    ],
)
def test_a_wrong_table_is_refused_by_name(tables, message):
    upload = Upload("village.json", json.dumps({"version": 1, "tables": tables}).encode())
    with refused(f"village.json: {message}"):
        natural_fertility.ACTIONS["open"](Question({}, files=[upload]))
