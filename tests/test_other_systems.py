"""Windows and macOS, imitated: each test imposes one thing that differs there."""

import errno
import io
import os
import re
import select
import shlex
import signal
import socket
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from types import SimpleNamespace
from unittest import mock
from urllib.request import ProxyHandler, build_opener

import diskcache
import numba
import openpyxl
import psutil
import pytest

from fertsim import InputError, preset, read_rates
from fertsim.cli import main, terminal
from fertsim.data import files
from fertsim.populations.countries import estimation
from fertsim.populations.countries.shipped import simulated_codes
from fertsim.reader.corrections import read_command
from fertsim.reader.formats import workbook_process, workbooks
from fertsim.simulation import cache
from fertsim.simulation.cohort import simulate_cohort
from fertsim.simulation.counts import empty_counts
from fertsim.simulation.sampling import SEED, Sampling
from fertsim_web.callbacks.server import network, serving

ROOT = Path(__file__).parents[1]
WINDOWS = SimpleNamespace(platform="win32")
posix_only = pytest.mark.skipif(os.name != "posix", reason="it is imposed with POSIX's signals and limits")


@contextmanager
def started(*arguments, first="", **environment):
    """A command as at a terminal, whose Ctrl+C goes to all its processes. It cannot fork."""
    code = f"""import os, signal, sys; del os.fork; signal.signal(signal.SIGINT, signal.default_int_handler); {first}
from fertsim.cli.main import main; sys.exit(main())"""
    command, pipe = [sys.executable, "-c", code, *map(str, arguments)], subprocess.PIPE
    with subprocess.Popen(
        command, stdout=pipe, stderr=pipe, env=os.environ | environment, start_new_session=True
    ) as process:
        try:
            yield process
        finally:
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(process.pid, signal.SIGKILL)


def interrupted(process):
    os.killpg(process.pid, signal.SIGINT)
    complaints = process.communicate(timeout=60)[1]
    return process.returncode, complaints


def piped(monkeypatch, encoding):
    """Standard output and error, as Windows makes them for a pipe or a file."""
    stream = io.TextIOWrapper(io.BytesIO(), encoding, newline="\r\n", write_through=True)
    monkeypatch.setattr(sys, "stdout", stream)
    monkeypatch.setattr(sys, "stderr", stream)
    return lambda: stream.buffer.getvalue().decode(encoding)


@pytest.mark.parametrize("encoding", ["cp1252", "cp437", "cp932"])
def test_tables_errors_and_the_qr_code_are_readable_in_a_code_page(monkeypatch, tmp_path, encoding):
    (tmp_path / "Česko.csv").write_bytes(b"year,tfr\r\n2000,1.5\r\n2001,1.4\r\n\x1a")
    printed = piped(monkeypatch, encoding)
    assert main.main(["read", str(tmp_path / "Česko.csv")]) == 0
    assert main.main(["cohort", "--set", "age_at_marriage=−5"]) == 2
    serving.announce("127.0.0.1", 8050, "https://uni.test/")
    assert all(part in printed() for part in ("Cesko.csv", "1.400", "https://uni.test/"))
    assert re.search("2000[–-]2001", printed()) and re.search("not '[-－]5'", printed())
    assert "?" not in printed() and "\\u" not in printed() and "\r\r" not in printed()


def test_signs_and_greek_are_spelt_out(monkeypatch):
    printed = piped(monkeypatch, "ascii")
    terminal.respell_what_cannot_be_printed()
    print("λ = −0.3 ± 0.1, 0→1, Türkiye’s… 日")
    assert printed() == "lambda = -0.3 +/- 0.1, 0->1, Turkiye's... ?\r\n"


