"""Scenarios as versioned JSON. docs/scenarios.md describes the format, and docs/briefing.md its comparisons."""

import json
import os
import re
from collections.abc import Mapping
from dataclasses import asdict, fields
from pathlib import Path
from typing import Any, TypeVar

from pydantic import BaseModel, ConfigDict, ValidationError

from fertsim.data.files import write_whole
from fertsim.errors import InputError, shown, unknown_name, within
from fertsim.experiments.changes import Change
from fertsim.experiments.scenario import Scenario
from fertsim.populations.presets import DEFAULT_PRESET, preset
from fertsim.simulation.age_tables import AgeTables
from fertsim.simulation.sampling import DEFAULT_SEED, DEFAULT_WOMEN

VERSION = 1
LARGEST_BYTES = 1_000_000
# Accents in Windows-1252 stand among plain letters. These bytes mean another code page, or damaged UTF-8.
_NOT_WESTERN = re.compile(rb"[\x80-\xff]{4}|[\xc2\xc3][\x80-\xbf]|[\x81-\x83\x8d\x8f\x90]")

Shape = TypeVar("Shape", bound=BaseModel)


class _ChangeEntry(BaseModel):
    """Only the shape is checked here. Numbers are left to the classes that know their ranges."""

    model_config = ConfigDict(extra="forbid", strict=True)
    to: dict[str, Any]
    over: Any = Change.over
    by: Any = Change.by
    start: Any = Change.start
    lasting: Any = Change.lasting


class _Document(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True)
    version: float
    name: str = ""
    preset: str = DEFAULT_PRESET
    parameters: dict[str, Any] = {}
    tables: dict[str, Any] = {}
    changes: list[_ChangeEntry] = []
    women: Any = DEFAULT_WOMEN
    seed: Any = DEFAULT_SEED


_EXPECTED = {
    "dict_type": "an object",
    "model_type": "an object",
    "list_type": "a list",
    "string_type": "text",
}


def _explain(error: ValidationError, shape: type[BaseModel]) -> InputError:
    # A misspelt field also shows as a missing one, and the misspelling is the more useful news.
    first = min(error.errors(), key=lambda problem: problem["type"] != "extra_forbidden")
    place = first["loc"]
    if first["type"] == "extra_forbidden":
        return unknown_name("field", place[-1], (_ChangeEntry if len(place) > 1 else shape).model_fields)
    field = "".join(f"[{part}]" if isinstance(part, int) else f".{part}" for part in place).lstrip(".")
    if first["type"] == "missing":
        return InputError(f"{field} is missing.")
    return InputError(
        f"{field} must be {_EXPECTED.get(first['type'], 'valid')}, not {shown(first['input'])}."
    )


def in_shape(shape: type[Shape], document: object) -> Shape:
    """The document's entries, or one line on the first that is unknown, missing or of the wrong kind."""
    if not isinstance(document, dict):
        raise InputError(f"It must be an object, not {shown(document)}.")
    try:
        return shape.model_validate(document)
    except ValidationError as error:
        raise _explain(error, shape) from None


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


def tables_from_document(document: object) -> AgeTables:
    if not isinstance(document, Mapping):
        raise InputError(f"tables must be an object, not {shown(document)}.")
    known = [table.name for table in fields(AgeTables)]
    for name in document:
        if name not in known:
            raise unknown_name("table", name, known)
    return AgeTables(**document)


def tables_to_document(tables: AgeTables) -> dict[str, list[float]]:
    return {name: list(values) for name, values in tables.given().items()}


def holds_comparison(document: object) -> bool:
    """Which of the format's two kinds a document is. Refuses any other version."""
    if not isinstance(document, dict) or "version" not in document:
        raise InputError(f'A scenario is a JSON object with "version": {VERSION}, and this has no version.')
    if document["version"] != VERSION or document["version"] is True:
        raise InputError(
            f"version must be {VERSION}, not {shown(document['version'])}. A higher one needs a newer fertsim."
        )
    return "scenarios" in document or "baseline" in document


def scenario_from_document(document: object) -> Scenario:
    if holds_comparison(document):
        raise InputError(
            "This file compares scenarios on calendar years: open it on the Briefing page, or with fertsim brief."
        )
    entries = in_shape(_Document, document)
    return Scenario(
        preset(entries.preset)
        .with_tables(tables_from_document(entries.tables))
        .with_values(entries.parameters),
        [Change(**dict(change)) for change in entries.changes],
        # JSON can spell half a character, which no file or page can then hold.
        name=entries.name.encode(errors="replace").decode(),
        women=entries.women,
        seed=entries.seed,
    )


def scenario_to_document(scenario: Scenario) -> dict[str, Any]:
    """Every parameter is written out, so that a later calibration of the preset cannot alter the scenario."""
    return {
        "version": VERSION,
        "name": scenario.name,
        "preset": scenario.preset,
        "parameters": scenario.parameters.values(),
        "tables": tables_to_document(scenario.parameters.tables),
        "changes": [asdict(change) for change in scenario.changes],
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


def read_bytes(path: str | os.PathLike[str]) -> bytes:
    """No more of a file than it takes to see that it is too large."""
    try:
        with Path(path).open("rb") as stream:
            return stream.read(LARGEST_BYTES + 1)
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.") from None


def load_scenario(path: str | os.PathLike[str]) -> Scenario:
    """Read a scenario file."""
    return scenario_from_json(read_bytes(path), Path(path).name)


def save_scenario(scenario: Scenario, path: str | os.PathLike[str]) -> None:
    """Write a scenario file."""
    write_whole(path, scenario_to_json(scenario))
