import json

import pytest

from fertsim.populations.japan.standard import calibrated


def test_history_gives_the_three_series(cli):
    document = cli("history", "sm1", "--women", 2000, "--json").json
    assert document["observed_tfr"]["1966"] == 1.58
    assert document["period_tfr"]["1980"] == pytest.approx(1.77, abs=0.08)
    assert document["cohort_tfr"]["1950"] == pytest.approx(1.95, abs=0.1)
    assert document["paper"][0]["paper"] == 1.77


def test_history_prints_the_gap_and_calls_today_a_fit(cli):
    words = " ".join(cli("history", "--freeze", "never_married", "--from", 1960, "--women", 2000).out.split())
    assert "Year Simulated Observed Frozen Gap" in words
    assert "This is a fit, not a forecast" in words
    assert "With the share who never marry as for women born in 1960" in words


def test_calibrating_again_gives_the_shipped_values(cli, tmp_path):
    path = tmp_path / "values.json"
    assert cli("calibrate", "japan-1950", "-o", path, "--json").json["file"] == str(path)
    written = json.loads(path.read_text())
    assert written["japan-1950"] == pytest.approx(calibrated()["japan-1950"], rel=0.02)
    assert (written["format"], written["today"]) == (1, calibrated()["today"])


def test_show_measures_the_shipped_values_and_writes_nothing(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    stages = cli("calibrate", "--show", "--women", 2000, "--json").json["stages"]
    assert [len(stage["unknowns"]) for stage in stages.values()] == [4, 6, 36]
    assert stages["today"]["targets"][0]["rms_miss"] < 0.08
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("history todya", "Unknown run 'todya'. Did you mean 'today'? Allowed: today, sm1, sm2, sm3, sm4."),
        ("history --from 1960", "--from needs a factor to freeze, such as --freeze age_at_marriage."),
        (
            "history --freeze xyz",
            "Unknown factor 'xyz'. Allowed: age_at_marriage, never_married, intended_children, "
            "contraception, abortion_level.",
        ),
        ("calibrate xyz --show", "Unknown stage 'xyz'. Allowed: japan-1950, sm1, today."),
        ("calibrate --show -o a.json", "--show writes nothing: leave out -o, or --show."),
        ("calibrate -o nowhere/a.json", "Cannot write nowhere/a.json: name a file in a folder that exists."),
    ],
)
def test_refusals(cli, arguments, message):
    assert cli(*arguments.split()).refusal == message
