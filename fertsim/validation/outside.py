"""Figures from studies that played no part in the model."""

import pandas as pd
from scipy.special import ndtr

from fertsim.arrays import AGES
from fertsim.demography.tempo import adjust_by_order
from fertsim.methods.natural_fertility.rates import five_year_rates, group_name
from fertsim.methods.natural_fertility.waiting import chance_of_conceiving
from fertsim.populations.presets import preset
from fertsim.simulation.cohort import simulate_cohort
from fertsim.simulation.sampling import Sampling
from fertsim.validation.check import Check, Criterion
from fertsim.validation.known_gaps import explained

_COALE_TRUSSELL = "Coale and Trussell's standard of natural marital fertility"
_STANDARD_RATES = {20: 0.460, 25: 0.431, 30: 0.395, 35: 0.322, 40: 0.167, 45: 0.024}
_RATE_TOLERANCE = 0.03

# By age at the start and years of trying, in per cent.
LERIDON = {(30, 1): 75, (35, 1): 66, (40, 1): 44, (30, 4): 91, (35, 4): 84, (40, 4): 64}

_TRUSSELL = "Trussell (2004), US typical use"
# Per cent pregnant in the first year.
_NO_METHOD = 85
_METHODS = {
    "withdrawal": 27, "periodic abstinence": 25, "condom": 15, "pill": 8, "injectable": 3, "IUD": 0.8,
}  # fmt: skip


def _coale_and_trussell(sampling: Sampling) -> list[Check]:
    standard = pd.Series(_STANDARD_RATES)
    ours = five_year_rates(simulate_cohort(preset("hutterite"), sampling), "marital_rate")[standard.index]
    their_shares, our_shares = 100 * standard / standard.sum(), 100 * ours / ours.sum()
    worst = (our_shares - their_shares).abs().idxmax()
    level = Criterion(_COALE_TRUSSELL, _RATE_TOLERANCE, "As for the Hutterites' observed marital rates")
    as_share = round(100 * _RATE_TOLERANCE / standard.sum(), 1)
    shape = Criterion(_COALE_TRUSSELL, as_share, "The tolerance of a rate, as a share of the standard's sum")
    figure = f"Natural marital fertility: per cent of it at {group_name(worst)}, the furthest of six groups"
    return [shape.check(figure, round(their_shares[worst], 1), our_shares[worst])] + [
        level.check(f"Natural marital fertility: rate at {group_name(age)}", rate, ours[age])
        for age, rate in _STANDARD_RATES.items()
    ]


def _leridon() -> list[Check]:
    rows, criterion = (
        [],
        Criterion("Leridon (2004), itself a simulation", 5, "Another model, of another population"),
    )
    for (age, years), theirs in LERIDON.items():
        figure = f"Per cent who conceive a live birth within {'a year' if years == 1 else 'four years'}, from age {age}"
        ours = 100 * chance_of_conceiving(preset("hutterite"), age, 12 * years, ending_in_birth=True)
        rows.append(criterion.check(figure, theirs, ours))
    return rows


def _trussell() -> list[Check]:
    """A method's efficacy is the share of the year's risk that it removes, so it is set from these figures."""

    def pregnant(efficacy: float | None) -> float:
        parameters = preset().with_values({} if efficacy is None else {"contraceptive_efficacy": efficacy})
        return 100 * chance_of_conceiving(parameters, 25, 12, using=efficacy is not None)

    figure = "Per cent pregnant within a year"
    reason = "A tenth of the figure: theirs is for US women of all ages, ours for wives of 25"
    no_method = Criterion(_TRUSSELL, _NO_METHOD / 10, reason)
    rows = [no_method.check(f"{figure}, no method", _NO_METHOD, pregnant(None))]
    for method, theirs in _METHODS.items():
        efficacy = 1 - theirs / _NO_METHOD
        fitted = Criterion(_TRUSSELL, theirs / 10, reason, "calibration target")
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
    return Criterion(source, 0.001, "Single years of age").check(figure, 0.9 + 0.7, tempo.adjusted_tfr[0])


def checks(sampling: Sampling) -> list[Check]:
    return explained(*_coale_and_trussell(sampling), *_leridon(), *_trussell(), _bongaarts_and_feeney())
