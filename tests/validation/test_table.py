import csv
import io
import math
from dataclasses import replace
from pathlib import Path

import pytest

import fertsim.validation
from fertsim import Sampling
from fertsim.validation import charts, table
from fertsim.validation.check import KINDS, Check
from fertsim.validation.countries_observed import mean_miss
from fertsim.validation.known_gaps import known_gaps


@pytest.fixture(scope="module")
def run():
    shares = []
    sampling = Sampling(women=table.ENOUGH_WOMEN, progress=shares.append)
    return dict(table.run_groups(list(table.GROUPS), sampling)), shares


@pytest.fixture(scope="module")
def rows(run):
    return {check.figure: check for check in table.every_row(run[0])}


def test_the_whole_validation_passes(rows):
    assert [figure for figure, check in rows.items() if check.failed] == []


def test_every_row_is_complete_and_named_once(run, rows):
    assert len(rows) == len(table.every_row(run[0]))
    for check in rows.values():
        assert check.source and check.tolerance_reason, check.figure
        assert math.isfinite(check.published + check.ours + check.tolerance), check.figure


def test_every_known_gap_names_a_row_and_reaches_it(rows):
    assert {figure: rows[figure].gap for figure in known_gaps()} == known_gaps()


def test_every_known_gap_has_a_bound_that_is_not_slack(rows):
    for figure, gap in known_gaps().items():
        check = rows[figure]
        # The sums leave room for our own chance, where that is larger than the gap or the source's rounding.
        room = max(3 * check.tolerance, 0.03 * abs(check.published))
        assert check.tolerance < gap.bound <= 1.5 * check.miss + room, figure


@pytest.mark.parametrize("side", [-1, 1])
def test_every_row_can_fail(rows, side):
    for figure, check in rows.items():
        limit = check.gap.bound if check.gap else check.tolerance
        assert replace(check, ours=check.published + side * (1.01 * limit + 1e-9)).failed, figure


def test_tolerances_are_the_sources_own(rows):
    for figure, check in rows.items():
        if check.kind in ("observation", "replication"):
            assert check.tolerance_reason.startswith(("Precision", "Sampling error")), figure


def test_observations_are_many_and_come_first(run):
    records = table.records(run[0])
    kinds = [row["kind"] for row in records]
    assert kinds == sorted(kinds, key=list(KINDS).index)
    assert kinds.count("observation") >= 30
    sources = " ".join(row["source"] for row in records if row["kind"] == "observation")
    for publisher in ("DHS Program", "Eurostat", "National Statistics", "Australian", "US Census", "Gnoth"):
        assert publisher in sources


@pytest.mark.parametrize(
    ("figure", "kind"),
    [
        ("Blind test: our mean error in TFR", "observation"),
        ("Blind test: our mean error in TFR, against Bongaarts' formula", "code"),
        ("Per cent childless, born 1973: Sweden", "calibration"),
        ("Hutterites, observed: cohort TFR", "calibration"),
        ("SM1: abortions per 100 births, 1970, against those reported", "calibration"),
        ("Today: cohort TFR of women born in 1955", "calibration"),
        ("Per cent who conceive a live birth within a year, from age 30", "replication"),
    ],
)
def test_what_entered_a_choice_or_was_computed_is_no_observation(rows, figure, kind):
    assert rows[figure].kind == kind


def test_the_opening_sentences_say_what_the_rows_do(rows):
    def named(words):
        return [check for figure, check in rows.items() if words in figure and check.kind == "observation"]

    def mean(values):
        return sum(values) / len(values)

    told, sizes = (
        " ".join(charts.TRUST.values()),
        [check.miss for check in named(": per cent ") if "child" in check.figure],
    )
    assert "2 or 3 points off, and at worst 8" in told and 2 <= mean(sizes) <= 3 and round(max(sizes)) == 8
    assert "half a year off" in told and named("Median age")[0].miss == pytest.approx(0.5, abs=0.1)
    assert "a year too young" in told
    assert mean([each.ours - each.published for each in named("2019")]) == pytest.approx(-1, abs=0.2)
    assert "about 5 months" in told and round(named("birth interval")[0].miss) == 5
    assert "half a child" in told and named("Blind")[0].miss == pytest.approx(0.5, abs=0.1)
    assert "half of Japan's" in told
    assert mean([each.ours / each.published for each in named("abortions")]) == pytest.approx(0.5, abs=0.1)
    assert "too few conceptions" in told and all(each.ours < each.published for each in named("by cycle"))


