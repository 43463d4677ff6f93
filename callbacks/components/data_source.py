"""Gives a page the birth rates that layouts/components/data_source.py lets the user choose.

    ACTIONS = {**data_source.ACTIONS, ...}

    def answer(question):
        source = data_source.load(question)
        yield source.slots          # what was understood, or what must be asked
        data = source.data()        # a FertilityData; raises the InputError that the page then shows

On a page for files alone, check `has_file(question)` first: without a file, `load` gives the UN's rates.
"""

import json
import re
import zlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

from fertsim.data import published
from fertsim.data.countries import country_data, short_name
from fertsim.data.dataset import FertilityData
from fertsim.errors import InputError
from fertsim.reader import MAX_FILES, ChoiceNeeded, File, preview
from fertsim_web.callbacks.server.answers import Answer, Question, SetControls
from fertsim_web.callbacks.server.shared_uploads import uploads_in
from fertsim_web.callbacks.server.uploads import Earlier, Outcome, Stored, Uploads, open_files
from fertsim_web.layouts.components import data_source as layout
from fertsim_web.layouts.components.data_source import (
    CORRECTIONS,
    COUNTRY,
    LARGEST_UPLOAD_BYTES,
    UPLOAD,
)
from fertsim_web.layouts.components.sheet import CELLS_SLOT, SHEET_SLOT

GONE = (
    "The file is not here. Only the browser that brought it can use it, for an hour after its last use. "
    "Drop it again."
)
_LONGEST_NAME = 80


@lru_cache(maxsize=64)
def _country_data(code: str) -> FertilityData:
    """Under the name that the search box shows, which may be shorter than the UN's."""
    return replace(country_data(code), name=short_name(code))


@dataclass(frozen=True)
class Source:
    """`credit` is for the source line of charts. `read` is empty where there is `trouble`."""

    slots: Answer
    credit: str
    read: Sequence[FertilityData] = ()
    trouble: InputError | None = None

    def data(self) -> FertilityData:
        if isinstance(self.trouble, ChoiceNeeded):
            raise InputError(f"{self.trouble.cause} Choose in the menu under the file’s name.")
        if self.trouble:
            raise InputError(layout.in_words(self.trouble))
        return self.read[0]


def has_file(question: Question) -> bool:
    return bool(question.values[UPLOAD.key])


def load(question: Question, apart: bool = False) -> Source:
    """Several files are read as one source; with `apart`, `read` has an entry for each."""
    values = question.values
    if not has_file(question):
        country = values.get(COUNTRY.key, COUNTRY.default)
        return Source(dict.fromkeys(layout.SLOTS), published.WPP_2024, [_country_data(country)])
    stored = _stored(question)
    names = [file.name for file in stored.files] if stored else []
    outcome = stored.read(_corrections(question), apart) if stored else Outcome(trouble=InputError(GONE))
    earlier = (
        _uploads(question).get(question.browser, stored.earlier[0]) if stored and stored.earlier else None
    )
    sheets = outcome.attempt.sheets if outcome.attempt else ()
    slots = layout.report(
        names, outcome.read, outcome.trouble, values, sheets, earlier.files[0].name if earlier else ""
    )
    return Source(
        {**slots, SHEET_SLOT: _sheet(question, outcome)}, " + ".join(names), outcome.read, outcome.trouble
    )


def _uploads(question: Question) -> Uploads:
    return uploads_in(question.shared_folder)


def _stored(question: Question) -> Stored | None:
    return _uploads(question).get(question.browser, question.values[UPLOAD.key])


def _corrections(question: Question) -> dict[str, str]:
    return {name: text for name, control in CORRECTIONS.items() if (text := question.values[control.key])}


def _stamp(question: Question) -> str:
    """Changes with the reading, so that the browser knows which of its cells are out of date."""
    # Not hash(), which differs from one process to the next.
    return str(zlib.crc32(json.dumps([question.values[UPLOAD.key], _corrections(question)]).encode()))


