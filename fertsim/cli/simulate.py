"""The commands `cohort` and `run`."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any

import typer

import fertsim
from fertsim.cli.options import SamplingOptions, named_values, simulates
from fertsim.cli.output import JsonFlag, print_json, print_table, print_text, series
from fertsim.errors import InputError

app = typer.Typer()

PresetName = Annotated[
    str | None,
    typer.Option("--preset", metavar="P", help="japan-1950 (the default), hutterite, or any country."),
]
Settings = Annotated[
    list[str] | None, typer.Option("--set", metavar="NAME=VALUE", help="A starting value. May be repeated.")
]

_OUTCOMES = {
    "childless": "Share childless at 50",
    "median_age_first_birth": "Median age at first birth",
    "median_birth_interval": "Median months between births",
    "births_outside_unions": "Share of births outside a union",
    "contraceptive_prevalence": "Contraceptive prevalence",
    "abortion_rate": "Abortions a year per 1,000 women",
    "replacement_tfr": "Replacement TFR",
}


def _starting_point(
    file: Path | None, preset_name: str | None, settings: list[str] | None
) -> "fertsim.Scenario":
    if file is None:
        scenario = fertsim.Scenario(fertsim.preset() if preset_name is None else fertsim.preset(preset_name))
    elif preset_name is not None:
        raise InputError(
            "A scenario file has its own starting values: leave out --preset, or change them with --set."
        )
    else:
        scenario = fertsim.load_scenario(file)
    return replace(scenario, parameters=scenario.parameters.with_values(named_values("--set", settings)))


@app.command()
@simulates
def cohort(
    options: SamplingOptions,
    preset: PresetName = None,
    settings: Settings = None,
    as_json: JsonFlag = False,
) -> None:
    """Live out one cohort of women."""
    from fertsim.populations.presets import describe_preset

    scenario = _starting_point(None, preset, settings)
    parameters, described = scenario.parameters, describe_preset(scenario.preset)
    with options.sampling() as sampling:
        result = fertsim.simulate_cohort(parameters, sampling)
    asfr = result.by_age["asfr"]
    if as_json:
        figures = {"tfr": result.tfr, "tfr_se": result.tfr_se, "mean_age": result.mean_age}
        figures |= {name: getattr(result, name) for name in _OUTCOMES}
        inputs = {"parameters": parameters.values(), "women": sampling.women, "seed": sampling.seed}
        inputs |= {"origins": described.origins_of(parameters), "notes": described.notes}
        print_json(figures | {"asfr": asfr, "parity": result.parity} | result.per_woman.to_dict() | inputs)
        return
    rows: list[tuple[str, Any]] = [
        ("Children per woman (cohort TFR)", result.tfr),
        ("  its standard error", result.tfr_se),
        ("Mean age at birth", result.mean_age),
        *((f"{name.capitalize()} per woman", value) for name, value in result.per_woman.items()),
        *((words, getattr(result, name)) for name, words in _OUTCOMES.items()),
        *((f"Birth rate at {age}–{age + 4}", asfr.loc[age : age + 4].mean()) for age in asfr.index[::5]),
    ]
    print_table(
        f"{described.title}: {sampling.women:,} women, seed {sampling.seed}", ["Measure", "Value"], rows
    )
    for note in described.notes:
        print_text(f"Note: {note}")


def _with_change(
    scenario: "fertsim.Scenario", to: dict[str, float], timing: dict[str, Any]
) -> "fertsim.Scenario":
    """Options amend the one change that a file holds, or make one."""
    timing = {name: value for name, value in timing.items() if value is not None}
    if not to and not timing:
        return scenario
    if len(scenario.changes) > 1:
        raise InputError(
            "This scenario has several changes, so options cannot say which to amend: edit the file."
        )
    change = scenario.changes[0] if scenario.changes else fertsim.Change({})
    return replace(scenario, changes=[replace(change, to={**change.to, **to}, **timing)])


@app.command()
@simulates
def run(
    options: SamplingOptions,
    file: Annotated[Path | None, typer.Argument(metavar="[SCENARIO]", help="A scenario file.")] = None,
    preset: PresetName = None,
    settings: Settings = None,
    to: Annotated[
        list[str] | None, typer.Option(metavar="NAME=VALUE", help="A new value. May be repeated.")
    ] = None,
    over: Annotated[
        int | None, typer.Option(metavar="YEARS", help="Years the change takes. Default: 10.")
    ] = None,
    by: Annotated[
        str | None,
        typer.Option(metavar="cohort|period", help="One generation after another, or all at once."),
    ] = None,
    start: Annotated[
        int | None, typer.Option(metavar="YEAR", help="Year of its first step. Default: 1.")
    ] = None,
    lasting: Annotated[int | None, typer.Option(metavar="YEARS", help="Undo it after so many years.")] = None,
    lag: Annotated[
        float | None, typer.Option(metavar="YEARS", help="By period: the mean wait until it reaches a woman.")
    ] = None,
    save: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Also write the scenario to a file.")
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """Change some values, and follow cohort and period TFR."""
    timing = {"over": over, "by": by, "start": start, "lasting": lasting, "lag": lag}
    scenario = _with_change(_starting_point(file, preset, settings), named_values("--to", to), timing)
    with options.sampling(scenario.women, scenario.seed) as sampling:
        scenario = replace(scenario, women=sampling.women, seed=sampling.seed)
        result = fertsim.simulate(scenario, sampling)
    if save:
        fertsim.save_scenario(scenario, save)
    tfr, story = result.tfr, result.story
    if as_json:
        extreme = {"year": story.bellies[0].year, "tfr": story.bellies[0].tfr} if story.bellies else None
        is_dip = bool(story.bellies) and story.bellies[0].is_dip
        told = {
            "summary": story.text,
            "trough": extreme if is_dip else None,
            "peak": None if is_dip else extreme,
        }
        print_json(
            {name: series(tfr[name]) for name in tfr}
            | told
            | {"women": scenario.women, "seed": scenario.seed}
        )
        return
    years = sorted({*tfr.index[::5], *(belly.year for belly in story.bellies)})
    print_table(
        f"{scenario.name or story.headline} ({scenario.women:,} women a cohort, seed {scenario.seed})",
        ["Year", "Period TFR", "Cohort TFR (aged 15)"],
        tfr.loc[years, ["period_tfr", "cohort_tfr"]].itertuples(),
    )
    print_text(story.text)
