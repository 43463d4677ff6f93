"""SDMX-CSV, versions 1 and 2, after the SDMX Technical Working Group's field guide.

It is a long table already. The format adds which columns tell figures apart: those before OBS_VALUE. The rest
are attributes, of which only the unit and its multiplier bear on what a figure means.
"""

import re
from dataclasses import replace

import numpy as np

from fertsim.errors import InputError, shown
from fertsim.reader.grid import Cell, Grid

_TECHNICAL = ("STRUCTURE", "ACTION", "SERIES_KEY", "OBS_KEY", "KEY", "LAST_UPDATE")
_MULTIPLIERS = {"": "", "0": "", "3": "thousands"}


def _concepts(grid: Grid, row: int) -> list[str]:
    """A heading is an identifier, with perhaps its name after a colon or its separator in brackets."""
    return [re.split(r"[:\[]", heading)[0].upper().replace(" ", "_") for heading in grid.row(row)]


def sdmx_header(grid: Grid) -> int | None:
    """The row of headings, if this is SDMX-CSV. Someone may have typed a title above it."""
    rows = range(min(len(grid.codes) - 1, 10))
    return next((row for row in rows if {"TIME_PERIOD", "OBS_VALUE"} <= set(_concepts(grid, row))), None)


def _with_multipliers(grid: Grid, header: int, column: int) -> Grid:
    cells = (slice(header + 1, None), column)
    distinct, own = np.unique(grid.codes[cells], return_inverse=True)
    powers = [grid.texts[code].partition(":")[0] for code in distinct.tolist()]
    if unknown := [power for power in powers if power not in _MULTIPLIERS]:
        raise InputError(
            f"{grid.file} has the UNIT_MULT {shown(unknown[0])}. Only units and thousands are read."
        )
    codes, kinds = grid.codes.copy(), grid.kinds.copy()
    thousands = np.array([bool(_MULTIPLIERS[power]) for power in powers])[own]
    codes[cells], kinds[cells] = thousands * len(grid.texts), thousands * Cell.TEXT.value
    return replace(grid, texts=[*grid.texts, _MULTIPLIERS["3"]], codes=codes, kinds=kinds)


def sdmx_grid(grid: Grid, header: int) -> Grid:
    concepts = _concepts(grid, header)
    if "ACTION" in concepts:
        actions = grid.codes[:, concepts.index("ACTION")]
        kept = ~np.isin(actions, [code for code in np.unique(actions) if grid.texts[code] == "D"])  # deleted
        lengths = None if grid.comma_cells is None else grid.comma_cells[kept]
        grid = replace(
            grid, codes=grid.codes[kept], kinds=grid.kinds[kept], lines=grid.lines[kept], comma_cells=lengths
        )
    if "UNIT_MULT" in concepts and len(grid.codes) > header + 1:
        grid = _with_multipliers(grid, header, concepts.index("UNIT_MULT"))
    # Only a file that begins as the standard says is sure to have its dimensions first.
    last = concepts.index("OBS_VALUE") if concepts[0] in ("DATAFLOW", "STRUCTURE") else len(concepts)
    attributes = [
        column
        for column, concept in enumerate(concepts)
        if concept in _TECHNICAL or (column > last and not re.match(r"UNIT(_MEASURE|_MULT|_OF|$)", concept))
    ]
    return replace(grid, attributes=frozenset(attributes))
