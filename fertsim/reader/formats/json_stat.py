"""JSON-stat, after json-stat.org: a dataset of version 2.0, a collection of them, or a bundle of version 1."""

import json
from typing import Any

import numpy as np

from fertsim.errors import InputError
from fertsim.reader.formats.cubes import Dimension, cube_grid, cube_size
from fertsim.reader.formats.workbooks import MAX_SHEETS
from fertsim.reader.grid import MAX_CELLS, Grid, too_many_cells
from fertsim.reader.language.words import Word, words_in


def _is_dataset(node: object) -> bool:
    return isinstance(node, dict) and "dimension" in node and "value" in node


def _datasets(document: Any) -> dict[str, Any]:
    if not isinstance(document, dict):
        return {}
    if _is_dataset(document):
        return {"": document}
    if document.get("class") == "collection":
        items = filter(_is_dataset, document.get("link", {}).get("item", []))
        return {f"{number} {item.get('label', '')}".strip(): item for number, item in enumerate(items, 1)}
    return {name: node for name, node in document.items() if _is_dataset(node)}


def _dimension(name: str, node: Any, roles: Any) -> Dimension:
    category = node["category"]
    names = category.get("label") or {}
    index = category.get("index") or list(names)  # a dimension of one category needs no index
    codes = index if isinstance(index, list) else sorted(index, key=lambda code: int(index[code]))
    labels = [str(names.get(code, code)) for code in codes]
    for place, code in enumerate(codes):
        unit = (category.get("unit") or {}).get(code) or {}
        if said := unit.get("label") or unit.get("base") or unit.get("symbol"):
            labels[place] += f" ({said})"
    heading = str(node.get("label") or name)
    if name in (roles.get("geo") or []) and not words_in(heading) & Word.PLACE:
        heading += " (region)"
    is_place = words_in(heading) & Word.PLACE and labels != codes
    return Dimension(heading, labels, [*map(str, codes)] if is_place else ())


def _grid(file: str, sheet: str | None, dataset: Any) -> Grid:
    nodes = dataset["dimension"]
    about = dataset if "id" in dataset else nodes  # version 1 keeps these among the dimensions
    dimensions = [_dimension(name, nodes[name], about.get("role") or {}) for name in about["id"][:100]]
    if [len(each.labels) for each in dimensions] != [*map(int, about["size"])]:
        raise InputError(f"{file} is JSON-stat whose sizes do not match its categories.")
    values, positions = dataset["value"], None
    if isinstance(values, dict):
        positions = np.array([*map(int, values)], dtype=np.int64)
        if ((positions < 0) | (positions >= cube_size(file, dimensions))).any():
            raise InputError(f"{file} is JSON-stat with a value that lies outside its dimensions.")
        order, listed = positions.argsort(), list(values.values())
        values, positions = [listed[place] for place in order], positions[order]
    texts = [".." if value is None else str(value) for value in values]
    return cube_grid(file, sheet, [str(dataset.get("label") or "")], dimensions, texts, positions)


def json_stat_grids(file: str, text: str) -> list[Grid]:
    """Each dataset is a sheet."""
    try:
        document = json.loads(text)
    except (ValueError, RecursionError):
        raise InputError(f"{file} is damaged or incomplete JSON. Download it again.") from None
    grids: list[Grid] = []
    try:
        if not (datasets := _datasets(document)):
            kind = "SDMX-JSON" if '"dataSets"' in text else "JSON, but no JSON-stat dataset"
            raise InputError(f"{file} is {kind}. Download the table as CSV, .xlsx or JSON-stat.")
        for name, dataset in datasets.items():
            grids.append(_grid(file, name if len(datasets) > 1 else None, dataset))
            if len(grids) > MAX_SHEETS or sum(grid.codes.size for grid in grids) > MAX_CELLS:
                raise too_many_cells(file)
    except InputError:
        raise
    except (LookupError, TypeError, AttributeError, ValueError, OverflowError):  # any node may be of any type
        raise InputError(f"{file} is JSON-stat whose dimensions or values are malformed.") from None
    return grids
