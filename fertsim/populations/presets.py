"""Ready-made populations, and where each of their inputs comes from."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from difflib import get_close_matches
from functools import cache

from fertsim.data.countries import country_advice, country_code
from fertsim.errors import InputError, checked, shown, unknown_name
from fertsim.populations.countries.presets import country_preset
from fertsim.populations.countries.words import FOR_A_COUNTRY
from fertsim.populations.japan.inputs import japan_today
from fertsim.populations.japan.standard import japan_1950
from fertsim.populations.preset import Preset, assemble
from fertsim.quantity import Quantity
from fertsim.simulation.age_tables import AgeTables, hutterite_tables
from fertsim.simulation.parameters import QUANTITIES, Parameters
from fertsim.simulation.schedules import hutterite_coital_frequency

DEFAULT_PRESET = "japan-1950"


def _hutterite() -> Preset:
    japan = japan_1950().parameters.values()
    # These act only once someone moves contraceptive use, abortion or widowhood above 0.
    dormant = (
        "intended_children", "contraceptive_efficacy", "spacing_months", "spouse_age_gap",
        "stopping_gap", "stopping_age_slope",
    )  # fmt: skip
    tables = AgeTables(marriage=hutterite_tables().marriage)
    return assemble(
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


_BUILDERS: Mapping[str, Callable[[], Preset]] = {
    "japan-1950": japan_1950,
    "hutterite": _hutterite,
    "japan-today": japan_today,
}
PRESET_NAMES = tuple(_BUILDERS)
_WHAT_TO_WRITE = f"Give {', '.join(PRESET_NAMES)}, or a country's English name or ISO code."


def preset_key(name: str) -> str:
    """The one spelling of a preset: its name in PRESET_NAMES, or a country's three-letter code."""
    if (folded := name.strip().casefold()) in _BUILDERS:
        return folded
    if code := country_code(name):
        return code
    if get_close_matches(folded[:100], PRESET_NAMES, cutoff=0.75):
        raise unknown_name("preset", name, PRESET_NAMES)
    raise InputError(f"Unknown preset {shown(name)}. {country_advice(name) or _WHAT_TO_WRITE}")


@cache
def _described(key: str) -> Preset:
    built = _BUILDERS[key]() if key in _BUILDERS else country_preset(key)
    return replace(built, parameters=replace(built.parameters, preset=key))


def describe_preset(name: str) -> Preset:
    return _described(preset_key(name))


@checked
def preset(name: str = DEFAULT_PRESET) -> Parameters:
    """The parameters of a ready-made population.

    Args:
        name: "japan-1950", "hutterite", "japan-today", or a country's name or ISO code, for its behaviour in 2023.

    >>> fertsim.preset("hutterite").with_values({"breastfeeding_months": 12}).breastfeeding_months
    12.0
    """
    return describe_preset(name).parameters


def is_country(preset: str) -> bool:
    return preset not in PRESET_NAMES


def quantities_for(preset: str) -> Mapping[str, Quantity]:
    return {**QUANTITIES, **FOR_A_COUNTRY} if is_country(preset) else QUANTITIES
