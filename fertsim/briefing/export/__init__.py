"""A briefing as a file to hand over."""

import os
from collections.abc import Callable
from importlib import import_module
from pathlib import Path

from fertsim.briefing.document import Briefing
from fertsim.errors import InputError, shown

_MODULES = {".html": "web_page", ".htm": "web_page", ".pptx": "slides", ".xlsx": "workbook"}


def exporter_for(path: str | os.PathLike[str]) -> Callable[[Briefing], bytes]:
    """By the file name's ending. Each format's library is imported only when it is asked for."""
    name = Path(path)
    if name.suffix.lower() not in _MODULES:
        raise InputError(
            f"A briefing’s file name must end in .html, .pptx or .xlsx, and {shown(name.name)} does not."
        )
    return import_module(f"{__name__}.{_MODULES[name.suffix.lower()]}").export
