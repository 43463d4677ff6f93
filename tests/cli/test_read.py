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
