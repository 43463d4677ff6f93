"""Runs the benchmarks named (engine, page, classroom, reader, briefing), or all, and prints a Markdown table."""

import os
import platform
import sys
import tempfile

from benchmarks import briefing, classroom, engine, page, reader
from fertsim.simulation.runner import usable_cores

_GROUPS = {
    "engine": engine.rows,
    "page": page.rows,
    "classroom": classroom.rows,
    "reader": reader.rows,
    "briefing": briefing.rows,
}

if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - set(_GROUPS):
        sys.exit(f"No benchmark is called {', '.join(unknown)}. Choose from: {', '.join(_GROUPS)}.")
    print(
        f"{usable_cores()} cores, {platform.machine()}, {platform.system()}, Python {platform.python_version()}\n"
    )
    print("| Measure | Result |\n|---|---|")
    with tempfile.TemporaryDirectory() as empty_cache:
        os.environ["FERTSIM_CACHE_DIR"] = empty_cache
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # a second start finds Python's own cache filled
        for name in sys.argv[1:] or _GROUPS:
            for row in _GROUPS[name]():
                print(f"| {row.measure} | {row.result} |", flush=True)
