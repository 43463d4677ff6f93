"""Files as they are downloaded, and the limits on them."""

import gzip
import io
import struct
import tracemalloc
import zipfile

import openpyxl
import pytest
from file_formats import CSV, FORMATS, fault, json_stat, open_document, pc_axis, zipped
from offices import GROUPS, PLAIN, TFR, WIDE, YEARS, ages_down, groups_down, long_rows, read, text, workbook
from refusals import refused

from fertsim.reader import read_rates
from fertsim.reader.formats import files, workbooks

HALF = text("year,age,asfr", long_rows(per=0.5))
TOO_MANY_CELLS = "f.csv has more than 50,000,000 cells or 16,384 columns. Keep only the table you need."
READ = FORMATS | {"ods": open_document(), "workbook in a zip": zipped(**{"a.xlsx": workbook(A=WIDE)})}


@pytest.mark.parametrize("name", READ)
def test_every_format_gives_the_same_totals(name):
    data = read(READ[name], country="South" if name == "PC-Axis" else None)
    assert data.tfr.to_dict() == pytest.approx(TFR, abs=0.001)
    assert data.mean_age[2019] == pytest.approx(29.6, abs=0.05)


def test_a_place_in_a_cube_has_all_its_names():
    assert [read(pc_axis(), country="Söder").name, read(json_stat(), country="s").name] == ["South", "South"]


def test_several_tables_in_an_archive_are_asked_about():
    archive = zipped(**{"a.csv": PLAIN, "readme.txt": "Hello", "b.csv": HALF})
    with refused("f.csv holds 2 tables. Choose with --member: 'a.csv', 'b.csv'."):
        read(archive)
    data = read(archive, member="B.csv")
    assert data.tfr[2018] == pytest.approx(0.9, abs=1e-4)
    assert data.reading.left_out == ("Other files in the archive: 'a.csv', 'readme.txt'.",)


def test_births_and_women_in_an_archive_are_read_together():
    births = text("Live births", [["Age", *YEARS]], ages_down(per=1e5, digits=0))
    women = text("Women", [["Age", *YEARS]], [[age, *[100_000] * 3] for age in range(15, 50)])
    assert read(zipped(b=births, w=women)).tfr.to_dict() == pytest.approx(TFR, abs=1e-4)


def test_nothing_is_unpacked_to_disk(tmp_path, monkeypatch):
    (inner := tmp_path / "inner").mkdir()
    monkeypatch.chdir(inner)
    assert read(zipped(**{"../out.csv": PLAIN})).years == YEARS
    assert [*tmp_path.rglob("*")] == [inner]


def understated(archive):
    """The same archive, claiming that its one file has 100 bytes."""
    content = bytearray(archive)
    struct.pack_into("<I", content, content.rindex(b"PK\x01\x02") + 24, 100)
    return bytes(content)


