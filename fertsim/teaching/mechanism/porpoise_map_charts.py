"""The porpoise map, simulated and by Ryder's formula, and the two curves of one of its cells."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import pandas as pd

from fertsim.charts import colours
from fertsim.charts.chart import SIMULATED, Axis, Chart
from fertsim.charts.marks import Drawing, Level, Line, Mark, label, period_line
from fertsim.experiments.charts import tfr_range
from fertsim.experiments.scenario import Scenario
from fertsim.teaching.mechanism.porpoise_map import MapCell, PorpoiseMap, Trough, years

RYDER = "Ryder (1964), “The Process of Demographic Translation”, applied to the simulated cohorts"

_PACE, _DELAY = "Years the change takes", "Marriage later by (years)"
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


@dataclass(frozen=True)
class _Tiles(Mark):
    """Evenly spaced tiles, each with its depth and year. All from `deepest` on have the darkest shade."""

    troughs: Troughs
    deepest: float
    missing: str

    @property
    def delays(self) -> list[int]:
        return sorted({delay for delay, _ in self.troughs})

    @property
    def paces(self) -> list[int]:
        return sorted({over for _, over in self.troughs})

    def draw(self, drawing: Drawing) -> None:
        for (delay, over), trough in self.troughs.items():
            x, y = self.paces.index(over), self.delays.index(delay)
            strength = round(_DARKEST * min(trough.depth / self.deepest, 1), 3) if trough else 0
            fill = colours.translucent(colours.PERIOD, strength) if trough else colours.GRID
            corners = {"x0": x - 0.5, "x1": x + 0.5, "y0": y - 0.5, "y1": y + 0.5}
            edge = {"color": "white", "width": 2}
            drawing.shapes.append({"type": "rect", "fillcolor": fill, "line": edge, **corners})
            words = label(x, y, self.missing.replace(" ", "\n", 1), colours.OBSERVED)
            if trough:
                words["text"] = f"<b>{trough.depth:.2f}</b><br>year {trough.year}"
            drawing.annotations.append(words)


def _tile_chart(
    title: str, tiles: _Tiles, found: PorpoiseMap, link_to: Callable[[Scenario], str], note: str, source: str
) -> Chart:
    """`layout.meta.links` holds a link for each tile, row by row from the top, for assets/porpoise-map.js."""

    def link(delay: int, over: int) -> dict[str, str]:
        trough = tiles.troughs[delay, over]
        outcome = f"depth {trough.depth:.2f} in year {trough.year}" if trough else tiles.missing
        name = f"{years(delay)} later over {years(over)}: {outcome}. Open in Explore"
        return {"name": name, "href": link_to(found.cells[delay, over].result.scenario)}

    def ticked(axis: Axis, values: list[int]) -> dict[str, object]:
        return axis.layout() | {"tickvals": list(range(len(values))), "ticktext": values, "showgrid": False}

    x, y = Axis(_PACE, (-0.5, len(tiles.paces) - 0.5)), Axis(_DELAY, (-0.5, len(tiles.delays) - 0.5))
    numbers = found.table.rename(columns=_COLUMNS).rename_axis([_DELAY, _PACE]).reset_index(_PACE)
    layout = {
        "xaxis": ticked(x, tiles.paces),
        "yaxis": ticked(y, tiles.delays),
        "margin": {"l": 44, "r": 2, "t": 6, "b": 48},
        "meta": {"links": [[link(delay, over) for over in tiles.paces] for delay in reversed(tiles.delays)]},
    }
    return Chart(title, x, y, [tiles], numbers=numbers, layout=layout, note=note, source=source)


def map_charts(found: PorpoiseMap, link_to: Callable[[Scenario], str]) -> tuple[Chart, Chart]:
    """The simulated map and the formula's, on one scale of colour."""
    simulated = {key: cell.simulated for key, cell in found.cells.items()}
    by_formula = {key: cell.by_formula for key, cell in found.cells.items()}
    depths = [trough.depth for trough in simulated.values() if trough]
    deepest, women = max(depths, default=1.0), next(iter(found.cells.values())).result.before.women
    return (
        _tile_chart(
            f"Simulated: the dip is {min(depths):.2f} to {deepest:.2f} deep"
            if depths
            else "Simulated: no dip",
            _Tiles(simulated, deepest, "no clear dip"),
            found,
            link_to,
            note=f"Depth below the new family size, and year of the low, with {women:,} women a cohort.",
            source=SIMULATED,
        ),
        _tile_chart(
            "By Ryder’s formula: cohort TFR × (1 − c)",
            _Tiles(by_formula, deepest, "breaks down"),
            found,
            link_to,
            note="c is the rise in mean age at birth from one cohort to the next. From c = 1 the formula breaks down.",
            source=RYDER,
        ),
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
