import math

import pytest

from fertsim.validation import table
from fertsim.validation.check import Check

AGREES = Check("Near", "Paper", 2.0, 2.01, 0.08, "Chance", "calibration target", known_gap="Not needed")
KNOWN = Check("Far", "Paper", 2.0, 2.5, 0.08, "Chance", known_gap="An unprinted table")


@pytest.fixture
def only(monkeypatch):
    return lambda *rows: monkeypatch.setattr(
        table, "GROUPS", {"one": table.Group("One", lambda _: list(rows))}
    )


def test_one_group_as_json(cli):
    document = cli("validate", "--group", "outside", "--women", 20_000, "--seed", 1, "--json").json
    assert (document["passed"], document["women"]) == (True, 20_000)
    assert {row["group"] for row in document["checks"]} == {"outside"}
    assert list(document["checks"][0]) == [
        *("group", "figure", "source", "published", "ours", "tolerance", "tolerance_reason"),
        *("role", "agrees", "verdict", "explanation"),
    ]


def test_a_known_gap_is_explained_and_passes(cli, only):
    only(AGREES, KNOWN)
    outcome = cli("validate")
    words = " ".join(outcome.out.split())
    assert outcome.status == 0
    assert "Near * 2.000 2.010 0.08 [1] yes Far 2.000 2.500 0.08 [1] no [2]" in words
    assert "[1] Chance. [2] An unprinted table. 1 of 2 figures agree" in words


@pytest.mark.parametrize("ours", [2.5, math.nan])
def test_an_unexplained_gap_fails(cli, only, ours):
    only(AGREES, Check("Wrong", "Paper", 2.0, ours, 0.08, "Chance"))
    outcome = cli("validate", "--women", 500)
    assert outcome.status == 1
    assert " ".join(outcome.out.split()).endswith(
        "do not: 1. With fewer than 20,000 women a cohort, chance alone can do that. FAILS: Wrong"
    )
    as_json = cli("validate", "--json")
    assert as_json.status == 1
    assert as_json.out.startswith('{"passed": false')


def test_an_unknown_group_is_refused(cli):
    assert cli("validate", "--group", "Japn").refusal == (
        f"Unknown group 'Japn'. Did you mean 'japan'? Allowed: {', '.join(table.GROUPS)}."
    )
