"""From the ages that a file has (single, grouped, open, or all of these at once) to single ages."""

from collections.abc import Callable, Sequence
from statistics import mode

import numpy as np
import pandas as pd

from fertsim.arrays import FIRST_AGE, Floats
from fertsim.demography.lexis import complete_rows
from fertsim.reader.language.labels import Age

Span = tuple[int, int]
YOUNGEST, END = 10, 60
_PRIME_AGE = 30


def _opened(age: Age) -> Age:
    """ "0–19" and "45–99" are open groups: nobody gives birth at their far ends."""
    if age.first < YOUNGEST < age.last <= 20:
        return Age(age.last, age.last, open=True)
    return Age(age.first, age.first, open=True) if 35 <= age.first <= 50 and age.last >= END else age


def close_ages(ages: dict[int, Age]) -> tuple[dict[int, Span], list[str]]:
    """Each age as (first, end), and notes on what had to be assumed."""
    notes = []
    ages = {key: _opened(age) for key, age in ages.items()}
    groups = [age for age in ages.values() if age.last > age.first]
    firsts = sorted({age.first for age in ages.values() if not age.open})
    if not groups and len(firsts) > 3 and set(np.diff(firsts)) == {5}:
        shift = 2 if firsts[0] % 5 == 2 else 0
        notes.append(
            f"Ages go in fives, so {firsts[0]} was read as {firsts[0] - shift}–{firsts[0] - shift + 4}."
        )
        ages = {
            key: age if age.open else Age(age.first - shift, age.first - shift + 4)
            for key, age in ages.items()
        }
    elif groups and 2 * sum(age.last in {group.first for group in groups} for age in groups) > len(groups):
        ages = {key: Age(age.first, age.last - 1) if age in groups else age for key, age in ages.items()}
    elif len(groups) > 3 and len(ages) - len(groups) <= 2:
        # Words around a lone age at either end of the groups mean "under" or "and over", in whatever language.
        ages = {key: age._replace(open=age.open or age.worded) for key, age in ages.items()}
    closed = {key: (age.first, age.last + 1) for key, age in ages.items() if not age.open}
    spans = dict(closed)
    # For an open age whose neighbour has no figures.
    usual = mode([end - first for first, end in closed.values()] or [1])
    for key, age in ages.items():
        if not age.open:
            continue
        # "Under 20" and "to 19" end alike, and groups begin at multiples of five.
        edge = 5 * round(age.first / 5) if usual == 5 and age.first % 5 in (0, 4) else None
        if age.first < _PRIME_AGE:
            edge = edge or age.first + 1
            above = [span for span in closed.values() if span[0] in (age.first, age.first + 1)]
            end, next_end = min(above, default=(edge, edge + usual))
            start = FIRST_AGE if end > FIRST_AGE + 1 else end - (next_end - end)
            spans[key] = (start, end)
        else:
            edge = edge or age.first
            below = [span for span in closed.values() if span[1] in (age.first, age.first + 1)]
            previous, start = max(below, key=lambda span: span[::-1], default=(edge - usual, edge))
            spans[key] = (start, start + min(start - previous, 5))
        first, end = spans[key]
        if end - first > 1:
            side = f"under {end}" if first < _PRIME_AGE else f"{first} and over"
            notes.append(f"The open age group {side} was read as {first}–{end - 1}.")
    return spans, notes


def finest(known: Sequence[Span]) -> list[Span]:
    """Spans that do not overlap: a group gives way to the ages within it if they fill it."""
    chosen: list[Span] = []
    for first, end in sorted(known, key=lambda span: span[1] - span[0]):
        touching = [span for span in chosen if span[0] < end and span[1] > first]
        inside = all(first <= start and stop <= end for start, stop in touching)
        if inside and sum(stop - start for start, stop in touching) < end - first:
            chosen = [span for span in chosen if span not in touching] + [(first, end)]
    return sorted(chosen)


def _evenly(groups: Floats, edges: list[int]) -> Floats:
    widths = np.diff(edges)
    return np.repeat(groups / widths, widths, axis=1)


def plain_sums(table: pd.DataFrame) -> pd.Series:
    """The sum of each complete year's figures as they stand, with no age counted twice."""
    return complete_rows(single_ages(table, _evenly)[0]).sum(axis=1)


def single_ages(
    table: pd.DataFrame, split: Callable[[Floats, list[int]], Floats]
) -> tuple[pd.DataFrame, bool]:
    """Years × spans into years × single ages, and whether any group had to be split."""
    spans: list[Span] = list(table.columns)
    first, end = min(span[0] for span in spans), max(span[1] for span in spans)
    values = table.to_numpy(dtype=float)
    singles = np.full((len(table), end - first), np.nan)
    patterns, pattern_of_row = np.unique(np.isfinite(values), axis=0, return_inverse=True)
    grouped = False
    for number, pattern in enumerate(patterns):
        rows = np.flatnonzero(pattern_of_row == number)
        chosen = finest([span for span, known in zip(spans, pattern, strict=True) if known])
        edges = sorted({first, end, *(edge for span in chosen for edge in span)})
        groups = np.full((len(rows), len(edges) - 1), np.nan)
        for span in chosen:
            groups[:, edges.index(span[0])] = values[rows, spans.index(span)]
        grouped |= any(stop - start > 1 and start >= FIRST_AGE and start < 45 for start, stop in chosen)
        singles[rows] = groups if len(edges) - 1 == end - first else split(groups, edges)
    return pd.DataFrame(
        singles, index=table.index, columns=pd.Index(np.arange(first, end), name="age")
    ), grouped
