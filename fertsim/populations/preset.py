"""A ready-made population, with the origin of each of its inputs."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal

from fertsim.simulation.age_tables import AgeTables
from fertsim.simulation.parameters import QUANTITIES, Parameters

Origin = Literal["published", "official", "calibrated", "assumed"]


@dataclass(frozen=True)
class Preset:
    """An origin is a word, perhaps followed by a colon and its source. `notes` belong wherever it is shown."""

    title: str
    source: str
    parameters: Parameters
    origins: Mapping[str, str]
    notes: tuple[str, ...] = ()

    def origins_of(self, parameters: Parameters) -> dict[str, str]:
        """For values that started from this preset, and may have been moved since."""
        usual = self.parameters.values()
        return {
            name: self.origins[name] if value == usual[name] else f"set here; the preset has {usual[name]:g}"
            for name, value in parameters.values().items()
        }


def assemble(
    title: str, source: str, inputs: Mapping[Origin, Mapping[str, float]], tables: AgeTables | None = None
) -> Preset:
    values: dict[str, Any] = {name: value for group in inputs.values() for name, value in group.items()}
    origins: dict[str, Origin] = dict.fromkeys(QUANTITIES, "assumed")
    origins |= {name: origin for origin, group in inputs.items() for name in group}
    return Preset(title, source, Parameters(**values, tables=tables or AgeTables()), origins)
