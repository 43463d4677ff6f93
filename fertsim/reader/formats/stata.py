"""Stata's .dta files, which pandas reads."""

import io
import re
import warnings

import pandas as pd

from fertsim.errors import InputError
from fertsim.reader.formats.files import File
from fertsim.reader.formats.frames import frame_grid
from fertsim.reader.grid import Grid
from fertsim.reader.language.labels import age_in, year_in
from fertsim.reader.language.words import UNITS, words_in


def is_stata(content: bytes) -> bool:
    """Before Stata 13, a file began with its release, its byte order and the number 1."""
    return bool(re.match(rb"<stata_dta>|[\x66-\x73][\x01\x02]\x01", content))


def _heading(name: str, label: str) -> str:
    """A variable's label stands in for a name such as v1, and otherwise adds its unit."""
    if label and not words_in(name) and (words_in(label) or age_in(label) or year_in(label)):
        return label
    return label if words_in(label) & UNITS and not re.search(r"\d", name) else name


def stata_grid(file: File) -> Grid:
    try:
        stream = io.BytesIO(file.content)
        with warnings.catch_warnings(action="ignore"), pd.read_stata(stream, iterator=True) as reader:
            labels, title, frame = reader.variable_labels(), reader.data_label, reader.read()
    except Exception as error:  # pandas raises all sorts on a damaged file
        raise InputError(f"{file.name} is a Stata file that cannot be read. Export it as CSV.") from error
    return frame_grid(
        file.name, frame.rename(columns=lambda name: _heading(name, labels.get(name, ""))), title
    )
