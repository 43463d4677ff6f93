"""The command `brief`."""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

import fertsim
from fertsim.cli.files import ReadOptions, reads_files
from fertsim.cli.options import SamplingOptions, simulates
from fertsim.cli.output import JsonFlag, print_json, print_table, print_text, series
from fertsim.errors import InputError

if TYPE_CHECKING:
    from fertsim.briefing.document import Briefing
    from fertsim.briefing.official import OfficialBaseline
    from fertsim.briefing.outcomes import Results
    from fertsim.briefing.own_rates import OwnRates

app = typer.Typer()


def _read(files: list[Path], first_year: int | None) -> list["fertsim.Comparison"]:
    from fertsim.briefing.dated_changes import FIRST_YEAR, USUAL_FIRST_YEAR

    year = USUAL_FIRST_YEAR if first_year is None else int(FIRST_YEAR.check("--first-year", first_year))
    return [fertsim.load_comparison(file, year) for file in files]


def _own_rates(file: Path, country: str, read_options: ReadOptions) -> "OwnRates":
    """The country is looked for only in a file that holds several."""
    from fertsim.briefing.own_rates import own_rates_of
    from fertsim.data.countries import country_code, short_name
    from fertsim.reader import ChoiceNeeded, read_rates

    corrections = {name: value for name, value in read_options.items() if name != "country"}
    try:
        data = read_rates(file, **corrections)
        held = list(data.reading.countries)
    except ChoiceNeeded as asked:
        if asked.correction != "country":
            raise
        held = list(asked.choices)
    if len(held) > 1:
        spelt = next((each for each in held if country_code(each) == country), short_name(country))
        data = read_rates(file, country=spelt, **corrections)
    return own_rates_of(data, file.name)


def _official(
    first: "fertsim.Comparison", path: str | None, rates: Path | None, read_options: ReadOptions
) -> "OfficialBaseline":
    """The country's baseline that the options ask for. What they leave open is as in the first file."""
    from fertsim.briefing.official import OfficialBaseline

    baseline = OfficialBaseline(read_options["country"]) if "country" in read_options else first.official
    if baseline is None:
        raise InputError(f"{'--path' if path else '--rates'} needs --country, whose baseline it sets.")
    if rates is not None:
        baseline = replace(baseline, own_rates=_own_rates(rates, baseline.country, read_options))
    return baseline if path is None else replace(baseline, path=path)


def _figures(results: "Results") -> dict[str, Any]:
    from fertsim.briefing.sections import numbers
    from fertsim.briefing.sections.finding import cautions
    from fertsim.briefing.sections.official import off_course

    comparison, baseline = results.comparison, results.comparison.baseline

    def paths(run: Any, people: Any) -> dict[str, Any]:
        found = numbers.by_year(results, run, people) | {"cohort_tfr": numbers.cohort_tfr(results, run)}
        lasting = {"lasting_tfr": run.cohort_tfr[comparison.lasting_cohort]}
        return lasting | {name: series(values) for name, values in found.items()}

    scenarios = [
        {
            "name": each.title,
            "notes": list(cautions(comparison, each.option)),
            "lasting_difference": each.total.lasting,
            "lasting_margin": each.total.lasting_margin,
            "lasting_range": each.lasting_range,
            "difference": series(results.shown(each.total.period)),
            "margin": series(results.shown(each.total.margin)),
            **paths(each.total.run, each.people),
        }
        for each in results.outcomes
    ]
    notes = [*(off_course(comparison.official) if comparison.official else ()), *baseline.notes]
    about = {"name": baseline.title, "origins": baseline.origins(), "notes": notes}
    return {
        "lasting_cohort": comparison.lasting_cohort,
        "baseline": about | paths(results.baseline, results.baseline_people),
        "scenarios": scenarios,
    }


def _report(results: "Results", briefing: "Briefing", output: Path, as_json: bool) -> None:
    if as_json:
        used = {"women": results.comparison.women, "seed": results.comparison.seed}
        print_json({"file": str(output), "finding": briefing.headline} | _figures(results) | used)
        return
    table = briefing.summary.tables[0]
    print_table(briefing.headline, table.headings[:5], table.spelt().iloc[:, :4].itertuples())
    for paragraph in briefing.summary.paragraphs:
        print_text(str(paragraph))
    print_text(f"Wrote {output}")


