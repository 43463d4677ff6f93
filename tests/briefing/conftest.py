import pytest

from fertsim.briefing.baseline import Baseline
from fertsim.briefing.comparison import Comparison, Option
from fertsim.briefing.dated_changes import DatedChange
from fertsim.briefing.official import OfficialBaseline
from fertsim.briefing.outcomes import compare
from fertsim.simulation.sampling import Sampling


@pytest.fixture(scope="session")
def results():
    """On a steady baseline: later marriage, larger families, a passing change, and none."""
    options = [
        Option("Later", [DatedChange(add={"age_at_marriage": 2}, over=5)]),
        Option("Larger", [DatedChange(add={"intended_children": 0.5}, over=2)]),
        Option("Brief", [DatedChange(add={"intended_children": 0.4}, over=0, lasting=3, by="period")]),
        Option("Nothing"),
    ]
    return compare(Comparison(options, Baseline("japan-1950")), Sampling(women=8000))


@pytest.fixture(scope="session")
def japan():
    """On the UN's medium path: a new wish, and no change."""
    wish = DatedChange(add={"intended_children": 0.3}, over=1, lag=4, by="period")
    options = [Option("Wishes", [wish]), Option("Nothing", [DatedChange(add={"age_at_marriage": 0})])]
    return compare(Comparison(options, OfficialBaseline("JPN")), Sampling(women=8000))