def _sheet(question: Question, outcome: Outcome) -> str | None:
    """What assets/sheet.js needs to draw the sheet. Its marks come with the `settings` that name that sheet."""
    attempt = outcome.attempt
    if not attempt or not (grid := attempt.shown_grid):
        return None
    source = attempt.sources[0]
    names = {
        "sheet": grid.sheet if len(attempt.sheets) > 1 else None,
        "member": grid.file if source.members else None,
    }
    stuck = outcome.trouble and not isinstance(outcome.trouble, ChoiceNeeded)
    described = {
        "id": f"{question.values[UPLOAD.key]} {source.grids.index(grid)}",
        "stamp": _stamp(question),
        "rows": grid.codes.shape[0],
        "columns": grid.codes.shape[1],
        "tile": (preview.ROWS, preview.COLUMNS),
        "settings": {CORRECTIONS[name].key: text for name, text in names.items() if text},
        "opens": layout.CORRECTING.key if stuck else None,
        "cells": preview.preview(grid, attempt.ledger, 0, 0),
    }
    return json.dumps(described)


def _sheet_cells(question: Question) -> Answer:
    stored = _stored(question)
    attempt = stored.read(_corrections(question)).attempt if stored else None
    if not attempt or not (grid := attempt.shown_grid):
        raise InputError(GONE)
    if not (corner := re.fullmatch(r"([0-9]{1,8}),([0-9]{1,5})", question.argument)):
        raise InputError("Ask for cells by their first row and column, such as 100,0.")
    cells = preview.preview(grid, attempt.ledger, int(corner[1]), int(corner[2]))
    return {CELLS_SLOT: json.dumps(cells | {"stamp": _stamp(question)})}


def _keep(question: Question, earlier: Sequence[File]) -> str:
    brought = [File(name[-_LONGEST_NAME:], content) for name, content in question.files]
    files = [*(file for file in earlier if file.name not in {new.name for new in brought}), *brought]
    if not 1 <= len(files) <= MAX_FILES:
        raise InputError(f"Give between 1 and {MAX_FILES} files, not {len(files)}.")
    if sum(len(file.content) for file in files) > LARGEST_UPLOAD_BYTES:
        raise InputError(
            f"That is more than the limit of {LARGEST_UPLOAD_BYTES // 10**6} MB. Keep only the table you need."
        )
    # A file that cannot even be opened is refused here, and the page stays as it was.
    return _uploads(question).add(question.browser, files, open_files(files))


def _showing(token: str, corrections: Mapping[str, str]) -> SetControls:
    given = {control.key: corrections.get(name, "") for name, control in CORRECTIONS.items()}
    return SetControls({UPLOAD.key: token} | given)


def _forget(question: Question, token: str) -> None:
    stored = _uploads(question).get(question.browser, token)
    for each in (token, stored.earlier[0] if stored and stored.earlier else ""):
        _uploads(question).forget(question.browser, each)


def _hand_on(question: Question, token: str, earlier: Earlier | None) -> None:
    _uploads(question).set_earlier(token, earlier)
    _uploads(question).set_earlier(question.values[UPLOAD.key], None)


def _replace_with(question: Question, token: str, corrections: dict[str, str]) -> SetControls:
    """The last upload that could be read is kept for as long as its successor cannot."""
    old, new = _stored(question), _uploads(question).get(question.browser, token)
    if old and new and new.read(corrections).trouble:
        if old.read(_corrections(question)).trouble:
            _hand_on(question, token, old.earlier)
        else:
            _forget(question, old.earlier[0] if old.earlier else "")
            _hand_on(question, token, (question.values[UPLOAD.key], _corrections(question)))
            return _showing(token, corrections)
    _forget(question, question.values[UPLOAD.key])
    return _showing(token, corrections)


def _upload(question: Question) -> SetControls:
    return _replace_with(question, _keep(question, ()), {})


def _add_upload(question: Question) -> SetControls:
    stored = _stored(question)
    return _replace_with(question, _keep(question, stored.files if stored else ()), _corrections(question))


def _earlier_upload(question: Question) -> SetControls:
    stored = _stored(question)
    if not stored or not stored.earlier:
        raise InputError(GONE)
    _uploads(question).forget(question.browser, question.values[UPLOAD.key])
    return _showing(*stored.earlier)


def _forget_upload(question: Question) -> SetControls:
    _forget(question, question.values[UPLOAD.key])
    return _showing("", {})


ACTIONS: dict[str, Any] = {
    "upload": _upload,
    "add-upload": _add_upload,
    "earlier-upload": _earlier_upload,
    "forget-upload": _forget_upload,
    "sheet-cells": _sheet_cells,
}
