"""Gives a page the birth rates that layouts/components/data_source.py lets the user choose.

    ACTIONS = {**data_source.ACTIONS, ...}

    def answer(question):
        source = data_source.load(question)
        yield source.slots          # what was understood, or what must be asked
        data = source.data()        # a FertilityData; raises the InputError that the page then shows

On a page for files alone, check `has_file(question)` first: without a file, `load` gives the UN's rates.
"""

from collections.abc import Sequence
from copy import copy
from dataclasses import dataclass
from functools import lru_cache

from fertsim.data import published
from fertsim.data.countries import country_data
from fertsim.data.dataset import FertilityData
from fertsim.errors import InputError
from fertsim.reader import MAX_FILES, ChoiceNeeded, File
from fertsim_web.callbacks.server.answers import Answer, Question, SetControls
from fertsim_web.callbacks.server.uploads import Uploads
from fertsim_web.layouts.components import data_source as layout
from fertsim_web.layouts.components.data_source import (
    CORRECTIONS,
    COUNTRY,
    LARGEST_UPLOAD_BYTES,
    REPORT_SLOT,
    UPLOAD,
)

GONE = (
    "The file is not here. Only the browser that brought it can use it, for an hour after its last use. "
    "Drop it again."
)
_LONGEST_NAME = 80

_uploads = Uploads()
_country_data = lru_cache(maxsize=64)(country_data)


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
            raise copy(self.trouble)
        return self.read[0]


def has_file(question: Question) -> bool:
    return bool(question.values[UPLOAD.key])


def load(question: Question, apart: bool = False) -> Source:
    """Several files are read as one source; with `apart`, `read` has an entry for each."""
    values = question.values
    if not has_file(question):
        country = values.get(COUNTRY.key, COUNTRY.default)
        return Source({REPORT_SLOT: None}, published.WPP_2024, [_country_data(country)])
    stored = _uploads.get(question.browser, values[UPLOAD.key])
    names = [file.name for file in stored.files] if stored else []
    corrections = {name: values[control.key] for name, control in CORRECTIONS.items() if values[control.key]}
    result = stored.read(corrections, apart) if stored else InputError(GONE)
    read, trouble = ([], result) if isinstance(result, InputError) else (result, None)
    return Source(
        {REPORT_SLOT: layout.report(names, read, trouble, values)}, " + ".join(names), read, trouble
    )


def _keep(question: Question, earlier: Sequence[File]) -> str:
    brought = [File(name[-_LONGEST_NAME:], content) for name, content in question.files]
    files = [*(file for file in earlier if file.name not in {new.name for new in brought}), *brought]
    if not 1 <= len(files) <= MAX_FILES:
        raise InputError(f"Give between 1 and {MAX_FILES} files, not {len(files)}.")
    if sum(len(file.content) for file in files) > LARGEST_UPLOAD_BYTES:
        raise InputError(
            f"That is more than the limit of {LARGEST_UPLOAD_BYTES // 10**6} MB. Keep only the table you need."
        )
    _uploads.forget(question.browser, question.values[UPLOAD.key])
    return _uploads.add(question.browser, files)


def _afresh(token: str) -> SetControls:
    return SetControls({UPLOAD.key: token} | {control.key: "" for control in CORRECTIONS.values()})


def _upload(question: Question) -> SetControls:
    return _afresh(_keep(question, ()))


def _add_upload(question: Question) -> SetControls:
    stored = _uploads.get(question.browser, question.values[UPLOAD.key])
    return SetControls({UPLOAD.key: _keep(question, stored.files if stored else ())})


def _forget_upload(question: Question) -> SetControls:
    _uploads.forget(question.browser, question.values[UPLOAD.key])
    return _afresh("")


ACTIONS = {"upload": _upload, "add-upload": _add_upload, "forget-upload": _forget_upload}
