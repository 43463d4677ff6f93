import json
import os
import tempfile
from dataclasses import dataclass
from pathlib import Path

import pytest
from browsing import DESKTOP, QUIET, Visit, find_chromium, running_server

from fertsim.cli.main import main

SAMPLES = Path(__file__).resolve().parents[2] / "shared" / "samples"


@pytest.fixture(scope="session", autouse=True)
def private_cache():
    """Tests never read or fill the user's own cache."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        os.environ["FERTSIM_CACHE_DIR"] = folder
        yield


@pytest.fixture(scope="session")
def samples():
    """Real downloads from statistical offices, which may not be redistributed with the project."""
    if not SAMPLES.is_dir():
        pytest.skip("the folder of real sample files is not beside this checkout")
    return SAMPLES


@dataclass
class Outcome:
    status: int
    out: str
    err: str

    @property
    def json(self):
        assert self.status == 0, self.err
        return json.loads(self.out)

    @property
    def refusal(self):
        """The single line with which bad input is refused."""
        assert (self.status, self.out, self.err.count("\n")) == (2, "", 1)
        return self.err.removeprefix("fertsim: ").strip()


@pytest.fixture
def cli(capsys):
    def run(*arguments):
        status = main([str(argument) for argument in arguments])
        return Outcome(status, *capsys.readouterr())

    return run


@pytest.fixture(scope="session")
def chromium():
    from playwright.sync_api import Error, sync_playwright

    with sync_playwright() as playwright:
        try:
            browser = playwright.chromium.launch(executable_path=find_chromium(), args=QUIET)
        except Error:
            reason = "BROWSER TESTS NOT RUN: put Chromium on PATH, or run `playwright install chromium`"
            (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)
        yield browser
        browser.close()


@pytest.fixture(scope="session")
def server(chromium, private_cache):
    with running_server() as address:
        yield address


@pytest.fixture(scope="session")
def warm_tab(chromium):
    """A tab that has compiled the page's scripts already opens it in half the time."""
    return chromium.new_page()


@pytest.fixture
def visitor(chromium, warm_tab, server):
    """Makes visits, each in a browser of its own. A script error or a request to another host fails the test."""
    visits = []

    def new_visit(viewport=DESKTOP, address=server, reduced_motion="no-preference", new_tab=False):
        page = chromium.new_page() if new_tab or visits or address != server else warm_tab
        page.set_viewport_size(viewport)
        page.emulate_media(media="null", reduced_motion=reduced_motion)
        visits.append(Visit(page, address))
        return visits[-1]

    yield new_visit
    for visit in visits:
        if visit.page is warm_tab:
            visit.leave()
        else:
            visit.page.close()
    assert [fault for visit in visits for fault in visit.faults] == []


@pytest.fixture
def visit(visitor):
    return visitor()
