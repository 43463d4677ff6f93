import json
import os
import tempfile
from dataclasses import dataclass
from pathlib import Path

import pytest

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
