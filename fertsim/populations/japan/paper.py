"""What Kono et al. (1984) report of their four runs, and the same figures read from ours."""

from collections.abc import Mapping
from typing import NamedTuple

import pandas as pd

from fertsim.populations.japan.history import JapanHistory
from fertsim.populations.japan.runs import Freeze

PAPER_RUNS = ("sm1", "sm2", "sm3", "sm4")
# Table 5 has the same marriage inputs in every row from 1955-59 on.
MARRIAGE_STANDS_STILL = Freeze(("age_at_marriage", "never_married"), 1957)

# Table 6, by the first of five years.
ABORTIONS_PER_100_BIRTHS = pd.Series([93.4, 86.8, 70.8, 59.6, 52.9, 50.7, 51.1, 50.1], range(1945, 1985, 5))


class Result(NamedTuple):
    run: str
    figure: str
    paper: float
    ours: float
    is_year: bool = False


def results(runs: Mapping[str, JapanHistory]) -> list[Result]:
    """The paper's results for each of PAPER_RUNS among `runs`, which must include SM1."""
    period = {run: history.period_tfr.loc[1950:1989] for run, history in runs.items()}
    found: list[Result] = []

    def extreme(run: str, figure: str, ours: pd.Series, at: int, paper: float, year: int | None) -> None:
        found.append(Result(run, figure, paper, float(ours[at])))
        if year:
            found.append(
                Result(run, f"Year of the {figure[0].lower()}{figure[1:]}", year, int(at), is_year=True)
            )

    def lowest(run: str, paper: float, year: int | None) -> None:
        extreme(run, "Lowest period TFR", period[run], period[run].idxmin(), paper, year)

    def gaps(run: str, sign: int, side: str, by_period: float, year: int | None, by_cohort: float) -> None:
        gap = sign * (period[run] - period["sm1"]).loc[:1984]
        extreme(run, f"Largest period gap {side} SM1", gap, gap.idxmax(), by_period, year)
        gap = sign * (runs[run].cohort_tfr - runs["sm1"].cohort_tfr)
        extreme(run, f"Largest cohort gap {side} SM1", gap, gap.idxmax(), by_cohort, None)

    lowest("sm1", 1.77, 1979)
    found.append(Result("sm1", "Period TFR in 1984", 1.90, float(period["sm1"][1984])))
    if "sm2" in runs:
        gaps("sm2", +1, "above", 0.25, 1976, 0.14)
    if "sm3" in runs:
        lowest("sm3", 1.69, None)
        gaps("sm3", -1, "below", 0.08, None, 0.04)
    if "sm4" in runs:
        lowest("sm4", 1.73, 1981)
        found.append(Result("sm4", "Period TFR in 1989", 1.88, float(period["sm4"][1989])))
    return found


def abortions_by_five_years(history: JapanHistory) -> pd.Series:
    """Our abortions per 100 births, in the periods of the paper's table 6."""
    years = history.period_tfr.index // 5 * 5
    abortions = (history.abortions_per_100_births * history.period_tfr).groupby(years).sum()
    return (abortions / history.period_tfr.groupby(years).sum())[ABORTIONS_PER_100_BIRTHS.index]
