from pathlib import Path

import pytest
from refusals import refused

from fertsim.data.files import destination
from fertsim.populations.japan.calibration import stages
from fertsim.populations.japan.standard import CALIBRATED_FILE, calibrated
from fertsim.populations.presets import preset


@pytest.mark.parametrize("stage", stages.STAGES)
def test_the_shipped_values_are_the_declared_unknowns_within_their_bounds(stage):
    unknowns, shipped = stages.STAGES[stage](preset()).unknowns, calibrated()[stage]
    assert [unknown.name for unknown in unknowns] == list(shipped)
    assert all(unknown.low <= shipped[unknown.name] <= unknown.high for unknown in unknowns)


def test_only_a_standard_run_in_a_checkout_replaces_the_shipped_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shipped = tmp_path / "project" / "fertsim" / "populations" / "japan" / "calibrated.json"
    shipped.parent.mkdir(parents=True)
    assert destination(shipped, None, standard=True) == Path("calibrated.json")
    (tmp_path / "project" / "pyproject.toml").touch()
    assert destination(shipped, None, standard=True) == shipped
    assert destination(shipped, None, standard=False) == Path("calibrated.json")


def test_a_file_that_was_not_named_is_not_replaced(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("calibrated.json").touch()
    with refused("calibrated.json is already in this folder. To replace it, add -o calibrated.json."):
        destination(CALIBRATED_FILE, None, standard=False)
