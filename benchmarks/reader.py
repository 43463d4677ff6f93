"""Reading one country from large files, and refusing archives that unpack past the limit."""

import gzip
import io
import json
import math
import random
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks.harness import Row

# In a process of its own, so that the peak memory is that of one reading.
_TIMED = """
import json, pathlib, re, sys, time
from fertsim import InputError, read_rates
start = time.process_time()
try:
    read_rates(sys.argv[1], country="Place 7")
except InputError:
    assert sys.argv[1].endswith((".zip", ".gz"))
seconds = time.process_time() - start
# Linux only. getrusage would count the memory of the process that started this one.
kilobytes = int(re.search(r"VmHWM:\\s*(\\d+)", pathlib.Path("/proc/self/status").read_text())[1])
print(json.dumps([seconds, kilobytes / 1024]))
"""
_YEARS = range(1950, 2024)


def _lines(wide: bool) -> Iterator[str]:
    chance = random.Random(1)
    yield f"country,age,{','.join(map(str, _YEARS))}\n" if wide else "country,year,age,asfr\n"
    for place in range(10**6):
        for age in range(15, 50):
            rates = [
                f"{0.12 * math.exp(-((age - 29) ** 2) / 60) * chance.uniform(0.7, 1.3):.5f}" for _ in _YEARS
            ]
            if wide:
                yield f"Place {place},{age},{','.join(rates)}\n"
            else:
                yield "".join(
                    f"Place {place},{year},{age},{rate}\n" for year, rate in zip(_YEARS, rates, strict=True)
                )


def write_files(folder: Path) -> Iterator[tuple[str, Path]]:
    for wide, megabytes in ((False, 4), (False, 40), (True, 40)):
        path = folder / f"{'wide' if wide else 'long'}-{megabytes}.csv"
        with path.open("w") as file:
            lines = _lines(wide)
            while file.tell() < megabytes * 10**6:
                file.write(next(lines))
        yield f"Read {megabytes} MB, {'years across' if wide else 'long'}", path
    (folder / "large.gz").write_bytes(gzip.compress(bytes(10**8), 1))
    yield "Refuse a .gz of 100 MB", folder / "large.gz"
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("large.csv", bytes(10**8))
    (folder / "large.zip").write_bytes(stream.getvalue())
    yield "Refuse a .zip of 100 MB", folder / "large.zip"


def rows() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        for measure, path in write_files(Path(folder)):
            seconds, megabytes = json.loads(subprocess.check_output([sys.executable, "-c", _TIMED, path]))
            yield Row(measure, f"{seconds:.2f} s of CPU, {megabytes:.0f} MB")
