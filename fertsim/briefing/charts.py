"""The charts of a comparison. A scenario keeps its colour and its kind of line in all of them."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from fertsim.arrays import Floats
from fertsim.briefing.baseline import JAPAN, Baseline
from fertsim.briefing.comparison import FIRST_YEAR_SHOWN, OWN_PEOPLE
from fertsim.briefing.document import Pyramid
from fertsim.briefing.levers import LeverShares
from fertsim.briefing.official import OfficialBaseline
from fertsim.briefing.outcomes import OptionResult, Results
from fertsim.briefing.people import BASE_YEAR, OLD_AGE, SCHOOL_AGE, WORKING_AGE
from fertsim.briefing.prevalence import PRIME_AGE
from fertsim.briefing.target import LeverSetting
from fertsim.briefing.words import width, wrapped
from fertsim.charts import colours
from fertsim.charts.chart import SIMULATED, Axis, Chart
from fertsim.charts.marks import Band, Bars, Dash, Level, Line, Mark, Point, cohort_line, period_line
from fertsim.data import outlook, published
from fertsim.data.countries import LAST_OBSERVED_YEAR, observed_tfr
from fertsim.populations.japan import record

BASELINE = "Baseline"
PEOPLE_SERIES = {
    "births": "Births a year",
    "population": "Population",
    "working_age": f"Aged {WORKING_AGE}–{OLD_AGE - 1}",
    "share_65_plus": f"Aged {OLD_AGE} and over",
    "school_entrants": f"School entrants, aged {SCHOOL_AGE}",
}
_DASHES: tuple[Dash, ...] = ("solid", "dash", "dashdot", "longdash", "dot")
_WIDEST_WORD = 19
_DIFFERENCE = "Difference in period TFR"
_YEARLY_RATE = "Yearly birth rate (period TFR)"
_FIRST_RECORDED_YEAR = 2000


def _source(results: Results) -> str:
    if not (baseline := results.comparison.official):
        return SIMULATED
    own = f"{baseline.own_rates.source}; " if baseline.own_rates else ""
    return f"{own}{published.WPP_2024}; scenarios: {SIMULATED}"


def _line(outcome: OptionResult, values: pd.Series, width: float = 2.5) -> Line:
    return Line(outcome.label, values, colours.SERIES[outcome.place], _DASHES[outcome.place], width)


def _lines(results: Results, values: Sequence[pd.Series]) -> list[Line]:
    return [
        _line(outcome, results.shown(each)) for outcome, each in zip(results.outcomes, values, strict=True)
    ]


def _fit_the_margin(results: Results) -> bool:
    """A name beside its line breaks only at spaces, and Japanese has none: such names go in a legend."""
    return all(width(word) <= _WIDEST_WORD for outcome in results.outcomes for word in outcome.label.split())


def _baseline_line(results: Results, values: pd.Series) -> Line:
    return Line(BASELINE, results.shown(values), colours.OBSERVED, width=2)


def _recorded(values: pd.Series, name: str) -> list[Mark]:
    """Named on the side to which the dots do not run."""
    middle = values.index[len(values) // 2]
    falls = values.iloc[-1] < values.iloc[0]
    height = values.loc[middle:].max() if falls else values.loc[middle:].min()
    words = Point(
        middle + 1, height + (0.03 if falls else -0.03) * height, name, colours.MUTED, "right", dot=False
    )
    return [Line(name, values, colours.MUTED, width=0, dots=True, in_legend=False), words]


def _years(results: Results, first: int = BASE_YEAR) -> Axis:
    return Axis("Year", (first, results.comparison.last_year), "d")


def _around(values: Sequence[pd.Series], step: float) -> tuple[float, float]:
    """Ends on coarse steps, so that small edits leave the axis where it is."""
    everything = pd.concat(values).dropna()
    if everything.empty:
        return 0, step
    low, high = math.floor(everything.min() / step - 0.2), math.ceil(everything.max() / step + 0.2)
    return round(low * step, 6), round(high * step, 6)


def _level_axis(title: str, marks: Sequence[Mark], step: float) -> Axis:
    low, high = _around([each for mark in marks for each in mark.columns().values()], step)
    return Axis(title, (max(low, 0), high))


def _record_of(baseline: Baseline | OfficialBaseline) -> list[Mark]:
    if isinstance(baseline, Baseline):
        return _recorded(record.tfr().loc[FIRST_YEAR_SHOWN:], "Observed") if baseline.preset == JAPAN else []
    if (own := baseline.own_rates) and not own.is_a_path:
        tfr = own.tfr.combine_first(observed_tfr(baseline.country))
        return _recorded(tfr.loc[_FIRST_RECORDED_YEAR:], "Record")
    return _recorded(observed_tfr(baseline.country).loc[_FIRST_RECORDED_YEAR:], "UN estimates")


def comparison_chart(results: Results, title: str) -> Chart:
    comparison, recorded = results.comparison, _record_of(results.comparison.baseline)
    first = LAST_OBSERVED_YEAR if comparison.official else FIRST_YEAR_SHOWN
    marks = [
        *_lines(results, [outcome.total.run.period_tfr.loc[first:] for outcome in results.outcomes]),
        _baseline_line(results, results.baseline.period_tfr.loc[first:]),
        *recorded,
    ]
    return Chart(
        title,
        _years(results, _FIRST_RECORDED_YEAR if comparison.official else first),
        _level_axis(_YEARLY_RATE, marks, 0.1),
        marks,
        source=_source(results)
        + (f". Observed: {published.MHLW}" if recorded and not comparison.official else ""),
        note=f"Baseline: {comparison.baseline.title}." + " Lines are projected." * bool(comparison.official),
        direct_labels=_fit_the_margin(results),
    )


def baseline_chart(results: Results, baseline: OfficialBaseline, title: str) -> Chart:
    un = outlook.outlook(baseline.country).loc[: results.comparison.last_year]
    ours = _baseline_line(results, results.baseline.period_tfr.loc[LAST_OBSERVED_YEAR:])
    marks: list[Mark] = [
        Band("UN’s 95% bounds", un["tfr_low"], un["tfr_high"], colours.MUTED, in_legend=True),
        ours,
        *_record_of(baseline),
    ]
    if (ours.values - un["tfr"]).abs().max() > 0.005:
        marks.append(Line("UN’s medium projection", un["tfr"], colours.MUTED, "dash", 1.5))
    return Chart(
        title,
        _years(results, _FIRST_RECORDED_YEAR),
        _level_axis(_YEARLY_RATE, marks, 0.1),
        marks,
        source=_source(results) if len(marks) > 4 else published.WPP_2024,
        note="The bounds are the UN’s own doubt about its projection, and no part of a scenario’s range.",
    )


def timing_chart(results: Results, title: str) -> Chart:
    differences = [outcome.of_changes for outcome in results.outcomes]
    if len(differences) == 1:
        by_cohort = differences[0].cohort.rename(lambda born: born + PRIME_AGE)
        lines = [
            period_line(results.shown(differences[0].period.loc[BASE_YEAR:])),
            cohort_line(results.shown(by_cohort.loc[BASE_YEAR:]), "Completed family size (cohort TFR)"),
        ]
        return Chart(
            title,
            _years(results),
            Axis("Difference, children per woman", _around([line.values for line in lines], 0.02)),
            [*lines, Level(0, "")],
            source=_source(results),
            note=f"Family size stands at the year in which its women are {PRIME_AGE}.",
        )
    columns = {
        "Lasts (family size)": [each.lasting for each in differences],
        "Only timing, at its greatest": [
            each.swings[0].timing if each.swings else 0.0 for each in differences
        ],
    }
    places = [wrapped(outcome.label, 17) for outcome in results.outcomes]
    bars = [
        Bars(name, pd.Series(values, places), colour)
        for (name, values), colour in zip(columns.items(), (colours.COHORT, colours.PERIOD), strict=True)
    ]
    return Chart(
        title,
        Axis(""),
        Axis("Difference, children per woman"),
        [*bars, Level(0, "")],
        source=_source(results),
        note="Timing is the furthest that the yearly rate moves beyond the change in any cohort’s family size.",
        stacked=True,
        numbers=pd.DataFrame(columns, [each.full_label for each in results.outcomes]).rename_axis("Scenario"),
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
        source=_source(results),
        note=f"In every year the levers add up to the whole. The runs behind them have {shares.women:,} women or more.",
        direct_labels=True,
    )


def target_chart(results: Results, solution: LeverSetting, title: str) -> Chart:
    quantity, target = results.comparison.quantities[solution.target.lever], solution.target.tfr
    low, high = _around([solution.curve, pd.Series([target])], 0.25)
    marks: list[Mark] = [cohort_line(solution.curve), Level(target, f"Target {target:g}")]
    spots = {
        solution.start: (BASELINE, colours.OBSERVED, "below"),
        solution.value: (f"{solution.value:.3g}", colours.PERIOD, "above"),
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
        source=_source(results),
        note=f"Completed family size {results.long_run}. Everything else stays as in the baseline.",
    )


def _unit(largest: float) -> tuple[str, float]:
    return (" (millions)", 1e6) if largest >= 2e6 else (" (thousands)", 1e3) if largest >= 2e3 else ("", 1)


def _people_source(results: Results) -> str:
    from_un = results.comparison.starting_population in (OWN_PEOPLE, "japan-2020")
    return _source(results) + f"; people: {published.WPP_2024}" * (
        from_un and not results.comparison.official
    )


def people_chart(results: Results, column: str, title: str, note: str) -> Chart:
    baseline = results.baseline_people.by_year[column]
    scenarios = [outcome.people.by_year[column] for outcome in results.outcomes]
    highest = max(each.max() for each in (baseline, *scenarios))
    name, unit = (" (%)", 0.01) if column == "share_65_plus" else _unit(highest)
    marks = [*_lines(results, [each / unit for each in scenarios]), _baseline_line(results, baseline / unit)]
    step = 10 ** math.floor(math.log10(highest / unit)) / 10 if highest > 0 else 1
    return Chart(
        title,
        _years(results),
        _level_axis(PEOPLE_SERIES[column] + name, marks, step),
        marks,
        source=_people_source(results),
        note=note,
        direct_labels=_fit_the_margin(results),
    )


def pyramid_chart(results: Results, title: str, note: str) -> Chart:
    """Each population is one outline: up the men's side, and down the women's."""
    # The open last age would stand out as a ledge.
    people: Mapping[str, Floats] = {
        BASELINE: results.baseline_people.at_end[:, :100],
        **{outcome.label: outcome.people.at_end[:, :100] for outcome in results.outcomes},
    }
    ages, widest = np.arange(100), max(each.max() for each in people.values())
    name, unit = _unit(widest)
    outlines = {
        label: pd.Series(np.r_[ages, ages[::-1]], np.r_[-men, women[::-1]] / unit)
        for label, (women, men) in people.items()
    }
    step = 10 ** math.floor(math.log10(widest / unit)) if widest > 0 else 1
    step /= 2 if widest / unit < 2 * step else 0.5 if widest / unit > 4 * step else 1
    reach = step * math.ceil(max(widest / unit / step, 1))
    x, ticks = (
        Axis(f"People of each age{name}", (-reach, reach)),
        np.arange(-reach, reach + step / 2, step).round(6),
    )
    shape = outlines[BASELINE]
    numbers = {
        f"{label}, {sex}": row
        for label, both in people.items()
        for sex, row in zip(("women", "men"), both, strict=True)
    }
    return Pyramid(
        title,
        x,
        Axis(f"Age in {results.comparison.last_year}", (0, 100)),
        [
            Band(BASELINE, 0 * shape, shape, colours.MUTED),
            *(_line(outcome, outlines[outcome.label], 2) for outcome in results.outcomes),
            Line(BASELINE, shape, colours.OBSERVED, width=1.2),
            Point(-0.8 * reach, 92, "Men", colours.MUTED, dot=False),
            Point(0.8 * reach, 92, "Women", colours.MUTED, dot=False),
        ],
        source=_people_source(results),
        note=note,
        numbers=pd.DataFrame(numbers).rename_axis("Age"),
        layout={
            "xaxis": x.layout()
            | {"tickvals": ticks.tolist(), "ticktext": [f"{abs(each):g}" for each in ticks]},
            "hovermode": False,
        },
    )


def chance_chart(results: Results, title: str) -> Chart:
    differences = [results.shown(outcome.total.period.loc[BASE_YEAR:]) for outcome in results.outcomes]
    margins = [results.shown(outcome.total.margin.loc[BASE_YEAR:]) for outcome in results.outcomes]
    bands = [
        Band(outcome.label, each - margin, each + margin, colours.SERIES[outcome.place], opacity=0.25)
        for outcome, each, margin in zip(results.outcomes, differences, margins, strict=True)
    ]
    return Chart(
        title,
        _years(results),
        Axis(_DIFFERENCE, _around([edge for band in bands for edge in (band.low, band.high)], 0.02)),
        [*_lines(results, differences), *bands, Level(0, "")],
        source=_source(results),
        note=(
            f"Scenario less baseline. Bands: chance alone (95 %), with the same {results.comparison.women:,} "
            "women a cohort in both."
        ),
        direct_labels=_fit_the_margin(results),
    )


def inputs_chart(results: Results, title: str) -> Chart:
    sets = len(results.outcomes[0].other_lasting)
    marks: list[Mark] = []
    for outcome in results.outcomes:
        others = pd.Series(outcome.other_lasting, range(1, sets + 1))
        marks.append(
            Line(
                f"{outcome.letter}, other inputs",
                others,
                colours.SERIES[outcome.place],
                width=0,
                dots=True,
                in_legend=False,
            )
        )
        marks.append(_line(outcome, pd.Series(outcome.total.lasting, others.index), 1.5))
    values = [pd.Series([0.0]), *(each for mark in marks for each in mark.columns().values())]
    return Chart(
        title,
        Axis("Sets of inputs, from the lowest result to the highest", (0, sets), "d"),
        Axis("Lasting difference, children", _around(values, 0.02)),
        [*marks, Level(0, "")],
        source=_source(results),
        note=(
            "Lines: the baseline’s own inputs. Dots: the other sets. It is a "
            "range of cases, not a confidence interval."
        ),
    )
