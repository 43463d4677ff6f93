"""One reader for every office's table of fertility rates.

A file becomes grids of cells (sources, decoding, splitting). Tables are found in them (blocks, axes, tables,
titles) and narrowed to one place (places). Each figure is given what its labels say (figures, measures), one
series is chosen (series), and that becomes rates per woman (contents, by_age, totals).
"""

from collections.abc import Iterator, Sequence, Set, ValuesView
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any, TypeAlias

import pandas as pd

from fertsim.data.dataset import FertilityData
from fertsim.errors import InputError, shown
from fertsim.reader.account import account
from fertsim.reader.axes import is_country
from fertsim.reader.contents import build
from fertsim.reader.corrections import ChoiceNeeded, Corrections, NotRates, OtherRates
from fertsim.reader.figures import collect
from fertsim.reader.frames import frame_grid
from fertsim.reader.grid import Grid
from fertsim.reader.places import choose_place
from fertsim.reader.series import Chooser
from fertsim.reader.sources import File, load, open_grids
from fertsim.reader.tables import Table, find_tables
from fertsim.reader.words import fold

__all__ = ["MAX_FILES", "ChoiceNeeded", "File", "read_first_marriages", "read_rates"]

MAX_FILES = 10

Source: TypeAlias = str | PathLike[str] | File | pd.DataFrame | pd.Series


def _open(source: object, encoding: str | None) -> tuple[str, list[Grid], str]:
    """The source's name, its sheets, and the name of its format."""
    if isinstance(source, pd.DataFrame | pd.Series):
        name = type(source).__name__
        return name, [frame_grid(name, source)], f"pandas {name}"
    if isinstance(source, str) and is_country(source) and not Path(source).is_file():
        raise InputError(
            f"There is no file {shown(source)}. For the UN's figures, write fertsim.country_data({shown(source)})."
        )
    if not isinstance(source, str | PathLike | File):
        raise InputError(
            f"Cannot read rates from {shown(source).splitlines()[0]}. Give a file's path, as in "
            "read_rates('rates.csv'), or a pandas DataFrame with the columns year, age and asfr."
        )
    file = source if isinstance(source, File) else load(Path(source))
    return file.name, *open_grids(file, encoding)


def _on_sheet(source: str, grids: list[Grid], wanted: str) -> list[Grid]:
    """By name in any letter case, or else by position from 1. Text files beside a workbook stay."""
    sheets = [grid for grid in grids if grid.sheet is not None]
    if not sheets:
        raise InputError(f"{source} is not a workbook, so it has no sheet {shown(wanted)}.")
    found = [grid for grid in sheets if fold(grid.sheet or "") == fold(wanted)]
    found = found or [grid for position, grid in enumerate(sheets, 1) if str(position) == wanted]
    if not found:
        raise ChoiceNeeded(
            f"{source} has no sheet {shown(wanted)}.", "sheet", [grid.sheet or "" for grid in sheets]
        )
    return found + [grid for grid in grids if grid.sheet is None]


def _read_tables(
    source: str, tables: list[Table], corrections: Corrections, sheets: list[str]
) -> FertilityData:
    place = choose_place(source, tables, corrections.country)
    figures = collect(source, place.tables, corrections)
    # Regions under a heading that was not recognised are series, which a country can name too.
    chooser = Chooser(figures, corrections.select or (None if place.name else corrections.country))
    data = build(figures, chooser, place.name or source)
    if corrections.select and chooser.selected is None:
        raise InputError(
            f"{source} holds one series only, so there is no {shown(corrections.select)} to select."
        )
    if corrections.country and not place.name and chooser.selected is None:
        figures.notes.append(
            f"The file names no country, so it could not be checked that it is {shown(corrections.country)}."
        )
    reading = account(data.reading, figures, chooser, sheets)
    return replace(data, reading=replace(reading, country=place.name, countries=tuple(place.choices)))


def read_rates(
    source: Source | Sequence[Source],
    *,
    country: str | None = None,
    sheet: str | None = None,
    select: str | None = None,
    kind: str | None = None,
    values: str | None = None,
    unit: int | str | None = None,
    decimal: str | None = None,
    dash: str | None = None,
    encoding: str | None = None,
) -> FertilityData:
    """Read fertility rates from a file as it was published, or from a pandas table.

    Args:
        source: The path of a text, CSV or Excel file; a DataFrame or Series, long or wide; or a list of
            those that belong together, such as births and women.
        country: The country or region to read, by name or code, where there are several.
        sheet: A workbook's sheet, by name or by number from 1.
        select: The label of a series or the title of a table, where there are several.
        kind: "period" if the years are calendar years, "cohort" if they are mothers' years of birth.
        values: What the figures are: "rates", "group-sums", "tfr" or "mean-age".
        unit: The number of women that rates refer to: 1, 100, 1000, 10000 or 100000.
        decimal: The decimal mark, "point" or "comma".
        dash: What a dash stands for, "missing" or "zero".
        encoding: The encoding of a text file, such as "cp1252".

    Whatever is left out is worked out from the source. The result holds rates per woman, and its `reading`
    says what was understood. A source that is ambiguous or holds no rates raises `InputError`.

    >>> import fertsim
    >>> import pandas as pd
    >>> ages = ["15-19", "20-24", "25-29", "30-34", "35-39", "40-44", "45-49"]
    >>> table = pd.DataFrame({"year": 2020, "age": ages, "asfr": [10, 48, 96, 104, 52, 12, 2]})
    >>> fertsim.read_rates(table, unit=1000).tfr.round(2).to_dict()
    {2020: 1.62}
    """
    corrections = Corrections(
        country, sheet, select, kind, values, None if unit is None else str(unit), decimal, dash, encoding
    )
    sources = list(source) if isinstance(source, list | tuple | Iterator | Set | ValuesView) else [source]
    if not 1 <= len(sources) <= MAX_FILES:
        raise InputError(f"Give between 1 and {MAX_FILES} files, not {len(sources)}.")
    names, opened, formats = zip(*(_open(each, encoding) for each in sources), strict=True)
    name, grids = " + ".join(names), [grid for its_grids in opened for grid in its_grids]
    sheets = [grid.sheet for grid in grids if grid.sheet is not None]
    if sheet is not None:
        grids = _on_sheet(name, grids, str(sheet))
    tables = [table for grid in grids for table in find_tables(grid)]
    if not tables:
        raise InputError(
            f"{name} has no table of figures by year or age. The plain layout has the columns year, age and asfr."
        )
    try:
        data = _read_tables(name, tables, corrections, sheets)
    except ChoiceNeeded as question:
        if question.correction == "country" and country is None:
            _refuse_if_not_rates(name, tables, replace(corrections, country=question.choices[0]))
        raise
    return replace(data, reading=replace(data.reading, encoding=", ".join(dict.fromkeys(formats))))


def read_first_marriages(source: Source | Sequence[Source], **corrections: Any) -> FertilityData:
    """As `read_rates`, but the rates may be headed as marriages. Counts are still refused."""
    try:
        return read_rates(source, **corrections)
    except OtherRates:
        return read_rates(source, **corrections | {"values": "rates"})


def _refuse_if_not_rates(source: str, tables: list[Table], corrections: Corrections) -> None:
    """Nobody should have to choose a country only to learn that the file is of no use."""
    try:
        _read_tables(source, tables, corrections, [])
    except NotRates:
        raise
    except InputError:
        return
