"""Notes beside a run: what its population is, why a lever can do little, and how well the tempo adjustment does."""

from collections.abc import Iterator

from fertsim.experiments.experiment import Experiment
from fertsim.experiments.scenario import Scenario
from fertsim.populations.presets import describe_preset, is_country

_NOBODY_USES = "nobody in this population uses contraception"
_FEW_USERS = 0.05
# Families are planned where use is above the first and intended size below the second.
_PLANNERS_USE, _PLANNERS_CHILDREN = 0.5, 3


def population_notes(scenario: Scenario) -> list[str]:
    """What to bear in mind about a country's starting values."""
    if not is_country(scenario.preset):
        return []
    described = describe_preset(scenario.preset)
    if scenario.parameters == described.parameters:
        return [f"The starting point is {described.title}.", *described.notes]
    # The first note sets the preset's own rate beside the record.
    return [
        f"Some starting values differ from our present estimates for {described.title}.",
        *described.notes[1:],
    ]


def idle_levers(scenario: Scenario) -> Iterator[str]:
    """A sentence for each parameter that the scenario moves to little or no effect."""
    start = scenario.parameters
    moved = {
        name for change in scenario.changes for name, to in change.to.items() if to != getattr(start, name)
    }

    def taken(name: str) -> list[float]:
        return [getattr(start, name), *(change.to[name] for change in scenario.changes if name in change.to)]

    use = max(taken("contraceptive_use"))
    # Couples who report no method may still take care, and then their wishes count.
    wishes_are_idle = use == 0 and max(taken("abortion_level")) == 0 and min(taken("non_user_risk")) == 1
    families_are_planned = (
        min(taken("contraceptive_use")) > _PLANNERS_USE
        and max(taken("intended_children")) < _PLANNERS_CHILDREN
    )
    raise_use = "Raise “Contraceptive use” among the other parameters."
    if "contraceptive_efficacy" in moved and use < _FEW_USERS:
        why = f"nothing here: {_NOBODY_USES}" if use == 0 else "little here: few couples use contraception"
        yield f"Efficacy does {why}. {raise_use}"
    if "intended_children" in moved and wishes_are_idle:
        yield f"Intended family size does nothing here: {_NOBODY_USES} or abortion. {raise_use}"
    if moved & {"spacing_months", "first_wait", "irregular_spacing"} and wishes_are_idle:
        yield f"Planned waits do nothing here: {_NOBODY_USES} or abortion. {raise_use}"
    if "new_union" in moved and not any([*taken("separation"), *taken("divorce"), *taken("widowhood")]):
        yield "New unions do nothing here: no union ends. Raise “Separation” among the other parameters."
    if "breastfeeding_months" in moved and families_are_planned:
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
