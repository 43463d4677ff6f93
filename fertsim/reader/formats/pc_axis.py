"""PC-Axis (.px) files, after Statistics Sweden's "PX-file format specification" of 2013.

A file is a list of entries KEYWORD[language]("variable")=value; of which the last, DATA, holds the figures.
"""

import re

import numpy as np

from fertsim.errors import InputError, shown
from fertsim.reader.formats.cubes import Dimension, cube_grid, cube_size
from fertsim.reader.grid import Grid, Ints
from fertsim.reader.language.words import Word, words_in

_FIRST_KEYWORDS = (
    r"CHARSET|AXIS-VERSION|CODEPAGE|LANGUAGES?|CREATION-DATE|DECIMALS|MATRIX|SUBJECT-\w+|TITLE|STUB"
)
_ENTRY = re.compile(r'\s*+([A-Za-z][\w-]*+)(?:\[([\w-]*+)\])?\s*+(\((?:"[^"]*+"|[^")])*+\))?\s*+=')
_VALUE = re.compile(r'(?:"[^"]*+"|[^";]++)*+;')
# The format's mark for nil. Its marks for unknown figures are one to six dots.
_NIL = "-"

Entries = dict[tuple[str, str, str], list[str]]


def is_pc_axis(text: str) -> bool:
    return bool(re.match(rf'\s*({_FIRST_KEYWORDS})\s*=\s*["\d]', text[:200]))


def declared_encoding(content: bytes) -> str | None:
    """The code page that a file names, if its bytes need one."""
    match = re.search(
        rb'^CODEPAGE="(iso-8859-\d\d?|windows-125\d)";', content[:5000], re.MULTILINE | re.IGNORECASE
    )
    try:
        content.decode()
    except UnicodeError:
        return match[1].decode() if match else None
    return None


def _items(value: str) -> list[str]:
    """Commas part the items. A long text is written as several in quotes, with no comma between."""
    items: list[list[str]] = [[]]
    for quoted, bare in re.findall(r'"([^"]*)"|(,|[^\s",;]+)', value):
        if bare == ",":
            items.append([])
        else:
            items[-1].append(quoted or bare)
    return ["".join(pieces).strip() for pieces in items]


def _entries(file: str, text: str) -> tuple[Entries, str]:
    """The values by keyword, language and variable, and the text of the figures."""
    entries: Entries = {}
    position = 0
    while key := _ENTRY.match(text, position):
        if key[1].upper() == "DATA":
            return entries, text[key.end() :]
        if not (value := _VALUE.match(text, key.end())):
            break
        variable = ",".join(_items(key[3][1:-1])) if key[3] else ""
        entries[key[1].upper(), key[2] or "", variable] = _items(value[0])
        position = value.end()
    line = text.count("\n", 0, position) + 1
    raise InputError(f"{file} is a PC-Axis file that breaks off after line {line}, before its DATA.")


def _variables(entries: Entries, language: str) -> list[str]:
    return [name for side in ("STUB", "HEADING") for name in entries.get((side, language, ""), []) if name]


def _labels(file: str, entries: Entries, language: str, variable: str) -> list[str]:
    if labels := entries.get(("VALUES", language, variable)):
        return labels
    # TIMEVAL is TLIST(A1),"2020","2021" or TLIST(A1,"2020"-"2021").
    times = re.findall(r"\d{4}", " ".join(listed := entries.get(("TIMEVAL", language, variable), [])))
    if not times or not listed[0].startswith("TLIST(A1"):
        raise InputError(f"{file} is a PC-Axis file without VALUES for {shown(variable)}.")
    return times if listed[0].endswith(")") else [*map(str, range(int(times[0]), int(times[-1]) + 1))]


def _dimensions(file: str, entries: Entries, language: str) -> list[Dimension]:
    dimensions = []
    for name, own_name in zip(_variables(entries, language), _variables(entries, ""), strict=True):
        labels, own = _labels(file, entries, language, name), _labels(file, entries, "", own_name)
        others = own if own != labels else entries.get(("CODES", "", own_name), [])
        is_place = words_in(name) & Word.PLACE and len(others) == len(labels)
        if [name] == entries.get(("CONTVARIABLE", language, "")):
            units = [entries.get(("UNITS", language, label), [""])[0] for label in labels]
            labels = [
                f"{label} ({unit})" if unit else label for label, unit in zip(labels, units, strict=True)
            ]
        dimensions.append(Dimension(name, labels, others if is_place else ()))
    return dimensions


def _keyed(
    file: str, entries: Entries, dimensions: list[Dimension], cells: list[str]
) -> tuple[list[str], Ints]:
    """With KEYS, each row begins with the labels or codes of its stub, and rows may be left out."""
    stub = entries.get(("STUB", "", ""), [])
    keys = [entries.get((entries.get(("KEYS", "", name), [""])[0].upper(), "", name), []) for name in stub]
    numbers = [{key: number for number, key in enumerate(each)} for each in keys]
    across = cube_size(file, dimensions[len(stub) :]) if dimensions[len(stub) :] else 1
    if len(cells) % (len(stub) + across):
        raise InputError(f"{file} is a PC-Axis file with a row of DATA that is cut short.")
    values: list[str] = []
    starts = []
    for start in range(0, len(cells), len(stub) + across):
        row = 0
        for key, known, dimension in zip(cells[start : start + len(stub)], numbers, dimensions, strict=False):
            if known.get(key, len(dimension.labels)) >= len(dimension.labels):
                raise InputError(f"{file} is a PC-Axis file with the unknown key {shown(key)} in its DATA.")
            row = row * len(dimension.labels) + known[key]
        starts.append(row * across)
        values += cells[start + len(stub) : start + len(stub) + across]
    return values, (np.array(starts, dtype=np.int64)[:, None] + np.arange(across if starts else 0)).ravel()


def pc_axis_grid(file: str, text: str) -> Grid:
    entries, data = _entries(file, text)
    language = "en" if len(_variables(entries, "en")) == len(_variables(entries, "")) else ""
    dimensions = _dimensions(file, entries, language)
    cube_size(file, dimensions)
    cells = [match[0].strip('"').strip() for match in re.finditer(r'"[^"]*"|[^\s,;"\x1a]+', data)]
    positions = None
    if any(keyword == "KEYS" for keyword, _, _ in entries):
        cells, positions = _keyed(file, entries, dimensions, cells)

    def said(keyword: str) -> str:
        return " ".join(entries.get((keyword, language, ""), []))

    unit = said("UNITS") if not said("CONTVARIABLE") else ""
    title = [f"{said('TITLE') or said('DESCRIPTION') or said('CONTENTS')}{f' ({unit})' if unit else ''}"]
    return cube_grid(
        file, None, title, dimensions, ["0" if cell == _NIL else cell for cell in cells], positions
    )
