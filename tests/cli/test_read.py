import io

import pytest
from offices import PLAIN, TFR, long_rows, text


@pytest.fixture
def written(tmp_path):
    def write(content):
        (tmp_path / "rates.csv").write_text(content, encoding="utf-8")
        return tmp_path / "rates.csv"

    return write


def test_json_has_the_series(cli, written):
    document = cli("read", written(PLAIN), "--json").json
    assert document["tfr"] == pytest.approx({str(year): total for year, total in TFR.items()}, abs=1e-4)
    assert document["mean_age"]["2019"] == pytest.approx(29.56, abs=0.01)
    assert document["reading"]["unit"] == "per woman"


def test_totals_alone_have_no_mean_age_and_leave_out_missing_years(cli, written):
    document = cli("read", written("year,tfr\n2000,1.5\n2001,\n2002,1.4"), "--json").json
    assert document["tfr"] == {"2000": 1.5, "2002": 1.4}
    assert "mean_age" not in document


def test_corrections_reach_the_reader(cli, written):
    out = cli("read", written(PLAIN), "--kind", "cohort").out
    assert "Cohorts:   2018–2020" in out
    assert "1.800" in out


def test_text_from_the_file_cannot_steer_the_terminal(cli, written):
    path = written(text("country,year,age,asfr", [["[red]A\x1b[2J", *row] for row in long_rows()]))
    assert cli("read", path).out.splitlines()[0] == "[red]A [2J"


def test_a_file_that_is_not_there(cli, tmp_path):
    path = tmp_path / "none.csv"
    assert cli("read", path).refusal == f"Cannot open {path}: no such file or directory."


NO_YEAR = text("age,asfr", [row[1:] for row in long_rows()[:35]])


def test_what_was_used_and_set_aside_is_told(cli, written):
    out = cli("read", written(PLAIN), "--year", 2019).out
    assert "Used:      35 numbers, in C37:C71" in out
    assert "Set aside: other years (70)" in out


def test_marks_reach_every_command(cli, written):
    path = written(text("year,age,a,b", [[*row, 0.5] for row in long_rows()]))
    assert cli("tempo", path, "--value-cells", "C:C", "--json").json["tfr"]["2019"] == pytest.approx(
        1.6, abs=1e-4
    )


@pytest.mark.parametrize("flag", ["--year", "--cohort"])
def test_a_commands_own_year_dates_a_table_that_has_none(cli, written, flag):
    assert cli("schedule", written(NO_YEAR), flag, 1990, "--json").json["level"] == pytest.approx(
        1.8, abs=0.05
    )


def test_pasted_cells_come_by_standard_input(cli, monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(NO_YEAR.replace(",", "\t").encode())))
    assert cli("read", "-", "--year", 2020, "--json").json["tfr"] == pytest.approx({"2020": 1.8}, abs=1e-4)
