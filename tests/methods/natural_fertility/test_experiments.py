import pytest

from fertsim import Sampling, preset
from fertsim.methods.natural_fertility.experiments import DESIGNS, run_experiment


def test_the_designs_are_the_papers():
    assert DESIGNS["marriage"].prepare(preset("hutterite")).tables.marriage is None
    assert DESIGNS["breastfeeding"].prepare(preset("hutterite")).breastfeeding_variation == 0


@pytest.mark.parametrize(
    ("name", "first", "last"),
    [("marriage", 11.05, 6.92), ("breastfeeding", 10.01, 6.63), ("mortality", 8.74, 8.41)],
)
def test_each_input_lowers_fertility_as_documented(name, first, last):
    tfr = run_experiment(name, preset("hutterite"), Sampling(women=20_000)).sum(axis=1)
    assert (tfr.iloc[0], tfr.iloc[-1]) == pytest.approx((first, last), abs=0.04)
