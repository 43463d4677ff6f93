"""Scenarios as versioned JSON. docs/scenarios.md describes the format, and docs/briefing.md its comparisons."""

import json
import os
import re
from collections.abc import Mapping
from dataclasses import asdict, fields
from pathlib import Path
from typing import Annotated, Any

from pydantic import Field, PlainValidator

from fertsim.data.files import read_at_most, write_whole
from fertsim.errors import InputError, checked, shown, unknown_name, within
from fertsim.experiments.changes import Change
from fertsim.experiments.file_models import (
    Entry,
    ParameterValues,
    Seed,
    Timing,
    Women,
    check_version,
    validated,
)
from fertsim.experiments.scenario import Scenario, as_scenario
from fertsim.populations.presets import DEFAULT_PRESET, PRESET_NAMES, preset
from fertsim.simulation.age_tables import AgeTables
from fertsim.simulation.parameters import Parameters
from fertsim.simulation.sampling import DEFAULT_SEED, DEFAULT_WOMEN

VERSION = 1
LARGEST_BYTES = 1_000_000
# Accents in Windows-1252 stand among plain letters. These bytes mean another code page, or damaged UTF-8.
_NOT_WESTERN = re.compile(rb"[\x80-\xff]{4}|[\xc2\xc3][\x80-\xbf]|[\x81-\x83\x8d\x8f\x90]")


def tables_from_document(document: object) -> AgeTables:
    if not isinstance(document, Mapping):
        raise InputError(f"tables must be an object, not {shown(document)}.")
    known = [table.name for table in fields(AgeTables)]
    for name in document:
        if name not in known:
            raise unknown_name("table", name, known)
    return AgeTables(**document)


Tables = Annotated[AgeTables, PlainValidator(tables_from_document)]


class _ChangeEntry(Timing):
    to: ParameterValues


class _ScenarioFile(Entry):
    version: float
    name: str = ""
    preset: str = DEFAULT_PRESET
    parameters: ParameterValues = Field({})
    tables: Tables = AgeTables()
    changes: list[_ChangeEntry] = Field([])
    women: Women = DEFAULT_WOMEN
    seed: Seed = DEFAULT_SEED


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    entries: dict[str, Any] = {}
    for key, value in pairs:
        if key in entries:
            raise InputError(f"{shown(key)} is given twice.")
        entries[key] = value
    return entries


def _decoded(content: bytes) -> str:
    try:
        return content.decode(json.detect_encoding(content))
    except UnicodeDecodeError:
        if _NOT_WESTERN.search(content):
            raise InputError(
                "Its text is not in UTF-8, and names would be garbled: save it as UTF-8."
            ) from None
        return content.decode("cp1252", errors="replace")


def parse_json(content: bytes | str) -> Any:
    """JSON as editors save it: UTF-8, -16 or -32 with or without a mark, or Windows-1252."""
    if len(content) > LARGEST_BYTES:
        raise InputError(f"A scenario may take {LARGEST_BYTES // 10**6} MB at most.")
    if isinstance(content, bytes):
        content = _decoded(content)
    if not content.strip():
        raise InputError("It is empty.")
    try:
        return json.loads(content, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        raise InputError(
            f"It is not valid JSON: {error.msg} (line {error.lineno}, column {error.colno})."
        ) from None
    except InputError:
        raise
    except (RecursionError, ValueError):
        raise InputError("It is nested too deeply, or holds a number too long, to be a scenario.") from None


def tables_to_document(tables: AgeTables) -> dict[str, list[float]]:
    return {name: list(values) for name, values in tables.given().items()}


def holds_comparison(document: object) -> bool:
    """Which of the format's two kinds a document is. Refuses any other version."""
    if not isinstance(document, dict) or "version" not in document:
        raise InputError(f'A scenario is a JSON object with "version": {VERSION}, and this has no version.')
    check_version(document["version"], VERSION)
    return "scenarios" in document or "baseline" in document


def scenario_from_document(document: object) -> Scenario:
    if holds_comparison(document):
        raise InputError(
            "This file compares scenarios on calendar years: open it on the Briefing page, or with fertsim brief."
        )
    entries = validated(_ScenarioFile, document)
    return Scenario(
        preset(entries.preset).with_tables(entries.tables).with_values(entries.parameters),
        [Change(**dict(change)) for change in entries.changes],
        # JSON can spell half a character, which no file or page can then hold.
        name=entries.name.encode(errors="replace").decode(),
        women=entries.women,
        seed=entries.seed,
    )


def _change_to_document(change: Change) -> dict[str, Any]:
    return {name: value for name, value in asdict(change).items() if name != "lag" or value}


def scenario_to_document(scenario: Scenario) -> dict[str, Any]:
    """Every parameter is written out, so that a later calibration of the preset cannot alter the scenario."""
    return {
        "version": VERSION,
        "name": scenario.name,
        "preset": scenario.preset,
        "parameters": scenario.parameters.values(),
        "tables": tables_to_document(scenario.parameters.tables),
        "changes": [_change_to_document(change) for change in scenario.changes],
        "women": scenario.women,
        "seed": scenario.seed,
    }


def to_json(document: Mapping[str, Any]) -> bytes:
    return (json.dumps(document, indent=2, ensure_ascii=False) + "\n").encode()


def scenario_to_json(scenario: Scenario) -> bytes:
    return to_json(scenario_to_document(scenario))


def scenario_from_json(content: bytes, file_name: str) -> Scenario:
    with within(file_name):
        return scenario_from_document(parse_json(content))


@checked
def load_scenario(path: str | os.PathLike) -> Scenario:
    """Read a scenario file, as save_scenario, Explore and `fertsim run --save` write it.

    Args:
        path: The file's path, such as "scenario.json"; 1 MB at most.

    >>> fertsim.save_scenario("hutterite", "scenario.json")
    >>> fertsim.load_scenario("scenario.json").preset
    'hutterite'
    """
    return scenario_from_json(read_at_most(path, LARGEST_BYTES), Path(path).name)


@checked
def save_scenario(scenario: Scenario | Parameters | Change | str, path: str | os.PathLike) -> None:
    """Write a scenario as JSON, with every parameter's value. A file that is there is replaced.

    Args:
        scenario: A Scenario, or its Parameters or Change alone, or a preset's name; then the path.
        path: The file's path, after the scenario: save_scenario(scenario, "scenario.json").

    >>> later = fertsim.Scenario("japan-1950", fertsim.Change({"age_at_marriage": 28}, over=5))
    >>> fertsim.save_scenario(later, "later.json")
    >>> fertsim.load_scenario("later.json").changes[0].over
    5
    """
    if isinstance(scenario, str) and path in PRESET_NAMES and scenario not in PRESET_NAMES:
        raise InputError(f"The scenario comes first: write save_scenario({path!r}, {scenario!r}).")
    write_whole(path, scenario_to_json(as_scenario(scenario)))
