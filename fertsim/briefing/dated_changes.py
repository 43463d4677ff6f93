"""Changes on calendar years, which may move a value by an amount as well as to one."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from fertsim.errors import InputError
from fertsim.experiments.changes import START, Change, apply_changes
from fertsim.quantity import Quantity, plain_number
from fertsim.simulation.inputs import Conditions
from fertsim.simulation.parameters import QUANTITIES, quantity_of

# Populations are followed from 2020, so a change comes after it.
FIRST_YEAR = replace(START, low=2021)
# Fixed, and not read from the clock, so that a file gives the same briefing in any year.
USUAL_FIRST_YEAR = 2027


def amount_of(name: str) -> Quantity:
    """How far a parameter can be moved, either way."""
    quantity = quantity_of(name)
    reach = round(quantity.high - quantity.low, 6)
    return replace(quantity, low=-reach, high=reach)


def check_amounts(amounts: Mapping[str, object]) -> dict[str, float]:
    return {name: amount_of(name).check(f"The change in {name}", by) for name, by in amounts.items()}


@dataclass(frozen=True, kw_only=True)
class DatedChange(Change):
    """`add` moves each cohort from its own value, and stops at the end of the parameter's range."""

    to: Mapping[str, float] = field(default_factory=dict)
    add: Mapping[str, float] = field(default_factory=dict)
    start: int = USUAL_FIRST_YEAR

    def __post_init__(self) -> None:
        FIRST_YEAR.check("start", self.start)
        super().__post_init__()
        amounts = check_amounts(self.add)
        object.__setattr__(self, "add", amounts)
        if both := [name for name in amounts if name in self.to]:
            raise InputError(f"{both[0]} is in both 'to' and 'add': keep one.")
        # The same parameters can be moved by period as can be set by period.
        Change({name: QUANTITIES[name].low for name in amounts}, by=self.by)

    @property
    def names(self) -> list[str]:
        return [*self.to, *self.add]

    def only(self, names: Collection[str]) -> "DatedChange":
        to, add = ({name: part[name] for name in part if name in names} for part in (self.to, self.add))
        return replace(self, to=to, add=add)

    def moves(self) -> list[str]:
        """In words, one for each parameter."""
        set_to = [
            f"{QUANTITIES[name].label} to {QUANTITIES[name].amount(to)}" for name, to in self.to.items()
        ]
        return set_to + [
            f"{QUANTITIES[name].label} {'down' if by < 0 else 'up'} by {amount_in_words(name, abs(by))}"
            for name, by in self.add.items()
        ]

    @property
    def timing(self) -> str:
        pace = f"over {self.over} years" if self.over > 1 else "at once"
        return f"From {self.start}, {pace}, " + (f"undone in {self.end}" if self.lasting else "for good")


def amount_in_words(name: str, value: float) -> str:
    amount = QUANTITIES[name].amount(value)
    return amount if value != 1 or not amount.endswith("s") else f"{plain_number(value)} {amount[2:-1]}"


def moved(conditions: Conditions, amounts: Mapping[str, object]) -> Conditions:
    """Conditions with an amount added to some parameters: one for life, or one for each age."""
    return conditions.with_paths(
        {
            name: np.clip(conditions.path(name) + np.asarray(by), QUANTITIES[name].low, QUANTITIES[name].high)
            for name, by in amounts.items()
        }
    )


def apply_dated(conditions: Conditions, born: int, changes: Sequence[DatedChange]) -> Conditions:
    """A cohort's conditions under these changes. Each moves on from the values that earlier ones left."""
    for change in sorted(changes, key=lambda change: change.start):
        if change.to:
            conditions = apply_changes(conditions, born, [change])
        if change.add and (share := change.share_by_age(born)).any():
            conditions = moved(conditions, {name: share * by for name, by in change.add.items()})
    return conditions
