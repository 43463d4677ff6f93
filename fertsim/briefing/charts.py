"""The charts of a comparison. A scenario keeps its colour and its kind of line in all of them."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd

from fertsim.briefing.baseline import JAPAN
from fertsim.briefing.comparison import FIRST_YEAR_SHOWN
from fertsim.briefing.levers import LeverShares
from fertsim.briefing.outcomes import OptionResult, Results
from fertsim.briefing.people import BASE_YEAR
from fertsim.briefing.sensitivity import Sensitivity
from fertsim.briefing.target import LeverSetting
from fertsim.briefing.words import width, wrapped
from fertsim.charts import colours
from fertsim.charts.chart import SIMULATED, Axis, Chart
from fertsim.charts.marks import Band, Bars, Dash, Level, Line, Mark, Point, cohort_line
from fertsim.data import published
from fertsim.populations.japan import record
from fertsim.simulation.parameters import QUANTITIES

BASELINE = "Baseline"
_DASHES: tuple[Dash, ...] = ("solid", "dash", "dashdot", "longdash", "dot")
_WIDEST_WORD = 19
_DIFFERENCE = "Difference in period TFR"
# Column of a projection: its axis, and the size of one unit on it.
_PEOPLE = {
    "births": ("Births a year (thousands)", 1e3),
    "population": ("Population (millions)", 1e6),
    "share_65_plus": ("Aged 65 and over (%)", 0.01),
}


def _lines(results: Results, values: Sequence[pd.Series]) -> list[Mark]:
    return [
        Line(outcome.label, results.shown(each), colour, dash)
        for outcome, each, colour, dash in zip(
            results.outcomes, values, colours.SERIES, _DASHES, strict=False
        )
    ]


def _fit_the_margin(results: Results) -> bool:
    """A name beside its line breaks only at spaces, and Japanese has none: such names go in a legend."""
    return all(width(word) <= _WIDEST_WORD for outcome in results.outcomes for word in outcome.label.split())


def _baseline_line(results: Results, values: pd.Series) -> Line:
    return Line(BASELINE, results.shown(values), colours.OBSERVED, width=2)


def _recorded(values: pd.Series) -> list[Mark]:
    dots = Line("Observed", values, colours.MUTED, width=0, dots=True, in_legend=False)
    return [dots, Point(values.index[-1], values.iloc[-1], "Observed", colours.MUTED, side="left", dot=False)]


def _years(results: Results, first: int = BASE_YEAR) -> Axis:
    return Axis("Year", (first, results.comparison.last_year), "d")


def _around(values: Sequence[pd.Series], step: float) -> tuple[float, float]:
    """Ends on coarse steps, so that small edits leave the axis where it is."""
    everything = pd.concat(values)
    low, high = math.floor(everything.min() / step - 0.2), math.ceil(everything.max() / step + 0.2)
    return round(low * step, 6), round(high * step, 6)


def _bars(results: Results, columns: Mapping[str, Sequence[float]], shades: Sequence[str]) -> list[Mark]:
    places = [wrapped(outcome.label, 17) for outcome in results.outcomes]
    return [
        Bars(name, pd.Series(values, places), colour)
        for (name, values), colour in zip(columns.items(), shades, strict=True)
    ]


def _by_scenario(results: Results, columns: Mapping[str, Sequence[float]]) -> pd.DataFrame:
    return pd.DataFrame(columns, [outcome.full_label for outcome in results.outcomes]).rename_axis("Scenario")


def comparison_chart(results: Results, title: str) -> Chart:
    comparison, baseline = results.comparison, results.baseline.period_tfr
    scenarios = [outcome.total.run.period_tfr for outcome in results.outcomes]
    recorded = [record.tfr().loc[FIRST_YEAR_SHOWN:]] if comparison.baseline.preset == JAPAN else []
    low, high = _around([*map(results.shown, [baseline, *scenarios]), *recorded], 0.1)
    return Chart(
        title,
        _years(results, FIRST_YEAR_SHOWN),
        Axis("Yearly birth rate (period TFR)", (max(low, 0), high)),
        [
            *_lines(results, scenarios),
            _baseline_line(results, baseline),
            *(mark for each in recorded for mark in _recorded(each)),
        ],
        source=SIMULATED + (f". Observed: {published.MHLW}" if recorded else ""),
        note=f"Baseline: {comparison.baseline.title}. {comparison.women:,} women a cohort.",
        direct_labels=_fit_the_margin(results),
    )


def timing_chart(results: Results, title: str) -> Chart:
    differences = [outcome.of_changes for outcome in results.outcomes]
    columns = {
        "Stays (family size)": [each.lasting for each in differences],
        "Passes, at its greatest": [each.swings[0].passing if each.swings else 0.0 for each in differences],
    }
    return Chart(
        title,
        Axis(""),
        Axis(_DIFFERENCE),
        [*_bars(results, columns, (colours.COHORT, colours.PERIOD)), Level(0, "")],
        note="What passes is the furthest that the difference goes beyond both zero and its lasting level.",
        stacked=True,
        numbers=_by_scenario(results, columns),
    )


def levers_chart(results: Results, outcome: OptionResult, shares: LeverShares, title: str) -> Chart:
    parts = [
        Line(str(name), results.shown(values.loc[BASE_YEAR:]), colour, _DASHES[1 + place % 4], 2)
        for place, ((name, values), colour) in enumerate(
            zip(shares.by_year.items(), (*colours.SERIES, colours.MUTED), strict=False)
        )
    ]
    whole = Line(
        "All together", results.shown(outcome.of_changes.period.loc[BASE_YEAR:]), colours.PERIOD, width=3
    )
    return Chart(
        title,
        _years(results),
        Axis(_DIFFERENCE, _around([line.values for line in (whole, *parts)], 0.02)),
        [whole, *parts, Level(0, "")],
        note=f"In every year the levers add up to the whole. Cohorts caught midway have {shares.women:,} women.",
        direct_labels=True,
    )


def target_chart(solution: LeverSetting, title: str) -> Chart:
    quantity, target = QUANTITIES[solution.target.lever], solution.target.tfr
    low, high = _around([solution.curve, pd.Series([target])], 0.25)
    marks: list[Mark] = [cohort_line(solution.curve), Level(target, f"Target {target:g}")]
    spots = {
        solution.start: (BASELINE, colours.OBSERVED, "below"),
        solution.value: (f"{solution.value:g}", colours.PERIOD, "above"),
    }
    for value, (words, colour, usual_side) in spots.items():
        # Near an end of the axis, words stand on the inner side.
        share = (value - quantity.low) / (quantity.high - quantity.low)
        side: Any = "right" if share < 0.04 else "left" if share > 0.96 else usual_side
        marks.append(Point(value, solution.curve.loc[value], words, colour, side))
    return Chart(
        title,
        Axis(f"{quantity.label} ({quantity.shown_unit})", (quantity.low, quantity.high)),
        Axis("Children per woman", (max(low, 0), high)),
        marks,
        note="Everything else stays as in the baseline’s youngest cohort.",
    )


def people_chart(results: Results, column: str, title: str, note: str) -> Chart:
    name, unit = _PEOPLE[column]
    baseline = results.baseline_people[column] / unit
    scenarios = [outcome.people[column] / unit for outcome in results.outcomes]
    highest = max(each.max() for each in (baseline, *scenarios))
    step = 10 ** math.floor(math.log10(highest)) / 10 if highest > 0 else 1
    low, high = _around([baseline, *scenarios], step)
    from_japan = results.comparison.starting_population == "japan-2020"
    return Chart(
        title,
        _years(results),
        Axis(name, (max(low, 0), high)),
        [*_lines(results, scenarios), _baseline_line(results, baseline)],
        source=SIMULATED + (f"; population of {BASE_YEAR}: {published.WPP_2024}" if from_japan else ""),
        note=note,
        direct_labels=_fit_the_margin(results),
    )


def chance_chart(results: Results, title: str) -> Chart:
    differences = [results.shown(outcome.total.period.loc[BASE_YEAR:]) for outcome in results.outcomes]
    margins = [results.shown(outcome.total.margin.loc[BASE_YEAR:]) for outcome in results.outcomes]
    bands = [
        Band(outcome.label, each - margin, each + margin, colour, opacity=0.25)
        for outcome, each, margin, colour in zip(
            results.outcomes, differences, margins, colours.SERIES, strict=False
        )
    ]
    return Chart(
        title,
        _years(results),
        Axis(_DIFFERENCE, _around([edge for band in bands for edge in (band.low, band.high)], 0.02)),
        [*_lines(results, differences), *bands, Level(0, "")],
        note=(
            f"Scenario less baseline. Bands: chance alone (95 %), with the same {results.comparison.women:,} "
            "women a cohort in both."
        ),
        direct_labels=_fit_the_margin(results),
    )


def inputs_chart(results: Results, ranges: Sequence[Sensitivity], title: str) -> Chart:
    columns = {
        "Lowest found": [each.low for each in ranges],
        "As assumed": [each.central for each in ranges],
        "Highest found": [each.high for each in ranges],
    }
    return Chart(
        title,
        Axis(""),
        Axis(_DIFFERENCE),
        [*_bars(results, columns, ("#a9c3da", colours.OBSERVED, "#5d8db5")), Level(0, "")],
        note="One unmeasured input varied at a time. This is a range of cases, not a confidence interval.",
        numbers=_by_scenario(results, columns),
    )
