"""The command `brief`."""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

import fertsim
from fertsim.cli.options import SamplingOptions, simulates
from fertsim.cli.output import JsonFlag, print_json, print_table, print_text, series
from fertsim.errors import InputError

if TYPE_CHECKING:
    from fertsim.briefing.outcomes import Results

app = typer.Typer()


def _read(files: list[Path], first_year: int | None) -> "fertsim.Comparison":
    from fertsim.briefing.dated_changes import FIRST_YEAR, USUAL_FIRST_YEAR

    year = USUAL_FIRST_YEAR if first_year is None else int(FIRST_YEAR.check("--first-year", first_year))
    first, *others = [fertsim.load_comparison(file, year) for file in files]
    return first.joined(others)


def _figures(results: "Results") -> dict[str, Any]:
    def paths(run: Any, people: Any) -> dict[str, Any]:
        tfr = {"lasting_tfr": run.cohort_tfr.iloc[-1], "period_tfr": series(results.shown(run.period_tfr))}
        return tfr | {name: series(people[name]) for name in people}

    scenarios = [
        {
            "name": each.option.title,
            "lasting_difference": each.total.lasting,
            "lasting_margin": each.total.margin.iloc[-1],
            "difference": series(results.shown(each.total.period)),
            "margin": series(results.shown(each.total.margin)),
            **paths(each.total.run, each.people),
        }
        for each in results.outcomes
    ]
    baseline = results.comparison.baseline
    about = {"name": baseline.title, "origins": baseline.origins(), "notes": list(baseline.notes)}
    return {"baseline": about | paths(results.baseline, results.baseline_people), "scenarios": scenarios}


def _report(results: "Results", output: Path, as_json: bool) -> None:
    from fertsim.briefing.sections.finding import finding, headline

    if as_json:
        used = {"women": results.comparison.women, "seed": results.comparison.seed}
        print_json({"file": str(output), "finding": headline(results)} | _figures(results) | used)
        return
    section = finding(results)
    summary = section.tables[0].spelt().iloc[:, :3]
    print_table(headline(results), section.tables[0].headings[:4], summary.itertuples())
    print_text(str(section.paragraphs[-1]))
    print_text(f"Wrote {output}")


@app.command()
@simulates
def brief(
    options: SamplingOptions,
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
    country: Annotated[
        str | None, typer.Option(metavar="C", help="Fit the baseline to the UN's rates of this country…")
    ] = None,
    year: Annotated[int | None, typer.Option(metavar="Y", help="…in this year. Default: the last.")] = None,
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
    """Compare scenarios with a baseline, and write a briefing."""
    from fertsim.briefing.baseline import Baseline, fitted_baseline
    from fertsim.briefing.comparison import TfrGoal
    from fertsim.briefing.compose import compose
    from fertsim.briefing.export import exporter_for
    from fertsim.data.countries import LAST_OBSERVED_YEAR
    from fertsim.data.files import write_whole

    # A wrong name is refused before the work, not after it.
    export = exporter_for(output)
    if not output.parent.is_dir():
        raise InputError(f"Cannot write {output}: there is no folder {output.parent}.")
    comparison = _read(files, first_year)
    given: dict[str, Any] = {"name": title, "until": until, "population": population}
    comparison = replace(comparison, **{name: value for name, value in given.items() if value is not None})
    if target is not None:
        comparison = replace(comparison, target=TfrGoal(target, (comparison.target or TfrGoal).lever))
    if lever is not None:
        if comparison.target is None:
            raise InputError("--lever needs --target, the TFR to reach.")
        comparison = replace(comparison, target=replace(comparison.target, lever=lever))
    if country is None and year is not None:
        raise InputError(
            "--year is the year that --country is fitted to. The changes start with --first-year."
        )
    if baseline is not None and country is not None:
        raise InputError("Give --baseline or --country, not both.")
    if baseline is not None:
        comparison = comparison.on(Baseline(baseline))
    with options.sampling(comparison.women, comparison.seed) as sampling:
        if country is not None:
            comparison = comparison.on(
                fitted_baseline(country, LAST_OBSERVED_YEAR if year is None else year, sampling)
            )
        results, briefing = compose(comparison, sampling)
    write_whole(output, export(briefing))
    _report(results, output, as_json)
