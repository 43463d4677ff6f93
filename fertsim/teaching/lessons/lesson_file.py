"""Lessons as versioned TOML. All that can be checked without simulating is checked on reading."""

import json
import keyword
import re
import tomllib
from typing import Annotated, Any

from pydantic import BeforeValidator, Field

from fertsim.data.countries import country_code
from fertsim.errors import InputError, shown, unknown_name, within
from fertsim.experiments.changes import Change
from fertsim.experiments.file_models import ParameterValues, Timing, check_version, in_range, validated
from fertsim.experiments.scenario import Scenario
from fertsim.populations.japan.runs import DEFAULT_FROZEN_FROM, FROZEN_FROM, RUNS, Freeze
from fertsim.populations.presets import DEFAULT_PRESET, preset
from fertsim.simulation.parameters import QUANTITIES
from fertsim.teaching.lessons.glossary import Term
from fertsim.teaching.lessons.lesson import Lesson, Line, Outline, Prose
from fertsim.teaching.lessons.readings import OBSERVED
from fertsim.teaching.lessons.runs import JapanRun, Plan, Run
from fertsim.teaching.lessons.worked_lesson import check_formulas

VERSION = 1
LARGEST_BYTES = 200_000
# Windows editors add the second without showing it.
ENDINGS = (".toml", ".toml.txt")

_OF_JAPAN = ("japan", "freeze", "born")


def _with_countries_looked_up(values: Any) -> Any:
    """A country's name stands for its value, so that a lesson stays true when that country is refitted."""
    if not isinstance(values, dict):
        return values
    return values | {
        name: getattr(preset(value), name)
        for name, value in values.items()
        if name in QUANTITIES and isinstance(value, str) and country_code(value)
    }


_Values = Annotated[ParameterValues, BeforeValidator(_with_countries_looked_up)]


class _RunEntry(Timing):
    label: Line = ""
    preset: str = DEFAULT_PRESET
    set: _Values = Field({})
    to: _Values = Field({})
    japan: str = ""
    freeze: list[str] = Field([])
    born: Annotated[int, in_range(FROZEN_FROM)] = DEFAULT_FROZEN_FROM


class _LessonFile(Outline):
    version: int
    runs: dict[str, _RunEntry] = Field({}, max_length=12)
    terms: dict[Line, Prose] = Field({}, max_length=40)


# What word processors and web pages do to a line that is pasted from them.
_HINTS = {
    r"=\s*[“”„‘’]": 'Quotes must be straight: ".',
    "\u00a0": "Retype that line's spaces: one is a no-break space.",
    "^```": "Remove the lines of ```.",
}


def _text(content: bytes) -> str:
    """Unicode as editors save it. A legacy code page cannot be told from prose, so it is refused."""
    if len(content) > LARGEST_BYTES:
        raise InputError(f"A lesson may take {LARGEST_BYTES // 1000} kB at most.")
    try:
        text = content.decode(json.detect_encoding(content))
        text.encode()
    except UnicodeError as error:
        line = content[: getattr(error, "start", 0)].count(b"\n") + 1
        raise InputError(f"Line {line} is not UTF-8 text. Save the file as plain text in UTF-8.") from None
    return re.sub(r"\r\n?", "\n", text.lstrip("\ufeff"))


def _toml(text: str) -> dict[str, Any]:
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        at = re.search(r"\(at line (\d+)", str(error))
        line = text.split("\n")[int(at[1]) - 1] if at else ""
        hint = next((f" {hint}" for sign, hint in _HINTS.items() if re.search(sign, line)), "")
        raise InputError(f"It is not valid TOML: {str(error)[-160:]}.{hint}") from None
    except (RecursionError, ValueError):
        raise InputError("It is nested too deeply, or holds a number too long, to be a lesson.") from None


def _plan(entry: _RunEntry) -> Plan:
    given = entry.model_fields_set - {"label"}
    if "japan" in given:
        if stray := sorted(given - set(_OF_JAPAN)):
            raise InputError(f"{stray[0]} cannot be used with japan.")
        if entry.japan not in RUNS:
            raise unknown_name("run of Japan", entry.japan, RUNS)
        if "born" in given and not entry.freeze:
            raise InputError("born needs freeze.")
        return JapanRun(entry.japan, Freeze(entry.freeze, entry.born) if entry.freeze else None)
    if stray := sorted(given & set(_OF_JAPAN)):
        raise InputError(f"{stray[0]} needs japan.")
    if not entry.to and (stray := sorted(given & set(Timing.model_fields))):
        raise InputError(f"{stray[0]} needs to, the values that change.")
    change = Change(entry.to, **{name: getattr(entry, name) for name in Timing.model_fields})
    return Scenario(preset(entry.preset).with_values(entry.set), [change] if entry.to else [])


def _run(name: str, entry: _RunEntry) -> Run:
    if not re.fullmatch(r"[A-Za-z][A-Za-z0-9_]{0,39}", name):
        raise InputError(f"A run's name is a letter and then letters, digits or _, not {shown(name)}.")
    if keyword.iskeyword(name) or name in (OBSERVED, "abs"):
        raise InputError(f"{shown(name)} has a meaning of its own in formulas. Give the run another name.")
    with within(f"runs, {name}"):
        return Run(entry.label or name, _plan(entry))


def _lesson(content: bytes, name: str) -> Lesson:
    document = _toml(_text(content))
    if "version" not in document:
        raise InputError(f"A lesson begins with version = {VERSION}, and this has no version.")
    if type(document["version"]) is int:
        check_version(document["version"], VERSION)
    entries = validated(_LessonFile, document, toml=True)
    runs = {run: _run(run, entry) for run, entry in entries.runs.items()}
    terms = tuple(Term(term, meaning) for term, meaning in entries.terms.items())
    lesson = Lesson(name, entries, runs, terms, content)
    check_formulas(lesson)
    return lesson


def lesson_name(file_name: str) -> str:
    """The file's name without its ending, and without a number in front that only sets the order."""
    return re.sub(r"^\d{1,2}-(?=[^.])|\.toml(\.txt)?$", "", file_name, flags=re.IGNORECASE)


def lesson_from_toml(content: bytes, file_name: str) -> Lesson:
    with within(file_name):
        return _lesson(content, lesson_name(file_name))
