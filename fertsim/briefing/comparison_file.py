"""Comparisons as the second kind of scenario file. docs/briefing.md describes the format."""

import os
from dataclasses import asdict
from pathlib import Path
from typing import Annotated, Any

from pydantic import BeforeValidator, Field

from fertsim.briefing.baseline import JAPAN, Baseline, baseline_key
from fertsim.briefing.comparison import (
    COMPARISON_WOMEN,
    LETTERS,
    MIGRATION,
    TARGET_TFR,
    UNTIL,
    Comparison,
    Option,
    TfrGoal,
    check_count,
    on_calendar,
)
from fertsim.briefing.dated_changes import (
    FIRST_YEAR,
    USUAL_FIRST_YEAR,
    DatedChange,
    check_amounts,
    check_targets,
)
from fertsim.briefing.official import UN_MEDIUM, OfficialBaseline, frozen
from fertsim.briefing.own_rates import OwnRates
from fertsim.data.files import read_at_most
from fertsim.errors import InputError, checked, shown, within
from fertsim.experiments import file_models, scenario_file
from fertsim.experiments.file_models import Entry, ParameterValues, Timing, by_name, in_range, validated
from fertsim.experiments.scenario import MOST_CHANGES
from fertsim.populations.presets import preset
from fertsim.simulation.age_tables import AgeTables
from fertsim.simulation.sampling import DEFAULT_SEED

_CHANGE_FIELDS = ("to", "add", "start", "over", "by", "lasting", "lag")


class _BaselineEntry(Entry):
    preset: str = JAPAN
    parameters: ParameterValues = Field(default={})
    tables: scenario_file.Tables = AgeTables()
    fitted_to: str = ""
    fit_verdict: str = ""


class _OwnRatesEntry(Entry):
    source: str = "the file"
    years: dict[str, list[float]]


class _MainBaselineEntry(_BaselineEntry):
    """With a `country` it is official, and has none of the fields above."""

    country: str | None = None
    path: str = UN_MEDIUM
    own_rates: _OwnRatesEntry | None = None
    inputs: dict[str, dict[str, float]] = Field(default={})


class _ChangeEntry(Timing):
    to: Annotated[dict[str, float], by_name(check_targets)] = Field({})
    add: Annotated[dict[str, float], by_name(check_amounts)] = Field({})
    start: Annotated[int, in_range(FIRST_YEAR)]


class _OptionEntry(Entry):
    name: str = ""
    changes: list[_ChangeEntry] = Field([], max_length=MOST_CHANGES)
    starting_from: _BaselineEntry | None = None


class _TargetEntry(Entry):
    tfr: Annotated[float, in_range(TARGET_TFR, "The target TFR")]
    lever: str = TfrGoal.lever


class _ComparisonFile(Entry):
    version: float
    name: str = ""
    baseline: _MainBaselineEntry = _MainBaselineEntry()
    scenarios: Annotated[list[_OptionEntry], BeforeValidator(check_count)]
    until: Annotated[int, in_range(UNTIL)] | None = None
    population: str | None = None
    migration: Annotated[float, in_range(MIGRATION)] = 1.0
    target: _TargetEntry | None = None
    women: file_models.Women = COMPARISON_WOMEN
    seed: file_models.Seed = DEFAULT_SEED


def _baseline(entry: _BaselineEntry) -> Baseline:
    parameters = None
    if entry.parameters or entry.tables.given():
        usual = preset() if baseline_key(entry.preset) == JAPAN else preset(entry.preset)
        parameters = usual.with_tables(entry.tables).with_values(entry.parameters)
    return Baseline(entry.preset, parameters, fitted_to=entry.fitted_to, fit_verdict=entry.fit_verdict)


def _year(text: str) -> int:
    if not (len(text) == 4 and text.isascii() and text.isdigit()):
        raise InputError(f"{shown(text)} is not a year.")
    return int(text)


def _main_baseline(entry: _MainBaselineEntry) -> Baseline | OfficialBaseline:
    simulated = entry.model_fields_set & set(_BaselineEntry.model_fields)
    if entry.country is None:
        if stray := sorted(entry.model_fields_set - simulated):
            raise InputError(f"{stray[0]} needs a country.")
        return _baseline(entry)
    if simulated:
        raise InputError(f"Give country or {min(simulated)}, not both.")
    with within("own_rates"):
        own = entry.own_rates
        years = tuple((_year(year), tuple(figures)) for year, figures in own.years.items()) if own else ()
        rates = OwnRates(own.source, years) if own else None
    knots = {
        name: {_year(year): value for year, value in each.items()} for name, each in entry.inputs.items()
    }
    return OfficialBaseline(entry.country, entry.path, rates, frozen(knots))


