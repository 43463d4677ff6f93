import pytest

from fertsim.simulation.sampling import Sampling
from fertsim.validation.japan import checks


@pytest.fixture(scope="module")
def rows():
    return {row.figure: row for row in checks(Sampling(women=20_000))}


def test_every_disagreement_is_a_known_one(rows):
    assert [figure for figure, row in rows.items() if row.failed] == []


def test_the_standard_cohort_and_the_porpoise_are_the_papers(rows):
    assert rows["Born 1950: cohort TFR"].ours == pytest.approx(1.98, abs=0.03)
    assert 14 <= rows["Porpoise: year of the lowest"].ours <= 19
    assert rows["Porpoise: lowest period TFR"].kind == "replication"


@pytest.mark.parametrize(
    "figure",
    [
        "SM1: RMS error of period TFR, 1950–1982 without 1966",
        "Today: RMS error of period TFR, 1950–2024 without 1966",
    ],
)
def test_both_histories_follow_the_record(rows, figure):
    assert rows[figure].ours < 0.08
    assert rows[figure].kind == "calibration"


@pytest.mark.parametrize("figure", ["Born 1950: abortions per woman", "SM2: largest period gap above SM1"])
def test_disagreements_stay_on_the_table(rows, figure):
    assert not rows[figure].agrees
    assert rows[figure].gap