DAMAGED = "is a damaged or incomplete archive or workbook. Download it again."
REFUSALS = {
    "pdf": (b"%PDF-1.7", "is a PDF. Copy the table into a spreadsheet, and save that as CSV or .xlsx."),
    "picture": (b"\x89PNG\r\n", "is a picture. Save the table as CSV or .xlsx."),
    "SPSS": (b"$FL2@(#) SPSS", "is an SPSS file. Export the table as CSV."),
    "R": (gzip.compress(b"X\n\0\0\0\3"), "is an R data file. Write the table with write.csv()."),
    "Word": (zipped(**{"word/document.xml": "<w/>"}), "is a Word document. Save the table as CSV or .xlsx."),
    "web page": (
        "<!DOCTYPE html><p>".encode("utf-16"),
        "is a web page. Copy its table into a spreadsheet, or download the table as CSV.",
    ),
    "SDMX-ML": (b'<?xml version="1.0"?><m xmlns="sdmx">', "is SDMX-ML. Download the table as SDMX-CSV."),
    "other JSON": (
        b'[{"a": 1}]',
        "is JSON, but no JSON-stat dataset. Download the table as CSV, .xlsx or JSON-stat.",
    ),
    "deep JSON": (b"[" * 100_000, "is damaged or incomplete JSON. Download it again."),
    "noise": (bytes(range(256)), "is neither text nor a workbook. Save the table as CSV or .xlsx."),
    "cut PC-Axis": (pc_axis()[:-30], "has 38 figures where its labels call for 42."),
    "cut workbook": (workbook(A=WIDE)[:900], DAMAGED),
    "cut gz": (FORMATS["gz"][:-20], DAMAGED),
    "false size": (understated(zipped(a=CSV * 100)), DAMAGED),
    "broken workbook": (
        zipped(**{"xl/workbook.xml": "<"}),
        "is a damaged workbook. Save it again as .xlsx or CSV.",
    ),
    "zip in zip": (zipped(a=PLAIN, b=FORMATS["zip"]), "holds another archive. Unpack it first."),
    "gz in gz": (gzip.compress(FORMATS["gz"]), "holds another archive. Unpack it first."),
    "bzip2 in zip": (zipped(zipfile.ZIP_BZIP2, a=PLAIN), "is packed by an unusual method. Unpack it first."),
}


@pytest.mark.parametrize("case", REFUSALS)
def test_a_file_that_is_not_read_is_named(case):
    content, message = REFUSALS[case]
    with refused(f"f.csv {message}"):
        read(content)


@pytest.mark.parametrize("pack", [lambda content: zipped(a=content), gzip.compress], ids=["zip", "gz"])
def test_the_limit_holds_for_unpacked_bytes_and_takes_little_memory(pack, monkeypatch):
    monkeypatch.setattr(files, "MAX_BYTES", 10 * files.MEGABYTE)
    archive = pack(bytes(11 * files.MEGABYTE))
    tracemalloc.start()
    with refused("f.csv unpacks to more than the limit of 10 MB. Keep only the table you need."):
        read(archive)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 5 * files.MEGABYTE


def test_a_large_file_is_refused_by_its_size(tmp_path):
    with (tmp_path / "big.csv").open("wb") as stream:
        stream.truncate(files.MAX_BYTES + 1)
    with refused("big.csv is larger than the limit of 50 MB. Keep only the table you need."):
        read_rates(tmp_path / "big.csv")


def test_a_workbook_is_refused_by_what_it_unpacks_to(monkeypatch):
    monkeypatch.setattr(workbooks, "MAX_UNPACKED_BYTES", files.MEGABYTE)
    with refused("f.csv unpacks to more than the limit of 1 MB. Keep only the table you need."):
        read(zipped(**{"xl/workbook.xml": " " * 2 * files.MEGABYTE}))


def test_two_cells_far_apart_do_not_end_the_program():
    book, stream = openpyxl.Workbook(), io.BytesIO()
    book.active["A1"] = book.active["XFD1048576"] = 1
    book.save(stream)
    with refused(TOO_MANY_CELLS):
        read(stream.getvalue())


def test_damaged_files_raise_nothing_but_input_errors():
    assert {seed: found for seed in range(120) if (found := fault(seed))} == {}


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r", "\r\r\n"])
def test_lines_keep_their_numbers_through_a_long_file(end):
    rows = [[f"Place {number}", *row] for number in range(400) for row in groups_down()]
    data = read(text([["Country", "Age", *YEARS]], rows, end=end), country="Place 399")
    assert data.reading.used == "21 numbers, in C2795:E2801"


@pytest.mark.parametrize("separator", "\t;|")
def test_numbers_within_long_labels_do_not_make_spaces_the_separator(separator):
    heads = ["Survey", *(f"Age specific fertility rate: {age}-{age + 4}" for age in GROUPS)]
    rows = [heads, ["2019 DHS", *["10.5", "45", "95", "110", "55", "12", "1"]]]
    data = read("\n".join(map(separator.join, rows)).encode())
    assert data.tfr.to_dict() == pytest.approx({2019: 1.6425})
