"""Notes beside a run: why a lever can do little, and how well the tempo adjustment does."""

from collections.abc import Iterator

from fertsim.experiments.experiment import Experiment
from fertsim.experiments.scenario import Scenario

_NOBODY_USES = "nobody in this population uses contraception"
_FEW_USERS = 0.05
_FEW_BIRTHS_SPACED_BY_FEEDING = 0.3


def idle_levers(scenario: Scenario) -> Iterator[str]:
    """A sentence for each parameter that the scenario moves to little or no effect."""
    start = scenario.parameters
    moved = {
        name for change in scenario.changes for name, to in change.to.items() if to != getattr(start, name)
    }

    def highest(name: str) -> float:
        return max([getattr(start, name), *(change.to.get(name, 0) for change in scenario.changes)])

    use = highest("contraceptive_use")
    raise_use = "Raise “Contraceptive use” among the other parameters."
    if "contraceptive_efficacy" in moved and use < _FEW_USERS:
        why = f"nothing here: {_NOBODY_USES}" if use == 0 else "little here: few couples use contraception"
        yield f"Efficacy does {why}. {raise_use}"
    if "intended_children" in moved and use == 0 and highest("abortion_level") == 0:
        yield f"Intended family size does nothing here: {_NOBODY_USES} or abortion. {raise_use}"
    if "breastfeeding_months" in moved and start.contraceptive_use > _FEW_BIRTHS_SPACED_BY_FEEDING:
        yield "Where couples plan their families, breastfeeding mostly moves births, and changes their number less."
    if "coital_frequency" in moved and start.tables.fecundability:
        yield "Intercourse does nothing here: this population has its own table of fecundability."


def tempo_verdict(result: Experiment) -> str:
    """In a simulation the true cohort levels are known, so the adjustment can be judged against them."""
    cohorts = result.generations.cohort_tfr
    adjusted = result.adjusted_tfr.dropna()
    if adjusted.empty:
        return "There are too few births for a tempo adjustment."
    strays, plain_strays = (
        (rate - rate.clip(cohorts.min(), cohorts.max())).abs().max()
        for rate in (adjusted, result.generations.period_tfr)
    )
    return (
        f"The tempo adjustment tries to take timing out of the yearly rate. It strays up to {strays:.2f} beyond "
        f"the cohorts’ true levels, where the plain rate strays {plain_strays:.2f}."
    )
