import numpy as np
import pytest

from fertsim.populations.presets import preset
from fertsim.simulation import schedules
from fertsim.simulation.age_tables import hutterite_tables


@pytest.mark.parametrize("table", [None, hutterite_tables().marriage])
@pytest.mark.parametrize("spread", [0.1, 0.4, 1.2])
@pytest.mark.parametrize("mean", [16, 24.6, 38])
def test_marriage_has_the_mean_asked_for(mean, spread, table):
    weddings = np.diff(schedules.married_by_month(mean, spread, table))
    # An own table's mean is shown rounded to a tenth.
    assert weddings @ (schedules.MONTH_EDGES[:-1] + 1 / 24) == pytest.approx(
        mean, abs=0.05 if table else 1e-6
    )
    assert weddings.sum() == pytest.approx(1)


def test_the_hutterite_preset_runs_on_the_printed_tables():
    values, printed = preset("hutterite"), hutterite_tables()
    marrying = schedules.marriage_hazards(
        values.age_at_marriage, values.marriage_spread, values.never_married, values.tables.marriage
    )
    assert np.cumprod(1 - marrying)[11::12] == pytest.approx(printed.marriage[1:], abs=1e-6)
    assert schedules.natural_fecundability(values.coital_frequency) == pytest.approx(printed.fecundability)


def test_efficacy_removes_its_share_of_the_yearly_risk():
    natural = np.array([0.25, 0.05])
    residual = schedules.residual_fecundability(natural, 0.9)
    assert 1 - (1 - residual) ** 12 == pytest.approx(0.1 * (1 - (1 - natural) ** 12))


@pytest.mark.parametrize("level", [0, 0.01, 0.589, 1])
def test_the_use_table_has_the_level_as_its_plain_mean(level):
    assert schedules.use_table(level, 2.5, 1).mean() == pytest.approx(level)


@pytest.mark.parametrize("mean", [0.5, 2.15, 11])
def test_intended_children_have_their_mean(mean):
    shares = schedules.intended_shares(mean)
    assert shares @ np.arange(len(shares)) == pytest.approx(mean)