def test_a_pipe_that_was_closed_ends_the_command_quietly(monkeypatch, tmp_path):
    with (tmp_path / "pipe").open("w", encoding="ascii") as pipe:
        monkeypatch.setattr(terminal, "sys", SimpleNamespace(platform="win32", stdout=pipe, stderr=pipe))
        monkeypatch.setattr(main, "app", mock.Mock(side_effect=OSError(errno.EINVAL, "Invalid argument")))
        assert main.main([]) == 1
        main.app.side_effect = OSError(errno.EINVAL, "Invalid argument", "a file")
        with pytest.raises(OSError, match="a file"):
            main.main([])


def test_no_text_file_is_opened_in_the_systems_own_encoding():
    folders = [ROOT / name for name in ("fertsim", "callbacks", "layouts")]
    rule = ["--no-cache", "--preview", "--select", "PLW1514"]
    found = subprocess.run([sys.executable, "-m", "ruff", "check", *rule, *folders], capture_output=True)
    assert found.returncode == 0, found.stdout
    # The rule knows a Path only where it sees one made.
    unstated = re.compile(rb"\.(read|write)_text\((?!.*encoding=)")
    assert [
        file for each in folders for file in each.rglob("*.py") if unstated.search(file.read_bytes())
    ] == []


def test_our_own_file_names_can_exist_on_any_disk():
    folders = ("fertsim", "callbacks", "layouts", "assets", "docs", "tests")
    paths = [
        path for folder in folders for path in (ROOT / folder).rglob("*") if "__pycache__" not in path.parts
    ]
    refused = re.compile(r'^(con|prn|aux|nul|com\d|lpt\d)(\.|$)|[<>:"|?*\\]|[. ]$', re.IGNORECASE)
    assert list(filter(refused.search, [*(path.name for path in paths), *simulated_codes()])) == []
    assert len({str(path).casefold() for path in paths}) == len(paths)


def test_a_checkout_with_other_line_ends_has_the_same_engine(monkeypatch):
    usual, read = cache.engine_version(), Path.read_bytes
    monkeypatch.setattr(Path, "read_bytes", lambda path: read(path).replace(b"\n", b"\r\n"))
    assert cache.engine_version.__wrapped__() == usual


def test_the_command_on_the_page_suits_cmd_powershell_and_sh():
    files_given, given = ["Côte d'Ivoire (1).csv", "@a.csv", "出生.xlsx"], {"decimal": ",", "select": "R&D %"}
    command = read_command(files_given, given)
    assert (
        command == 'fertsim read "Côte d\'Ivoire (1).csv" "@a.csv" 出生.xlsx --decimal "," --select "R&D %"'
    )
    for name in ["$HOME", "`id`", 'a"b', "a\\", "hi!", "a b", "*", "~", "#"]:
        assert shlex.split(read_command([name], {})) == ["fertsim", "read", name]
        assert read_command([name], {})[-1] == ("'" if re.search(r'[$`"\\!]', name) else '"')


@pytest.mark.parametrize("refusals", [2, 99], ids=["a virus scanner", "PowerPoint"])
def test_a_file_that_another_program_holds(monkeypatch, tmp_path, refusals):
    target, replace, left = tmp_path / "deck.pptx", Path.replace, iter(range(refusals))
    target.write_bytes(b"old")

    def held(draft, to):
        if next(left, None) is not None:
            raise PermissionError(errno.EACCES, "Access is denied", str(draft), None, str(to))
        replace(draft, to)

    monkeypatch.setattr(files, "sys", WINDOWS)
    monkeypatch.setattr(files, "time", mock.Mock())
    monkeypatch.setattr(Path, "replace", held)
    if refusals == 2:
        files.write_whole(target, b"new")
    else:
        with pytest.raises(
            InputError, match=r"Access is denied\. If it is open in another program, close it"
        ):
            files.write_whole(target, b"new")
    assert [file.read_bytes() for file in tmp_path.iterdir()] == [b"new" if refusals == 2 else b"old"]


def open_in(folder):
    return [file.path for file in psutil.Process().open_files() if Path(file.path).parent == folder.resolve()]


