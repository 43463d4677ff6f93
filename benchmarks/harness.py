"""What the benchmarks share: a row of results, and servers on loopback."""

import re
import shutil
import socket
import subprocess
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

FERTSIM = str(Path(sys.executable).with_name("fertsim"))
SERVE = (FERTSIM, "serve", "--port", "0", "--no-browser")
# Playwright's options for starting Chromium.
CHROMIUM: dict[str, Any] = {
    "executable_path": shutil.which("chromium"),
    "args": ["--disable-background-networking", "--disable-component-update", "--disable-sync"],
}


class Row(NamedTuple):
    measure: str
    result: str


class Server(NamedTuple):
    address: str
    pid: int


@contextmanager
def serving(command: Sequence[str] = SERVE) -> Iterator[Server]:
    """Start a server whose first line names its address."""
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            assert process.stdout
            yield Server(re.findall(r"http://[\d.:]+", process.stdout.readline())[0], process.pid)
        finally:
            process.terminate()


@contextmanager
def serving_with_gunicorn() -> Iterator[Server]:
    """Two workers, as in docs/hosting.md; but with no nginx in front, so it keeps connections open itself."""
    with socket.create_server(("127.0.0.1", 0)) as listener:
        options = f"--bind fd://{listener.fileno()} --workers 2 --threads 200 --preload --keep-alive 30"
        quiet = ["--no-control-socket", "--log-level", "warning"]
        command = [sys.executable, "-m", "gunicorn", "app:server", *options.split(), *quiet]
        with subprocess.Popen(command, pass_fds=[listener.fileno()]) as process:
            try:
                yield Server(f"http://127.0.0.1:{listener.getsockname()[1]}", process.pid)
            finally:
                process.terminate()
