"""A cube of figures, as PC-Axis and JSON-stat hold them, laid out as a long table."""

import math
import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fertsim.errors import InputError
from fertsim.reader.grid import Grid, Ints, TextCodes, check_cells, coded_grid


class Dimension(NamedTuple):
    """`other_names` are the codes of places, or their names in another language."""

    heading: str
    labels: list[str]
    other_names: Sequence[str] = ()


def cube_size(file: str, dimensions: Sequence[Dimension]) -> int:
    if not 0 < len(dimensions) <= 60 or (size := math.prod(len(each.labels) for each in dimensions)) > 2**62:
        raise InputError(f"{file} has no dimensions, or too many.")
    return size


def cube_grid(
    file: str,
    sheet: str | None,
    title: Sequence[str],
    dimensions: Sequence[Dimension],
    values: Sequence[str],
    positions: Ints | None = None,
) -> Grid:
    """`values` run through the last dimension fastest. A sparse cube gives their `positions` in that order."""
    size = cube_size(file, dimensions)
    if positions is None and len(values) != size:
        raise InputError(f"{file} has {len(values):,} figures where its labels call for {size:,}.")
    lines = [line for line in dict.fromkeys(title) if line.strip()]
    width = len(dimensions) + sum(bool(each.other_names) for each in dimensions) + 1
    check_cells(file, len(lines) + 1 + len(values), width)
    known = TextCodes()
    codes = np.zeros((len(lines) + 1 + len(values), width), dtype=np.int32)
    codes[: len(lines), 0] = [known[line] for line in lines]
    places = np.arange(len(values)) if positions is None else positions
    columns = iter(codes[len(lines) :].T)
    for heading, labels, other_names in dimensions:
        size //= max(len(labels), 1)
        for names in filter(None, (labels, other_names)):
            column = next(columns)
            column[0] = known[heading]
            column[1:] = np.array([known[name] for name in names])[places // max(size, 1) % len(labels)]
    # These formats always have a decimal point, and a fourth decimal shows that it groups no thousands.
    codes[len(lines) :, -1] = [known[text] for text in ("value", *values)]
    texts = [text + "0" if re.fullmatch(r"\d{1,3}\.\d{3}", text) else text for text in known]
    return coded_grid(file, sheet, texts, codes, np.arange(1, len(codes) + 1))
