"""Published figures that ship with fertsim. README.md in this folder says where each was read."""

from functools import cache
from pathlib import Path

import pandas as pd

# The credit to print under any chart that shows the figures.
KONO = "Kono, Hirosima, Watanabe, Takahashi and Kaneko (1984)"
MHLW = "Ministry of Health, Labour and Welfare, Vital Statistics"
IPSS = "National Institute of Population and Social Security Research (IPSS)"
WPP_2022 = "United Nations, World Population Prospects 2022 (CC BY 3.0 IGO)"
WPP_2024 = "United Nations, World Population Prospects 2024 (CC BY 3.0 IGO)"


@cache
def _read(name: str) -> pd.DataFrame:
    ending = ".csv.gz" if name.startswith("countries/") else ".csv"
    return pd.read_csv(Path(__file__).parent / (name + ending), keep_default_na=False, na_values=[""])


def table(name: str) -> pd.DataFrame:
    """One shipped table, by its file name without the ending."""
    return _read(name).copy(deep=False)


def of_country(name: str, code: str) -> pd.DataFrame:
    """One country's rows of a table in the folder `countries`; perhaps none."""
    rows = _read(f"countries/{name}")
    return rows[rows["iso3"] == code].drop(columns="iso3")
