"""The recipe of docs/hosting.md, on free ports, seen from a frame in another site's page."""

import os
import re
import shlex
import shutil
import socket
import subprocess
import sys
import time
from contextlib import ExitStack, suppress
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

import pytest
from browsing import PATIENCE_MS
from offices import PLAIN

ROOT = Path(__file__).parents[2]
NGINX = """
daemon off; master_process off; pid nginx.pid; events {{}}
http {{
    access_log off;
    client_body_temp_path body; proxy_temp_path proxy; fastcgi_temp_path a; uwsgi_temp_path b; scgi_temp_path c;
    server {{
        listen 127.0.0.1:{port};
        location = /course {{ default_type text/html; return 200 '<iframe width=1200 height=700></iframe>'; }}
        {recipe}
    }}
}}"""
REFUSE_STORAGE = """
const refuse = () => { throw new DOMException("Access is denied.", "SecurityError"); };
for (const [owner, name] of [[window, "localStorage"], [window, "sessionStorage"], [document, "cookie"]]) {
    Object.defineProperty(owner, name, { get: refuse, set: refuse });
}"""
fetch = build_opener(ProxyHandler({})).open


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


@pytest.fixture(scope="module")
def hosted(tmp_path_factory, private_cache):
    """The site's address, and the log of which worker took each request."""
    if not (nginx := shutil.which("nginx") or shutil.which("nginx", path="/usr/sbin")) or os.name == "nt":
        (pytest.fail if os.environ.get("CI") else pytest.skip)("HOSTING NOT TESTED: install nginx")
    folder, inner, outer = tmp_path_factory.mktemp("hosted"), free_port(), free_port()
    address = f"http://127.0.0.1:{outer}/fertsim/"
    manual = (ROOT / "docs/hosting.md").read_text(encoding="utf-8").replace(":8050", f":{inner}")
    gunicorn = shlex.split(re.search(r"(?s) (gunicorn app:server.*?)```", manual)[1].replace("\\\n", ""))
    gunicorn += [
        "--no-control-socket",
        "--access-logfile",
        folder / "log",
        "--access-logformat",
        "%(p)s %(m)s",
    ]
    recipe = re.search(r"(?s)```nginx(.*?)```", manual)[1]
    (folder / "nginx.conf").write_text(NGINX.format(port=outer, recipe=recipe))
    with ExitStack() as stack:
        processes = []
        for command in (
            [sys.executable, "-m", *gunicorn],
            [nginx, "-p", folder, "-c", "nginx.conf", "-e", "errors"],
        ):
            settings = os.environ | {"FERTSIM_PUBLIC_URL": address}
            processes.append(stack.enter_context(subprocess.Popen(command, cwd=ROOT, env=settings)))
            stack.callback(processes[-1].terminate)
        for _ in range(PATIENCE_MS // 100):
            assert [process.poll() for process in processes] == [None, None]
            with suppress(OSError), fetch(address):
                break
            time.sleep(0.1)
        yield address, folder / "log"


def test_the_longest_link_gets_through(hosted):
    with fetch(f"{hosted[0]}?name={'x' * 59_000}") as response:
        assert response.status == 200


def test_in_a_frame_without_storage_answers_are_refined_and_files_come_and_go(chromium, hosted):
    address, log = hosted
    with chromium.new_page() as page:
        page.set_default_timeout(PATIENCE_MS)
        page.add_init_script(REFUSE_STORAGE)
        faults, asked = [], []
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.goto(address.replace("127.0.0.1", "localhost").replace("fertsim/", "course"))
        page.on("request", lambda request: asked.append(request.url))
        page.locator("iframe").evaluate(
            "(frame, to) => (frame.src = to)", f"{address}?to.age_at_marriage=26.3"
        )
        frame = page.frame_locator("iframe")
        frame.locator("#tfr").get_by_text("100,000 women").wait_for()
        with page.expect_download() as download:
            frame.get_by_text("Save scenario").click()
        assert b"26.3" in download.value.path().read_bytes()

        frame.get_by_role("link", name="Your country").click()
        with page.expect_file_chooser() as chooser:
            frame.get_by_role("button", name="drop your own file").click()
        # Past the megabyte that nginx allows unless it is told otherwise.
        content = (PLAIN + ("\n" + " " * 1000) * 1200).encode()
        chooser.value.set_files({"name": "mine.csv", "mimeType": "text/csv", "buffer": content})
        frame.locator("#tfr .source").get_by_text("mine.csv").wait_for()
        assert page.context.cookies() == []
    assert faults == []
    assert [url for url in asked if not url.startswith((address, "blob:", "data:"))] == []
    assert len({line for line in log.read_text().splitlines() if "POST" in line}) == 2, (
        "both workers took part"
    )