def baseline_from_document(document: object) -> Baseline | OfficialBaseline:
    return _main_baseline(validated(_MainBaselineEntry, document))


def _official_to_document(baseline: OfficialBaseline) -> dict[str, Any]:
    document: dict[str, Any] = {"country": baseline.country, "path": baseline.path}
    if own := baseline.own_rates:
        document["own_rates"] = {
            "source": own.source,
            "years": {str(year): list(each) for year, each in own.years},
        }
    return document | {
        "inputs": {name: {str(year): value for year, value in each} for name, each in baseline.knots}
    }


def baseline_to_document(baseline: Baseline | OfficialBaseline) -> dict[str, Any]:
    """Every input is written out, so that no later fit or calibration can alter the baseline."""
    if isinstance(baseline, OfficialBaseline):
        return _official_to_document(baseline)
    document: dict[str, Any] = {"preset": baseline.preset}
    if baseline.parameters:
        document["parameters"] = baseline.parameters.values()
        document["tables"] = scenario_file.tables_to_document(baseline.parameters.tables)
    if baseline.fitted_to:
        document |= {"fitted_to": baseline.fitted_to, "fit_verdict": baseline.fit_verdict}
    return document


def _option(entry: _OptionEntry, letter: str) -> Option:
    place, changes = f"Scenario {letter}", []
    for number, change in enumerate(entry.changes, start=1):
        with within(f"{place}, change {number}"):
            changes.append(DatedChange(**dict(change)))
    with within(f"{place}, starting_from"):
        start = _baseline(entry.starting_from) if entry.starting_from else None
    with within(place):
        return Option(entry.name, changes, start)


def options_from_document(document: object) -> list[Option]:
    entries = validated(_ComparisonFile, {"version": scenario_file.VERSION, "scenarios": document})
    return list(map(_option, entries.scenarios, LETTERS))


def option_to_document(option: Option) -> dict[str, Any]:
    changes = [
        {name: change[name] for name in _CHANGE_FIELDS if change[name] or name == "over"}
        for change in map(asdict, option.changes)
    ]
    own_start = {"starting_from": baseline_to_document(option.starting_from)} if option.starting_from else {}
    return {"name": option.name, "changes": changes, **own_start}


def comparison_from_document(document: object, first_year: int = USUAL_FIRST_YEAR) -> Comparison:
    """Either kind of scenario file. A single scenario's year 1 becomes `first_year`."""
    if not scenario_file.holds_comparison(document):
        return on_calendar(scenario_file.scenario_from_document(document), first_year)
    entries = validated(_ComparisonFile, document)
    with within("baseline"):
        baseline = _main_baseline(entries.baseline)
    with within("target"):
        target = TfrGoal(**dict(entries.target)) if entries.target else None
    return Comparison(
        list(map(_option, entries.scenarios, LETTERS)),
        baseline,
        name=entries.name,
        until=entries.until,
        population=entries.population,
        migration=entries.migration,
        target=target,
        women=entries.women,
        seed=entries.seed,
    )


def comparison_to_document(comparison: Comparison) -> dict[str, Any]:
    return {
        "version": scenario_file.VERSION,
        "name": comparison.name,
        "baseline": baseline_to_document(comparison.baseline),
        "scenarios": [option_to_document(option) for option in comparison.scenarios],
        "until": comparison.until,
        "population": comparison.population,
        **({"migration": comparison.migration} if comparison.migration != 1 else {}),
        "target": comparison.target and asdict(comparison.target),
        "women": comparison.women,
        "seed": comparison.seed,
    }


def comparison_from_json(content: bytes, file_name: str, first_year: int = USUAL_FIRST_YEAR) -> Comparison:
    with within(file_name):
        return comparison_from_document(scenario_file.parse_json(content), first_year)


@checked
def load_comparison(path: str | os.PathLike, first_year: int = USUAL_FIRST_YEAR) -> Comparison:
    """Read a comparison for write_briefing. A single scenario's file is compared with its own starting values.

    Args:
        path: The path of a file from the Briefing page or save_scenario. write_briefing takes a Scenario as it is.
        first_year: The calendar year, from 2021 to 2200, that a single scenario's year 1 becomes.

    >>> fertsim.save_scenario(fertsim.Change({"intended_children": 2.6}), "more.json")
    >>> fertsim.load_comparison("more.json", first_year=2030).scenarios[0].changes[0].start
    2030
    """
    return comparison_from_json(read_at_most(path, scenario_file.LARGEST_BYTES), Path(path).name, first_year)
