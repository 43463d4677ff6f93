"""Changes on calendar years, which may move a value by an amount as well as to one."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from fertsim.errors import InputError, unknown_name
from fertsim.experiments.changes import START, Change, apply_changes
from fertsim.populations.countries.words import FOR_A_COUNTRY
from fertsim.quantity import Quantity
from fertsim.simulation.inputs import Conditions
from fertsim.simulation.parameters import LEVERS, QUANTITIES

# Populations are followed from 2020, so a change comes after it.
FIRST_YEAR = replace(START, low=2021)
# Fixed, and not read from the clock, so that a file gives the same briefing in any year.
USUAL_FIRST_YEAR = 2027
# Assumed, for new changes. With none, a new wish moves the rate far faster than any country's has moved.
USUAL_LAG = 4

PREVALENCE, USE = "contraceptive_prevalence", "contraceptive_use"
# What a comparison can change: every parameter, and prevalence, for which prevalence.py finds the use.
MOVABLE: Mapping[str, Quantity] = {
    **{name: QUANTITIES[name] for name in LEVERS},
    PREVALENCE: Quantity(
        "Contraceptive prevalence",
        "share",
        0,
        1,
        0.01,
        "Users among women aged 15–49 in a union, as surveys count them.",
    ),
    **QUANTITIES,
}
MOVABLE_IN_A_COUNTRY: Mapping[str, Quantity] = {**MOVABLE, **FOR_A_COUNTRY}


def _quantity_of(name: str) -> Quantity:
    if name not in MOVABLE:
        raise unknown_name("parameter", name, MOVABLE)
    return MOVABLE[name]


def check_targets(values: Mapping[str, object]) -> dict[str, float]:
    return {name: _quantity_of(name).check(name, value) for name, value in values.items()}


def _parameters_among(values: Mapping[str, float]) -> dict[str, float]:
    return {name: value for name, value in values.items() if name != PREVALENCE}


def amount_of(name: str) -> Quantity:
    """How far a parameter can be moved, either way."""
    quantity = _quantity_of(name)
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
        targets = check_targets(self.to)
        object.__setattr__(self, "to", _parameters_among(targets))
        super().__post_init__()
        object.__setattr__(self, "to", targets)
        amounts = check_amounts(self.add)
        object.__setattr__(self, "add", amounts)
        if both := [name for name in amounts if name in self.to]:
            raise InputError(f"{both[0]} is in both 'to' and 'add': keep one.")
        # The same parameters can be moved by period as can be set by period.
        Change({name: QUANTITIES[name].low for name in _parameters_among(amounts)}, by=self.by)

    @property
    def names(self) -> list[str]:
        return [*self.to, *self.add]

    def only(self, names: Collection[str]) -> "DatedChange":
        to, add = ({name: part[name] for name in part if name in names} for part in (self.to, self.add))
        return replace(self, to=to, add=add)

    def moves(self, quantities: Mapping[str, Quantity] = MOVABLE) -> list[str]:
        """In words, one for each parameter."""
        set_to = [f"{quantities[name].label} to {value_in_words(name, to)}" for name, to in self.to.items()]
        return set_to + [
            f"{quantities[name].label} {'down' if by < 0 else 'up'} by {amount_in_words(name, abs(by))}"
            for name, by in self.add.items()
        ]

    @property
    def timing(self) -> str:
        pace = f"over {self.over} years" if self.over > 1 else "at once"
        wait = f", reaching women after {self.lag:g} year{'s' * (self.lag != 1)} on average (assumed)" * bool(
            self.lag
        )
        return f"From {self.start}, {pace}, {f'undone in {self.last_step}' if self.lasting else 'for good'}{wait}"


def value_in_words(name: str, value: float) -> str:
    return f"{100 * value:.3g}%" if name == PREVALENCE else MOVABLE[name].amount(value)


def amount_in_words(name: str, value: float) -> str:
    amount = f"{100 * value:.3g} points" if name == PREVALENCE else MOVABLE[name].amount(value)
    return (
        "1 child"
        if amount == "1 children"
        else amount.removesuffix("s")
        if amount.startswith("1 ")
        else amount
    )


def moved(conditions: Conditions, amounts: Mapping[str, object]) -> Conditions:
    """Conditions with an amount added to some parameters: one for life, or one for each age."""
    return conditions.with_paths(
        {
            name: np.clip(conditions.path(name) + np.asarray(by), QUANTITIES[name].low, QUANTITIES[name].high)
            for name, by in amounts.items()
        }
    )


def apply_dated(conditions: Conditions, born: int, changes: Sequence[DatedChange]) -> Conditions:
    """A cohort's conditions under these changes, but for prevalence. Each moves on from what earlier ones left."""
    for change in sorted(changes, key=lambda change: change.start):
        if PREVALENCE in change.names:
            change = change.only(QUANTITIES)
        if change.to:
            conditions = apply_changes(conditions, born, [change])
        if change.add and (share := change.share_by_age(born)).any():
            conditions = moved(conditions, {name: share * by for name, by in change.add.items()})
    return conditions
