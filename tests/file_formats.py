"""The invented rates of offices.py in each format, and damaged copies of them.

`python tests/file_formats.py 20000` reads that many damaged files, and lists any error that is no InputError.
"""

import gzip
import io
import json
import random
import sys
import traceback
import warnings
import zipfile
from collections import Counter

import pandas as pd
from offices import GROUPS, WIDE, YEARS, group_rate, groups_down, text

from fertsim.errors import InputError
from fertsim.reader import File, read_rates

SPANS = [f"{age}-{age + 4}" for age in GROUPS]
RATES = [round(1000 * group_rate(year, age), 3) for age in GROUPS for year in YEARS]
CSV = text("Fertility per 1,000 women", [["Age", *YEARS]], groups_down(), "Source: an office")


def zipped(method=zipfile.ZIP_DEFLATED, **contents):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", method) as archive:
        for name, content in contents.items():
            archive.writestr(zipfile.ZipInfo(name), content, method)
    return stream.getvalue()


def quoted(labels):
    return ",".join(f'"{label}"' for label in labels)


def pc_axis(keys=False):
    """Two regions, of which the second has the rates; in Swedish, with English beside it."""
    rows = [" ".join(map(str, RATES[start : start + 3])) for start in range(0, 21, 3)]
    data = ['".." ".." "-"'] * 7 + rows
    if keys:
        data = [f'"02","{span}",{row}' for span, row in zip(SPANS, rows, strict=True)]
    return "\r\n".join(
        [
            'CHARSET="ANSI";\nCODEPAGE="iso-8859-15";\nLANGUAGE="sv";\nLANGUAGES="sv","en";',
            'TITLE="Fruktsamhet; DATA=";\nTITLE[en]="Fertil"\n"ity rates";\nUNITS[en]="per 1000 women";',
            'STUB="region","ålder";STUB[en]="region","age";HEADING="år";HEADING[en]="year";',
            'VALUES("region")="Norr","Söder";VALUES[en]("region")="North","South";CODES("region")="01","02";',
            f'VALUES("ålder")={quoted(SPANS)};VALUES[en]("age")={quoted(SPANS)};',
            f'TIMEVAL("år")=TLIST(A1,"2018"-"2020");TIMEVAL[en]("year")=TLIST(A1),{quoted(YEARS)};',
            'KEYS("region")=CODES;KEYS("ålder")=VALUES;' * keys,
            "DATA=",
            *data,
            ";",
        ]
    ).encode("iso-8859-15")


def json_stat(version=2, sparse=False):
    dimensions = {
        "what": {"category": {"label": {"f": "Fertility rate"}, "unit": {"f": {"label": "per 1000 women"}}}},
        "geo": {"category": {"index": ["S"], "label": {"S": "South"}}},
        "age": {"category": {"index": dict(reversed([(span, place) for place, span in enumerate(SPANS)]))}},
        "Tid": {"category": {"index": [*map(str, YEARS)]}},
    }
    shape = {"id": [*dimensions], "size": [1, 1, 7, 3], "role": {"time": ["Tid"], "geo": ["geo"]}}
    values = dict(reversed([*enumerate(RATES)])) if sparse else RATES
    if version == 1:
        return json.dumps({"dataset": {"dimension": dimensions | shape, "value": values}}).encode()
    return json.dumps(
        {"version": "2.0", "class": "dataset", **shape, "dimension": dimensions, "value": values}
    ).encode()


def sdmx():
    head = "STRUCTURE[;],STRUCTURE_ID,ACTION,REF_AREA: Area,AGE: Age,TIME_PERIOD: Time,OBS_VALUE: Value"
    head += ",UNIT_MULT,SOURCE_ORG"
    rows = [
        ["dataflow", "X:FERT(1.0): Fertility rates", "I", "S: South", f"Y{age}T{age + 4}: {age} to {age + 4} years",
         year, f"{group_rate(year, age):.5f}", "0: Units", "Survey of deaths" if year == 2019 else "Register"]
        for year in YEARS
        for age in GROUPS
    ]  # fmt: skip
    return text(head, rows, [[*rows[0][:2], "D", *rows[0][3:6], 0.5, "", ""]]).encode()


def stata(version=118):
    frame = pd.DataFrame({"v1": YEARS * 7, "v2": pd.Categorical(sorted(SPANS * 3)), "v3": RATES})
    labels = {"v1": "Year", "v2": "Age of mother", "v3": "Births per 1,000 women"}
    stream = io.BytesIO()
    frame.to_stata(stream, write_index=False, version=version, variable_labels=labels)
    return stream.getvalue()


