"""Gives rows the explanations in known_gaps.toml."""

import tomllib
from dataclasses import replace
from importlib.resources import files

from fertsim.validation.check import Check


def known_gaps() -> dict[str, str]:
    """The explanation of each figure that is known to disagree."""
    gaps = tomllib.loads(files(__package__).joinpath("known_gaps.toml").read_text(encoding="utf-8"))["gap"]
    return {figure: gap["explanation"] for gap in gaps for figure in gap["figures"]}


def explained(*rows: Check) -> list[Check]:
    gaps = known_gaps()
    return [replace(row, known_gap=gaps.get(row.figure, row.known_gap)) for row in rows]
