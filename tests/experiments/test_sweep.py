from dataclasses import replace

import numpy as np
import pytest

from fertsim import Change, Sampling, Scenario, preset, simulate
from fertsim.experiments.sweep import can_sweep, sweeps

WOMEN = Sampling(20_000)


def at(sweep, rows, value):
    return np.array([np.interp(value, sweep.values, column) for column in rows.T])


@pytest.mark.parametrize(
    ("population", "change", "lever"),
    [
        ("japan-1950", Change({"age_at_marriage": 29.9}), "age_at_marriage"),
        ("KOR", Change({"intended_children": 2.4, "age_at_marriage": 28}, over=4), "intended_children"),
        ("japan-1950", Change({"abortion_level": 0.2}, over=3, start=5, lasting=6), "abortion_level"),
    ],
)
def test_a_sweep_passes_close_to_the_exact_run_between_its_points(population, change, lever):
    scenario = Scenario(preset(population), [change])
    *_, sweep = sweeps(scenario, lever, WOMEN)
    exact = simulate(scenario, WOMEN).tfr
    for rows, column in ((sweep.period, "period_tfr"), (sweep.cohort, "cohort_tfr")):
        curve = at(sweep, rows, change.to[lever])[-sweep.first_year :]
        assert curve == pytest.approx(exact[column].to_numpy(), abs=0.03)


def test_by_period_a_simulated_point_is_the_run_itself_with_its_tempo_adjustment():
    scenario, few = Scenario(changes=[Change({"abortion_level": 0}, by="period", over=2)]), Sampling(400)
    sweep = next(sweeps(scenario, "abortion_level", few, tempo=True))
    table = (
        simulate(scenario, few).chart(at_mean_age=True, tempo_adjusted=True).table().loc[sweep.first_year :]
    )
    assert sweep.period[0] == pytest.approx(table["Period TFR"].to_numpy())
    assert sweep.adjusted[0, 1:-1] == pytest.approx(table["Tempo-adjusted TFR"].to_numpy()[1:-1])
    assert sweep.year_at_mean_age[0, :60] == pytest.approx(
        table["Year at which that cohort is drawn"].to_numpy()[:60]
    )


def test_the_pace_has_a_row_for_each_year_and_only_by_cohort():
    change = Change({"age_at_marriage": 27}, over=12)
    (sweep,) = sweeps(Scenario(changes=[replace(change, over=0)]), "over", WOMEN)
    exact = simulate(Scenario(changes=[change]), WOMEN).tfr.period_tfr
    assert sweep.last_year[12] == exact.index[-1] == 75
    assert sweep.period[12, 5:81] == pytest.approx(exact.to_numpy(), abs=0.03)
    assert not can_sweep(Scenario(changes=[replace(change, by="period")]), "over")
