import pytest

from fertsim.validation.fertility_tables import SLIPS, checks, table_1_cells


def test_table_1_agrees_to_its_last_digit_but_for_the_slips():
    cells = table_1_cells()
    agrees = (cells["ours"] - cells["printed"]).abs() <= 0.5e-5 + 1e-12
    assert len(cells) == 287
    assert set(cells.index[~agrees]) == set(SLIPS)


def test_the_slips_come_out_as_their_neighbours_require():
    ours = table_1_cells()["ours"]
    assert ours[list(SLIPS)[:4]].tolist() == pytest.approx([0.99285, 0.24730, 0.02437, 0.00776], abs=0.5e-5)


def test_no_row_fails():
    assert [check.figure for check in checks() if check.failed] == []
