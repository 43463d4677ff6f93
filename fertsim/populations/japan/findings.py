"""What a run of Japan's history shows, in sentences for the page and the terminal."""

from fertsim.populations.japan import paper, record
from fertsim.populations.japan.history import JapanHistory
from fertsim.populations.japan.runs import FIRST_FITTED_COHORT
from fertsim.populations.japan.standard import calibrated

EARLY_AND_LATE_COHORTS = (
    f"Nothing is fitted to the years before 1950, so the TFR of women born before about {FIRST_FITTED_COHORT} "
    "is no estimate of theirs. Those born after 1974 have not finished."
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
