"""Narrow the tables to one country or region."""

from dataclasses import dataclass
from difflib import get_close_matches

import numpy as np

from fertsim.data.countries import country_code
from fertsim.errors import shown
from fertsim.reader.corrections import ChoiceNeeded, listed
from fertsim.reader.language.place_names import is_country, spellings, without_footnote
from fertsim.reader.language.words import fold
from fertsim.reader.layout.axes import Axis, Role
from fertsim.reader.layout.tables import Table


@dataclass(frozen=True)
class Place:
    """`name` is None where the tables name no place."""

    name: str | None
    tables: list[Table]
    choices: list[str]


def _naming_axis(table: Table) -> Axis | None:
    """Of several columns for a place, the one that tells most apart; and names rather than codes."""
    return max(
        table.axes(Role.PLACE),
        key=lambda axis: (sum(map(bool, axis.texts)), sum(map(len, axis.sample))),
        default=None,
    )


def names_in(table: Table) -> list[str]:
    axis = _naming_axis(table)
    return list(filter(None, axis.texts if axis else [table.title.place or ""]))


def _identity(name: str) -> str:
    bare = spellings(name)[0]
    return (country_code(bare) if is_country(bare) else None) or fold(name)


def _distinct(tables: list[Table]) -> list[str]:
    return list({_identity(name): name for table in tables for name in names_in(table)}.values())


def _narrowed(table: Table, wanted: str, exactly: bool) -> Table | None:
    folded, code = fold(wanted), None if exactly else country_code(wanted)

    def matches(text: str) -> bool:
        if exactly:
            return fold(text) == folded
        names = spellings(text)
        return (
            folded in map(fold, names)
            or fold(text) == fold(without_footnote(wanted))
            or (code is not None and code in map(country_code, names))
        )

    if not table.axes(Role.PLACE):
        return table if table.title.place and matches(table.title.place) else None
    for axis in sorted(table.axes(Role.PLACE), key=lambda axis: axis is not _naming_axis(table)):
        if len(found := np.flatnonzero(axis.map(matches))):
            return table.take(found) if axis in table.down else table.take(slice(None), found)
    return None


def choose_place(source: str, tables: list[Table], wanted: str | None) -> Place:
    choices = _distinct(tables)
    if wanted is None:
        # A comparison of countries below a table does not make that table ambiguous.
        if len(names_in(tables[0])) <= 1:
            tables = [table for table in tables if len(names_in(table)) <= 1]
        names = _distinct(tables)
        if len(names) > 1:
            raise ChoiceNeeded(f"{source} holds {len(names):,} countries or regions.", "country", choices)
        return Place(names[0] if names else None, tables, choices)
    if not choices:
        return Place(None, tables, choices)

    found = [_narrowed(table, wanted, exactly=True) for table in tables]
    # "Micronesia" as the file spells it comes before the country that is also known by that name.
    found = [
        exact or _narrowed(table, wanted, exactly=False) for exact, table in zip(found, tables, strict=True)
    ]
    names = _distinct([table for table in found if table])
    if (
        not names
        and len(choices) == 1
        and not is_country(choices[0])
        and fold(source).startswith(fold(wanted))
    ):
        return Place(choices[0], tables, choices)  # the code that begins the name of an HFD file
    # "Canada, place of residence of mother", but not "Congo, Dem. Rep.", which is another country.
    begun = [] if names else [name for name in choices if fold(name).startswith(f"{fold(wanted)}, ")]
    if len(begun) == 1 and begun[0].rpartition(", ")[2].islower():
        return choose_place(source, tables, begun[0])
    unplaced = [] if names else [table for table in tables if not names_in(table)]
    if any(fold(wanted) in fold(line) for table in unplaced for line in table.title.nearest_first[:2]):
        return Place(None, unplaced, choices)
    if not names:
        near = get_close_matches(wanted[:100].title(), choices[:5000], n=2, cutoff=0.7)
        hint = f" Nearest: {listed(near)}." if near else ""
        raise ChoiceNeeded(f"{source} has no country {shown(wanted)}.{hint}", "country", choices)
    if len(names) > 1:
        raise ChoiceNeeded(f"{shown(wanted)} fits {len(names):,} places in {source}.", "country", names)
    # A table that names no place goes with the others only where the file has just one.
    kept = [
        narrowed or table
        for narrowed, table in zip(found, tables, strict=True)
        if narrowed or (len(choices) == 1 and not names_in(table))
    ]
    return Place(names[0], kept, choices)
