import pandas as pd
import plotly.graph_objects as go

from fertsim.charts.chart import Axis, Chart, steady_top
from fertsim.charts.marks import Band, Bars, Heat, Level, Line, Point, Span

VALUES = pd.Series([1.0, float("nan"), 3.0], [2000, 2001, 2002])


def chart_of(*marks):
    return Chart("A finding", Axis("Year"), Axis("TFR"), marks)


def test_every_mark_is_valid_plotly():
    chart = chart_of(
        Line("a", VALUES, "#112233"),
        Band("b", VALUES, VALUES + 1, "#112233"),
        Bars("c", VALUES, "#112233"),
        Heat("d", VALUES.to_frame(15)),
        Point(2000, 1, "here"),
        Level(2, "level"),
        Span(2000, 2001, "then"),
    )
    assert [trace.type for trace in go.Figure(chart.figure()).data] == [
        "scatter",
        "scatter",
        "bar",
        "heatmap",
        "scatter",
    ]
    assert list(chart.table()) == ["a", "b, low", "b, high", "c", "d 15"]


def test_a_missing_value_is_a_gap_and_a_name_stays_text():
    (trace,) = chart_of(Line('<a href="x">A & B</a>', VALUES, "#112233")).figure()["data"]
    assert trace["y"] == [1.0, None, 3.0]
    assert trace["name"] == '&lt;a href="x"&gt;A &amp; B&lt;/a&gt;'


def test_an_axis_end_moves_seldom():
    assert [steady_top(value) for value in (0, 1.6, 2.9, 3.0)] == [1, 3, 3, 6]


def test_a_few_years_get_a_tick_each_and_none_between():
    def ticks(values):
        chart = Chart("A finding", Axis("Year", format="d"), Axis("TFR"), [Line("TFR", values, "black")])
        return chart.figure()["layout"]["xaxis"].get("dtick")

    assert ticks(VALUES) == 1
    assert ticks(VALUES.set_axis([1980, 2000, 2020])) is None
