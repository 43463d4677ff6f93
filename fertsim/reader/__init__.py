"""One reader for every office's table of fertility rates.

`formats` makes grids of cells from a file. `layout` finds the tables in them, or takes the one that a user has
marked. `meaning` narrows those to one place and series, and gives rates per woman. `language` knows what a cell's
text says. On the way each number is entered in a `ledger`, and `account` asks about any that is left over.
"""

from collections.abc import Iterator, Sequence, Set, ValuesView
from typing import Any

from fertsim.data.dataset import FertilityData
from fertsim.errors import InputError
from fertsim.reader.attempt import Attempt
from fertsim.reader.corrections import ChoiceNeeded, Corrections, OtherRates
from fertsim.reader.formats.files import File
from fertsim.reader.formats.sources import Source, open_source

__all__ = ["MAX_FILES", "ChoiceNeeded", "File", "read_first_marriages", "read_rates"]

MAX_FILES = 10


def read_rates(
    source: Source | Sequence[Source],
    *,
    country: str | None = None,
    sheet: str | int | None = None,
    select: str | None = None,
    kind: str | None = None,
    values: str | None = None,
    unit: int | str | None = None,
    decimal: str | None = None,
    dash: str | None = None,
    encoding: str | None = None,
    member: str | int | None = None,
    year: int | str | None = None,
    place: str | None = None,
    ages: str | None = None,
    age_cells: str | None = None,
    year_cells: str | None = None,
    value_cells: str | None = None,
) -> FertilityData:
    """Read fertility rates from a file as it was published, or from a pandas table.

    Args:
        source: The path of a file, such as CSV, Excel, PC-Axis or a .zip; a DataFrame or Series, long or wide;
            or a list of those that belong together, such as births and women.
        country: The country or region to read, by name or code, where there are several.
        sheet: A workbook's sheet, by name or by number from 1.
        select: The label of a series or the title of a table, where there are several.
        kind: "period" if the years are calendar years, "cohort" if they are mothers' years of birth.
        values: What the figures are: "rates", "group-sums", "shares", "tfr" or "mean-age".
        unit: The number of women that rates refer to: 1, 100, 1000, 10000 or 100000.
        decimal: The decimal mark, "point" or "comma".
        dash: What a dash stands for, "missing" or "zero".
        encoding: The encoding of a text file, such as "cp1252".
        member: One of several files in an archive, by name or by number from 1.
        year: The year of a table that names none. Of a table that has years, the only one to read.
        place: What to call the population, where the table does not say.
        ages: The span of a table's ages, such as "15-49", where it has no labels for them that can be read.
        age_cells: Where the ages are, as a spreadsheet names cells: "A2:A36", a column "A:A" or a row "3:3".
        year_cells: Where the years are, likewise.
        value_cells: Where the figures to read are, likewise.

    Whatever is left out is worked out from the source. The result holds rates per woman, and its `reading`
    says what was used and what was set aside. A source that is ambiguous or holds no rates raises `InputError`.

    >>> import fertsim
    >>> import pandas as pd
    >>> ages = ["15-19", "20-24", "25-29", "30-34", "35-39", "40-44", "45-49"]
    >>> table = pd.DataFrame({"year": 2020, "age": ages, "asfr": [10, 48, 96, 104, 52, 12, 2]})
    >>> fertsim.read_rates(table, unit=1000).tfr.round(2).to_dict()
    {2020: 1.62}
    """
    given = (country, sheet, select, kind, values, unit, decimal, dash, encoding, member, year, place, ages)
    corrections = Corrections(
        *(None if each is None else str(each) for each in (*given, age_cells, year_cells, value_cells))
    )
    sources = list(source) if isinstance(source, list | tuple | Iterator | Set | ValuesView) else [source]
    if not 1 <= len(sources) <= MAX_FILES:
        raise InputError(f"Give between 1 and {MAX_FILES} files, not {len(sources)}.")
    return Attempt([open_source(each, corrections.encoding) for each in sources], corrections).run()


def read_first_marriages(source: Source | Sequence[Source], **corrections: Any) -> FertilityData:
    """As `read_rates`, but the rates may be headed as marriages. Counts are still refused."""
    try:
        return read_rates(source, **corrections)
    except OtherRates:
        return read_rates(source, **corrections | {"values": "rates"})
