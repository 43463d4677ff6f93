import json
import re
import runpy
from pathlib import Path

import pytest

import fertsim

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def text_of(name):
    return (ROOT / name).read_text(encoding="utf-8")


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", text_of(page), re.DOTALL | re.MULTILINE)


@pytest.mark.parametrize(
    "page", [page for page in PAGES if blocks(page, "python")], ids=lambda page: page.name
)
def test_examples_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {}
    for block in blocks(page, "python"):
        exec(compile(block, page.name, "exec"), names)
    assert "fertsim" in names, "examples use the public API"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:|#)([^)#]+)", text_of(page))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_readme_lists_every_page():
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in text_of("README.md")] == []


def test_the_example_scenario_opens(tmp_path):
    (tmp_path / "s.json").write_text(blocks("docs/scenarios.md", "json")[0])
    assert (
        fertsim.load_scenario(tmp_path / "s.json").name
        == json.loads((tmp_path / "s.json").read_text())["name"]
    )


@pytest.mark.parametrize("name", fertsim.__all__)
def test_every_public_name_exists_and_is_documented(name):
    assert getattr(fertsim, name).__doc__
    assert f"`{name}" in text_of("docs/python.md")


def test_the_table_of_parameters_is_as_declared():
    table = runpy.run_path(str(ROOT / "docs" / "parameter_table.py"))["table"]()
    assert table in text_of("docs/parameters.md"), "run `make docs`"
