"""The briefing's figures against the same figures reached another way."""

import numpy as np
import pytest

from fertsim import AgeTables, Sampling, preset, simulate_cohort
from fertsim.briefing.baseline import Baseline
from fertsim.briefing.comparison import Comparison, Option, TfrGoal
from fertsim.briefing.dated_changes import DatedChange
from fertsim.briefing.levers import lever_shares
from fertsim.briefing.outcomes import compare
from fertsim.briefing.target import reach_target

SAMPLING = Sampling(women=2000)


def tfr(parameters, **values):
    return simulate_cohort(parameters.with_values(values), SAMPLING).tfr


def test_half_of_a_years_extra_births_are_there_by_its_middle(results):
    extra = (results.outcomes[2].people.by_year - results.baseline_people.by_year).loc[2027:2030]
    born_by_mid_year = extra["births"].cumsum() - extra["births"] / 2
    # Less the one or two in a hundred who die as infants.
    assert (extra["population"] / born_by_mid_year).to_numpy() == pytest.approx(0.985, abs=0.015)


def test_a_lever_is_not_credited_with_a_scenarios_other_start():
    start = preset().with_values({"never_married": 0.4})
    change = DatedChange(to={"intended_children": 3}, over=0)
    option = Option("", [change], starting_from=Baseline("japan-1950", start))
    results = compare(Comparison([option], Baseline("japan-1950")), SAMPLING)
    shares = lever_shares(results, results.outcomes[0], SAMPLING).by_year["Intended family size"]
    assert shares.iloc[0] == 0
    assert shares.iloc[-1] == pytest.approx(tfr(start, intended_children=3) - tfr(start))


@pytest.mark.parametrize("start", [19, 34])
def test_of_two_values_that_reach_a_target_the_nearer_is_given(start):
    """Births come only at 30–34. Early brides are divorced by then, and late ones still single."""
    tables = AgeTables(fecundability=0.2 * np.isin(np.arange(15, 50), range(30, 35)))
    parameters = preset().with_tables(tables).with_values({"divorce": 10, "age_at_marriage": start})
    earliest, best, latest = (tfr(parameters, age_at_marriage=age) for age in (17, 27, 35))
    target = TfrGoal((best + max(earliest, latest)) / 2, "age_at_marriage")
    assert max(earliest, latest) < target.tfr < best

    results = compare(Comparison(baseline=Baseline("japan-1950", parameters)), SAMPLING)
    value = reach_target(results, target, SAMPLING).value
    assert (value < 27) == (start < 27)
    assert tfr(parameters, age_at_marriage=value) == pytest.approx(target.tfr, abs=0.01)
