"""How commands print: one JSON document, or a short table."""

import json
import math
import re
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Annotated, Any

import typer

if TYPE_CHECKING:
    import pandas as pd

JsonFlag = Annotated[bool, typer.Option("--json", help="Print one JSON document instead of a table.")]

_CONTROL_CHARACTERS = re.compile(r"[\x00-\x1f\x7f-\x9f]+")


def one_line(text: str) -> str:
    """Text from a user's file must not break a line or steer the terminal."""
    return _CONTROL_CHARACTERS.sub(" ", text)


def series(values: "pd.Series") -> dict[str, float]:
    """A JSON series: year to value, with missing years left out."""
    return {str(int(year)): float(value) for year, value in values.items() if math.isfinite(value)}


def _plain(value: Any) -> Any:
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {str(key): _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def print_json(document: Mapping[str, Any]) -> None:
    """Arrays become lists, and an undefined number becomes null."""
    print(json.dumps(_plain(document), allow_nan=False))


def print_text(text: str) -> None:
    from rich.console import Console

    Console(markup=False, emoji=False, highlight=False).print(one_line(text))


def print_table(title: str, headings: Sequence[str], rows: Iterable[Sequence[Any]], digits: int = 3) -> None:
    from rich import box
    from rich.console import Console
    from rich.table import Table

    def cell(value: Any) -> str:
        if isinstance(value, float):
            return f"{value:.{digits}f}" if math.isfinite(value) else "–"
        return one_line(str(value))

    table = Table(box=box.SIMPLE_HEAD)
    for position, heading in enumerate(headings):
        table.add_column(one_line(heading), justify="right" if position else "left", overflow="fold")
    for row in rows:
        table.add_row(*map(cell, row))
    print_text(title)
    Console(markup=False, emoji=False, highlight=False).print(table)
