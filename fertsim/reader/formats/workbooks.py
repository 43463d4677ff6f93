"""Excel and OpenDocument workbooks.

calamine reads them, in a process of its own: a damaged file, or two cells far apart, can make it abort.
"""

import marshal
import re
import subprocess
import sys
import threading
import time
from contextlib import suppress

import numpy as np

from fertsim.errors import InputError
from fertsim.reader.formats import workbook_process
from fertsim.reader.formats.files import MEGABYTE, File
from fertsim.reader.formats.frames import cell_text
from fertsim.reader.grid import MAX_CELLS, Grid, check_cells, coded_grid, too_many_cells

# A workbook's XML is several times as long as the same cells are as text.
MAX_UNPACKED_BYTES = 200 * MEGABYTE
MAX_SHEETS = 500
_LONGEST_SECONDS = 120
_LEAST_MEMORY = 1024 * MEGABYTE
_WATCH_SECONDS = 0.05


def _refusal(name: str, ended: subprocess.CompletedProcess[bytes]) -> InputError:
    if ended.returncode == workbook_process.TOO_MANY_SHEETS:
        return InputError(f"{name} has more than {MAX_SHEETS} sheets. Keep only those you need.")
    if ended.returncode == workbook_process.PROTECTED:
        return InputError(f"{name} is protected by a password. Save it again without one.")
    if ended.returncode == workbook_process.TOO_LARGE or re.search(
        rb"memory allocation|limit exceeded", ended.stderr
    ):
        return too_many_cells(name)
    return InputError(f"{name} is a damaged workbook. Save it again as .xlsx or CSV.")


def _watch_memory(child: subprocess.Popen[bytes], most_bytes: int, too_large: threading.Event) -> None:
    """The child limits its own memory, but only Linux holds it to that."""
    import psutil

    with suppress(psutil.Error):
        watched = psutil.Process(child.pid)
        while child.returncode is None:
            # On Windows, a virtual environment's python.exe only starts the real one.
            family = [watched, *watched.children()]
            if sum(each.memory_info().rss for each in family) > most_bytes:
                too_large.set()
                for each in reversed(family):
                    each.kill()
                return
            time.sleep(_WATCH_SECONDS)


def _run(command: list[str], content: bytes, most_bytes: int) -> subprocess.CompletedProcess[bytes]:
    too_large, pipe = threading.Event(), subprocess.PIPE
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=pipe) as child:
        if sys.platform != "linux":
            threading.Thread(target=_watch_memory, args=(child, most_bytes, too_large), daemon=True).start()
        try:
            output, errors = child.communicate(content, _LONGEST_SECONDS)
        finally:
            child.kill()
    status = workbook_process.TOO_LARGE if too_large.is_set() else child.returncode
    return subprocess.CompletedProcess(command, status, output, errors)


def workbook_grids(file: File, unpacked_bytes: int) -> list[Grid]:
    most_bytes = _LEAST_MEMORY + 10 * unpacked_bytes
    limits = (MAX_CELLS, MAX_SHEETS, most_bytes)
    command = [sys.executable, "-P", workbook_process.__file__, *map(str, limits)]
    try:
        ended = _run(command, file.content, most_bytes)
    except subprocess.TimeoutExpired:
        raise InputError(f"{file.name} takes too long to open. Save the sheet you need as CSV.") from None
    if b"ModuleNotFoundError" in ended.stderr:
        raise ModuleNotFoundError("Workbooks need the package python-calamine.")
    if ended.returncode:
        raise _refusal(file.name, ended)
    grids = []
    for name, values, codes, lines in marshal.loads(ended.stdout):
        numbers = np.frombuffer(lines, dtype=np.int32)
        cells = np.frombuffer(codes, dtype=np.int32).reshape(len(numbers), -1 if lines else 1).copy()
        check_cells(file.name, *cells.shape)
        grids.append(coded_grid(file.name, name, map(cell_text, values), cells, numbers))
    return grids
