"""A GLG fit to an unfinished cohort, kept from running away.

A GLG knows no end of fertility. With the late ages unseen, its shape λ is set by the early ones alone, and the
same λ sets the late tail. Where early births make a shoulder, or the cohort has postponed, λ falls far below
zero, and the fit gives women of 45 ten or twenty times the births that they have.
"""

from dataclasses import replace

import pandas as pd

from fertsim.methods.schedules.fit import FitError, ScheduleFit, fit_schedule, require_old_enough

ANCHORED_FROM_AGE = 40
# Births to come may differ from frozen rates' by this factor, and by so many more, which matters only late.
_WIDEST_FACTOR, _SLACK = 1.5, 0.02


def fit_restrained(seen: pd.Series, latest: pd.Series, event: str, strength: float) -> ScheduleFit:
    """`seen` is a cohort's rates by age, NaN where not yet reached. `latest` is the last calendar year's.

    Those of the latest rates that are at 40 or over count as observed, and so hold the tail down.
    """
    to_come = seen.isna()
    require_old_enough(seen.dropna())
    anchored = seen.fillna(latest.loc[ANCHORED_FROM_AGE:])
    fit = fit_schedule(anchored, event, strength=strength)
    fitted, frozen = fit.table["fitted"][to_come].sum(), latest[to_come].sum()
    if not frozen / _WIDEST_FACTOR - _SLACK <= fitted <= frozen * _WIDEST_FACTOR + _SLACK:
        raise FitError(
            f"The fit runs away: it expects {fitted:.2f} more births, where the latest rates give {frozen:.2f}."
        )
    return replace(fit, table=fit.table.assign(observed=seen))
