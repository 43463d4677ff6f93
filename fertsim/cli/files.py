"""`fertsim read`, and the options of every command that reads a user's file."""

import inspect
from collections.abc import Callable
from dataclasses import asdict
from functools import wraps
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from fertsim.cli.output import JsonFlag, print_json, print_table, print_text, series

if TYPE_CHECKING:
    from fertsim.data.dataset import FertilityData

app = typer.Typer()

# Keyword arguments for `read_rates`.
ReadOptions = dict[str, Any]

_OPTIONS = {
    "country": ("C", "A name or code as the file spells it, in any letter case."),
    "sheet": ("S", "A workbook's sheet, by name or number."),
    "select": ("LABEL", "One of several series or tables in the file."),
    "kind": ("period|cohort", "Whether the file's years are calendar years or mothers' years of birth."),
    "values": ("rates|group-sums|shares|tfr|mean-age", "What the figures are, if the headings do not say."),
    "unit": ("N", "Rates are per this many women: 1, 100, 1000, 10000 or 100000."),
    "decimal": ("point|comma", "The decimal mark of numbers such as 1.234."),
    "dash": ("missing|zero", "What a dash stands for. Default: missing."),
    "encoding": ("NAME", "The encoding of a text file, such as Shift_JIS."),
    "member": ("NAME", "One of several files in an archive, by name or number."),
    "year": ("Y", "The year of a table that names none; of one with years, the only one to read."),
    "place": ("NAME", "What to call the population, if the file does not say."),
    "ages": ("15-49", "The span of the table's ages, if it has no labels that can be read."),
    "age_cells": ("RANGE", "Where the ages are, such as A2:A36, the column A:A or the row 3:3."),
    "year_cells": ("RANGE", "Where the years are."),
    "value_cells": ("RANGE", "Where the figures to read are, such as B2:D36."),
}
_YEARS_SHOWN = 12


def reads_files(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command --country, --sheet and the corrections, gathered in its parameter `read_options`.

    @app.command()
    @reads_files
    def tempo(files: list[Path], read_options: ReadOptions, as_json: JsonFlag = False) -> None:
        data = read_rates(files, **read_options)

    A command's own --year or --cohort keeps its meaning, and also dates a table that names no year.
    """
    own = [each for name, each in inspect.signature(command).parameters.items() if name != "read_options"]
    names = [name for name in _OPTIONS if name not in {each.name for each in own}]
    shared = [
        inspect.Parameter(
            name,
            inspect.Parameter.KEYWORD_ONLY,
            default=None,
            annotation=Annotated[
                str | None, typer.Option(f"--{name.replace('_', '-')}", metavar=metavar, help=meaning)
            ],
        )
        for name, (metavar, meaning) in _OPTIONS.items()
        if name in names
    ]

    @wraps(command)
    def with_options(**arguments: Any) -> None:
        from fertsim.reader.corrections import EntryNeeded

        given = {name: value for name in names if (value := arguments.pop(name)) is not None}
        try:
            command(**arguments, read_options=given)
        except EntryNeeded as question:
            year, cohort = arguments.get("year"), arguments.get("cohort")
            if question.correction != "year" or not (year or cohort):
                raise
            dated = {"year": year or cohort, "kind": "period" if year else "cohort"}
            command(**arguments, read_options=dated | given)

    with_options.__signature__ = inspect.Signature(own + shared)  # type: ignore[attr-defined]
    with_options.__annotations__ = {each.name: each.annotation for each in own + shared}
    return with_options


def _document(data: "FertilityData") -> dict[str, Any]:
    document: dict[str, Any] = {
        "name": data.name,
        "kind": data.kind,
        "years": data.years,
        "tfr": series(data.tfr),
    }
    if data.rates is not None or len(data.mean_age):
        document["mean_age"] = series(data.mean_age)
    for key, frame in (("tfr_by_order", data.tfr_by_order), ("mean_age_by_order", data.mean_age_by_order)):
        if frame is not None:
            document[key] = {order: series(frame[order]) for order in frame}
    if data.kind == "cohort" and data.rates is not None:
        cohorts = data.cohort_fertility()
        document |= {"births_so_far": series(cohorts["births"]), "last_age": series(cohorts["last_age"])}
    return document | {"tempo_adjusted": data.tempo_adjusted, "reading": asdict(data.reading)}


def _print_figures(data: "FertilityData", every_year: bool) -> None:
    import pandas as pd

    from fertsim.data.rates import ROW_NAME

    columns = {"Tempo-adjusted TFR" if data.tempo_adjusted else "TFR": data.tfr, "Mean age": data.mean_age}
    if data.kind == "cohort" and data.rates is not None:
        cohorts = data.cohort_fertility()
        columns |= {"Births so far": cohorts["births"], "To age": cohorts["last_age"].astype(str)}
    table = pd.DataFrame({name: column for name, column in columns.items() if len(column)}).sort_index()
    if table.empty:
        return
    step = 1 if every_year else -(-len(table) // _YEARS_SHOWN)
    title = "" if step == 1 else f"One in {step} of {len(table)} rows; --all shows every one."
    rows = table.iloc[::-step].iloc[::-1].itertuples()
    print_table(title, [ROW_NAME[data.kind].capitalize(), *table.columns], rows)


@app.command()
@reads_files
def read(
    files: Annotated[
        list[Path],
        typer.Argument(
            metavar="FILE...", help="One file, or several that belong together; - for standard input."
        ),
    ],
    read_options: ReadOptions,
    every_year: Annotated[bool, typer.Option("--all", help="List every year.")] = False,
    as_json: JsonFlag = False,
) -> None:
    """Show what a file of fertility rates was understood to hold."""
    from fertsim.reader import read_rates

    data = read_rates(files, **read_options)
    if as_json:
        print_json(_document(data))
        return
    print_text(data.name)
    for name, text in data.understood().items():
        print_text(f"  {name + ':':<10} {text}")
    for heading, notes in (("Note", data.reading.notes), ("Left out", data.reading.left_out)):
        for note in notes:
            print_text(f"{heading}: {note}")
    _print_figures(data, every_year)
