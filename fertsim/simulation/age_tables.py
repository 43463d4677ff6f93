"""A population's own tables by age, in place of the built-in schedules."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, fields, replace
from functools import cache

import numpy as np

from fertsim.arrays import END_AGE, FIRST_AGE
from fertsim.data import published
from fertsim.demography import lexis
from fertsim.errors import InputError, shown
from fertsim.quantity import Quantity

# Name: the last age it covers, and its largest value. Shares at exact ages run to 50, chances during an age to 49.
_LAYOUT = {
    "marriage": (END_AGE, 1.0),
    "fecundability": (END_AGE - 1, 0.75),
    "sterility": (END_AGE, 1.0),
    "miscarriage": (END_AGE - 1, 1.0),
}


def _checked(name: str, values: object) -> tuple[float, ...]:
    last_age, highest = _LAYOUT[name]
    ages = range(FIRST_AGE, last_age + 1)
    wanted = f"The {name} table needs {len(ages)} numbers, for ages {FIRST_AGE} to {last_age}"
    if not isinstance(values, Iterable) or isinstance(values, str | dict):
        raise InputError(f"{wanted}, not {shown(values)}.")
    listed = list(values)
    if len(listed) != len(ages):
        raise InputError(f"{wanted}, but has {len(listed)}.")
    cell = Quantity(name, "share", 0, highest, 0.01)
    return tuple(cell.check(f"{name} at age {age}", value) for age, value in zip(ages, listed, strict=True))


def _refuse_reversal(name: str, steps: np.ndarray, rule: str) -> None:
    if (steps < 0).any():
        age = FIRST_AGE + 1 + int(np.argmax(steps < 0))
        raise InputError(f"The {name} table holds {rule}, but it does at age {age}.")


@dataclass(frozen=True)
class AgeTables:
    """Tables from age 15. Any that is left out stays the built-in one.

    marriage: share never married at exact ages 15–50. sterility: share of couples sterile at exact ages 15–50.
    fecundability: monthly chance of conception during ages 15–49. miscarriage: share of conceptions lost.
    """

    marriage: Sequence[float] | None = None
    fecundability: Sequence[float] | None = None
    sterility: Sequence[float] | None = None
    miscarriage: Sequence[float] | None = None

    def __post_init__(self) -> None:
        for name, values in self.given().items():
            object.__setattr__(self, name, _checked(name, values))
        if self.sterility:
            _refuse_reversal("sterility", np.diff(self.sterility), "the share sterile, which cannot fall")
        if self.marriage:
            _refuse_reversal(
                "marriage", -np.diff(self.marriage), "the share never married, which cannot rise"
            )
            if self.marriage[0] != 1 or self.marriage[-1] == 1:
                raise InputError(
                    "The marriage table must start at 1 (nobody married at exact age 15) and fall."
                )

    def given(self) -> dict[str, Sequence[float]]:
        return {
            table.name: values for table in fields(self) if (values := getattr(self, table.name)) is not None
        }

    def overlaid(self, other: "AgeTables") -> "AgeTables":
        return replace(self, **other.given())

    def marriage_values(self) -> dict[str, float]:
        """The three marriage parameters at which the marriage table is used exactly as it stands."""
        if not self.marriage:
            return {}
        weddings = -np.diff(self.marriage)
        ages = np.arange(FIRST_AGE, END_AGE) + 0.5
        mean = lexis.mean_age(weddings)
        deviation = float(np.sqrt(np.average((ages - mean) ** 2, weights=weddings) + 1 / 12))
        return {
            "age_at_marriage": round(mean, 1),
            "marriage_spread": round(min(max(deviation / (mean - FIRST_AGE), 0.1), 0.8), 2),
            "never_married": self.marriage[-1],
        }


@cache
def hutterite_tables() -> AgeTables:
    """Table 1 of Kono et al. (1984)."""
    printed = published.table("kono1984_table1_hutterite_inputs")
    return AgeTables(
        marriage=printed["never_married"].tolist(),
        fecundability=printed["fecundability"].dropna().tolist(),
        sterility=printed["sterile"].tolist(),
        miscarriage=printed["miscarriage"].dropna().tolist(),
    )
