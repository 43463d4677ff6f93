"""Run with the Python of an environment that holds the wheel alone: its command, pages and assets must all be there."""

import json
import re
import subprocess
import sys
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

from fertsim_web.callbacks.server.answers import Question, page_module
from fertsim_web.layouts.components.site import ROUTES

command = str(Path(sys.executable).with_name("fertsim"))
cohort = json.loads(subprocess.check_output([command, "cohort", "--women", "5000", "--json"]))
assert 1.9 < cohort["tfr"] < 2.1, cohort["tfr"]

for route in ROUTES:
    module = page_module(route)
    values, _ = module.PAGE.open_link("")
    assert module.PAGE.body(values), route.path
    next(module.answer(Question(values)), None)

fetch = build_opener(ProxyHandler({})).open
with subprocess.Popen(
    [command, "serve", "--port", "0", "--no-browser"], stdout=subprocess.PIPE, text=True
) as server:
    try:
        address = re.findall(r"http://[\d.:]+", server.stdout.readline())[0]
        needed = re.findall(r'(?:src|href)="(/[^"]+)"', fetch(address).read().decode())
        assert any("charts.js" in path for path in needed), needed
        for path in needed:
            assert fetch(address + path).read(), path
    finally:
        server.terminate()
print(f"The installed wheel serves {len(ROUTES)} pages and {len(needed)} files.")
