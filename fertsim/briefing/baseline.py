"""Baselines that are wholly simulated: the cohorts of Japan's study, or a population that never changes."""

from dataclasses import KW_ONLY, dataclass

from fertsim.briefing.words import checked_line
from fertsim.data.countries import country_data
from fertsim.errors import InputError
from fertsim.populations.fitting.fit import fit_rates
from fertsim.populations.fitting.search import COUNTRY_PRIOR_SD, PRIOR_SD
from fertsim.populations.japan import inputs as japan
from fertsim.populations.presets import DEFAULT_PRESET, describe_preset, preset, preset_key
from fertsim.simulation.inputs import Conditions
from fertsim.simulation.parameters import BY_PERIOD, QUANTITIES, Parameters
from fertsim.simulation.sampling import Sampling

JAPAN = "japan"
JAPAN_TITLE = "Japan’s cohorts, carried forward"
# The preset that holds the values of the last fitted cohort.
_JAPAN_TODAY = "japan-today"
_LONGEST_VERDICT = 400


def baseline_key(name: str) -> str:
    """As `preset_key`, except that "japan" is the study's cohorts here. The country's preset is JPN."""
    return JAPAN if name.strip().casefold() == JAPAN else preset_key(name)


def _origins_of_a_fit(parameters: Parameters) -> dict[str, str]:
    origins = dict.fromkeys(QUANTITIES, "assumed")
    # A file does not say where its fit began, but only one that began from a country has births outside unions.
    if not parameters.exposure_outside_unions:
        return origins | dict.fromkeys(PRIOR_SD, "calibrated")
    history = dict.fromkeys(BY_PERIOD, "borrowed: from the country’s history")
    return origins | history | dict.fromkeys(COUNTRY_PRIOR_SD, "calibrated")


@dataclass(frozen=True)
class Baseline:
    """`preset` is JAPAN, or names the preset from which a steady population's `parameters` came.

    `fitted_to` names the rates that they were fitted to, if any, and `fit_verdict` says how well.
    """

    preset: str = JAPAN
    parameters: Parameters | None = None
    _: KW_ONLY
    fitted_to: str = ""
    fit_verdict: str = ""

    def __post_init__(self) -> None:
        object.__setattr__(self, "preset", baseline_key(self.preset))
        if self.preset != JAPAN:
            object.__setattr__(self, "parameters", self.parameters or preset(self.preset))
        elif self.parameters or self.fitted_to:
            raise InputError(
                f"The baseline '{JAPAN}' takes no values of its own: use '{_JAPAN_TODAY}' or 'JPN'."
            )
        object.__setattr__(self, "fitted_to", checked_line("fitted_to", self.fitted_to))
        object.__setattr__(
            self, "fit_verdict", checked_line("fit_verdict", self.fit_verdict, _LONGEST_VERDICT)
        )

    def conditions(self, born: int) -> Conditions:
        return Conditions(self.parameters) if self.parameters else japan.today_conditions(born)

    @property
    def present(self) -> Parameters:
        """The values of the youngest cohort, which all later ones keep."""
        return self.conditions(japan.LAST_COHORT).parameters

    @property
    def is_japan_now(self) -> bool:
        return self.preset in (JAPAN, _JAPAN_TODAY)

    @property
    def title(self) -> str:
        if self.preset == JAPAN:
            return JAPAN_TITLE
        if self.fitted_to:
            return f"Fitted to {self.fitted_to}"
        described = describe_preset(self.preset)
        return described.title + ("" if self.parameters == described.parameters else ", with other values")

    @property
    def source(self) -> str:
        return describe_preset(_JAPAN_TODAY if self.preset == JAPAN else self.preset).source

    @property
    def notes(self) -> tuple[str, ...]:
        """What to bear in mind wherever it is shown."""
        if self.fitted_to:
            return (self.fit_verdict,) if self.fit_verdict else ()
        return () if self.preset == JAPAN else describe_preset(self.preset).notes

    def origins(self) -> dict[str, str]:
        """Where each lasting value comes from: a word, perhaps followed by a colon and its source."""
        if self.fitted_to:
            return _origins_of_a_fit(self.present)
        described = describe_preset(_JAPAN_TODAY if self.preset == JAPAN else self.preset)
        usual = described.parameters.values()
        return {
            name: described.origins[name] if value == usual[name] else "assumed"
            for name, value in self.present.values().items()
        }


def fitted_baseline(country: str, year: int, sampling: Sampling) -> Baseline:
    """The settings that reproduce the UN's rates for a country in one year, held for good."""
    fit = fit_rates(country_data(country), year=year, sampling=sampling)
    return Baseline(DEFAULT_PRESET, fit.parameters, fitted_to=fit.target.label, fit_verdict=fit.verdict)
