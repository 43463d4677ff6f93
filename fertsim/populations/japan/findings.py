"""What a run of Japan's history shows, in sentences for the page and the terminal."""

from fertsim.populations.japan import paper, record
from fertsim.populations.japan.history import JapanHistory
from fertsim.populations.japan.runs import Freeze
from fertsim.populations.japan.standard import calibrated

# A gap that rounds to 0.00.
_NO_GAP = 0.005

_FIRST_FITTED_COHORT = 1920
EARLY_AND_LATE_COHORTS = (
    f"Nothing is fitted to the years before 1950, so the TFR of women born before about {_FIRST_FITTED_COHORT} "
    "is no estimate of theirs. Those born after 1974 have not finished."
)


def headline(history: JapanHistory) -> str:
    observed, last = record.tfr(), record.LAST_YEAR
    if history.run == "today":
        return (
            f"The fitted model follows Japan's fall: {history.period_tfr[last]:.2f} in {last}, "
            f"against {observed[last]:.2f} observed"
        )
    return (
        f"{history.run.upper()} follows Japan to the early 1980s, then settles at {history.period_tfr[last]:.2f} "
        f"while the record falls to {observed[last]:.2f}"
    )


def agreement(history: JapanHistory) -> str:
    return (
        f"From {record.FIRST_COMPARED_YEAR} to {history.last_fitted_year} the model is typically "
        f"{history.rms_error:.2f} births per woman from the record (RMS error, without 1966)"
    )


def status(history: JapanHistory) -> str:
    """How much of the agreement was put there by fitting."""
    if history.run == "today":
        return f"This is a fit, not a forecast: {len(calibrated()['today'])} numbers were chosen to follow the record."
    return (
        f"The inputs are the study's, with {len(calibrated()['sm1'])} numbers for contraceptive use fitted in SM1. "
        f"After {history.last_fitted_year} this is a forecast in which behaviour stops changing."
    )


def origins(history: JapanHistory) -> str:
    if history.run != "today":
        return "Contraceptive use is calibrated; the other inputs are published by the study."
    return (
        "Contraceptive use is calibrated, and so are marriage age and intended size for women born after 1947. "
        "The never-married share is the censuses' up to those born in 1970, and calibrated after. "
        "The rest is published by the study, and assumed to hold from those born in 1952 on."
    )


def why_the_forecast_missed(today: JapanHistory, marriage_held: JapanHistory) -> str:
    born, year = paper.MARRIAGE_STANDS_STILL.born, int(record.tfr().loc[:2010].idxmin())
    single = record.never_married_at_50()
    return (
        "The study read the dip around 1980 as births put off by later marriage, which would return once marriage "
        f"stopped moving. It did not stop: weddings came later still, and the share of women never married at 50 rose "
        f"from {single[1955]:.0%} of those born in 1955 to {single[1970]:.0%} of those born in 1970. "
        f"With marriage held as for women born in {born}, the fit gives {marriage_held.period_tfr[year]:.2f} "
        f"in {year} instead of {today.period_tfr[year]:.2f}."
    )


def differs(actual: JapanHistory, frozen: JapanHistory) -> bool:
    return bool((frozen.period_tfr - actual.period_tfr).abs().max() >= _NO_GAP)


def what_if(actual: JapanHistory, frozen: JapanHistory, freeze: Freeze) -> str:
    gap = frozen.period_tfr - actual.period_tfr
    condition = f"With {freeze.words} as for women born in {freeze.born}"
    if not differs(actual, frozen):
        return f"{condition}, the path is the same: later cohorts hardly differ in this in the model"
    widest, last = int(gap.abs().idxmax()), record.LAST_YEAR
    year = last if abs(gap[last]) >= abs(gap[widest]) / 2 else widest
    return (
        f"{condition}, the model's birth rate in {year} is {frozen.period_tfr[year]:.2f} "
        f"instead of {actual.period_tfr[year]:.2f}"
    )


def doubt_about(freeze: Freeze) -> str:
    if freeze.born >= _FIRST_FITTED_COHORT:
        return ""
    return (
        f"Women born before about {_FIRST_FITTED_COHORT} had most of their children before 1950, "
        "where nothing is fitted, so this path is no estimate."
    )
