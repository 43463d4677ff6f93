"""Hold the result against what fertility looks like, and against the totals that the file itself prints."""

from dataclasses import replace

import numpy as np
import pandas as pd

from fertsim.data.dataset import FertilityData
from fertsim.demography.lexis import complete_rows
from fertsim.errors import InputError
from fertsim.reader.corrections import EntryNeeded, OtherRates
from fertsim.reader.language.labels import ALL_BIRTHS
from fertsim.reader.language.words import MEASURING, Word, words_in
from fertsim.reader.ledger import Fate
from fertsim.reader.meaning.ages import plain_sums
from fertsim.reader.meaning.figures import NO_AGE, UNKNOWN_AGE, Figures
from fertsim.reader.meaning.measures import Measure
from fertsim.reader.meaning.units import HIGHEST_TFR
from fertsim.reader.ranges import cell_name
from fertsim.words import spans

# Beyond rounding; and beyond what age groups or another definition of age can explain.
_CLOSE, _FAR = 0.02, 0.1


def check_shape(source: str, rates: pd.DataFrame) -> None:
    """Births rise with age and then fall away; deaths, populations and running totals do not."""
    usual = rates.median()
    late, early = usual.loc[46:].max(), usual.loc[:14].max()
    if late > 0.5 * usual.max() or early > 0.5 * usual.max() > 0.5 * usual.loc[25:].max() * 0.99 > 0:
        raise InputError(
            f"{source} does not hold fertility rates: its figures do not rise and fall with age as births do."
        )


def check_mothers(source: str, rates: pd.DataFrame) -> None:
    """Where fertility is low, only men have a tenth of their peak rate in their late forties."""
    usual = complete_rows(rates).median()
    peak, late, early = usual.max(), usual.loc[45:49].mean(), usual.loc[15:19].mean()
    if 0.8 < usual.sum() < 2.6 and late > 0.08 * peak and late > 1.5 * early and usual.idxmax() >= 29:
        raise OtherRates(
            f"{source} seems to hold fathers' rates: those at 45–49 are {late / peak:.0%} of the highest. "
            "If they are mothers', correct its values to 'rates'."
        )


def add_up_to(tables: dict[int, pd.DataFrame], tolerance: float = 0.002) -> int | None:
    """1, 100 or 1,000, if the figures of every year add up to that, as shares do."""
    sums = plain_sums(tables[ALL_BIRTHS]) if ALL_BIRTHS in tables else pd.Series(dtype=float)
    return next(
        (whole for whole in (1, 100, 1000) if len(sums) and np.allclose(sums, whole, rtol=tolerance)), None
    )


def totals_beside(figures: Figures, rates: pd.DataFrame, anywhere: bool = False) -> pd.DataFrame:
    """The totals of the same table and series as these rates, one for each year. A TFR comes before a "Total"."""
    frame = figures.frame
    beside = frame[(frame["age"] == NO_AGE) & (frame["part"] == ALL_BIRTHS)]
    beside = beside if anywhere else beside[beside["table"].isin(rates["table"])]
    if beside.empty:
        return beside
    own = {text for number in rates["label"].unique() for text in figures.labels[number]}
    aged = frame[(frame["age"] > 0) & frame["measure"].isin(rates["measure"])]
    rivals = {text for number in aged["label"].unique() for text in figures.labels[number]} - own

    def fits(number: int) -> bool:
        extra = [text for text in figures.labels[number] if text not in own]
        return not any(text in rivals or words_in(text) & Word.SUBGROUP for text in extra)

    named = beside[(beside["measure"] == Measure.TFR) & (beside["named"] | anywhere)]
    named = named[named["label"].isin([*filter(fits, named["label"].unique())])]
    if len(named):
        plain = [
            number
            for number in named["label"].unique()
            if all(
                text in own or words_in(text) & (MEASURING | Word.TOTAL) for text in figures.labels[number]
            )
        ]
        beside = named[named["label"].isin(plain)] if plain else named
    else:
        alike = beside["label"].isin(rates["label"]) | beside["label"].map(
            lambda number: not figures.labels[number]
        )
        beside = beside[
            alike & ~beside["measure"].isin([Measure.MEAN_AGE, Measure.BIRTHS, Measure.ADJUSTED_TFR])
        ]
    return beside.drop_duplicates(["year", "value"]).drop_duplicates("year", keep=False)


