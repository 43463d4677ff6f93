import json

import pytest


def test_a_historian_edits_the_tables_and_goes_on_to_explore(visit, tmp_path):
    visit.open("/methods/natural-fertility?women=2000")
    lines = visit.lines("rates")
    assert lines["Hutterites, observed"]["40–44"] == 0.212
    assert lines["Simulated here"]["40–44"] == pytest.approx(0.16, abs=0.015)

    document = json.loads(visit.download("[data-action=save]"))
    document["name"] = "<b>Village</b>"
    document["tables"]["sterility"][25:] = [1] * 11
    (tmp_path / "village.json").write_text(json.dumps(document))
    visit.upload("Open a scenario file", tmp_path / "village.json")
    assert visit.text("#population") == "In use: <b>Village</b>."
    assert visit.lines("rates")["Simulated here"]["45–49"] == 0
    tfr = float(visit.text("#rates h2").removeprefix("These inputs give ").split()[0])

    visit.click("Go on to Explore").page.wait_for_selector("#tfr h2")
    explored = visit.settle().lines("tfr")["Children per woman (cohort TFR)"]
    assert explored[0] == pytest.approx(tfr, abs=0.006)
