"""`fertsim history` and `fertsim calibrate`."""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from fertsim.cli import countries
from fertsim.cli.options import SamplingOptions, simulates
from fertsim.cli.output import JsonFlag, print_json, print_table, print_text, series
from fertsim.errors import InputError

if TYPE_CHECKING:
    from fertsim.populations.japan.calibration.stages import StageFit

app = typer.Typer()


@app.command()
@simulates
def history(
    options: SamplingOptions,
    run: Annotated[
        str | None,
        typer.Argument(
            metavar="[sm1|sm2|sm3|sm4|today]", help="The 1984 study's runs, or their fit to 2024."
        ),
    ] = None,
    country: Annotated[str | None, typer.Option(metavar="C", help="Any country, by name or code.")] = None,
    factors: Annotated[
        list[str] | None,
        typer.Option(
            "--freeze",
            metavar="FACTOR",
            help="What if it had not changed? age_at_marriage, never_married, intended_children, "
            "contraception or abortion_level. With --country: unions, intended_children, contraception, "
            "abortion, breastfeeding, timing, outside_unions or deaths. May be repeated.",
        ),
    ] = None,
    born: Annotated[
        int | None,
        typer.Option(
            "--from",
            metavar="YEAR",
            help="Freeze as for women born then (default: 1950); with --country, as in that year (1970).",
        ),
    ] = None,
    why: Annotated[bool, typer.Option("--why", help="Share a country's change among its causes.")] = False,
    as_json: JsonFlag = False,
) -> None:
    """A country's birth rate, simulated and observed, and why it moved. With no country, the study of Japan."""
    if country is not None:
        if run is not None:
            raise InputError("The runs are those of Japan's study: give a run or --country, not both.")
        countries.history(country, factors or [], born, why, options, as_json)
        return
    if why:
        raise InputError("--why needs a country, such as --country Japan.")

    import pandas as pd

    from fertsim.populations.japan import findings, paper, record
    from fertsim.populations.japan.history import HISTORY_WOMEN, japan_history
    from fertsim.populations.japan.runs import DEFAULT_FROZEN_FROM, RUNS, Freeze

    if born is not None and not factors:
        raise InputError("--from needs a factor to freeze, such as --freeze age_at_marriage.")
    freeze = Freeze(factors, DEFAULT_FROZEN_FROM if born is None else born) if factors else None
    names = [
        run := "today" if run is None else run.lower(),
        *(["sm1"] if run in paper.PAPER_RUNS[1:] else []),
    ]
    with options.sampling(HISTORY_WOMEN) as sampling:
        parts = len(names) + bool(freeze)
        runs = {name: japan_history(name, sampling.part(index, parts)) for index, name in enumerate(names)}
        frozen = japan_history(run, sampling.part(parts - 1, parts), freeze=freeze) if freeze else None
    result = runs[run]
    results = [each for each in paper.results(runs) if each.run == run] if "sm1" in runs else []
    what_if = {}
    if frozen:
        what_if = {"frozen_tfr": frozen.period_tfr, "gap": frozen.period_tfr - result.period_tfr}

    if as_json:
        by_year = {
            "period_tfr": result.period_tfr,
            "period_se": result.generations.period_se[result.period_tfr.index],
            "cohort_tfr": result.cohort_tfr,
            "observed_tfr": result.observed_tfr,
            "mean_age": result.mean_age,
            "observed_mean_age": record.mean_age(),
            "abortions_per_100_births": result.abortions_per_100_births,
            "reported_abortions_per_100_births": record.abortions_per_100_births(),
            "never_married_at_50": result.never_married_at_50,
            **what_if,
        }
        print_json(
            {
                "run": run,
                "women": sampling.women,
                "seed": sampling.seed,
                "rms_error": result.rms_error,
                "last_fitted_year": result.last_fitted_year,
                **{name: series(values) for name, values in by_year.items()},
                "paper": [
                    {"figure": each.figure, "paper": each.paper, "ours": each.ours} for each in results
                ],
            }
        )
        return

    table = pd.DataFrame({"simulated": result.period_tfr, "observed": result.observed_tfr, **what_if})
    shown = table.loc[[*range(record.FIRST_COMPARED_YEAR, record.LAST_YEAR, 5), record.LAST_YEAR]]
    headings = ["Year", "Simulated", "Observed", *(["Frozen", "Gap"] if frozen else [])]
    print_table(f"Japan's period TFR. {RUNS[run]}", headings, shown.itertuples(), digits=2)
    if results:
        rows = [(each.figure, each.paper, each.ours) for each in results]
        print_table("Beside Kono et al. (1984)", ["Figure", "Paper", "Ours"], rows, digits=2)
    print_text(f"{findings.agreement(result)}. {findings.status(result)}")
    if freeze and frozen:
        print_text(f"{freeze.effect(result.period_tfr, frozen.period_tfr)}.")


