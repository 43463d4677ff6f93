"""`fertsim tempo`, `table` and `fit`: what can be learnt from a country's rates."""

from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any

import typer

import fertsim
from fertsim.cli.files import ReadOptions, reads_files
from fertsim.cli.options import SamplingOptions, simulates
from fertsim.cli.output import JsonFlag, print_json, print_table, print_text, series
from fertsim.errors import InputError

app = typer.Typer()

FilesOrUn = Annotated[
    list[Path] | None,
    typer.Argument(
        metavar="[FILE]...", help="Files that belong together. With none: the UN's rates for --country."
    ),
]
Year = Annotated[int | None, typer.Option("--year", metavar="Y", help="A calendar year.")]
CohortYear = Annotated[int | None, typer.Option("--cohort", metavar="Y", help="The women born in this year.")]

_RECENT_YEARS = 15
_COLUMNS_THAT_FIT = 6


def rates_from(files: list[Path] | None, read_options: ReadOptions) -> "fertsim.FertilityData":
    if files:
        return fertsim.read_rates(files, **read_options)
    if "country" not in read_options:
        raise InputError("Give a file, or --country for the UN's rates.")
    if for_files := [name for name in read_options if name != "country"]:
        raise InputError(f"--{for_files[0]} applies to a file, and none was given.")
    return fertsim.country_data(read_options["country"])


def _each_or_together(files: list[Path] | None, read_options: ReadOptions) -> list["fertsim.FertilityData"]:
    """Read together, rates by age would hide another file's totals by order; but births need their women."""
    if files and len(files) > 1:
        with suppress(InputError):
            return [rates_from([file], read_options) for file in files]
    return [rates_from(files, read_options)]


def _require_one(year: int | None, cohort: int | None) -> None:
    if (year is None) == (cohort is None):
        raise InputError("Give either --year or --cohort.")


def _print_notes(*notes: str) -> None:
    for note in notes:
        print_text(f"Note: {note}")


@app.command()
@reads_files
def tempo(
    read_options: ReadOptions,
    files: FilesOrUn = None,
    every_year: Annotated[bool, typer.Option("--all", help="List every year.")] = False,
    as_json: JsonFlag = False,
) -> None:
    """Adjust period TFR for changes in the timing of births."""
    from fertsim.data.countries import standstill_notes

    sources = _each_or_together(files, read_options)
    result, name = fertsim.adjust_tempo(*sources), sources[0].name
    notes = (*dict.fromkeys(note for data in sources for note in data.reading.notes), *result.notes)
    notes += () if files else standstill_notes(sources[0])
    if as_json:
        figures = {"adjusted_tfr": series(result.adjusted_tfr), "tfr": series(result.tfr)}
        print_json(
            {"name": name, "method": result.method, "by_order": result.by_order, **figures, "notes": notes}
        )
        return
    years = result.adjusted_tfr.index
    listed = years if every_year else years[-_RECENT_YEARS:]
    rows = [(year, result.tfr[year], result.adjusted_tfr[year], result.effect[year]) for year in listed]
    print_table(f"{name}: {result.method}", ["Year", "TFR", "Adjusted TFR", "Tempo effect"], rows)
    if len(listed) < len(years):
        print_text(f"The last {len(listed)} of {len(years)} years; --all shows every one.")
    _print_notes(*notes)


def _table_document(result: "fertsim.FertilityTable") -> dict[str, Any]:
    ages = result.share.index
    frames = {
        "share": result.share,
        "probability": result.probability,
        "cumulative": result.cumulative,
        "rates": result.rates.reindex(ages),
    }
    return {
        "name": result.label,
        "kind": result.kind,
        "finished": result.finished,
        "ages": ages,
        "parities": result.share.columns,
        "orders": result.orders,
        **{key: frame.to_numpy() for key, frame in frames.items()},
        "family_sizes": result.family_sizes,
        "progression": result.progression,
    }


def _print_fertility_table(result: "fertsim.FertilityTable", full: bool) -> None:
    columns = result.full()
    parts = {
        "S": "share of women by number of children",
        "ψ": "chance of a birth of each order within the year",
    }
    if full:
        parts = {"f": "births of each order per woman", "F": "the same, added up to each birthday", **parts}
    else:
        columns = columns[
            (columns.index % 5 == 0) & (columns.index >= 15) | (columns.index == result.last_age)
        ]
    for symbol, meaning in parts.items():
        names = [name for name in columns if name.startswith(symbol)]
        for first in range(0, len(names), _COLUMNS_THAT_FIT):
            part = columns[names[first : first + _COLUMNS_THAT_FIT]]
            print_table(f"{result.label}: {meaning}", ["Age", *part], part.itertuples(), digits=5)
    ratios = result.progression.dropna()
    steps = ", ".join(f"{parity}→{result.orders[parity]} {ratio:.3f}" for parity, ratio in ratios.items())
    print_text(f"Births per woman: {result.births:.3f}. Progression ratios: {steps}.")
    if not full:
        print_text("--full shows every age and column.")


