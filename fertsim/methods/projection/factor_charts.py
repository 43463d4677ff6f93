"""The charts of the evidence behind a projection's factors."""

from collections.abc import Mapping
from dataclasses import replace

import pandas as pd

from fertsim.arrays import END_AGE, FIRST_AGE
from fertsim.charts import colours
from fertsim.charts.chart import Axis, Chart, steady_top
from fertsim.charts.marks import Line, Span, dots, series_lines
from fertsim.demography import lexis
from fertsim.methods.projection.trends import MarriageProjection

_YOURS = "Your table, projected after the IPSS method of December 2006"
_TRENDS = {"medium": "the trend levels off", "high": "the change ends", "low": "the trend goes on"}


def labelled_synthetic(chart: Chart) -> Chart:
    return replace(
        chart, title=f"{chart.title} (synthetic data)", source="Invented figures, not observations"
    )


def _variant_lines(paths: Mapping[str, pd.Series]) -> list[Line]:
    named = {f"{variant.capitalize()}: {trend}": paths[variant] for variant, trend in _TRENDS.items()}
    return series_lines(pd.DataFrame(named), ("solid", "dash", "dot"))


def never_married_chart(projections: Mapping[str, MarriageProjection]) -> Chart:
    shares = {variant: each.cohorts["never_married"] for variant, each in projections.items()}
    medium, finished = shares["medium"], projections["medium"].last_year - END_AGE + 1
    return Chart(
        f"If the trend levels off, {medium.iloc[-1]:.1%} of women born in {medium.index[-1]} never marry",
        Axis("Year of birth", format="d"),
        Axis("Never married at 50 (γ)", (0, min(1, steady_top(max(map(max, shares.values()))))), ".0%"),
        [
            *_variant_lines(shares),
            *([Span(finished, finished, " Projected →")] if finished in medium.index else []),
        ],
        source=_YOURS,
        note="Each age’s chance of a first marriage is projected from its last 20 years.",
    )


def couple_change_chart(observed: pd.Series, paths: Mapping[str, pd.Series]) -> Chart:
    ahead = {variant: path.loc[observed.index[-1] :] for variant, path in paths.items()}
    medium = paths["medium"]
    return Chart(
        f"If the trend levels off, couples of the {medium.index[-1]} cohort have {medium.iloc[-1]:.1%} "
        "of the children expected",
        Axis("Wife’s year of birth", format="d"),
        Axis("Share of expected children (κ)"),
        [dots("Given", observed), *_variant_lines(ahead)],
        source=_YOURS,
    )


def expected_children_chart(children: pd.Series, marriages: pd.Series, expected: float, source: str) -> Chart:
    mean_age, per_ten = lexis.mean_age(marriages), 10 * marriages / marriages.sum()
    return Chart(
        f"With marriage at {mean_age:.1f} on average, a couple can expect {expected:.2f} children",
        Axis("Wife’s age at marriage", (FIRST_AGE, END_AGE - 1)),
        Axis("Children; marriages per ten", (0, steady_top(children.max()))),
        [
            Line("Children of a couple", children, colours.SERIES[0], dots=True),
            Line("Of ten marriages, those at this age", per_ten, colours.MUTED, dash="dot"),
        ],
        source=source,
        note="CEB* is the mean of the first curve, weighted by the second. It is held level outside the ages given.",
    )
