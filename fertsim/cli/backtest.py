"""`fertsim backtest`: how well cohorts are completed, over many populations."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

import fertsim
from fertsim.cli.files import ReadOptions, reads_files
from fertsim.cli.output import JsonFlag, print_json, print_table, print_text
from fertsim.cli.rates import rates_from
from fertsim.errors import InputError


def _populations(file: Path, read_options: ReadOptions) -> Iterator["fertsim.FertilityData"]:
    """The file's one population, or else each of its countries."""
    from fertsim.reader import ChoiceNeeded

    try:
        yield fertsim.read_rates(file, **read_options)
    except ChoiceNeeded as question:
        if question.correction != "country" or "country" in read_options:
            raise
        for country in question.choices:
            yield replace(fertsim.read_rates(file, **read_options | {"country": country}), name=country)


@reads_files
def backtest(
    read_options: ReadOptions,
    files: Annotated[
        list[Path] | None,
        typer.Argument(metavar="[FILE]...", help="Rates by age. Default: every country of the UN's."),
    ] = None,
    write_bands: Annotated[
        bool, typer.Option("--write-bands", help="First rebuild the shipped bands from the UN's rates.")
    ] = False,
    as_json: JsonFlag = False,
) -> None:
    """Cut many populations' cohorts short, complete them, and pool the errors."""
    from fertsim.data.completion import errors
    from fertsim.data.completion.result import METHODS
    from fertsim.data.countries import areas
    from fertsim.demography.extrapolation import EXTRAPOLATIONS
    from fertsim.methods.projection import pooled

    if write_bands:
        try:
            errors.BANDS_FILE.write_text(pooled.bands_file_text(), encoding="utf-8")
        except OSError as error:
            raise InputError(f"Cannot write {errors.BANDS_FILE}: {error.strerror}.") from None
        errors.shipped_factors.cache_clear()
    if files:
        series = [data for file in files for data in _populations(file, read_options)]
    elif read_options:
        series = [rates_from(None, read_options)]
    else:
        series = [fertsim.country_data(code) for code in areas().index]
    scores = pooled.pooled_backtest(series)
    if not scores:
        raise InputError("A back-test needs a cohort followed from 15 to 45, and these rates have none.")
    if as_json:
        print_json(scores)
        return
    for half, by_age in scores.items():
        rows = [
            (
                age,
                row["cases"],
                *(float(row[f"{method}_error"]) for method in EXTRAPOLATIONS),
                f"{row['damped_error'] / row['frozen_error']:.2f}" if row["frozen_error"] > 1e-9 else "–",
                f"{row['damped_coverage']:.0%}",
            )
            for age, row in by_age.items()
        ]
        print_table(
            f"The {half} half, {by_age[pooled.ALL_AGES]['series']} series: mean error, children per woman",
            (
                "Cut at",
                "Cases",
                *(METHODS[method] for method in EXTRAPOLATIONS),
                "Damped ÷ frozen",
                "In band",
            ),
            rows,
        )
    print_text("Countries of the choosing half chose the method and set its bands; the others only judge.")
