"""The back-test over many populations: half of the world chose the method and sets its bands, and half judges."""

import json
import re
from collections.abc import Iterable

import pandas as pd

from fertsim.data import published
from fertsim.data.completion import errors
from fertsim.data.countries import FIRST_YEAR, LAST_OBSERVED_YEAR, areas, country_code, country_data
from fertsim.data.dataset import FertilityData
from fertsim.data.projected_years import observed_part
from fertsim.demography.extrapolation import EXTRAPOLATIONS

CHOOSING, JUDGING = "choosing", "judging"
ALL_AGES = f"{errors.CUT_AGES[0]}–{errors.CUT_AGES[-1]}"
_AGES_SHOWN = (25, 30, 35, 40)


def choosing_codes() -> list[str]:
    return sorted(areas().index)[::2]


def half_of(data: FertilityData) -> str:
    """A series goes with its country, whoever published it."""
    return CHOOSING if country_code(data.name) in choosing_codes() else JUDGING


def _scores(cases: pd.DataFrame) -> dict[str, float]:
    sizes = cases[list(EXTRAPOLATIONS)].sub(cases["actual"], axis=0).abs().mean()
    return {
        "series": cases["series"].nunique(),
        "cases": len(cases),
        **{f"{method}_error": sizes[method] for method in EXTRAPOLATIONS},
        **{f"{method}_coverage": errors.within_band(cases, method).mean() for method in EXTRAPOLATIONS},
    }


def pooled_backtest(series: Iterable[FertilityData]) -> dict[str, dict[str, dict[str, float]]]:
    """By half and by cut age: mean absolute errors, and the share of outcomes within the band.

    Every series is cut in every year that it allows.
    """
    parts = [
        errors.past_completions(observed_part(data)[0]).assign(series=number, half=half_of(data))
        for number, data in enumerate(series)
    ]
    if not (parts := [part for part in parts if len(part)]):
        return {}
    scores = {}
    for half, cases in pd.concat(parts, ignore_index=True).groupby("half"):
        by_age = {str(age): _scores(rows) for age, rows in cases.groupby("cut_age") if age in _AGES_SHOWN}
        scores[str(half)] = by_age | {ALL_AGES: _scores(cases)}
    return scores


def bands_file_text() -> str:
    codes = choosing_codes()
    document = {
        "format": 1,
        "made_by": "fertsim backtest --write-bands",
        "source": f"{published.WPP_2024}, {FIRST_YEAR}–{LAST_OBSERVED_YEAR}, cut in every year",
        "areas": " ".join(codes),
        "meaning": "In this share of cases (coverage), the births still to come were within the factor of the "
        "estimate, either way. A row for each class of period TFR (tfr_limits), a column for each cut age.",
        "coverage": errors.COVERAGE,
        "tfr_limits": errors.TFR_LIMITS,
        "cut_ages": list(errors.CUT_AGES),
        "factors": errors.band_factors(map(country_data, codes)),
    }
    one_number_a_line = json.dumps(document, indent=1, ensure_ascii=False)
    return re.sub(r"\[([\d\s.,]+)\]", lambda row: f"[{' '.join(row[1].split())}]", one_number_a_line) + "\n"
