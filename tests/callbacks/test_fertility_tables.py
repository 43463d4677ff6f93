import json
from importlib.resources import files

import pandas as pd
import pytest

from fertsim.charts.chart import Chart
from fertsim_web.callbacks import fertility_tables as page
from fertsim_web.callbacks.server.answers import Question, Upload

PAPER = pd.read_csv(files("fertsim.data.published") / "ishikawa_table1_rates.csv")
FOLDS = dict.fromkeys(("chances", "compare", "progression", "sizes", "full"), "1")


def answer(**texts):
    return list(page.answer(Question(page.PAGE.parse(texts), browser="b")))[-1]


def uploaded(*frames):
    brought = [Upload(f"{i}.csv", frame.to_csv(index=False).encode()) for i, frame in enumerate(frames)]
    changed = page.ACTIONS["upload"](Question(page.PAGE.parse({}), browser="b", files=brought))
    return {"of": "file", **page.PAGE.spell(changed.values)}


def drawable(slots):
    charts = {name: chart for name, chart in slots.items() if isinstance(chart, Chart)}
    for chart in charts.values():
        json.dumps(chart.figure(), allow_nan=False)
        assert "nan" not in chart.title
    return charts


def test_the_papers_findings():
    charts = drawable(answer(**FOLDS))
    assert len(charts) == 5
    assert charts["shares"].title == "Japan, born 1945: by age 37, 56% have 2 children and 4% none"
    assert (
        charts["chances"].title
        == "A childless woman’s chance of a birth is highest at 26: 28% within the year"
    )
    assert charts["sizes"].table().loc[1981, "No child"] == pytest.approx(0.208)


def test_a_simulated_postponement_shows_in_the_years_and_hardly_in_the_cohorts():
    period, cohort = (
        drawable(answer(of="simulation", follow=kind, women="1000", **FOLDS))["sizes"].table()["No child"]
        for kind in ("period", "cohort")
    )
    assert period.max() > cohort.max() + 0.05


def test_large_families_are_drawn_in_bands_that_add_up():
    shares = drawable(answer(of="simulation", preset="hutterite", women="500", **FOLDS))["shares"].table()
    assert list(shares)[:2] == ["No child", "1–3 children"]
    assert shares.sum(axis=1).tolist() == pytest.approx([1] * 36)


@pytest.mark.parametrize(
    "extreme", [{"coital_frequency": "0"}, {"parity": "20", "measure": "chance"}, {"parity": "20"}]
)
def test_nothing_to_draw_is_not_a_fault(extreme):
    assert len(drawable(answer(of="simulation", women="100", **FOLDS, **extreme))) == 5


def test_a_file_opens_as_what_it_is_and_a_fold_says_what_it_lacks():
    assert uploaded(PAPER.rename(columns={"cohort": "year"}))["follow"] == "period"
    slots = answer(**{**uploaded(PAPER), **FOLDS, "others": "1945 x"})
    assert slots["shares"].table().loc[26, "No child"] == pytest.approx(0.40448)
    assert slots["sizes-absent"] == "0.csv has no finished cohort with every birth order."
    assert slots["compare-absent"] == "Compare with up to five years, such as 1945, not '1945 x'."


def test_a_second_file_splits_the_groups_of_the_first():
    rates = PAPER.query("age < 35")
    labels = [f"{age // 5 * 5}-{age // 5 * 5 + 4}" for age in rates["age"]]
    groups = rates.assign(age=labels).groupby(["cohort", "age"], as_index=False).mean()
    singles = rates[["cohort", "age"]].assign(asfr=rates.filter(like="order").sum(axis=1).round(5))
    chart = answer(**uploaded(singles, groups))["shares"]
    assert chart.source.endswith("split to single ages by iterative proportional fitting")
    assert chart.table().loc[30, "No child"] == pytest.approx(0.11822)
    split, unsplit = (
        each.table().loc[22, "No child"] for each in (chart, answer(**uploaded(groups))["shares"])
    )
    assert abs(split - 0.90683) < abs(unsplit - 0.90683) / 2


def test_where_there_is_no_table_the_reason_takes_its_place():
    slots = answer(of="simulation", which="400", women="100")
    assert (slots["shares"], slots["absent"].children) == (
        None,
        "The simulation has no cohort 400; it has 0–50.",
    )
    assert answer(of="file")["absent"].children.startswith(
        "Drop a file of birth rates by age and birth order."
    )
