"""The estimates that ship, so that choosing a country is instant. `fertsim estimate` rebuilds them."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

from fertsim.data import published
from fertsim.data.countries import require_country, short_name
from fertsim.errors import InputError
from fertsim.populations.countries.inputs import CountryInputs
from fertsim.simulation.cohort import simulate_cohorts
from fertsim.simulation.parameters import QUANTITIES
from fertsim.simulation.sampling import Sampling

FITTED_FILE = Path(__file__).with_name("fitted.json")
FORMAT = 1


@dataclass(frozen=True, eq=False)
class CountryFit:
    """`at_bounds` has the years in which a parameter was pressed against a bound. `misses` are a `CountryHistory`'s."""

    inputs: CountryInputs
    origins: Mapping[str, str]
    at_bounds: Mapping[str, list[int]]
    misses: Mapping[str, float]
    engine_check: float

    def document(self) -> dict[str, Any]:
        origins = {name: origin for name, origin in self.origins.items() if origin != "assumed"}
        return {
            "knots": self.inputs.knots,
            "origins": origins,
            "at_bounds": self.at_bounds,
            "misses": self.misses,
            "engine_check": self.engine_check,
        }

    @classmethod
    def from_document(cls, code: str, document: Mapping[str, Any]) -> "CountryFit":
        knots = {
            name: {int(year): value for year, value in each.items()}
            for name, each in document["knots"].items()
        }
        origins = dict.fromkeys(QUANTITIES, "assumed") | document["origins"]
        rest = (document[key] for key in ("at_bounds", "misses", "engine_check"))
        return cls(CountryInputs(code, knots), origins, *rest)


def engine_check(inputs: CountryInputs) -> float:
    """The births of a few hundred women, which would change if the engine's rules or the UN's figures did."""
    cohort = simulate_cohorts([inputs.life(1985)], Sampling(women=500, cache=False, threads=1))[0]
    return round(float(cohort.per_woman["births"]), 3)


@cache
def _documents() -> dict[str, Any]:
    return json.loads(FITTED_FILE.read_bytes())["countries"]


@cache
def simulated_codes() -> list[str]:
    """The areas that have both rates and people."""
    return published.table("countries/wpp2024_women")["iso3"].unique().tolist()


def simulated_code(name: str) -> str:
    """By name, common name or code, in any letter case."""
    if (code := require_country(name)) not in simulated_codes():
        raise InputError(f"{short_name(code)} is not simulated: its population by age is missing.")
    return code


@lru_cache(maxsize=256)
def _fit_of(code: str) -> CountryFit:
    return CountryFit.from_document(code, _documents()[code])


def country_fit(name: str) -> CountryFit:
    return _fit_of(simulated_code(name))


def file_text(fits: Iterable[CountryFit]) -> str:
    """The whole file, a line for each country. Those not given keep their shipped estimates."""
    documents = _documents() | {fit.inputs.code: fit.document() for fit in fits}
    lines = ",\n".join(
        f'"{code}": {json.dumps(documents[code], ensure_ascii=False)}' for code in sorted(documents)
    )
    return f'{{"format": {FORMAT}, "countries": {{\n{lines}\n}}}}\n'