def test_a_ruined_cache_is_rebuilt_though_an_open_file_cannot_be_deleted(monkeypatch, tmp_path):
    unlink = Path.unlink

    def unless_open(path):
        if str(path.resolve()) in open_in(tmp_path):
            raise PermissionError(errno.EACCES, "The file is being used by another process")
        unlink(path)

    (tmp_path / diskcache.core.DBNAME).write_bytes(b"not a database" * 500)
    monkeypatch.setattr(Path, "unlink", unless_open)
    cache.CohortCache(tmp_path).put("key", empty_counts() + 7)
    assert (cache.CohortCache(tmp_path).get("key") == empty_counts() + 7).all()


def test_a_job_that_has_ended_holds_no_file_of_the_cache(tmp_path):
    kept = cache.CohortCache(tmp_path)
    for _ in range(20):
        (job := threading.Thread(target=kept.get, args=("key",))).start()
        job.join()
    assert len(open_in(tmp_path)) < 10
    del kept
    assert open_in(tmp_path) == []


def test_a_workbook_cannot_fill_the_memory_where_the_system_sets_no_limit(monkeypatch, tmp_path):
    unlimited = tmp_path / "unlimited.py"
    unlimited.write_bytes(
        b"import sys; sys.modules['resource'] = None\n" + Path(workbook_process.__file__).read_bytes()
    )
    monkeypatch.setattr(workbook_process, "__file__", str(unlimited))
    monkeypatch.setattr(workbooks, "sys", SimpleNamespace(platform="darwin", executable=sys.executable))
    monkeypatch.setattr(workbooks, "_LEAST_MEMORY", 100 * 2**20)
    monkeypatch.setattr(workbooks, "MAX_CELLS", 10**9)
    book = openpyxl.Workbook()
    for row in [("year", "tfr"), (2000, 1.5), (2001, 1.4)]:
        book.active.append(row)
    book.save(tmp_path / "near.xlsx")
    book.active["ZZ30000"] = 1
    book.save(tmp_path / "far.xlsx")
    assert read_rates(tmp_path / "near.xlsx").tfr.to_dict() == {2000: 1.5, 2001: 1.4}
    with pytest.raises(InputError, match="cells"):
        read_rates(tmp_path / "far.xlsx")


def test_calls_at_once_need_no_threading_layer_and_keep_the_largest_seed():
    """Without TBB or OpenMP, as on macOS, numba's own layer aborts when two threads enter it."""
    samplings = [Sampling(women=3_000, seed=int(SEED.high) - each, cache=False) for each in range(4)]
    with ThreadPoolExecutor(4) as pool:
        together = [cohort.tfr for cohort in pool.map(simulate_cohort, [preset()] * 4, samplings)]
    assert together == [simulate_cohort(preset(), each).tfr for each in samplings]
    assert len(set(together)) == 4
    with pytest.raises(ValueError, match="not initialized"):
        numba.threading_layer()


def test_windows_gets_no_more_processes_than_it_can_wait_for(monkeypatch):
    monkeypatch.setattr(estimation, "sys", WINDOWS)
    monkeypatch.setattr(estimation, "ProcessPoolExecutor", lambda processes, how, *_: (processes, how))
    processes, how = estimation._pool(128)
    assert (processes, how.get_start_method()) == (61, "spawn")


@posix_only
def test_ctrl_c_ends_an_estimate_without_going_on_to_the_next_country(tmp_path):
    arguments = ["estimate", "KEN", "USA", "FRA", "DEU", "--threads", 1, "-o", tmp_path / "fitted.json"]
    with started(*arguments, FERTSIM_CACHE_DIR=str(tmp_path)) as process:
        while not any(child.cpu_times().user > 1 for child in psutil.Process(process.pid).children()):
            assert process.poll() is None
            time.sleep(0.05)
        assert interrupted(process) == (130, b"")
    assert list(tmp_path.rglob("*.json")) == []


