"""A pandas table as the grid of cells that its spreadsheet would be."""

from datetime import datetime
from itertools import chain

import numpy as np
import pandas as pd

from fertsim.reader.grid import Grid, check_cells, make_grid
from fertsim.reader.language.labels import FIRST_YEAR, LAST_YEAR
from fertsim.reader.language.words import Word, words_in


def cell_text(value: object) -> str:
    if isinstance(value, float | np.floating):
        text = "" if value != value else str(value).removesuffix(".0")
        # A fourth decimal shows that the point does not group thousands.
        return text + "0" if text[-4:-3] == "." and "e" not in text else text
    if value is None or value is pd.NA or value is pd.NaT:
        return ""
    return value.date().isoformat() if isinstance(value, datetime) else str(value)


def _numbers_rows(index: pd.Index, columns: pd.Index) -> bool:
    """Whether an index is what is left of pandas' row numbers, and holds no years or ages."""
    if index.name is not None or not pd.api.types.is_integer_dtype(index):
        return False
    years = bool(index.to_series().between(FIRST_YEAR, LAST_YEAR).all())
    own = Word.YEAR | Word.COHORT | (Word(0) if years else Word.AGE)
    return (index < 10).any() or any(words_in(str(name)) & own for name in columns if str(name).isalpha())


def frame_grid(name: str, table: pd.DataFrame | pd.Series, title: str = "") -> Grid:
    frame = (
        table.to_frame("value" if table.name is None else table.name)
        if isinstance(table, pd.Series)
        else table
    )
    check_cells(name, *frame.shape)
    levels = [frame.index.get_level_values(level) for level in range(frame.index.nlevels)]
    side = [level for level in levels if not _numbers_rows(level, frame.columns)]
    header = [[None] * len(side) + [*frame.columns.get_level_values(n)] for n in range(frame.columns.nlevels)]
    header[-1][: len(side)] = [level.name for level in side]
    captions = [[title], [None] * len(side) + frame.columns.names[-1:] * bool(side)]
    above = [row for row in captions if any(row)]
    body = zip(*side, *(column.array for _, column in frame.items()), strict=True)
    return make_grid(name, None, (list(map(cell_text, row)) for row in chain(above, header, body)))
