import json
from pathlib import Path

import pytest
from refusals import refused

from fertsim import Change, Scenario, load_scenario, preset, save_scenario
from fertsim.experiments.scenario import porpoise
from fertsim.experiments.scenario_file import scenario_to_json

VERSION_1 = Path(__file__).parents[1] / "fixtures" / "scenario-v1.json"


def test_a_version_1_file_opens_whole():
    stored, scenario = json.loads(VERSION_1.read_bytes()), load_scenario(VERSION_1)
    assert (scenario.name, scenario.preset, scenario.women, scenario.seed) == (
        "Später, 晩婚",
        "hutterite",
        5000,
        7,
    )
    assert stored["parameters"].items() <= scenario.parameters.values().items()
    assert {name: list(table) for name, table in scenario.parameters.tables.given().items()} == stored[
        "tables"
    ]
    assert scenario.changes == (
        Change({"age_at_marriage": 26}, over=5),
        Change({"contraceptive_use": 0.4}, over=2, by="period", start=12, lasting=8),
    )


def test_what_a_file_leaves_out_comes_from_its_preset(tmp_path):
    (tmp_path / "s.json").write_text('{"version": 1, "changes": [{"to": {"abortion_level": 0}}]}')
    assert load_scenario(tmp_path / "s.json") == Scenario(preset(), [Change({"abortion_level": 0})])


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_a_file_reads_however_an_editor_saved_it(tmp_path, encoding):
    scenario = Scenario(name="Später")
    (tmp_path / "s.json").write_bytes(
        scenario_to_json(scenario).decode().replace("\n", "\r\n").encode(encoding)
    )
    assert load_scenario(tmp_path / "s.json") == scenario


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "It is empty."),
        ('{"version": 1', "It is not valid JSON: Expecting ',' delimiter (line 1, column 14)."),
        ("[]", 'A scenario is a JSON object with "version": 1, and this has no version.'),
        ('{"version": 2}', "version must be 1, not 2. A higher one needs a newer fertsim."),
        ('{"version": 1, "seed": 1, "seed": 2}', "'seed' is given twice."),
        ('{"version": 1, "changes": {}}', "changes must be a list in [ ], not {}."),
        ('{"version": 1, "changes": [{"over": 3}]}', "change 1: to is missing."),
        ('{"version": 1, "parameters": {"divorce": NaN}}', "divorce must be a number from 0 to 10, not nan."),
        ("[" * 100_000, "It is nested too deeply, or holds a number too long, to be a scenario."),
        (" " * 2_000_000, "A scenario may take 1 MB at most."),
    ],
    ids=range(10),
)
def test_a_broken_file_is_refused_with_its_cause(tmp_path, content, message):
    (tmp_path / "s.json").write_text(content)
    with refused(f"s.json: {message}"):
        load_scenario(tmp_path / "s.json")


def test_a_misspelt_field_suggests_the_nearest(tmp_path):
    (tmp_path / "s.json").write_text('{"version": 1, "chnages": []}')
    with pytest.raises(ValueError, match=r"Unknown field 'chnages'\. Did you mean 'changes'\?"):
        load_scenario(tmp_path / "s.json")


def test_a_failed_save_keeps_the_old_file(tmp_path, monkeypatch):
    def full(path, content):
        path.touch()
        raise OSError(28, "No space left on device")

    path = tmp_path / "s.json"
    save_scenario(porpoise(), path)
    monkeypatch.setattr(Path, "write_bytes", full)
    with refused(f"Cannot write {path}: No space left on device."):
        save_scenario(Scenario(), path)
    assert load_scenario(path) == porpoise()
    assert list(tmp_path.iterdir()) == [path]
