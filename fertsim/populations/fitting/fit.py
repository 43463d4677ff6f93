"""A finished fit: the settings, how close they come, and what to bear in mind."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

import pandas as pd

from fertsim.charts import colours
from fertsim.charts.chart import SIMULATED, Axis, Chart, steady_top
from fertsim.charts.display import Displayed
from fertsim.charts.marks import Line, Mark, cohort_line
from fertsim.demography import lexis
from fertsim.errors import checked
from fertsim.populations import presets
from fertsim.populations.fitting.search import between, search
from fertsim.populations.fitting.start import Start, choose_start
from fertsim.populations.fitting.target import TargetRates, choose_target
from fertsim.populations.observed import Data, as_data
from fertsim.simulation.cohort import Cohort, simulate_cohort
from fertsim.simulation.parameters import LEVERS, QUANTITIES, Parameters
from fertsim.simulation.sampling import Sampling, as_sampling
from fertsim.words import spans

Quality = Literal["good", "fair", "poor"]

TFR_TOLERANCE = 0.03
MEAN_AGE_TOLERANCE = 0.5
# The share of births at the wrong age up to which a fit is good, and up to which it is fair.
GOOD_SHAPE, FAIR_SHAPE = 0.05, 0.10

_NOT_UNIQUE = (
    "Other settings can give the same curve: birth rates alone cannot tell fewer marriages from smaller "
    "families. These settings reproduce the rates; they do not measure behaviour."
)
_UNIONS = "Where many births are outside marriage, “marriage” here means the start of a lasting union."
_PERIOD = (
    "A year's rates are not a cohort's: postponed births will look like smaller families or fewer marriages. "
    "The tempo-adjusted level can be the target instead."
)
_GROUPED = "The single ages of the data are estimated from age groups."
_PAIRS_TOLD = 3
_OPTIONAL = ("stopping_age_slope", "first_wait", "exposure_outside_unions")


def _labels(names: list[str]) -> str:
    return ", ".join(QUANTITIES[name].label.lower() for name in names)


@dataclass(frozen=True, eq=False, repr=False)
class Fit(Displayed):
    """`fitted` holds all that must be set on `preset`; `cohort` is what that gives.

    Of those, `searched` were fitted to the rates. Any others come from the country that the fit started from.
    """

    target: TargetRates
    searched: dict[str, float]
    cohort: Cohort
    credit: str = ""
    start: Start = field(default_factory=Start)
    look_alikes: Sequence[tuple[str, str]] = ()

    @property
    def preset(self) -> str:
        return self.start.preset

    @property
    def fitted(self) -> dict[str, float]:
        return self.searched | {
            name: value for name, value in self.start.carried.items() if name in self.held
        }

    @property
    def parameters(self) -> Parameters:
        return presets.preset(self.preset).with_values(self.fitted)

    @property
    def held(self) -> dict[str, float]:
        return {
            name: value for name, value in self.start.parameters.values().items() if name not in self.searched
        }

    @property
    def tfr(self) -> float:
        return self.cohort.tfr

    @property
    def observed_tfr(self) -> float:
        """The data's own total, never tempo-adjusted; for an unfinished cohort, its births so far."""
        return float(self.target.observed.sum())

    @property
    def rates(self) -> pd.DataFrame:
        """By age: `observed`, the `target` (the same, unless tempo-adjusted) and `fitted`."""
        columns = {
            "observed": self.target.observed,
            "target": self.target.rates,
            "fitted": self.cohort.by_age["asfr"],
        }
        return pd.DataFrame(columns).sort_index().rename_axis("age")

    @property
    def comparable(self) -> pd.Series:
        """The fitted rates at the ages that the data have."""
        return self.target.at_known_ages(self.cohort.by_age["asfr"])

    @property
    def tfr_gap(self) -> float:
        """Fitted over target, less one."""
        return float(self.comparable.sum() / self.target.tfr - 1)

    @property
    def mean_age_gap(self) -> float:
        return lexis.mean_age(self.comparable) - self.target.mean_age

    @property
    def misplaced(self) -> float:
        """The share of births that would have to move to another age for the two shapes to match."""
        fitted = self.comparable
        if not fitted.any():
            return 1.0
        return float((fitted / fitted.sum() - self.target.rates / self.target.tfr).abs().sum() / 2)

    @property
    def quality(self) -> Quality:
        close = abs(self.tfr_gap) <= TFR_TOLERANCE and abs(self.mean_age_gap) <= MEAN_AGE_TOLERANCE
        if not close or self.misplaced > FAIR_SHAPE:
            return "poor"
        return "good" if self.misplaced <= GOOD_SHAPE else "fair"

    @property
    def verdict(self) -> str:
        measures = (
            f"A {self.quality} fit: total fertility is off by {abs(self.tfr_gap):.1%}, the mean age at birth by "
            f"{abs(self.mean_age_gap):.2f} years, and {self.misplaced:.1%} of births fall at other ages than "
            "in the data."
        )
        advice = " The model does not reproduce these rates: do not rely on the settings."
        return measures + (advice if self.quality == "poor" else "")

    @property
    def caveats(self) -> tuple[str, ...]:
        """Sentences that belong beside the settings wherever they are shown."""
        target = self.target
        held_levers = [name for name in LEVERS if name not in self.searched]
        sentences = [
            f"Fitted: {_labels(list(self.searched))}. Held as in “{self.start.title}”: "
            f"{_labels(held_levers)}, mortality, divorce and the rest.",
            *self._of_the_start(),
            _NOT_UNIQUE,
            *self._of_look_alikes(),
            _UNIONS,
        ]
        if target.kind == "period":
            sentences.append(target.adjustment or _PERIOD)
        if not target.complete:
            sentences.append(
                f"Only ages {spans(target.observed.index)} are known, and only they were fitted. "
                f"With the model's own rates at the other ages, total fertility is {self.tfr:.2f}."
            )
        if target.first_births is not None:
            first = target.at_known_ages(self.cohort.by_order[1]).sum()
            sentences.append(
                f"First births were fitted too: {first:.2f} per woman, against {target.first_births:.2f}."
            )
        if at_limit := [name for name in self.searched if self._at_limit(name)]:
            sentences.append(
                f"At the end of its range, a sign that the model is stretched: {_labels(at_limit)}."
            )
        if target.grouped:
            sentences.append(_GROUPED)
        return tuple(sentences)

    def _at_limit(self, name: str) -> bool:
        """In a country, none at all of a rule that can be switched off is no strain."""
        value, quantity = self.searched[name], QUANTITIES[name]
        return value == quantity.high or (
            value == quantity.low and not (self.start.country and name in _OPTIONAL)
        )

    def _of_the_start(self) -> list[str]:
        if not self.start.country:
            return []
        told = f"The fit started from our estimate for {self.start.title}, which decides what the rates leave open."
        if self.preset != self.start.country:
            told += (
                f" The settings are for the preset {self.preset}, so deaths follow Japan's pattern by age, at this "
                "country's life expectancy."
            )
        return [told]

    def _of_look_alikes(self) -> list[str]:
        pairs = [f"{_labels([one])} from {_labels([other])}" for one, other in self.look_alikes[:_PAIRS_TOLD]]
        if not pairs:
            return []
        return [
            f"These rates cannot tell {', or '.join(pairs)}: a change in one looks like a change in the other."
        ]

    def chart(self, source: str = "") -> Chart:
        """Birth rates by age. `source` replaces the credit for the data."""
        target, rates = self.target, 1000 * self.rates
        marks: list[Mark] = [Line("Data", rates["observed"], colours.OBSERVED, width=0, dots=True)]
        if target.adjustment:
            marks.append(Line("Data, tempo-adjusted", rates["target"], colours.ADJUSTED, width=0, dots=True))
        marks.append(cohort_line(rates["fitted"], "Simulated cohort"))
        so_far = "" if target.complete else " at the ages known"
        aim = "tempo-adjusted" if target.adjustment else "in the data"
        return Chart(
            f"A {self.quality} fit to {target.label}: {self.comparable.sum():.2f} children per woman{so_far}, "
            f"against {target.tfr:.2f} {aim}",
            Axis("Age of mother", (12, 52)),
            Axis("Births a year per 1,000 women", (0, steady_top(float(rates.max(axis=None))))),
            marks,
            source=f"{source or self.credit or target.name}; {SIMULATED}",
            note=self.verdict,
        )

    def _table(self) -> pd.DataFrame:
        return pd.Series(self.fitted, name="fitted").rename_axis("parameter").to_frame()


