"""Japan seen from 2005: our projection beside the report's, what then happened, and the 2023 projection."""

from functools import cache

import pandas as pd

from fertsim.data import published
from fertsim.data.countries import japan_in_wpp_2022
from fertsim.methods.projection.factors import require_variant
from fertsim.methods.projection.history import REPORT_YEAR, History, as_in_the_report, fit_history

LAST_YEAR = REPORT_YEAR

# The long-run medium assumption of each round of projections, from the IPSS report on that of December 2006.
EARLIER_ROUNDS = {1986: 2.0, 1992: 1.80, 1997: 1.61, 2002: 1.39, 2006: 1.20}


@cache
def japan_history() -> History:
    """The UN's rates for Japan up to 2005, fitted."""
    return fit_history(japan_in_wpp_2022(), LAST_YEAR)


def asks_for_the_report(country: str, until_year: int | None) -> bool:
    """Of the UN's rates. The replication rests on `japan_in_wpp_2022`, so a later revision does not move it."""
    return as_in_the_report(country, until_year)


def is_the_reports_case(history: History) -> bool:
    """Whether these are Japan's rates up to 2005, so that the report's figures compare."""
    return as_in_the_report(history.name, history.last_year)


def borrowed_note(history: History) -> str:
    """The warning that goes with the report's factors on any other rates."""
    last_fitted = max(max(fitted) for fitted in history.schedules.values())
    return (
        "This is a what-if, not a forecast. "
        f"The preset factors were made for Japanese women born in 1990, and are applied here to women born in "
        f"{history.reference_cohort}. The last fitted cohort, born in {last_fitted}, has "
        f"{history.latest_totals.sum():.2f} children."
    )


def report_tfr(variant: str = "medium") -> pd.Series:
    """The report's period TFR of Japanese women."""
    require_variant(variant)
    return published.table("ipss2006_table3_tfr").set_index(["variant", "year"])["japanese_women"][variant]


def comparison(projected: pd.Series, variant: str = "medium") -> pd.DataFrame:
    """Period TFR by year: ours, the report's, what happened (vital statistics), and the projection of 2023."""
    columns = {
        "projected": projected.loc[LAST_YEAR:],
        "report": report_tfr(variant),
        "observed": published.table("japan_tfr_births").set_index("year")["tfr"],
        "ipss_2023": published.table("ipss_2023_projected_tfr").set_index("year")[variant],
    }
    return pd.DataFrame(columns).rename_axis("year")