@app.command()
@reads_files
@simulates
def brief(
    options: SamplingOptions,
    read_options: ReadOptions,
    files: Annotated[
        list[Path],
        typer.Argument(metavar="SCENARIO...", help="Files from `run --save`, Explore or the Briefing page."),
    ],
    output: Annotated[Path, typer.Option("--output", "-o", metavar="FILE", help=".html, .pptx or .xlsx.")],
    title: Annotated[str | None, typer.Option(metavar="TEXT", help="The briefing's title.")] = None,
    baseline: Annotated[
        str | None,
        typer.Option(
            metavar="B", help="japan (its fitted cohorts) or a preset. Default: the first file's own."
        ),
    ] = None,
    path: Annotated[
        str | None,
        typer.Option(
            metavar="un-medium|held", help="How --country goes on after its record. Default: un-medium."
        ),
    ] = None,
    rates: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Your own recent or projected rates, in place of the UN's."),
    ] = None,
    migration: Annotated[
        float | None, typer.Option(metavar="X", help="A multiple of the UN's net migration; 0 is none.")
    ] = None,
    year: Annotated[
        int | None,
        typer.Option(metavar="Y", help="Instead of a path: fit --country to this year, and hold it steady."),
    ] = None,
    first_year: Annotated[
        int | None,
        typer.Option(metavar="YEAR", help="Where a file counts from year 0, its year 1. Default: 2027."),
    ] = None,
    until: Annotated[int | None, typer.Option(metavar="YEAR", help="The last year shown.")] = None,
    population: Annotated[
        str | None, typer.Option(metavar="japan-2020|stable", help="The people to start from.")
    ] = None,
    target: Annotated[
        float | None, typer.Option(metavar="TFR", help="Add what it would take to reach it…")
    ] = None,
    lever: Annotated[
        str | None, typer.Option(metavar="NAME", help="…by this lever. Default: intended_children.")
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """Compare scenarios with a baseline, and write a briefing.

    With --country, by English name or ISO code, the baseline is that country's record and then its --path. The options
    from --sheet to --encoding say how to read --rates.
    """
    from fertsim.briefing.baseline import Baseline, fitted_baseline
    from fertsim.briefing.comparison import OWN_PEOPLE, TfrGoal
    from fertsim.briefing.compose import compose
    from fertsim.briefing.export import exporter_for
    from fertsim.data.files import write_whole

    # A wrong name is refused before the work, not after it.
    export, country = exporter_for(output), read_options.get("country")
    if not output.parent.is_dir():
        raise InputError(f"Cannot write {output}: there is no folder {output.parent}.")
    if country is None and year is not None:
        raise InputError(
            "--year is the year that --country is fitted to. The changes start with --first-year."
        )
    if baseline is not None and country is not None:
        raise InputError("Give --baseline or --country, not both.")
    if (path or rates) and (year is not None or baseline is not None):
        raise InputError(
            f"Give {'--path' if path else '--rates'} or {'--baseline' if baseline else '--year'}, not both."
        )
    if rates is None and (stray := sorted(set(read_options) - {"country"})):
        raise InputError(f"--{stray[0]} says how to read --rates, which is not given.")

    first, *others = _read(files, first_year)
    given: dict[str, Any] = {"name": title, "until": until, "population": population, "migration": migration}
    first = replace(first, **{name: value for name, value in given.items() if value is not None})
    if target is not None:
        first = replace(first, target=TfrGoal(target, (first.target or TfrGoal).lever))
    if lever is not None:
        if first.target is None:
            raise InputError("--lever needs --target, the TFR to reach.")
        first = replace(first, target=replace(first.target, lever=lever))

    with options.sampling(first.women, first.seed) as sampling:
        chosen: Baseline | OfficialBaseline | None = None if baseline is None else Baseline(baseline)
        if country is not None and year is not None:
            chosen = fitted_baseline(country, year, sampling)
        elif country is not None or path is not None or rates is not None:
            chosen = _official(first, path, rates, read_options)
            # A file's people went with the file's baseline.
            first = first if country is None else replace(first, population=population)
        first, *others = [each.on(chosen) if chosen else each for each in (first, *others)]
        if migration is not None and first.starting_population != OWN_PEOPLE:
            raise InputError(
                "--migration needs a country's own people: give --country, without --year or --population."
            )
        results, briefing = compose(first.joined(others), sampling)
    write_whole(output, export(briefing))
    _report(results, briefing, output, as_json)
