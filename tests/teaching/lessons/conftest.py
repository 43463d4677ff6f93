from pathlib import Path

import pytest

from fertsim.teaching.lessons.catalogue import FOLDER_VARIABLE
from fertsim.teaching.lessons.lesson_file import lesson_from_toml


@pytest.fixture(autouse=True)
def no_own_lessons(monkeypatch):
    monkeypatch.setenv(FOLDER_VARIABLE, "")


@pytest.fixture
def source():
    return (Path(__file__).parents[2] / "fixtures" / "lesson-v1.toml").read_text(encoding="utf-8")


@pytest.fixture
def edited(source):
    """Reads the fixture with one passage replaced."""

    def read(old="", new=""):
        assert old in source
        return lesson_from_toml(source.replace(old, new, 1).encode(), "mine.toml")

    return read


@pytest.fixture
def own_folder(tmp_path, monkeypatch, source):
    (tmp_path / "mine.toml").write_text(source, encoding="utf-8")
    monkeypatch.setenv(FOLDER_VARIABLE, str(tmp_path))
    return tmp_path
