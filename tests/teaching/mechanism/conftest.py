import pytest

from fertsim import Sampling, simulate
from fertsim.experiments.scenario import porpoise


@pytest.fixture(scope="session")
def dive():
    """The paper's experiment."""
    return simulate(porpoise(), Sampling(women=20_000))