@checked
def fit_rates(
    data: Data,
    *,
    year: int | None = None,
    cohort: int | None = None,
    tempo_adjusted: bool = False,
    preset: str | None = None,
    sampling: Sampling | int | None = None,
) -> Fit:
    """Find settings that reproduce rates by age. With the same sampling, its `parameters` give its `tfr` exactly.

    Args:
        data: A FertilityData, a country's name, or a path or DataFrame for read_rates.
        year, cohort: A calendar year, or else the mothers' year of birth.
        tempo_adjusted: A flag, True to scale a year's rates to their Bongaarts–Feeney level first.
        preset: A preset's or a country's name, to start from and to give the settings for. By default they are for
            "japan-1950", and start from the behaviour of the country that the data name, if any.
        sampling: A Sampling, or a number of women per cohort; by default 100,000.

    >>> fertsim.fit_rates("Japan", year=2023, sampling=500)
    <Fit: A ... fit to Japan, 2023: 1... children per woman, against 1.21 in the data>
    """
    data, sampling = as_data(data), as_sampling(sampling)
    target = choose_target(data, year=year, cohort=cohort, tempo_adjusted=tempo_adjusted)
    start = choose_start(target, preset, data.reading.country)
    found = search(target, start, between(sampling, 0, 0.95))
    result = simulate_cohort(start.parameters.with_values(found.settings), between(sampling, 0.95, 1))
    return Fit(target, found.settings, result, data.credit, start, found.look_alikes)
