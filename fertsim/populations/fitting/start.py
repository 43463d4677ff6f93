"""Where a fit starts: the preset that its settings are for, and the country whose behaviour they begin with."""

from dataclasses import dataclass
from functools import cached_property

from fertsim.data.countries import FIRST_YEAR, LAST_OBSERVED_YEAR, country_code, short_name
from fertsim.populations.countries.shipped import country_fit, simulated_codes
from fertsim.populations.fitting.target import TargetRates
from fertsim.populations.presets import DEFAULT_PRESET, describe_preset, preset
from fertsim.simulation.parameters import QUANTITIES, Parameters


@dataclass(frozen=True)
class Start:
    """`country` is an ISO code, or empty; its behaviour is that of `year`."""

    preset: str = DEFAULT_PRESET
    country: str = ""
    year: int = LAST_OBSERVED_YEAR

    @property
    def title(self) -> str:
        return (
            f"{short_name(self.country)}, {self.year}" if self.country else describe_preset(self.preset).title
        )

    @cached_property
    def carried(self) -> dict[str, float]:
        """The country's values that the preset lacks, on their sliders' steps. Tables cannot be carried."""
        if not self.country:
            return {}
        usual, own = (
            preset(self.preset).values(),
            country_fit(self.country).inputs.parameters(self.year).values(),
        )
        stepped = {
            name: round(round(value / QUANTITIES[name].step) * QUANTITIES[name].step, 6)
            for name, value in own.items()
        }
        return {name: value for name, value in stepped.items() if usual[name] not in (value, own[name])}

    @property
    def parameters(self) -> Parameters:
        return preset(self.preset).with_values(self.carried)


def simulated_country(place: str | None) -> str | None:
    """The code of a place that data name, if it has a preset."""
    code = country_code(place or "")
    return code if code in simulated_codes() else None


def choose_start(target: TargetRates, preset_name: str | None, place: str | None) -> Start:
    """A preset that is named decides. Otherwise the default preset takes the behaviour of the data's country."""
    key = DEFAULT_PRESET if preset_name is None else preset(preset_name).preset
    if (code := simulated_country(place if preset_name is None else key)) is None:
        return Start(key)
    year = target.year + (round(target.mean_age) if target.kind == "cohort" else 0)
    return Start(key, code, min(max(year, FIRST_YEAR), LAST_OBSERVED_YEAR))
