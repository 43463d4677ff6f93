"""Women's lives as lines along age, each woman before and after the change."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from fertsim.arrays import END_AGE, FIRST_AGE
from fertsim.charts import colours
from fertsim.charts.chart import Axis, Chart
from fertsim.charts.marks import Drawing, Spec, label, trace
from fertsim.teaching.mechanism.life_lines import AFTER, BEFORE, LIVES, LifeLines

_PURPLE, _GREEN = colours.SERIES[:2]
_PREGNANCIES = ("birth", "miscarriage", "abortion", "unfinished pregnancy")
_IN_WORDS = {
    "life": "Alive",
    "marriage": "Married",
    "divorce": "Divorce",
    "widowhood": "Husband dies",
    "union": "In a union",
    "separation": "Separation",
    "partner's death": "Partner dies",
    "birth outside": "Birth outside a union",
    "sterility": "Sterile",
    "spacing": "Contraception, to wait",
    "stopping": "Contraception, to stop",
    "birth": "Pregnancy, ending in a birth",
    "miscarriage": "Pregnancy, ending in a miscarriage",
    "abortion": "Pregnancy, ending in an abortion",
    "unfinished pregnancy": "Pregnancy, unfinished at death or at 50",
    "breastfeeding": "Breastfeeding",
    "child death": "A child dies",
}
# In the order of drawing: name, events, colour, width. They differ in width as well as in colour.
_STRETCHES = (
    ("Single", ("life",), "#9aa3ad", 1),
    ("Married", ("marriage",), "#d3dae2", 11),
    ("In a union", ("union",), "#d3dae2", 11),
    ("Sterile", ("sterility",), colours.OBSERVED, 2),
    ("Contraception", ("spacing", "stopping"), _GREEN, 4),
    ("Breastfeeding", ("breastfeeding",), "#e0a100", 7),
    ("Pregnant", _PREGNANCIES, _PURPLE, 11),
)
# Event, name, symbol. Each stands at the event's end.
_MOMENTS = (
    ("birth", "Birth", "circle"),
    ("birth outside", "Birth outside a union", "hexagon"),
    ("miscarriage", "Miscarriage", "diamond"),
    ("abortion", "Abortion", "x"),
    ("divorce", "Divorce", "triangle-down"),
    ("widowhood", "Husband dies", "triangle-up"),
    ("separation", "Separation", "triangle-down"),
    ("partner's death", "Partner dies", "triangle-up"),
    ("child death", "A child dies", "square"),
    ("life", "She dies", "cross"),
)
_OFFSET = {BEFORE: -0.21, AFTER: 0.21}


def _heights(events: pd.DataFrame) -> list[float]:
    """Not `plotted`, whose six digits would merge the lines of a woman with a high number."""
    return (events["woman"] + events["life"].map(_OFFSET)).round(2).tolist()


def _stretches(name: str, events: pd.DataFrame, colour: str, width: float) -> Spec:
    ages = np.column_stack([events["start"], events["end"], np.full(len(events), np.nan)]).ravel()
    hover = f"{name}: age %{{x:.1f}}<extra></extra>"
    lines = trace(name, ages, [], mode="lines", line={"color": colour, "width": width}, hovertemplate=hover)
    return lines | {"y": [y for row in _heights(events) for y in (row, row, None)]}


def _moments(name: str, events: pd.DataFrame, symbol: str) -> Spec:
    fill, edge = ("white", colours.OBSERVED) if symbol == "circle" else (colours.OBSERVED, "white")
    marker = {"symbol": symbol, "size": 8, "color": fill, "line": {"color": edge, "width": 1}}
    hover = f"{name} at %{{x:.1f}}<extra></extra>"
    marks = trace(name, events["end"], [], mode="markers", marker=marker, hovertemplate=hover)
    return marks | {"y": _heights(events)}


def _ruling(women: range) -> Drawing:
    """A shade behind every other woman, and the headings of the margins."""
    shade = {"type": "rect", "xref": "paper", "x0": 0, "x1": 1, "layer": "below", "line": {"width": 0}}
    fill = colours.translucent(colours.MUTED, 0.06)
    corner = {"xref": "paper", "yref": "paper", "xanchor": "right"}
    return Drawing(
        # Plotly draws an axis only if a trace uses it.
        [{"x": [], "y": [], "xaxis": "x2", "yaxis": "y2", "showlegend": False}],
        [shade | {"y0": woman - 0.5, "y1": woman + 0.5, "fillcolor": fill} for woman in women[::2]],
        [
            label(0, 1, "Age", yanchor="bottom", xshift=-14, **corner),
            label(1, 0, "Births ↑", yanchor="top", xshift=16, yshift=-20, **corner),
        ],
    )


def _traces(events: pd.DataFrame) -> Iterator[Spec]:
    for name, kinds, colour, width in _STRETCHES:
        if len(chosen := events[events["event"].isin(kinds)]):
            yield _stretches(name, chosen, colour, width)
    ended = events[(events["event"] != "life") | (events["end"] < END_AGE)]
    for kind, name, symbol in _MOMENTS:
        if len(chosen := ended[ended["event"] == kind]):
            yield _moments(name, chosen, symbol)


def _layout(lines: LifeLines, x: Axis, y: Axis) -> Spec:
    """Ages above and below, women at the left, and each line's number of births at the right."""
    rows = [(woman, life) for woman in lines.women for life in LIVES]
    names = [f"<b>{woman}</b> {life}" if life == BEFORE else life for woman, life in rows]
    births = lines.births.to_numpy().ravel().tolist()
    ticks = {"tickvals": [woman + _OFFSET[life] for woman, life in rows], "ticklabelstandoff": 4}
    along, down = x.layout() | {"dtick": 5}, y.layout() | ticks | {"showgrid": False, "title": None}
    # Plotly places a legend in shares of the plot's height, which grows with the women.
    above_the_ages = 1 + 0.8 / len(lines.women)
    return {
        "xaxis": along | {"side": "top", "title": None},
        "xaxis2": along | {"overlaying": "x", "showgrid": False},
        "yaxis": down | {"ticktext": names},
        "yaxis2": down | {"ticktext": births, "overlaying": "y", "side": "right"},
        "legend": {"orientation": "h", "x": 0, "y": above_the_ages, "yanchor": "bottom"},
        "margin": {"l": 8, "r": 24, "t": 90, "b": 44},
        "hovermode": "closest",
        "showlegend": True,
        "meta": {"women": len(lines.women)},
    }


def life_lines_chart(lines: LifeLines, ages: tuple[int, int] = (FIRST_AGE, END_AGE)) -> Chart:
    events = lines.events
    numbers = {
        "Life": events["life"],
        "Event": events["event"].map(_IN_WORDS),
        "From age": events["start"],
        "To age": events["end"],
    }
    x, y = Axis("Age", ages), Axis("", (lines.women[-1] + 0.5, lines.women[0] - 0.5))
    return Chart(
        lines.headline,
        x,
        y,
        [_ruling(lines.women), Drawing(list(_traces(events)))],
        note="Each woman has the same luck in both lives; her number of births is at the right. "
        "Contraception is drawn only while she could conceive.",
        numbers=pd.DataFrame(numbers).set_axis(events["woman"].rename("Woman")),
        layout=_layout(lines, x, y),
    )
