"""The porpoise map, simulated and by Ryder's formula, and the two curves of one of its cells."""

from collections.abc import Callable, Mapping

import pandas as pd

from fertsim.charts import colours
from fertsim.charts.chart import SIMULATED, Axis, Chart
from fertsim.charts.marks import Drawing, Level, Line, Spec, label, period_line
from fertsim.experiments.charts import tfr_range
from fertsim.experiments.scenario import Scenario
from fertsim.teaching.mechanism.porpoise_map import MapCell, PorpoiseMap, Trough, years

RYDER = "Ryder (1964), “The Process of Demographic Translation”, applied to the simulated cohorts"

_PACE = "Years the change takes"
_COLUMNS = {
    "depth": "Depth, simulated",
    "year": "Year, simulated",
    "settled": "Over by year, simulated",
    "ryder_depth": "Depth, by the formula",
    "ryder_year": "Year, by the formula",
}
# Dark lettering stays legible up to this strength of the period colour.
_DARKEST = 0.65

Troughs = Mapping[tuple[int, int], Trough | None]


def _tile(x: int, y: int, trough: Trough | None, deepest: float, missing: str) -> Drawing:
    """A tile with its depth and year. All from `deepest` on have the darkest shade."""
    fill, words = colours.GRID, label(x, y, missing.replace(" ", "\n", 1), colours.OBSERVED)
    if trough:
        fill = colours.translucent(colours.PERIOD, round(_DARKEST * min(trough.depth / deepest, 1), 3))
        words["text"] = f"<b>{trough.depth:.2f}</b><br>year {trough.year}"
    corners = {"x0": x - 0.5, "x1": x + 0.5, "y0": y - 0.5, "y1": y + 0.5}
    edge = {"color": "white", "width": 2}
    return Drawing(shapes=[{"type": "rect", "fillcolor": fill, "line": edge, **corners}], annotations=[words])


def _ticked(axis: Axis, values: list[int]) -> Spec:
    return axis.layout() | {"tickvals": list(range(len(values))), "ticktext": values, "showgrid": False}


def map_charts(found: PorpoiseMap, link_to: Callable[[Scenario], str]) -> tuple[Chart, Chart]:
    """The simulated map and the formula's, on one scale of colour.

    `layout.meta.links` holds a link for each tile, row by row from the top, for assets/porpoise-map.js.
    """
    delays, paces = (sorted(set(values)) for values in zip(*found.cells, strict=True))
    later = f"{'First union' if found.of_a_country else 'Marriage'} later by (years)"
    x, y = Axis(_PACE, (-0.5, len(paces) - 0.5)), Axis(later, (-0.5, len(delays) - 0.5))
    numbers = found.table.rename(columns=_COLUMNS).rename_axis([later, _PACE]).reset_index(_PACE)
    simulated = {key: cell.simulated for key, cell in found.cells.items()}
    by_formula = {key: cell.by_formula for key, cell in found.cells.items()}
    depths = [trough.depth for trough in simulated.values() if trough]
    deepest, women = max(depths, default=1.0), next(iter(found.cells.values())).result.before.women

    def chart(title: str, troughs: Troughs, missing: str, note: str, source: str) -> Chart:
        tiles, links = [], {}
        for (delay, over), trough in troughs.items():
            tiles.append(_tile(paces.index(over), delays.index(delay), trough, deepest, missing))
            outcome = f"depth {trough.depth:.2f} in year {trough.year}" if trough else missing
            name = f"{years(delay)} later over {years(over)}: {outcome}. Open in Explore"
            links[delay, over] = {"name": name, "href": link_to(found.cells[delay, over].result.scenario)}
        layout = {
            "xaxis": _ticked(x, paces),
            "yaxis": _ticked(y, delays),
            "margin": {"l": 44, "r": 2, "t": 6, "b": 48},
            "meta": {"links": [[links[delay, over] for over in paces] for delay in reversed(delays)]},
        }
        return Chart(title, x, y, tiles, numbers=numbers, layout=layout, note=note, source=source)

    dip = f"the dip is {min(depths):.2f} to {deepest:.2f} deep" if depths else "no dip"
    depth = f"Depth below the new family size, and year of the low, with {women:,} women a cohort."
    c = "c is the rise in mean age at birth from one cohort to the next. From c = 1 the formula breaks down."
    return (
        chart(f"Simulated: {dip}", simulated, "no clear dip", depth, SIMULATED),
        chart("By Ryder’s formula: cohort TFR × (1 − c)", by_formula, "breaks down", c, RYDER),
    )


def cell_chart(cell: MapCell) -> Chart:
    """One cell's simulated period TFR, and the formula's."""
    period, story = cell.result.generations.period_tfr.loc[0:], cell.result.story
    formula = cell.translated[(cell.translated.index >= 0) & (cell.translated.index <= period.index[-1])]
    formula = formula.set_axis(formula.index.to_numpy().round(2))
    verdict = f"the formula to {formula.min():.2f}" if cell.by_formula else "the formula breaks down"
    return Chart(
        f"The simulation falls to {period.min():.2f}, {verdict}",
        Axis("Year", (0, period.index[-1])),
        Axis("Children per woman", tfr_range(story.before, pd.concat([period, formula]))),
        [
            period_line(period, "Simulated (period TFR)"),
            Line("Ryder’s formula", formula, colours.ADJUSTED, dash="dot", width=2),
            Level(story.after, f"New family size {story.after:.2f}"),
        ],
        note="The formula puts each cohort’s births in one year; real births spread over decades, and smooth the dip.",
        source=f"{SIMULATED}; Ryder (1964)",
    )