def open_document(rows=WIDE, repeated=1):
    def cell(value):
        typed = (
            f'office:value-type="float" office:value="{value}"'
            if value != "Age"
            else 'office:value-type="string"'
        )
        typed += f' table:number-columns-repeated="{repeated}"'
        return f"<table:table-cell {typed}><text:p>{value}</text:p></table:table-cell>"

    body = "".join(
        f'<table:table-row table:number-rows-repeated="{repeated}">{"".join(map(cell, row))}</table:table-row>'
        for row in rows
    )
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    content = (
        f"<office:document-content {spaces}><office:body><office:spreadsheet>"
        f'<table:table table:name="Rates">{body}</table:table>'
        "</office:spreadsheet></office:body></office:document-content>"
    )
    parts = {
        "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
        "content.xml": content,
        "META-INF/manifest.xml": "<m/>",
    }
    return zipped(zipfile.ZIP_STORED, **parts)


FORMATS = {
    "text": CSV.encode(),
    "R": text(
        [['"2018"', '"2019"', '"2020"']],
        [[f'"{a} years"', *rest] for a, *rest in groups_down()],
        between="\t",
    )
    .replace("\t", " ")
    .encode(),
    "zip": zipped(
        **{"data/a.csv": CSV, "notes.pdf": "%PDF-1.7", "about.txt": "Made in 2024", "__MACOSX/._a": "x"}
    ),
    "gz": gzip.compress(CSV.encode(), mtime=0),
    "PC-Axis": pc_axis(),
    "PC-Axis with keys": pc_axis(keys=True),
    "JSON-stat 2": json_stat(),
    "JSON-stat 1, sparse": json_stat(1, sparse=True),
    "SDMX-CSV": sdmx(),
    "Stata 14": stata(),
    "Stata 10": stata(114),
}
_PIECES = b'" , ; \t \n = ( ) [ ] { } : - . 0 1e999 2019 15-19 null [] Total \xff \x00 \xe2\x80\xa6'.split(
    b" "
)
_PIECES += [b"9" * 20]
_OPTIONS = [
    *(
        {"country": "South"},
        {"year": 2019},
        {"ages": "15-49"},
        {"values": "shares"},
        {"values": "tfr"},
        {"unit": 1000},
    ),
    *(
        {"value_cells": "B3:D9"},
        {"age_cells": "A:A"},
        {"year_cells": "2:2"},
        {"age_cells": "C5"},
        {"value_cells": "4:9"},
    ),
]


def damaged(seed):
    """A file with pieces cut, repeated or put in, and some options to read it with."""
    rng = random.Random(seed)
    content = bytearray(rng.choice([*FORMATS.values(), CSV.encode(), CSV.encode()]))
    for _ in range(rng.choice([1, 1, 2, 4, 12])):
        start, other = rng.randrange(len(content) + 1), rng.randrange(len(content) + 1)
        new = rng.choice(
            [b"", rng.choice(_PIECES), rng.choice(_PIECES), rng.randbytes(1), content[other : other + 40]]
        )
        content[start : start + rng.choice([0, 1, len(new), 5, 60, 60 * (rng.random() < 0.1) * 1000])] = new
    options = {
        name: value for each in rng.sample(_OPTIONS, rng.choice([0, 0, 1, 2])) for name, value in each.items()
    }
    return File("f", bytes(content)), options


def fault(seed):
    """Where reading a damaged file goes wrong, other than by a refusal on one line."""
    file, options = damaged(seed)
    try:
        with warnings.catch_warnings(action="error", category=RuntimeWarning):
            read_rates(file, **options)
    except InputError as error:
        return "several lines" if "\n" in str(error) else None
    except Exception as error:
        last = [frame for frame in traceback.extract_tb(error.__traceback__) if "fertsim" in frame.filename][
            -1
        ]
        return f"{type(error).__name__} in {last.name}, line {last.lineno}"
    return None


if __name__ == "__main__":
    count, first_seed = int(sys.argv[1]), int(sys.argv[2]) if sys.argv[2:] else 0
    faults = {seed: found for seed in range(first_seed, first_seed + count) if (found := fault(seed))}
    print(f"{len(faults)} faults in {count:,} files")
    for name, times in Counter(faults.values()).most_common():
        print(times, name, "- seed", next(seed for seed in faults if faults[seed] == name))
