import csv
import io
import math
from pathlib import Path

import pytest

import fertsim.validation
from fertsim import Sampling
from fertsim.validation import table
from fertsim.validation.check import Check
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
    assert {figure: rows[figure].known_gap for figure in known_gaps()} == known_gaps()


def test_progress_runs_forward_to_the_end(run):
    shares = [round(share, 9) for share in run[1]]
    assert shares == sorted(shares)
    assert shares[-1] == 1


def test_no_module_of_checks_is_left_out():
    folder = Path(fertsim.validation.__file__).parent
    modules = {path.stem for path in folder.glob("[!_]*.py")} - {"check", "known_gaps", "table"}
    gathered = tuple(name.replace("-", "_") for name in table.GROUPS)
    assert [module for module in modules if not module.startswith(gathered)] == []


def test_the_hutterites_give_what_their_printed_inputs_should(rows):
    assert rows["Hutterites: cohort TFR that the printed inputs give"].ours == pytest.approx(8.46, abs=0.1)
    late = rows["Hutterites, the paper's run: birth rate at 40–44"]
    assert (late.published, table.verdict(late)) == (0.2232, "known gap")
    assert late.ours == pytest.approx(0.16, abs=0.01)


def test_the_outside_figures_are_on_the_table(run):
    published = [check.published for check in run[0]["outside"]]
    assert published[1:-1] == [
        *(0.460, 0.431, 0.395, 0.322, 0.167, 0.024),
        *(75, 66, 44, 91, 84, 64),
        *(85, 27, 25, 15, 8, 3, 0.8),
    ]


def test_the_csv_has_a_line_for_each_figure(run, rows):
    lines = list(csv.DictReader(io.StringIO(table.as_csv(run[0], Sampling(seed=4)).decode("utf-8-sig"))))
    assert [line["figure"] for line in lines] == list(rows)
    assert (lines[0]["published"], lines[0]["verdict"], lines[0]["seed"]) == ("8.562", "agrees", "4")


@pytest.mark.parametrize(
    ("numbers", "words"),
    [
        ((1.983, 1.97654, 0.08), ("1.983", "1.977", "0.08")),
        ((8.845, 8.52049, 0.15), ("8.845", "8.520", "0.15")),
        ((1979, 1981.0, 3), ("1979", "1981", "3")),
        ((0, -0.00001, 0.01), ("0.000", "0.000", "0.01")),
        ((0, 1.11e-16, 1e-12), ("0", "1.1e-16", "1e-12")),
        ((2, math.nan, 0.1), ("2.00", "nan", "0.1")),
    ],
)
def test_numbers_are_spelt_finely_enough_to_compare(numbers, words):
    assert table.spelt(Check("figure", "source", *numbers, "reason")) == words
