import pytest

from fertsim.validation import marriage_model, projection


@pytest.mark.parametrize("module", [marriage_model, projection])
def test_every_row_agrees_or_explains_its_gap(module):
    checks = module.checks()
    assert not any(check.failed for check in checks)
    assert len({check.figure for check in checks}) == len(checks) > 10
    assert [check.figure for check in checks if check.agrees == bool(check.gap)] == []
