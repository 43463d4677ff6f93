"""Ready-made populations, and where each of their inputs comes from."""

import json
import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from typing import Any, Literal

from fertsim.age_tables import AgeTables, hutterite_tables
from fertsim.errors import unknown_name
from fertsim.parameters import Parameters
from fertsim.simulation.schedules import hutterite_coital_frequency

Origin = Literal["published", "official", "calibrated", "assumed"]

DEFAULT_PRESET = "japan-1950"

# The paper's levels 1 to 7: the share who start, and the share still feeding at twelve months.
_BREASTFEEDING_LEVELS = (
    (0.95, 0.5),
    (0.95, 0.4),
    (0.95, 0.35),
    (0.9, 0.3),
    (0.8, 0.29),
    (0.7, 0.18),
    (0.8, 0.14),
)


@dataclass(frozen=True)
class Preset:
    title: str
    source: str
    parameters: Parameters
    origins: Mapping[str, Origin]


def breastfeeding_level(level: int) -> dict[str, float]:
    """One of the paper's levels as a start share and a mean over all births, taking lengths as exponential."""
    start, at_one_year = _BREASTFEEDING_LEVELS[level - 1]
    mean = start * 12 / math.log(start / at_one_year)
    return {"breastfeeding_start": start, "breastfeeding_months": round(mean, 1)}


@cache
def calibrated() -> dict[str, Any]:
    """The estimates of what the paper did not print."""
    return json.loads(files("fertsim.data").joinpath("calibrated.json").read_text(encoding="utf-8"))


def _assemble(
    title: str, source: str, inputs: Mapping[Origin, Mapping[str, float]], tables: AgeTables | None = None
) -> Preset:
    values: dict[str, Any] = {name: value for group in inputs.values() for name, value in group.items()}
    origins = {name: origin for origin, group in inputs.items() for name in group}
    return Preset(title, source, Parameters(**values, tables=tables or AgeTables()), origins)


def japan_1950(estimates: Mapping[str, float] | None = None) -> Preset:
    """The paper's standard cohort, with the shipped estimates unless others are given."""
    return _assemble(
        "Japan, born 1950",
        "Kono et al. (1984), table 3",
        {
            "published": {
                "age_at_marriage": 24.6,
                "intended_children": 2.15,
                "abortion_level": 0.7,
                "contraceptive_efficacy": 0.96,
                **breastfeeding_level(7),
                "never_married": 0.065,
                "contraceptive_use": 0.589,
                "spacing_months": 18,
                "spouse_age_gap": 3,
                "life_expectancy": 74.43,
                "children_life_expectancy": 80.12,
            },
            "official": {"widowhood": 1},
            "calibrated": estimates or calibrated()["japan-1950"],
            "assumed": {"divorce": 1, "breastfeeding_variation": 1},
        },
    )


def _hutterite() -> Preset:
    japan = japan_1950().parameters.values()
    # These act only once someone moves contraceptive use, abortion or widowhood above 0.
    dormant = (
        "intended_children", "contraceptive_efficacy", "spacing_months", "spouse_age_gap",
        "stopping_gap", "stopping_age_slope",
    )  # fmt: skip
    tables = AgeTables(marriage=hutterite_tables().marriage)
    return _assemble(
        "Hutterites, no birth control",
        "Kono et al. (1984), table 1",
        {
            "published": {
                **tables.marriage_values(),
                "coital_frequency": hutterite_coital_frequency(),
                "abortion_level": 0,
                "contraceptive_use": 0,
                "breastfeeding_months": 8,
                "divorce": 0,
                "widowhood": 0,
                "life_expectancy": 65,
                "children_life_expectancy": 65,
            },
            "assumed": {
                **{name: japan[name] for name in dormant},
                "breastfeeding_start": 1,
                "breastfeeding_variation": 1,
            },
        },
        tables,
    )


def _japan_today() -> Preset:
    from fertsim.japan.inputs import LAST_COHORT, today_conditions  # which builds on japan-1950

    values = today_conditions(LAST_COHORT).parameters.values()
    fitted = {name.rstrip("_0123456789") for name in calibrated()["today"]} | set(calibrated()["japan-1950"])
    # The rest is carried on from earlier cohorts or life tables, which for these women is an assumption.
    origins: dict[str, Origin] = {name: "calibrated" if name in fitted else "assumed" for name in values}
    origins["widowhood"] = "official"
    return Preset(
        "Japan today",
        f"Women born in {LAST_COHORT}, in a fit to Japan's birth rates of 1950–2024",
        today_conditions(LAST_COHORT).parameters,
        origins,
    )


_BUILDERS: Mapping[str, Callable[[], Preset]] = {
    "japan-1950": japan_1950,
    "hutterite": _hutterite,
    "japan-today": _japan_today,
}
PRESET_NAMES = tuple(_BUILDERS)


@cache
def describe_preset(name: str) -> Preset:
    if name not in _BUILDERS:
        raise unknown_name("preset", name, PRESET_NAMES)
    return _BUILDERS[name]()


def preset(name: str = DEFAULT_PRESET) -> Parameters:
    """The parameters of a ready-made population."""
    return describe_preset(name).parameters