@app.command()
@reads_files
def table(
    files: Annotated[list[Path], typer.Argument(metavar="FILE...", help="Rates by age and birth order.")],
    read_options: ReadOptions,
    year: Year = None,
    cohort: CohortYear = None,
    single_ages: Annotated[
        Path | None,
        typer.Option(
            "--single-ages", metavar="FILE", help="Totals by single age, to split five-year groups with."
        ),
    ] = None,
    full: Annotated[bool, typer.Option("--full", help="Print every age and column.")] = False,
    as_json: JsonFlag = False,
) -> None:
    """Make a fertility table: women by age and number of children, and their chance of another."""
    from fertsim.methods.fertility_tables.prepare import split_to_single_ages

    _require_one(year, cohort)
    data = rates_from(files, read_options)
    if single_ages:
        # The other corrections describe the first file.
        place = {name: value for name, value in read_options.items() if name == "country"}
        data = split_to_single_ages(data, rates_from([single_ages], place))
    result = fertsim.fertility_table(data, year=year, cohort=cohort)
    notes = (*data.reading.notes, *result.notes)
    if as_json:
        print_json({**_table_document(result), "notes": notes})
        return
    _print_fertility_table(result, full)
    _print_notes(*notes)


def _fit_document(result: "fertsim.Fit") -> dict[str, Any]:
    target, rates = result.target, result.rates
    return {
        "name": target.label,
        "preset": result.preset,
        "started_from": result.start.title,
        "parameters": result.fitted,
        "held": result.held,
        "tfr": result.tfr,
        "observed_tfr": result.observed_tfr,
        "target_tfr": target.tfr,
        "mean_age": result.cohort.mean_age,
        "observed_mean_age": target.mean_age,
        "complete": target.complete,
        "tfr_at_known_ages": result.comparable.sum(),
        "quality": result.quality,
        "misplaced_births": result.misplaced,
        "verdict": result.verdict,
        "caveats": result.caveats,
        "look_alikes": result.look_alikes,
        "ages": rates.index,
        "observed_asfr": rates["observed"],
        "asfr": rates["fitted"].fillna(0.0),
    }


def _print_fit(result: "fertsim.Fit") -> None:
    from fertsim.populations.presets import DEFAULT_PRESET
    from fertsim.simulation.parameters import QUANTITIES

    target = result.target
    rows = [
        ("TFR" if target.complete else "Births at the ages known", target.tfr, result.comparable.sum()),
        ("Mean age at birth", target.mean_age, target.mean_age + result.mean_age_gap),
    ]
    print_table(target.label, ["", "Data, tempo-adjusted" if target.adjustment else "Data", "Fit"], rows)
    settings = [
        (QUANTITIES[name].label, QUANTITIES[name].amount(value)) for name, value in result.searched.items()
    ]
    print_table(result.verdict, ["Setting", "Fitted"], settings)
    _print_notes(*result.caveats)
    # Not wrapped, so that it can be copied.
    named = [] if result.preset == DEFAULT_PRESET else ["--preset", result.preset]
    print("\nfertsim cohort", *named, *(f"--set {name}={value:g}" for name, value in result.fitted.items()))


@app.command()
@reads_files
@simulates
def fit(
    options: SamplingOptions,
    read_options: ReadOptions,
    files: FilesOrUn = None,
    year: Year = None,
    cohort: CohortYear = None,
    tempo_adjusted: Annotated[
        bool, typer.Option("--tempo-adjusted", help="Aim at the year's tempo-adjusted level.")
    ] = False,
    preset: Annotated[
        str | None,
        typer.Option(
            "--preset",
            metavar="P",
            help="Start from this preset or country, and give the settings for it. Without it they are for "
            "japan-1950, and start from the behaviour of the data's country.",
        ),
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """Find the settings that reproduce a year's or a cohort's birth rates."""
    _require_one(year, cohort)
    data = rates_from(files, read_options)
    if not data.reading.country:
        # A file need not say what its owner does.
        data = replace(data, reading=replace(data.reading, country=read_options.get("country")))
    with options.sampling() as sampling:
        result = fertsim.fit_rates(
            data, year=year, cohort=cohort, tempo_adjusted=tempo_adjusted, preset=preset, sampling=sampling
        )
    if as_json:
        print_json({**_fit_document(result), "notes": data.reading.notes})
    else:
        _print_notes(*data.reading.notes)
        _print_fit(result)
