"""What the observations say of the model: in a few sentences, and as charts of ours against observed."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import pandas as pd

from fertsim.charts import colours
from fertsim.charts.chart import SIMULATED, Axis, Chart
from fertsim.charts.marks import Drawing, Point, plotted, trace
from fertsim.data import published
from fertsim.data.countries import short_name
from fertsim.populations import blind_test
from fertsim.simulation.sampling import Sampling
from fertsim.validation import countries_observed as observed

# The page says this before anything is simulated. A test holds each number to the rows.
TRUST = {
    "Trust it for the broad shape of families.": (
        "Against figures that it never saw, its shares of women by number of children, in four rich countries, are "
        "typically 2 or 3 points off, and at worst 8. Its age at first birth is about half a year off in poorer "
        "countries, and a year too young in Europe."
    ),
    "Do not trust it to foretell a birth rate, or for fine detail.": (
        "Each country is fitted to its own rates; told only how people behave, it misses by half a child. Its time "
        "between births is about 5 months off, little better than a guess. It gives half of Japan's past abortions, "
        "and too few conceptions in the first months of trying."
    ),
    "What a slider does is reasoning, not measurement.": (
        "It follows from the model's rules. No observation here tests it, nor whether a policy would move it."
    ),
}
_SYMBOLS = ("circle", "diamond", "square", "triangle-up")


def _family_sizes(sampling: Sampling) -> pd.DataFrame:
    pairs = observed.family_size_pairs(sampling)
    return pairs.assign(series=pairs.index.str.split(",").str[0])


def _first_births(sampling: Sampling) -> pd.DataFrame:
    surveyed = observed.surveyed_pairs("first_birth").assign(series="Surveys (median)")
    return pd.concat([surveyed, observed.first_birth_pairs(sampling).assign(series="Europe (mean)")])


def _blind(sampling: Sampling) -> pd.DataFrame:
    return blind_test.predictions(sampling).rename(short_name)


@dataclass(frozen=True)
class Topic:
    """`pairs` has the columns `observed` and `ours`, and perhaps the `series` of each point."""

    name: str
    measure: str
    unit: str
    source: str
    pairs: Callable[[Sampling], pd.DataFrame]
    decimals: int = 1
    # How many of the furthest points are named, where names are short enough.
    named: int = 2
    note: str = ""

    def chart(self, pairs: pd.DataFrame) -> Chart:
        both = pairs[["observed", "ours"]].astype(float)
        low, high = both.min(axis=None), both.max(axis=None)
        ends = (low - 0.07 * (high - low), high + 0.07 * (high - low))
        line = {"color": colours.MUTED, "width": 1, "dash": "dot"}
        traces = [trace("Ours = observed", ends, ends, mode="lines", line=line, hoverinfo="skip")]
        series = both.groupby(pairs.get("series", pd.Series("A country", pairs.index)), sort=False)
        for (name, points), colour, symbol in zip(series, colours.SERIES, _SYMBOLS, strict=False):
            style = {
                "mode": "markers",
                "marker": {"color": colour, "size": 9, "symbol": symbol, "opacity": 0.8},
                "text": plotted(points.index),
                "hovertemplate": "%{text}<br>Observed %{x:.3~r}, ours %{y:.3~r}<extra></extra>",
            }
            traces.append(trace(name, points["observed"], points["ours"], **style))
        furthest = both.loc[(both["ours"] - both["observed"]).abs().nlargest(self.named).index]
        names = [
            Point(x, y, name, colours.MUTED, "left" if y > x or x > (low + high) / 2 else "right", dot=False)
            for name, x, y in furthest.itertuples()
        ]
        miss = f"{observed.mean_miss(both):.{self.decimals}f} {self.unit}"
        return Chart(
            f"{self.name}: the model is {miss} off on average, over {len(both)} unseen figures",
            Axis(f"Observed, {self.measure}", ends),
            Axis(f"Ours, {self.measure}", ends),
            [Drawing(traces), *names],
            source=f"{self.source}; {SIMULATED}",
            note=f"{self.note} Under the dotted line, ours is too low.".strip(),
            numbers=both.set_axis(["Observed", "Ours"], axis=1).rename_axis("Figure"),
            layout={"hovermode": "closest"},
        )


TOPICS: Mapping[str, Topic] = {
    "family-size": Topic(
        "Family sizes", "per cent of women", "points",
        "The statistical offices of England and Wales, Australia, the United States and Japan",
        _family_sizes, named=0,
        note="Each point is the share of a generation with no child, or with some number of children.",
    ),
    "first-birth": Topic(
        "Age at first birth", "years", "years", f"{observed.DHS}; {observed.EUROSTAT}", _first_births, named=1
    ),
    "birth-interval": Topic(
        "Time between births", "median months", "months", observed.DHS,
        lambda _: observed.surveyed_pairs("birth_interval"),
    ),
    "blind": Topic(
        "Birth rate, told blind", "children per woman (TFR)", "children", published.WPP_2024, _blind, decimals=2,
        note="The model is told a survey's unions, contraception and ideal family size, but no birth rate.",
    ),
}  # fmt: skip
