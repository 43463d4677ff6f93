"""A population's own tables by age, in place of the built-in schedules."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, fields, replace
from functools import cache, lru_cache

import numpy as np

from fertsim.arrays import END_AGE, FIRST_AGE
from fertsim.data import published
from fertsim.data.life_tables import TABLE_AGES
from fertsim.demography import lexis, renewal
from fertsim.errors import InputError, shown
from fertsim.quantity import Quantity

# Name: the ages it covers, and its largest value. Shares at exact ages run to 50, chances during an age to 49.
_LAYOUT: dict[str, tuple[Sequence[int], float]] = {
    "marriage": (range(FIRST_AGE, END_AGE + 1), 1.0),
    "fecundability": (range(FIRST_AGE, END_AGE), 0.75),
    "sterility": (range(FIRST_AGE, END_AGE + 1), 1.0),
    "miscarriage": (range(FIRST_AGE, END_AGE), 1.0),
    "female_deaths": (renewal.ABRIDGED_AGES, 5.0),
    "male_deaths": (renewal.ABRIDGED_AGES, 5.0),
    "women": (range(FIRST_AGE, END_AGE, 5), 1.0),
}


def _checked(name: str, values: object) -> tuple[float, ...]:
    ages, highest = _LAYOUT[name]
    wanted = f"The {name} table needs {len(ages)} numbers, for ages {ages[0]} to {ages[-1]}"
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


@lru_cache(maxsize=256)
def stated_life_expectancy(deaths: Sequence[float]) -> float:
    """That of a table of death rates, rounded as it is shown, and kept within its parameter's range."""
    years = renewal.expectation_of_life(renewal.from_abridged(deaths, TABLE_AGES))
    return round(float(years.clip(20, 100)), 1)


@dataclass(frozen=True)
class AgeTables:
    """Tables by age. Any that is left out stays the built-in one.

    marriage: share never married at exact ages 15–50. sterility: share of couples sterile at exact ages 15–50.
    fecundability: monthly chance of conception during ages 15–49. miscarriage: share of conceptions lost.
    female_deaths, male_deaths: yearly death rates at ages 0, 1–4, 5–9, … 100 and over.
    women: the shares aged 15–19, … 45–49, by which contraceptive prevalence and the abortion rate are weighted.
    """

    marriage: Sequence[float] | None = None
    fecundability: Sequence[float] | None = None
    sterility: Sequence[float] | None = None
    miscarriage: Sequence[float] | None = None
    female_deaths: Sequence[float] | None = None
    male_deaths: Sequence[float] | None = None
    women: Sequence[float] | None = None

    def __post_init__(self) -> None:
        for name, values in self.given().items():
            object.__setattr__(self, name, _checked(name, values))
        if bool(self.female_deaths) != bool(self.male_deaths):
            raise InputError("The tables female_deaths and male_deaths go together: give both.")
        if self.female_deaths and min(self.female_deaths) <= 0:
            raise InputError("The female_deaths table needs a rate above 0 at every age.")
        if self.women and not any(self.women):
            raise InputError("The women table must hold some women.")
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

    def implied_values(self) -> dict[str, float]:
        """The parameters at which the tables are used exactly as they stand."""
        if not self.female_deaths:
            return self.marriage_values()
        years = stated_life_expectancy(self.female_deaths)
        return self.marriage_values() | {"life_expectancy": years, "children_life_expectancy": years}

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
