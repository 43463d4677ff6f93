import math
from dataclasses import replace

import pytest

from fertsim.validation import outside, table
from fertsim.validation.check import Check, Gap

AGREES = Check("Near", "Paper", "calibration", 2.0, 2.01, 0.08, "Chance", Gap("Not needed", 0.1))
KNOWN = Check("Far", "Paper", "observation", 2.0, 2.5, 0.08, "Chance", Gap("An unprinted table", 0.6))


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
        *("role", "agrees", "verdict", "explanation", "kind", "bound"),
    ]
    assert list(document["kinds"]) == ["observation", "replication", "calibration", "code"]
    assert document["kinds"]["observation"] == {"agrees": 0, "known gap": 4, "fails": 0}
    assert {(row["kind"] == "calibration", row["role"]) for row in document["checks"]} == {
        (True, "calibration target"),
        (False, "independent check"),
    }


def test_a_known_gap_is_explained_and_passes(cli, only):
    only(AGREES, KNOWN)
    outcome = cli("validate")
    words = " ".join(outcome.out.split())
    assert outcome.status == 0
    assert "Far 2.000 2.500 0.08 [1] no [2] 0.6 [1] Chance. [2] An unprinted table. CALIBRATION" in words
    assert "Near 2.000 2.010 0.08 [1] yes [1] Chance." in words
    assert "Observations 0 1 0 Replications 0 0 0 Calibration targets 1 0 0" in words
    assert "Observations met as closely as they were measured: 0 of 1." in words


@pytest.mark.parametrize("ours", [2.61, 1.39, math.nan])
def test_a_known_gap_fails_past_its_bound(cli, only, ours):
    only(replace(KNOWN, ours=ours))
    outcome = cli("validate")
    assert outcome.status == 1
    assert "has grown past its bound of 0.6" in " ".join(outcome.out.split())


def test_a_model_that_gets_worse_where_it_was_already_wrong_fails(cli, monkeypatch):
    chance = outside.chance_of_conceiving

    def lower_at_40(parameters, age, *rest, **options):
        return chance(parameters, age, *rest, **options) * (0.95 if age == 40 else 1)

    monkeypatch.setattr(outside, "chance_of_conceiving", lower_at_40)
    outcome = cli("validate", "--group", "outside", "--women", 20_000)
    assert (outcome.status, outcome.out.count("FAILS: ")) == (1, 4)


@pytest.mark.parametrize("ours", [2.5, math.nan])
def test_an_unexplained_gap_fails(cli, only, ours):
    only(AGREES, Check("Wrong", "Paper", "code", 2.0, ours, 0.08, "Chance"))
    outcome = cli("validate", "--women", 500)
    assert outcome.status == 1
    assert " ".join(outcome.out.split()).endswith(
        "allowed: 1. With fewer than 20,000 women a cohort, chance alone can do that. FAILS: Wrong"
    )
    as_json = cli("validate", "--json")
    assert as_json.status == 1
    assert as_json.out.startswith('{"passed": false')


def test_an_unknown_group_is_refused(cli):
    assert cli("validate", "--group", "Japn").refusal == (
        f"Unknown group 'Japn'. Did you mean 'japan'? Allowed: {', '.join(table.GROUPS)}."
    )