def _report(outcome: "StageFit") -> dict[str, Any]:
    problem = outcome.problem
    return {
        "unknowns": [
            {"name": u.name, "value": outcome.values[u.name], "start": u.start, "doubt": u.prior_sd}
            | {"low": u.low, "high": u.high}
            for u in problem.unknowns
        ],
        "targets": [
            {"name": target.name, "source": target.source, "figures": len(miss), "scale": target.scale}
            | {"rms_miss": float((miss**2).mean() ** 0.5), "largest_miss": float(abs(miss).max())}
            for target, miss in zip(problem.targets, outcome.misses, strict=True)
        ],
    }


def _print_report(outcome: "StageFit") -> None:
    report = _report(outcome)
    unknowns = [[v if k == "name" else float(v) for k, v in row.items()] for row in report["unknowns"]]
    title = f"{outcome.stage}: {outcome.problem.title}, {len(unknowns)} free numbers"
    print_table(title, ["Unknown", "Value", "Start", "Doubt", "Lowest", "Highest"], unknowns)
    targets = [[value for key, value in row.items() if key != "source"] for row in report["targets"]]
    print_table("Its targets", ["Target", "Figures", "Scale", "RMS miss", "Largest"], targets)


@app.command()
@simulates
def calibrate(
    options: SamplingOptions,
    names: Annotated[
        list[str] | None, typer.Argument(metavar="[japan-1950|sm1|today]...", help="Default: every stage.")
    ] = None,
    show: Annotated[
        bool,
        typer.Option("--show", help="Show the shipped values, bounds and targets; fit and write nothing."),
    ] = False,
    output: Annotated[Path | None, typer.Option("-o", "--output", metavar="FILE", help="Write here.")] = None,
    as_json: JsonFlag = False,
) -> None:
    """Estimate the inputs that the 1984 study did not print (about two minutes).

    In a source checkout this replaces the presets' values. An installed copy, or a run with --women or --seed,
    writes calibrated.json in the current folder instead. The cache is never used: trials are not worth keeping.
    """
    from fertsim.data.files import destination, write_whole
    from fertsim.populations.japan.calibration import stages
    from fertsim.populations.japan.standard import CALIBRATED_FILE

    if show and output:
        raise InputError("--show writes nothing: leave out -o, or --show.")
    path = (
        None
        if show
        else destination(CALIBRATED_FILE, output, standard=options.women is None and options.seed is None)
    )
    with replace(options, no_cache=True).sampling() as sampling:
        outcomes = list(
            stages.calibrate(names or (), sampling, own_sizes=options.women is None, fit=not show)
        )
    if path:
        write_whole(path, stages.file_text(outcomes).encode())
    if as_json:
        print_json({"stages": {each.stage: _report(each) for each in outcomes}, "file": path and str(path)})
        return
    for outcome in outcomes:
        _print_report(outcome)
    if path:
        in_use = path.resolve() == CALIBRATED_FILE.resolve()
        print_text(f"Wrote {path}." + ("" if in_use else f" The presets read {CALIBRATED_FILE}."))
