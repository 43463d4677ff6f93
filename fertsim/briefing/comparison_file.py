"""Comparisons as the second kind of scenario file. docs/briefing.md describes the format."""

import os
from dataclasses import asdict
from pathlib import Path
from typing import Any

from pydantic import BaseModel, ConfigDict

from fertsim.briefing.baseline import BASELINE_NAMES, JAPAN, Baseline
from fertsim.briefing.comparison import COMPARISON_WOMEN, LETTERS, Comparison, Option, Target, on_calendar
from fertsim.briefing.dated_changes import USUAL_FIRST_YEAR, DatedChange
from fertsim.errors import InputError, shown, unknown_name, within
from fertsim.experiments.scenario import MOST_CHANGES
from fertsim.experiments.scenario_file import (
    VERSION,
    holds_comparison,
    in_shape,
    parse_json,
    read_bytes,
    scenario_from_document,
    tables_from_document,
    tables_to_document,
)
from fertsim.populations.presets import preset
from fertsim.simulation.sampling import DEFAULT_SEED


class _Shape(BaseModel):
    """Only the shape is checked here. Numbers are left to the classes that know their ranges."""

    model_config = ConfigDict(extra="forbid", strict=True)


class _Baseline(_Shape):
    preset: str = JAPAN
    parameters: dict[str, Any] = {}
    tables: dict[str, Any] = {}
    fitted_to: str = ""
    fit_verdict: str = ""


class _Change(_Shape):
    to: dict[str, Any] = {}
    add: dict[str, Any] = {}
    start: Any
    over: Any = DatedChange.over
    by: Any = DatedChange.by
    lasting: Any = DatedChange.lasting


class _Option(_Shape):
    name: str = ""
    changes: list[Any] = []
    starting_from: Any = None


class _Target(_Shape):
    tfr: Any
    lever: str = Target.lever


class _Document(_Shape):
    version: float
    name: str = ""
    baseline: Any = {}
    scenarios: list[Any]
    until: Any = None
    population: str | None = None
    target: Any = None
    women: Any = COMPARISON_WOMEN
    seed: Any = DEFAULT_SEED


def baseline_from_document(document: object) -> Baseline:
    entries = in_shape(_Baseline, document)
    if entries.preset not in BASELINE_NAMES:
        raise unknown_name("preset", entries.preset, BASELINE_NAMES)
    parameters = None
    if entries.parameters or entries.tables:
        usual = preset() if entries.preset == JAPAN else preset(entries.preset)
        parameters = usual.with_tables(tables_from_document(entries.tables)).with_values(entries.parameters)
    return Baseline(entries.preset, parameters, fitted_to=entries.fitted_to, fit_verdict=entries.fit_verdict)


def baseline_to_document(baseline: Baseline) -> dict[str, Any]:
    """Every parameter is written out, so that no later fit or calibration can alter a steady baseline."""
    document: dict[str, Any] = {"preset": baseline.preset}
    if baseline.parameters:
        document["parameters"] = baseline.parameters.values()
        document["tables"] = tables_to_document(baseline.parameters.tables)
    if baseline.fitted_to:
        document |= {"fitted_to": baseline.fitted_to, "fit_verdict": baseline.fit_verdict}
    return document


def _option_from_document(document: object, place: str) -> Option:
    with within(place):
        entries = in_shape(_Option, document)
        if len(entries.changes) > MOST_CHANGES:
            raise InputError(f"changes may list {MOST_CHANGES} at most, not {len(entries.changes)}.")
    changes = []
    for number, change in enumerate(entries.changes, start=1):
        with within(f"{place}, change {number}"):
            changes.append(DatedChange(**dict(in_shape(_Change, change))))
    with within(f"{place}, starting_from"):
        start = None if entries.starting_from is None else baseline_from_document(entries.starting_from)
    with within(place):
        return Option(entries.name, changes, start)


def options_from_document(document: object) -> list[Option]:
    if not isinstance(document, list):
        raise InputError(f"scenarios must be a list, not {shown(document)}.")
    if len(document) > len(LETTERS):
        raise InputError(f"A briefing compares {len(LETTERS)} scenarios at most, not {len(document)}.")
    return [
        _option_from_document(each, f"Scenario {letter}")
        for letter, each in zip(LETTERS, document, strict=False)
    ]


def option_to_document(option: Option) -> dict[str, Any]:
    changes = [
        {
            name: value
            for name, value in sorted(asdict(change).items(), key=_moves_first)
            if value not in ({}, None)
        }
        for change in option.changes
    ]
    own_start = {"starting_from": baseline_to_document(option.starting_from)} if option.starting_from else {}
    return {"name": option.name, "changes": changes, **own_start}


def _moves_first(entry: tuple[str, Any]) -> int:
    return list(_Change.model_fields).index(entry[0])


def comparison_from_document(document: object, first_year: int = USUAL_FIRST_YEAR) -> Comparison:
    """Either kind of scenario file. A single scenario's year 1 becomes `first_year`."""
    if not holds_comparison(document):
        return on_calendar(scenario_from_document(document), first_year)
    entries = in_shape(_Document, document)
    with within("baseline"):
        baseline = baseline_from_document(entries.baseline)
    with within("target"):
        target = None if entries.target is None else Target(**dict(in_shape(_Target, entries.target)))
    return Comparison(
        options_from_document(entries.scenarios),
        baseline,
        name=entries.name,
        until=entries.until,
        population=entries.population,
        target=target,
        women=entries.women,
        seed=entries.seed,
    )


def comparison_to_document(comparison: Comparison) -> dict[str, Any]:
    return {
        "version": VERSION,
        "name": comparison.name,
        "baseline": baseline_to_document(comparison.baseline),
        "scenarios": [option_to_document(option) for option in comparison.scenarios],
        "until": comparison.until,
        "population": comparison.population,
        "target": comparison.target and asdict(comparison.target),
        "women": comparison.women,
        "seed": comparison.seed,
    }


def comparison_from_json(content: bytes, file_name: str, first_year: int = USUAL_FIRST_YEAR) -> Comparison:
    with within(file_name):
        return comparison_from_document(parse_json(content), first_year)


def load_comparison(path: str | os.PathLike[str], first_year: int = USUAL_FIRST_YEAR) -> Comparison:
    """Read a scenario file of either kind."""
    return comparison_from_json(read_bytes(path), Path(path).name, first_year)
