"""Japan seen from 2005: our projection beside the report's, what then happened, and the 2023 projection."""

from functools import cache

import pandas as pd

from fertsim.data import published
from fertsim.data.countries import country_code, japan_in_wpp_2022
from fertsim.methods.projection.factors import require_variant
from fertsim.methods.projection.history import History, fit_history

LAST_YEAR = 2005

# Table 3 of the IPSS report on the December 2006 projection.
_YEARS = (2010, 2020, 2030, 2040, 2050, 2055)
_JAPANESE_WOMEN = {
    "medium": (1.192, 1.196, 1.198, 1.198, 1.198, 1.198),
    "high": (1.300, 1.438, 1.477, 1.478, 1.478, 1.478),
    "low": (1.057, 1.014, 1.003, 0.999, 0.999, 0.999),
}
_VITAL_STATISTICS = {
    "medium": (1.218, 1.229, 1.238, 1.252, 1.260, 1.264),
    "high": (1.328, 1.478, 1.526, 1.537, 1.543, 1.546),
    "low": (1.081, 1.042, 1.038, 1.050, 1.059, 1.063),
}

# The long-run medium assumption of each round of projections, from the same report.
EARLIER_ROUNDS = {1986: 2.0, 1992: 1.80, 1997: 1.61, 2002: 1.39, 2006: 1.20}

COMPARISON_LABELS = {
    "projected": "This projection",
    "report": "IPSS 2006, Japanese women",
    "report_vital_statistics": "IPSS 2006, vital-statistics definition",
    "observed": "What happened (vital statistics)",
    "ipss_2023": "IPSS 2023 projection",
}


@cache
def japan_history() -> History:
    """The UN's rates for Japan up to 2005, fitted."""
    return fit_history(japan_in_wpp_2022(), LAST_YEAR)


def asks_for_the_report(country: str, until_year: int | None) -> bool:
    """Of the UN's rates. The replication rests on `japan_in_wpp_2022`, so a later revision does not move it."""
    return until_year == LAST_YEAR and country_code(country) == "JPN"


def is_the_reports_case(history: History) -> bool:
    """Whether these are Japan's rates up to 2005, so that the report's figures compare."""
    return history.last_year == LAST_YEAR and country_code(history.name) == "JPN"


def borrowed_note(history: History) -> str:
    """The warning that goes with the report's factors on any other rates."""
    last_fitted = max(max(fitted) for fitted in history.schedules.values())
    return (
        f"The preset factors were made for Japanese women born in 1990, and are applied here to women born in "
        f"{history.reference_cohort}. The last fitted cohort, born in {last_fitted}, has "
        f"{history.latest_totals.sum():.2f} children."
    )


def report_tfr(variant: str = "medium") -> pd.Series:
    """The report's period TFR of Japanese women."""
    require_variant(variant)
    return pd.Series(_JAPANESE_WOMEN[variant], index=_YEARS)


def comparison(projected: pd.Series, variant: str = "medium") -> pd.DataFrame:
    """Period TFR by year, with a column for each of COMPARISON_LABELS.

    The vital-statistics definition adds Japanese children of foreign mothers; it is quoted, not reproduced.
    """
    return pd.DataFrame(
        {
            "projected": projected.loc[LAST_YEAR:],
            "report": report_tfr(variant),
            "report_vital_statistics": pd.Series(_VITAL_STATISTICS[variant], index=_YEARS),
            "observed": published.table("japan_tfr_births").set_index("year")["tfr"],
            "ipss_2023": published.table("ipss_2023_projected_tfr").set_index("year")[variant],
        }
    ).rename_axis("year")
