"""Figures as a table of years × spans of age, in which each age counts once."""

import numpy as np
import pandas as pd

from fertsim.arrays import AGES
from fertsim.errors import InputError
from fertsim.reader.corrections import NotRates
from fertsim.reader.ledger import Fate
from fertsim.reader.meaning.ages import END, YOUNGEST, Span, close_ages, finest
from fertsim.reader.meaning.figures import Figures
from fertsim.reader.meaning.series import two_figures


def _written(span: Span) -> str:
    return f"{span[0]}–{span[1] - 1}"


def _spans_of(figures: Figures, frame: pd.DataFrame) -> tuple[dict[int, Span], list[str]]:
    """An age that the series lists without a figure is missing; an age that it does not list lies outside it."""
    series = frame[["table", "series"]].drop_duplicates().to_numpy().tolist()
    listed = {code for table, own in series for code in figures.ages_listed.get((table, own), ())}
    ages = {code: figures.ages[code] for code in frame["age"].unique().tolist()}
    unfilled = {code: figures.ages[code] for code in listed - {*ages} if code > 0}
    span_of, notes = close_ages(ages | {code: age for code, age in unfilled.items() if age.first in AGES})
    return {code: (max(first, YOUNGEST), min(end, END)) for code, (first, end) in span_of.items()}, notes


def _subtotals(figures: Figures, wide: pd.DataFrame, births: bool) -> np.ndarray:
    """Which figures give way to others that cover their ages. Groups that overlap in part are a slip."""
    spans: list[Span] = list(wide.columns)
    values = wide.to_numpy(dtype=float)
    patterns, pattern_of_row = np.unique(np.isfinite(values), axis=0, return_inverse=True)
    passed_over = np.zeros(values.shape, dtype=bool)
    for number, pattern in enumerate(patterns):
        rows, known = (
            pattern_of_row == number,
            [span for span, has in zip(spans, pattern, strict=True) if has],
        )
        chosen = finest(known)
        covered = {age for span in chosen for age in range(*span)}
        for span in set(known) - set(chosen):
            touching = [each for each in chosen if each[0] < span[1] and each[1] > span[0]]
            if not covered >= set(range(*span)) and touching:
                first, second = sorted((span, touching[0]))
                raise InputError(
                    f"The age groups {_written(first)} and {_written(second)} in {figures.source} overlap. "
                    "Correct the one that is wrong, or give the table's span with --ages, such as 15-49."
                )
            passed_over[rows, spans.index(span)] = True
            if births and len(touching) > 1 and 20 <= span[0] < span[1] <= 40:
                parts = values[np.ix_(rows, [spans.index(each) for each in touching])]
                _check_subtotal(figures, span, values[rows, spans.index(span)], parts)
    return passed_over


def _check_subtotal(figures: Figures, span: Span, whole: np.ndarray, parts: np.ndarray) -> None:
    """A group's figure is the mean of its parts, or their sum."""
    mean = parts.mean(axis=1)
    off = ~np.isclose(whole, mean, rtol=0.25) & ~np.isclose(whole, parts.sum(axis=1), rtol=0.25)
    if off.mean() > 0.5 and not any("was used" in note for note in figures.notes):
        figures.notes.append(
            f"Ages {_written(span)} have {whole[off][0]:.4g} as a group, but {mean[off][0]:.4g} on average "
            "one by one. The finer figure was used."
        )


def _nothing_above_open_ages(wide: pd.DataFrame, last: pd.DataFrame, rows: np.ndarray) -> pd.DataFrame:
    """A year that ends at "40 and over" lacks nothing, though other years go on to 45–49."""
    values = wide.to_numpy(copy=True)
    for span in sorted(last["span"].unique().tolist()):
        later = np.array([first >= wide.columns[span][1] for first, _ in wide.columns])
        own = rows[last["span"].to_numpy() == span]
        values[np.ix_(own[np.isnan(values[np.ix_(own, later)]).all(axis=1)], later)] = 0.0
    return pd.DataFrame(values, wide.index, wide.columns)


def _refuse_two_figures(figures: Figures, frame: pd.DataFrame) -> None:
    """Labels that differ, as "20" and "20 years" do, may yet be one age."""
    distinct = frame.drop_duplicates(["part", "year", "span", "value"])
    if len(twice := distinct[distinct.duplicated(["part", "year", "span"], keep=False)]):
        raise two_figures(figures, twice.assign(age=twice.groupby("span")["age"].transform("first")))


def by_span(figures: Figures, frame: pd.DataFrame, births: bool = True) -> dict[int, pd.DataFrame]:
    """Years × spans of age, for each part."""
    frame = frame[frame["age"] > 0]
    if len(negative := frame[frame["value"] < 0]):
        first = negative.iloc[0]
        raise InputError(
            f"There is a negative figure, {first['value']:g}, on {figures.where(first)}. Leave unknown cells empty."
        )
    span_of, notes = _spans_of(figures, frame)
    span_of = {code: span for code, span in span_of.items() if span[0] < span[1]}
    inside = frame["age"].isin([*span_of])
    if not inside.any() or (births and frame["value"][~inside].sum() > 0.02 * frame["value"].sum()):
        raise NotRates(
            f"{figures.source} does not hold fertility: its figures lie outside the ages of childbearing."
        )
    figures.notes += notes if births else []
    figures.enter(frame[~inside], Fate.OTHER_AGE)
    frame = frame[inside]
    # "40+" beside "40–44" is a subtotal, and the closed group comes first.
    spans = list(dict.fromkeys(span_of.values()))
    frame = frame.assign(
        span=frame["age"].map({code: spans.index(span) for code, span in span_of.items()}),
        open=frame["age"].map(
            {code: figures.ages[code].open or figures.ages[code].last >= END for code in span_of}
        ),
    ).sort_values("open", kind="stable")
    second = frame.duplicated(["part", "year", "span"])
    _refuse_two_figures(figures, frame[~frame["open"]])
    figures.enter(frame[second], Fate.SUBTOTAL)
    frame = frame[~second]
    wide = frame.pivot(index=["part", "year"], columns="span", values="value").reindex(
        columns=range(len(spans))
    )
    rows = wide.index.get_indexer(pd.MultiIndex.from_frame(frame[["part", "year"]]))
    wide.columns = pd.Index(spans, tupleize_cols=False)
    figures.enter(frame[_subtotals(figures, wide, births)[rows, frame["span"].to_numpy()]], Fate.SUBTOTAL)
    if births:
        last = frame[
            frame["open"] & frame["span"].isin([place for place, span in enumerate(spans) if span[0] >= 35])
        ]
        wide = _nothing_above_open_ages(wide, last, rows[frame.index.get_indexer(last.index)])
    years = pd.Index(np.unique(frame["year"]).astype(int), name="year")
    return {part: wide.loc[part].reindex(years) for part in frame["part"].unique().tolist()}
