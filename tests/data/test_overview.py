import pytest
from offices import read

from fertsim.data.completion.carry import carry_forward
from fertsim.data.countries import country_data
from fertsim.data.detail_charts import by_age_chart, mean_age_chart, order_chart
from fertsim.data.overview import Overview


def test_unfinished_cohorts_are_drawn_apart_from_finished_ones():
    overview = Overview(country_data("Japan"), "UN")
    chart = overview.chart(with_tempo=True)
    assert chart.title == "Japan: the yearly rate was 1.21 in 2023; women born in 1974 had 1.40 children"
    by_cohort = chart.table().dropna(subset="Cohort born").set_index("Cohort born")
    assert by_cohort["Children per woman (cohort TFR)"].last_valid_index() == "1974"
    assert by_cohort["Children so far (unfinished cohorts)"].first_valid_index() == "1975"
    assert by_cohort.loc["1980", "Last age known"] == 43
    assert "Tempo-adjusted rate (crude)" in chart.table()
    assert overview.notes(with_tempo=False)[0].startswith("These are approximations from grouped data")


def test_totals_alone_give_one_line_that_breaks_at_a_gap():
    data = read("year,tfr\n2000,1.5\n2001,1.4\n2002,1.3\n2005,1.2")
    (trace,) = Overview(data, "f").chart(with_tempo=True).figure()["data"]
    assert trace["y"] == [1.5, 1.4, 1.3, None, None, 1.2]
    assert [draw(data, "f") for draw in (mean_age_chart, by_age_chart, order_chart)] == [None] * 3


@pytest.mark.parametrize(
    ("shift", "ending"),
    [
        (0.2, "it would have been very roughly 2.00."),
        (0, "the yearly rate of 1.60."),
        (-0.2, "cannot tell the two apart."),
    ],
)
def test_the_story_follows_the_change_of_timing(shift, ending):
    rows = "".join(f"{2000 + step},1.6,{28 + shift * step}\n" for step in range(5))
    assert Overview(read("year,tfr,mean age\n" + rows), "f").story().endswith(ending)


def test_completed_cohorts_join_the_finished_ones_with_their_band():
    japan = country_data("Japan")
    table = Overview(japan, "UN", carry_forward(japan)).chart(with_tempo=False).table()
    by_cohort = table.dropna(subset="Cohort born").set_index("Cohort born")
    assert by_cohort["Children per woman (cohort TFR)"].last_valid_index() == "1974"
    assert by_cohort["Completed by estimate"].dropna().index[[0, -1]].tolist() == ["1974", "1999"]
    low, estimate, high = by_cohort.loc["1993", ["80% band, low", "Completed by estimate", "80% band, high"]]
    assert low < estimate < high
