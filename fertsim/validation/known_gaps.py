"""Gives rows the explanations and bounds in known_gaps.toml."""

import tomllib
from dataclasses import replace
from importlib.resources import files

from fertsim.validation.check import Check, Gap


def known_gaps() -> dict[str, Gap]:
    """By the figure that is known to disagree."""
    gaps = tomllib.loads(files(__package__).joinpath("known_gaps.toml").read_text(encoding="utf-8"))["gap"]
    return {
        figure: Gap(gap["explanation"], float(bound))
        for gap in gaps
        for figure, bound in gap["bounds"].items()
    }


def explained(*rows: Check) -> list[Check]:
    gaps = known_gaps()
    return [replace(row, gap=gaps.get(row.figure)) for row in rows]
