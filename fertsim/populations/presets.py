"""Ready-made populations, and where each of their inputs comes from."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import cache

from fertsim.errors import checked, unknown_name
from fertsim.populations.japan.inputs import japan_today
from fertsim.populations.japan.standard import japan_1950
from fertsim.populations.preset import Preset, assemble
from fertsim.simulation.age_tables import AgeTables, hutterite_tables
from fertsim.simulation.parameters import Parameters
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


@cache
def describe_preset(name: str) -> Preset:
    if name not in _BUILDERS:
        raise unknown_name("preset", name, PRESET_NAMES)
    built = _BUILDERS[name]()
    return replace(built, parameters=replace(built.parameters, preset=name))


@checked
def preset(name: str = DEFAULT_PRESET) -> Parameters:
    """The parameters of a ready-made population.

    Args:
        name: A preset's name: "japan-1950", "japan-today" or "hutterite".

    >>> fertsim.preset("hutterite").with_values({"breastfeeding_months": 12}).breastfeeding_months
    12.0
    """
    return describe_preset(name).parameters
