"""The causes of a country's change, as a chart and in words, whichever way its rate went."""

import textwrap
from collections.abc import Iterator

import pandas as pd

from fertsim.charts import colours
from fertsim.charts.chart import SIMULATED, Axis, Chart
from fertsim.charts.marks import Line, Span, literal
from fertsim.data.countries import LAST_OBSERVED_YEAR, observed_tfr, short_name
from fertsim.populations.countries.causes import Attribution
from fertsim.words import listed

# In children per woman: a smaller change of the rate, or effect of a cause, is not told as one.
_HARDLY_MOVED, _LITTLE_EFFECT = 0.1, 0.03
_LABEL_WIDTH = 23


def _rows(found: Attribution) -> Iterator[tuple[str, float, str]]:
    """Words, effect and colour: the measured causes first."""
    for cause in sorted(found.causes, key=lambda cause: not cause.measured):
        words = cause.words.capitalize() + ("" if cause.measured else " together")
        yield words, cause.effect, colours.SERIES[0] if cause.measured else colours.MUTED
    yield f"Already under way in {found.year}", found.under_way, colours.translucent(colours.MUTED, 0.45)


def _signed(effect: float) -> str:
    return f"{effect:+.2f}".replace("-", "−") if round(effect, 2) else "0.00"


def causes_chart(code: str, found: Attribution) -> Chart:
    rows, change = list(_rows(found)), found.after - found.before
    bars = [
        Line(words, pd.Series([place, place], [0, effect]), colour, width=22, in_legend=False)
        for place, (words, effect, colour) in enumerate(rows)
    ]
    effects = pd.Series({words: effect for words, effect, _ in rows})
    low, high = min(effects.min(), 0), max(effects.max(), 0)
    room = 0.05 * max(high - low, _HARDLY_MOVED)
    causes = Axis("", (len(rows) - 0.4, -0.6))
    ticks = [
        f"{literal(textwrap.fill(words, _LABEL_WIDTH))}: <b>{_signed(effect)}</b> "
        for words, effect, _ in rows
    ]
    moved = f"{'rose' if change > 0 else 'fell'} by {abs(change):.1f} children"
    return Chart(
        f"{short_name(code)}: from {found.year} to {LAST_OBSERVED_YEAR} the simulated rate "
        f"{moved if abs(change) >= _HARDLY_MOVED else 'ended about where it began'}",
        Axis("Children", (low - room, high + room)),
        causes,
        [Span(0, 0), *bars],
        source=f"{SIMULATED}, fitted to the UN's rates and to surveys",
        note="The bars add up to the change. Purple: a cause for which the country has figures of its own. Under way: "
        f"what would have come had all stayed as in {found.year}, since women carry their past with them.",
        numbers=effects.rename_axis("Cause").to_frame("Effect on the yearly rate"),
        layout={
            "yaxis": causes.layout()
            | {"tickvals": list(range(len(rows))), "ticktext": ticks, "showgrid": False},
            "hovermode": False,
            "showlegend": False,
        },
    )


def causes_story(code: str, found: Attribution) -> str:
    """In children and never in per cent, which mean nothing where causes pull against each other."""
    record = observed_tfr(code)
    sentences = [f"The record went from {record[found.year]:.2f} to {record[LAST_OBSERVED_YEAR]:.2f}."]
    measured = [cause for cause in found.causes if cause.measured]
    for verb, sign in (("lowered", -1), ("raised", 1)):
        if told := [cause for cause in measured if sign * cause.effect >= _LITTLE_EFFECT]:
            sizes = listed([f"{abs(cause.effect):.2f}" for cause in told])
            changes = listed([f"in {cause.words}" for cause in told])
            sentences.append(f"Changes {changes} {verb} the simulated rate by {sizes}.")
    if len(sentences) == 1:
        sentences.append("No cause that was measured moved the simulated rate much.")
    rest = sum(cause.effect for cause in found.causes if not cause.measured)
    if abs(rest) >= _LITTLE_EFFECT:
        sentences.append(
            f"The other causes together {'raised' if rest > 0 else 'lowered'} it by {abs(rest):.2f}."
        )
    if abs(found.under_way) >= _LITTLE_EFFECT:
        way = "rise" if found.under_way > 0 else "fall"
        sentences.append(f"A {way} of {abs(found.under_way):.2f} was already under way in {found.year}.")
    return " ".join(sentences)
