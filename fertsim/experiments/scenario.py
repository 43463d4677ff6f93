"""A population and the changes that it goes through."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, field, fields
from typing import Any

from fertsim.errors import InputError, check_fields, one_or_many
from fertsim.experiments.changes import Change, apply_changes
from fertsim.populations.presets import DEFAULT_PRESET, describe_preset, preset, preset_key
from fertsim.simulation.inputs import Conditions
from fertsim.simulation.parameters import Parameters
from fertsim.simulation.sampling import DEFAULT_SEED, DEFAULT_WOMEN, Sampling

MOST_CHANGES = 12
MOST_YEARS = 150
LONGEST_NAME = 120


def _as_change(given: Any) -> Any:
    """A dict holds new values, or else the arguments of a Change, as in a scenario file."""
    if not isinstance(given, dict):
        return given
    as_in_a_file = "to" in given and given.keys() <= {each.name for each in fields(Change)}
    return Change(**given) if as_in_a_file else Change(given)


@dataclass(frozen=True)
class Scenario:
    """A population, and the changes that it goes through.

    Args:
        parameters: The Parameters that hold until the first change, or a preset's name.
        changes: A list of Change, such as [Change({"age_at_marriage": 28}, over=10)].
        name, preset: Text: a title, and the preset to credit, which is by default that of `parameters`.
        women, seed: The women to simulate per cohort, and the seed of their draws.
    """

    parameters: Parameters = field(default_factory=preset)
    changes: Sequence[Change] = ()
    _: KW_ONLY
    name: str = ""
    preset: str = ""
    women: int = DEFAULT_WOMEN
    seed: int = DEFAULT_SEED

    def __post_init__(self) -> None:
        if isinstance(self.parameters, str):
            object.__setattr__(self, "parameters", preset(self.parameters))
        object.__setattr__(self, "changes", [_as_change(each) for each in one_or_many(self.changes)])
        check_fields(self, "parameters", "changes", "name", "preset")
        sampling = Sampling(women=self.women, seed=self.seed)
        object.__setattr__(self, "women", sampling.women)
        object.__setattr__(self, "seed", sampling.seed)
        object.__setattr__(
            self, "preset", preset_key(self.preset or self.parameters.preset or DEFAULT_PRESET)
        )
        describe_preset(self.preset)
        if len(self.name) > LONGEST_NAME:
            raise InputError(f"name may have {LONGEST_NAME} characters at most, not {len(self.name)}.")
        if len(self.changes) > MOST_CHANGES:
            raise InputError(f"changes may list {MOST_CHANGES} at most, not {len(self.changes)}.")
        if self.last_change > MOST_YEARS:
            raise InputError(
                f"The changes must be over by year {MOST_YEARS}, not {self.last_change}: "
                "lower start, over, lasting or lag."
            )

    @property
    def last_change(self) -> int:
        return max((change.end for change in self.changes), default=0)

    def conditions(self, born: int) -> Conditions:
        """What the women born in this year meet. Those born in year −15 are 15 in year 0."""
        return apply_changes(Conditions(self.parameters), born, self.changes)


def as_scenario(given: Scenario | Parameters | Change | str) -> Scenario:
    """Parameters or a preset's name are a scenario with no change; a change is one to the default preset."""
    if isinstance(given, Scenario):
        return given
    if isinstance(given, Change):
        return Scenario(changes=[given])
    return Scenario(preset(given) if isinstance(given, str) else given)


def porpoise() -> Scenario:
    """The experiment of Kono et al. (1984): marriage rises from 22.6 to 24.6 over ten cohorts."""
    return Scenario(
        preset().with_values({"age_at_marriage": 22.6}),
        [Change({"age_at_marriage": 24.6})],
        name="The pregnant porpoise",
    )
