"""The lessons on offer: those shipped, and a teacher's own. Files are read afresh, so an edit shows at once."""

import os
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path

from fertsim.data.files import read_at_most
from fertsim.errors import InputError, unknown_name
from fertsim.teaching.lessons.lesson import Lesson
from fertsim.teaching.lessons.lesson_file import ENDINGS, LARGEST_BYTES, lesson_from_toml, lesson_name

FOLDER_VARIABLE = "FERTSIM_LESSONS"
MOST_OWN_LESSONS = 100
SHIPPED = Path(__file__).with_name("shipped")

_parsed = lru_cache(maxsize=2 * MOST_OWN_LESSONS)(lesson_from_toml)


@dataclass
class Catalogue:
    """`problems` says what is wrong with each file that could not be used."""

    lessons: dict[str, Lesson] = field(default_factory=dict)
    own: set[str] = field(default_factory=set)
    problems: list[str] = field(default_factory=list)


def _files_in(folder: Path) -> dict[str, Path]:
    try:
        paths = sorted(
            path
            for path in folder.iterdir()
            if path.name.lower().endswith(ENDINGS) and not path.name.startswith((".", "~")) and path.is_file()
        )
    except OSError as error:
        raise InputError(f"Cannot read the folder of lessons {folder.name}: {error.strerror}.") from None
    if len(paths) > MOST_OWN_LESSONS:
        raise InputError(f"A folder may hold {MOST_OWN_LESSONS} lessons at most, not {len(paths):,}.")
    files: dict[str, Path] = {}
    for path in paths:
        if (first := files.setdefault(lesson_name(path.name), path)) != path:
            raise InputError(f"{first.name} and {path.name} would have the same link. Rename one.")
    return files


def _own_files() -> dict[str, Path]:
    folder = os.environ.get(FOLDER_VARIABLE)
    return _files_in(Path(folder).expanduser()) if folder else {}


def load_lesson(path: Path) -> Lesson:
    return _parsed(read_at_most(path, LARGEST_BYTES, path.name), path.name)


def find_lesson(name: str) -> Lesson:
    """One of a teacher's own takes the place of a shipped lesson with the same name."""
    files = _files_in(SHIPPED)
    try:
        files |= _own_files()
    except InputError:
        if name not in files:
            raise
    if name not in files:
        raise unknown_name("lesson", name, files)
    return load_lesson(files[name])


def catalogue() -> Catalogue:
    """A faulty file is reported, and leaves the other lessons usable."""
    found = Catalogue()
    try:
        own = _own_files()
    except InputError as error:
        own = {}
        found.problems.append(str(error))
    found.own.update(own)
    for name, path in (_files_in(SHIPPED) | own).items():
        try:
            found.lessons[name] = load_lesson(path)
        except InputError as error:
            found.problems.append(str(error))
    return found


def use_folder(folder: Path) -> list[str]:
    """Offer the lessons in this folder from now on. Returns what is wrong with any of them."""
    if not _files_in(folder.expanduser()):
        raise InputError(f"{folder} holds no lesson: their names end in .toml.")
    os.environ[FOLDER_VARIABLE] = str(folder.expanduser().resolve())
    return catalogue().problems
