"""Figures from other studies: natural fertility, times to conception, contraceptive failure and tempo."""

from collections.abc import Iterator

import pandas as pd
from scipy.special import ndtr

from fertsim.arrays import AGES
from fertsim.demography.tempo import adjust_by_order
from fertsim.methods.natural_fertility.rates import five_year_rates, group_name
from fertsim.methods.natural_fertility.waiting import chance_of_conceiving
from fertsim.populations.countries.inputs import ASSUMED
from fertsim.populations.presets import preset
from fertsim.simulation.cohort import Z_95, simulate_cohort
from fertsim.simulation.parameters import Parameters
from fertsim.simulation.sampling import Sampling
from fertsim.validation.check import Check, Criterion
from fertsim.validation.known_gaps import explained

_COALE_TRUSSELL = "Coale and Trussell's standard of natural marital fertility"
_STANDARD_RATES = {20: 0.460, 25: 0.431, 30: 0.395, 35: 0.322, 40: 0.167, 45: 0.024}

# By age at the start and years of trying, in per cent.
_LERIDON = {(30, 1): 75, (35, 1): 66, (40, 1): 44, (30, 4): 91, (35, 4): 84, (40, 4): 64}

_GNOTH = (
    "Gnoth, Godehardt, Godehardt, Frank-Herrmann and Freundl (2003), Time to pregnancy: results of the German "
    "prospective study. Ours are couples of 29, and months for cycles"
)
# Per cent who had conceived, by cycles of trying.
_CONCEIVED, _GNOTH_WOMEN, _GNOTH_AGE = {1: 38, 3: 68, 6: 81, 12: 92}, 340, 29

_TRUSSELL = "Trussell (2004), US typical use"
# Per cent pregnant in the first year.
_NO_METHOD = 85
_METHODS = {
    "withdrawal": 27, "periodic abstinence": 25, "condom": 15, "pill": 8, "injectable": 3, "IUD": 0.8,
}  # fmt: skip


def _coale_and_trussell(sampling: Sampling) -> list[Check]:
    standard = pd.Series(_STANDARD_RATES)
    ours = five_year_rates(simulate_cohort(preset("hutterite"), sampling), "marital_rate")[standard.index]
    level = Criterion("replication", _COALE_TRUSSELL, 0.0005, "Precision: printed to three decimals")
    shape = Criterion("replication", _COALE_TRUSSELL, 0.05, "Precision: rates printed to three decimals")
    apart = (100 * ours / ours.sum() - 100 * standard / standard.sum()).abs().max()
    figure = "Natural marital fertility: points between the shares by age, in the furthest of six groups"
    return [shape.check(figure, 0, apart)] + [
        level.check(f"Natural marital fertility: rate at {group_name(age)}", rate, ours[age])
        for age, rate in _STANDARD_RATES.items()
    ]


def _present_day_couples() -> Parameters:
    rules = {name: ASSUMED[name] for name in ("fecundability_variation", "later_sterility")}
    return preset("hutterite").with_values(rules)


def _gnoth() -> Iterator[Check]:
    for cycles, theirs in _CONCEIVED.items():
        error = round(Z_95 * (theirs * (100 - theirs) / _GNOTH_WOMEN) ** 0.5, 1)
        criterion = Criterion(
            "observation", _GNOTH, error, f"Sampling error of its {_GNOTH_WOMEN} women (95 %)"
        )
        ours = 100 * chance_of_conceiving(_present_day_couples(), _GNOTH_AGE, cycles)
        yield criterion.check(
            f"Present-day rules: per cent who have conceived by cycle {cycles}", theirs, ours
        )


def _leridon(label: str, couples: Parameters, source: str) -> Iterator[Check]:
    criterion = Criterion("replication", source, 0.5, "Precision: published to the whole per cent")
    for (age, years), theirs in _LERIDON.items():
        span = "a year" if years == 1 else "four years"
        ours = 100 * chance_of_conceiving(couples, age, 12 * years, ending_in_birth=True)
        yield criterion.check(
            f"{label} who conceive a live birth within {span}, from age {age}", theirs, ours
        )


def _trussell() -> list[Check]:
    """A method's efficacy is the share of the year's risk that it removes, so it is set from these figures."""

    def pregnant(efficacy: float | None) -> float:
        parameters = preset().with_values({} if efficacy is None else {"contraceptive_efficacy": efficacy})
        return 100 * chance_of_conceiving(parameters, 25, 12, using=efficacy is not None)

    figure = "Per cent pregnant within a year"
    reason = "A tenth of the figure: theirs is for US women of all ages, ours for wives of 25"
    no_method = Criterion("calibration", _TRUSSELL, _NO_METHOD / 10, reason)
    rows = [no_method.check(f"{figure}, no method", _NO_METHOD, pregnant(None))]
    for method, theirs in _METHODS.items():
        efficacy = 1 - theirs / _NO_METHOD
        fitted = Criterion("calibration", _TRUSSELL, theirs / 10, reason)
        rows.append(fitted.check(f"{figure}, {method} (efficacy {efficacy:.2f})", theirs, pregnant(efficacy)))
    return rows


def _bongaarts_and_feeney() -> Check:
    """Where each order's curve moves steadily and keeps its shape, the formula must return the true level."""
    years = pd.RangeIndex(-1, 2)

    def postponed(level: float, mean_age: float, shift: float) -> pd.DataFrame:
        score = (AGES - (mean_age + shift * years.to_numpy()[:, None])) / 3
        return pd.DataFrame(level * (1 - shift) * (ndtr(score + 1 / 3) - ndtr(score)), years, AGES)

    tempo = adjust_by_order({1: postponed(0.9, 28, 0.2), 2: postponed(0.7, 31, 0.1)})
    source = "Bongaarts and Feeney's formula, on rates made from a known level"
    figure = f"Tempo-adjusted TFR of a year in which postponement lowers the TFR to {tempo.tfr[0]:.2f}"
    criterion = Criterion("code", source, 0.001, "Single years of age")
    return criterion.check(figure, 0.9 + 0.7, tempo.adjusted_tfr[0])


def checks(sampling: Sampling) -> list[Check]:
    leridon = "Leridon (2004), itself a simulation"
    followed = f"{leridon}. Our table of sterility follows a later paper of his"
    return explained(
        *_gnoth(),
        *_coale_and_trussell(sampling),
        *_leridon("Per cent", preset("hutterite"), leridon),
        *_leridon("Present-day rules: per cent", _present_day_couples(), followed),
        *_trussell(),
        _bongaarts_and_feeney(),
    )
