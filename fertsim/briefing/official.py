"""A country's official baseline: the record, and then the UN's medium path or behaviour held as it was."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache

import pandas as pd

from fertsim.briefing.own_rates import OwnRates
from fertsim.data.countries import FIRST_YEAR, LAST_OBSERVED_YEAR, LAST_PROJECTED_YEAR, short_name
from fertsim.data.outlook import medium_rates
from fertsim.errors import InputError, unknown_name
from fertsim.populations.countries.inputs import FROM_THE_UN, CountryInputs, Knots
from fertsim.populations.countries.presets import fit_warnings
from fertsim.populations.countries.shipped import country_fit, simulated_code
from fertsim.quantity import Quantity
from fertsim.simulation.inputs import Conditions
from fertsim.simulation.parameters import BY_PERIOD, Parameters, quantity_of

UN_MEDIUM, HELD = "un-medium", "held"
PATHS = {UN_MEDIUM: "the UN’s medium projection", HELD: f"behaviour held as in {LAST_OBSERVED_YEAR}"}
_KNOT_YEAR = Quantity("Year", "", FIRST_YEAR, LAST_PROJECTED_YEAR, 1, whole=True)

FrozenKnots = tuple[tuple[str, tuple[tuple[int, float], ...]], ...]


def frozen(knots: Mapping[str, Knots]) -> FrozenKnots:
    return tuple((name, tuple(sorted(knots[name].items()))) for name in sorted(knots))


def _check_knots(name: str, knots: tuple[tuple[int, float], ...]) -> None:
    quantity = quantity_of(name)
    if name in FROM_THE_UN:
        raise InputError(f"{name} comes from the UN’s figures, and cannot be among the inputs.")
    if not knots or (len(knots) > 1 and name not in BY_PERIOD):
        raise InputError(
            f"{name} needs {'a year and its value' if name in BY_PERIOD else 'exactly one value'}."
        )
    for year, value in knots:
        _KNOT_YEAR.check(f"Each year of {name}", year)
        quantity.check(name, value)


@lru_cache(maxsize=64)
def _inputs(code: str, path: str, knots: FrozenKnots) -> CountryInputs:
    inputs = CountryInputs(code, {name: dict(each) for name, each in knots})
    moving = [name for name, each in knots if len(each) > 1]
    return inputs.held(moving, LAST_OBSERVED_YEAR) if path == HELD else inputs


@lru_cache(maxsize=1024)
def _conditions(inputs: CountryInputs, born: int) -> Conditions:
    return inputs.conditions(born)


@dataclass(frozen=True)
class OfficialBaseline:
    """`knots` are the fitted inputs through the medium path. Those not given are the shipped ones."""

    country: str
    path: str = UN_MEDIUM
    own_rates: OwnRates | None = None
    knots: FrozenKnots = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "country", simulated_code(self.country))
        if self.path not in PATHS:
            raise unknown_name("path", self.path, PATHS)
        for name, knots in self.knots:
            _check_knots(name, knots)
        given = {name: dict(knots) for name, knots in self.knots}
        object.__setattr__(self, "knots", frozen({**country_fit(self.country).inputs.knots, **given}))

    @property
    def name(self) -> str:
        return short_name(self.country)

    @property
    def title(self) -> str:
        if own := self.own_rates:
            return f"{self.name}, {'the path' if own.is_a_path else 'the rates'} of {own.source}" + (
                "" if own.is_a_path else f" and then {PATHS[self.path]}"
            )
        return f"{self.name}, {PATHS[self.path]}"

    @property
    def fitted(self) -> CountryInputs:
        """The inputs as they were estimated, whatever the path."""
        return _inputs(self.country, UN_MEDIUM, self.knots)

    @property
    def inputs(self) -> CountryInputs:
        return _inputs(self.country, self.path, self.knots)

    def conditions(self, born: int) -> Conditions:
        return _conditions(self.inputs, born)

    @property
    def present(self) -> Parameters:
        """The values of the last observed year."""
        return self.inputs.parameters()

    @cached_property
    def given_rates(self) -> pd.DataFrame:
        """Year × age group: the record and the medium path, with the user's own rates in their place."""
        rates = medium_rates(self.country)
        return self.own_rates.laid_over(rates) if self.own_rates else rates

    @property
    def last_given_year(self) -> int:
        """After it the baseline follows its `path`."""
        return max(LAST_OBSERVED_YEAR, self.own_rates.last_year if self.own_rates else 0)

    @property
    def notes(self) -> tuple[str, ...]:
        return tuple(fit_warnings(country_fit(self.country), LAST_OBSERVED_YEAR))

    def origins(self) -> dict[str, str]:
        fit = country_fit(self.country)
        shipped = dict(frozen(fit.inputs.knots))
        others = [name for name, knots in self.knots if knots != shipped.get(name)]
        return {**fit.origins, **dict.fromkeys(others, "set in the file; the shipped fit differs")}
