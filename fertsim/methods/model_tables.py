"""The small tables that the formal models take from users: a row of column names, then a row for each entry."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from fertsim.demography.bounds import require_between
from fertsim.errors import InputError, shown
from fertsim.methods.marriage_model.model import STATES
from fertsim.methods.projection.factors import MarriageHistory
from fertsim.methods.projection.foreign import Logistic, MomentRelations
from fertsim.methods.schedules.schedule import ALL_BIRTHS, BIRTH_ORDERS
from fertsim.reader.formats.files import File, load
from fertsim.reader.formats.sources import open_file
from fertsim.reader.language.numbers import parse_numbers

MOST_BYTES = 1_000_000
_MOMENTS = ("total", "mean", "sd")
_COEFFICIENTS = ("lower", "upper", "midpoint", "slope")


@dataclass(frozen=True, eq=False)
class Table:
    """`cells` are texts, indexed by their line in the file."""

    name: str
    cells: pd.DataFrame

    def texts(self, columns: Sequence[str]) -> pd.DataFrame:
        if missing := [column for column in columns if column not in self.cells]:
            raise InputError(f"{self.name} has no column '{missing[0]}'. It needs {', '.join(columns)}.")
        return self.cells[list(columns)]

    def numbers(
        self, columns: Sequence[str], optional: Sequence[str] = (), counts: bool = False
    ) -> pd.DataFrame:
        texts = self.texts([*columns, *(column for column in optional if column in self.cells)])
        values = parse_numbers(texts.to_numpy().ravel().tolist(), None, counts)[0].reshape(texts.shape)
        for row, column in np.argwhere(~np.isfinite(values)):
            raise InputError(
                f"{self.name}, line {texts.index[row]}: {texts.columns[column]} must be a number, "
                f"not {shown(texts.iat[row, column]) if texts.iat[row, column] else 'empty'}."
            )
        return pd.DataFrame(values, texts.index, texts.columns)

    def by(
        self, key: str, columns: Sequence[str], optional: Sequence[str] = (), counts: bool = False
    ) -> pd.DataFrame:
        """Numbers indexed by the whole years in the column `key`."""
        frame = self.numbers([key, *columns], optional, counts).set_index(key).sort_index()
        require_between(f"The {key.replace('_', ' ')} in {self.name}", frame.index, 0, 9999)
        if frame.index.has_duplicates or (frame.index % 1).any():
            raise InputError(f"{self.name} needs whole years in the column {key}, each of them once.")
        return frame.set_axis(frame.index.astype(int))


def read_table(source: Path | File) -> Table:
    """A text or CSV file, or the first sheet of a workbook."""
    file = source if isinstance(source, File) else load(source)
    if len(file.content) > MOST_BYTES:
        raise InputError(f"{file.name} is larger than 1 MB, the limit for this kind of table.")
    grids = [grid for grid in open_file(file).grids if len(grid.codes) > 1]
    if not grids:
        raise InputError(f"{file.name} needs a row of column names and at least one row of figures.")
    grid = grids[0]
    if len({each.file for each in grids}) > 1:
        raise InputError(f"{file.name} holds several files. Unpack the one you need.")
    headings = [text.casefold().replace(" ", "_") for text in grid.row(0)]
    named = [heading for heading in headings if heading]
    if len(set(named)) < len(named):
        raise InputError(f"{file.name} has two columns of the same name.")
    cells = pd.DataFrame(np.array(grid.texts, dtype=object)[grid.codes[1:]], grid.lines[1:], headings)
    return Table(file.name, cells[named])


def marital_rates(table: Table) -> pd.DataFrame:
    return table.numbers(["age_at_marriage", "duration", "fertility"], ["dissolution"])


def population(table: Table) -> pd.DataFrame | pd.Series:
    """Women by single age, in all or by marital state."""
    by_state = any(state in table.cells for state in STATES)
    women = table.by("age", STATES if by_state else ["women"], counts=True)
    if len(women) > 1 and (np.diff(women.index) > 1).all():
        raise InputError(
            f"{table.name} seems to hold age groups, and a starting population needs single ages."
        )
    return women if by_state else women["women"]


def premarital_births(table: Table) -> pd.DataFrame:
    """Without a share of first marriages, all marriages count as first ones."""
    births = table.by("age", ["premarital_births"], ["first_marriage_share"])
    return births if "first_marriage_share" in births else births.assign(first_marriage_share=1.0)


def children_by_age(table: Table) -> pd.Series:
    return table.numbers(["age_at_marriage", "children"]).groupby("age_at_marriage")["children"].mean()


def couple_change(table: Table) -> pd.Series:
    return table.by("cohort", ["kappa"])["kappa"]


def marriage_histories(table: Table) -> list[MarriageHistory]:
    names = table.texts(["history", "share", "relative_children"])["history"]
    rows = table.numbers(["share", "relative_children"]).to_numpy().tolist()
    return [MarriageHistory(name, *row) for name, row in zip(names, rows, strict=True)]


def moment_relations(table: Table) -> dict[str, MomentRelations]:
    """By birth order where there is a column `order`, and otherwise for all births."""
    moments = table.texts(["moment", *_COEFFICIENTS])["moment"].str.casefold()
    events = pd.Series(ALL_BIRTHS, moments.index)
    if "order" in table.cells:
        events = table.cells["order"].str.rstrip("+").map(dict(zip("1234", BIRTH_ORDERS, strict=True)))
        if events.isna().any():
            raise InputError(f"{table.name}, line {events.isna().idxmax()}: order must be 1, 2, 3 or 4+.")
    relations = {}
    for event, rows in table.numbers(_COEFFICIENTS).set_axis(moments).groupby(events.to_numpy()):
        if sorted(rows.index) != sorted(_MOMENTS):
            raise InputError(f"{table.name} needs one row each for the moments total, mean and sd.")
        relations[str(event)] = MomentRelations(*(Logistic(*rows.loc[moment]) for moment in _MOMENTS))
    return relations