def by_year(totals: pd.DataFrame) -> pd.Series:
    return pd.Series(totals["value"].to_numpy(), index=totals["year"].to_numpy(dtype=int))


def _both_figures(stated: pd.Series, summed: pd.Series, years: pd.Index) -> str:
    worst = (stated[years] / summed[years] - 1).abs().idxmax()
    others = f" They also differ in {spans(years.drop(worst))}." if len(years) > 1 else ""
    return (
        f"a total of {stated[worst]:,.6g} for {worst}, but its ages add up to {summed[worst]:,.5g}.{others}"
    )


def check_totals(
    figures: Figures, data: FertilityData, used: pd.DataFrame, unit: int, sure: bool
) -> FertilityData:
    """Check the sums against the file's own totals, and let those stand in where ages are missing.

    `sure` says that the table has one series, so that a total cannot be another's.
    """
    totals = totals_beside(figures, used)
    if totals.empty:
        totals, sure = totals_beside(figures, used, anywhere=True), False
        totals = totals[totals["measure"] == Measure.TFR]
    stated = by_year(totals[totals["value"] > 0])
    if not stated.index.isin(data.tfr.index).any():
        return data
    is_tfr = bool((totals["named"] & (totals["words"] & Word.TFR.value > 0)).all())
    scales = [1, unit, *([100, 1000] if is_tfr else [unit / 5] * data.grouped)]
    scale = min(scales, key=lambda each: abs(np.log((stated / each / data.tfr).median())))
    ratios = (stated / scale / data.tfr).dropna()
    typical = abs(ratios.median() - 1)
    # A "Total" among rates may be that of all women together, or of all people.
    if not is_tfr and typical > 0.2 and 0.002 < (stated / unit / data.tfr).median() < 0.06:
        return data
    rounding = 0.05 / data.tfr[ratios.index] * bool(scale == 1 and (stated.round(1) == stated).all())
    if len(off := ratios.index[(ratios - 1).abs() > _CLOSE + rounding]):
        both = _both_figures(stated, data.tfr * scale, off)
        if (
            typical > _FAR
            and sure
            and not figures.corrections.marked
            and (is_tfr or stated.max() / scale < HIGHEST_TFR)
        ):
            raise EntryNeeded(f"{figures.source} states {both}", "value_cells", _range_of(figures, used))
        figures.notes.insert(0, f"The file states {both}")
    else:
        figures.totals_agree = True
    extra = stated.drop(data.tfr.index, errors="ignore") / scale
    if (
        len(extra)
        and typical < _CLOSE
        and data.kind == "period"
        and totals["table"].isin(used["table"]).all()
    ):
        figures.notes.append(
            f"Ages are missing in {spans(extra.index)}, so TFR there is the file's own total."
        )
        figures.enter(totals[totals["year"].isin(extra.index)], Fate.USED)
        return replace(data, tfr=pd.concat([data.tfr, extra]).sort_index())
    return data


def _range_of(figures: Figures, used: pd.DataFrame) -> str:
    if used["table"].nunique() > 1:
        return ""
    table = figures.tables[used["table"].iloc[0]]
    corners = [
        (table.rows[used["row"].agg(end)], table.columns[used["column"].agg(end)]) for end in ("min", "max")
    ]
    return ":".join(cell_name(table.grid, *corner) for corner in corners)


def check_total_births(figures: Figures, births: pd.DataFrame) -> None:
    frame, births = figures.frame, births[births["part"] == ALL_BIRTHS]
    totals = frame[
        (frame["age"] == NO_AGE) & (frame["part"] == ALL_BIRTHS) & frame["label"].isin(births["label"])
    ]
    stated = by_year(totals.drop_duplicates("year", keep=False))
    summed = births[(births["age"] > 0) | (births["age"] == UNKNOWN_AGE)].groupby("year")["value"].sum()
    ratios = (stated / summed).dropna()
    # Subtotals make a sum too high, so only births that are missing are certain.
    if len(off := ratios.index[ratios > 1 + _CLOSE]):
        figures.notes.insert(0, f"The file states {_both_figures(stated, summed, off)}")