@pytest.mark.parametrize(
    ("name", "points"), [("birth-interval", 27), ("first-birth", 31), ("family-size", 15)]
)
def test_a_chart_has_a_point_for_each_figure_and_equal_axes(name, points):
    topic = charts.TOPICS[name]
    pairs = topic.pairs(Sampling(women=500))
    chart = topic.chart(pairs)
    assert sum(len(trace["x"]) for trace in chart.figure()["data"][1:]) == len(chart.table()) == points
    assert chart.x.range == chart.y.range
    assert f"{mean_miss(pairs):.1f}" in chart.title


def test_progress_runs_forward_to_the_end(run):
    shares = [round(share, 9) for share in run[1]]
    assert shares == sorted(shares)
    assert shares[-1] == 1


def test_no_module_of_checks_is_left_out():
    folder = Path(fertsim.validation.__file__).parent
    modules = {path.stem for path in folder.glob("[!_]*.py")} - {"charts", "check", "known_gaps", "table"}
    gathered = tuple(name.replace("-", "_") for name in table.GROUPS)
    assert [module for module in modules if not module.startswith(gathered)] == []


def test_the_hutterites_give_what_their_printed_inputs_should(rows):
    assert rows["Hutterites: cohort TFR that the printed inputs give"].ours == pytest.approx(8.46, abs=0.1)
    late = rows["Hutterites, the paper's run: birth rate at 40–44"]
    assert (late.published, table.verdict(late)) == (0.2232, "known gap")
    assert late.ours == pytest.approx(0.16, abs=0.01)


def test_the_outside_figures_are_on_the_table(run):
    published = [check.published for check in run[0]["outside"]]
    assert published[:-1] == [
        *(38, 68, 81, 92, 0),
        *(0.460, 0.431, 0.395, 0.322, 0.167, 0.024),
        *(75, 66, 44, 91, 84, 64) * 2,
        *(85, 27, 25, 15, 8, 3, 0.8),
    ]


def test_the_csv_has_a_line_for_each_figure(run, rows):
    lines = list(csv.DictReader(io.StringIO(table.as_csv(run[0], Sampling(seed=4)).decode("utf-8-sig"))))
    by_figure = {line["figure"]: line for line in lines}
    assert (len(lines), set(by_figure)) == (len(rows), set(rows))
    line = by_figure["Hutterites, observed: cohort TFR"]
    assert [line[key] for key in ("published", "verdict", "bound", "seed")] == ["8.562", "agrees", "", "4"]


@pytest.mark.parametrize(
    ("numbers", "words"),
    [
        ((1.983, 1.97654, 0.08), ("1.983", "1.977", "0.08")),
        ((8.845, 8.52049, 0.15), ("8.845", "8.520", "0.15")),
        ((25.82, 25.8541, 0.005), ("25.820", "25.854", "0.005")),
        ((1979, 1981.0, 3), ("1979", "1981", "3")),
        ((0, -0.00001, 0.01), ("0.000", "0.000", "0.01")),
        ((0, 1.11e-16, 1e-12), ("0", "1.1e-16", "1e-12")),
        ((2, math.nan, 0.1), ("2.00", "nan", "0.1")),
    ],
)
def test_numbers_are_spelt_finely_enough_to_compare(numbers, words):
    assert table.spelt(Check("figure", "source", "code", *numbers, "reason")) == words
