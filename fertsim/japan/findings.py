"""What a run of Japan's history shows, in sentences for the page and the terminal."""

from fertsim.japan import record
from fertsim.japan.history import JapanHistory
from fertsim.japan.runs import Freeze
from fertsim.presets import calibrated

# A gap that rounds to 0.00.
_NO_GAP = 0.005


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


def what_if(actual: JapanHistory, frozen: JapanHistory, freeze: Freeze) -> str:
    gap = frozen.period_tfr - actual.period_tfr
    condition = f"With {freeze.words} as for women born in {freeze.born}"
    if gap.abs().max() < _NO_GAP:
        return f"{condition}, the path is the same: later cohorts hardly differ in this in the model"
    widest, last = int(gap.abs().idxmax()), record.LAST_YEAR
    year = last if abs(gap[last]) >= abs(gap[widest]) / 2 else widest
    return (
        f"{condition}, the model's birth rate in {year} is {frozen.period_tfr[year]:.2f} "
        f"instead of {actual.period_tfr[year]:.2f}"
    )