@posix_only
def test_with_256_files_no_poll_and_no_utf_8_it_serves_a_class_until_ctrl_c():
    imposed = (
        "import resource, select, selectors; del select.poll; files = resource.RLIMIT_NOFILE; "
        "resource.setrlimit(files, (256, resource.getrlimit(files)[1]))"
    )
    plain = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    network.most_connections()  # the class's end of them needs files too
    with (
        started("serve", "--no-browser", "--port", 0, first=imposed, **plain) as process,
        ExitStack() as phones,
    ):
        address, port = re.search(r"http://[\d.]+:(\d+)/", process.stdout.readline().decode()).group(0, 1)
        fetch = build_opener(ProxyHandler({})).open
        assert fetch(address + "_dash-layout", timeout=120).status == 200
        for _ in range(300):
            phones.enter_context(socket.create_connection(("127.0.0.1", int(port))))
        assert b"<title>fertsim</title>" in fetch(address, timeout=60).read()
        assert psutil.Process(process.pid).num_fds() > 300
        status, complaints = interrupted(process)
    assert (status, b"Traceback" in complaints) == (0, False)


@posix_only
def test_connections_stay_within_what_the_system_allows(monkeypatch):
    import resource

    monkeypatch.setattr(resource, "getrlimit", lambda _: (256, resource.RLIM_INFINITY))
    monkeypatch.setattr(resource, "setrlimit", mock.Mock(side_effect=[None, ValueError]))
    assert [network.most_connections(), network.most_connections()] == [2000, 128]
    monkeypatch.setattr(network, "sys", WINDOWS)
    monkeypatch.delattr(select, "poll")
    assert network.most_connections() == 500


def on_networks(monkeypatch, route, **adapters):
    """No socket is made. An adapter whose name starts with "off" is down."""
    probe = mock.MagicMock(**{"connect.side_effect": None if route else OSError(errno.ENETUNREACH, "")})
    probe.__enter__.return_value, probe.getsockname.return_value = probe, (route, 50_000)
    probe.__exit__.return_value = False
    monkeypatch.setattr(socket, "socket", lambda *_: probe)
    entries = {name: [SimpleNamespace(family=socket.AF_INET, address=at)] for name, at in adapters.items()}
    states = {name: SimpleNamespace(isup=not name.startswith("off")) for name in adapters}
    monkeypatch.setattr(psutil, "net_if_addrs", lambda: entries)
    monkeypatch.setattr(psutil, "net_if_stats", lambda: states)


@pytest.mark.parametrize("route", [None, "0.0.0.0"])
def test_the_address_is_found_on_a_network_with_no_way_out(monkeypatch, route):
    on_networks(
        monkeypatch, route, lo="127.0.0.1", off="10.1.1.1", idle="169.254.3.4", hotspot="192.168.137.1"
    )
    assert network.own_addresses() == ["192.168.137.1"]
    on_networks(monkeypatch, route, lo="127.0.0.1")
    assert network.own_addresses() == [socket.gethostname()]


def test_behind_a_vpn_the_other_addresses_are_named(monkeypatch, capsys):
    on_networks(monkeypatch, "10.8.0.2", wifi="192.168.1.20", vpn="10.8.0.2")
    serving.announce("0.0.0.0", 8050)
    said = capsys.readouterr().out
    assert "http://10.8.0.2:8050/" in said and "start again with --host 192.168.1.20\n" in said


def test_a_port_that_windows_would_share_or_has_reserved_is_refused(monkeypatch):
    def bind(address, **_):
        if address[1] == 50_000:
            raise PermissionError(errno.EACCES, "Access to the socket is forbidden")
        if address[0] == "127.0.0.1":
            raise OSError(errno.EADDRINUSE, "Only one usage of each socket address is permitted")

    monkeypatch.setattr(socket, "create_server", bind)
    with pytest.raises(InputError, match="Port 8050 is taken"):
        serving._listen("0.0.0.0", 8050)
    with pytest.raises(InputError, match=r"forbidden\. Choose another with --port\."):
        serving._listen("127.0.0.1", 50_000)
