"""Writes the table in parameters.md from the declarations: `make docs`."""

import re
from pathlib import Path

from fertsim.populations.presets import PRESET_NAMES, describe_preset
from fertsim.simulation.parameters import BY_PERIOD, QUANTITIES

PAGE = Path(__file__).with_name("parameters.md")


def table() -> str:
    presets = [describe_preset(name) for name in PRESET_NAMES]
    headings = ["Name", "Range", "By period", "Meaning", *(f"`{name}`" for name in PRESET_NAMES)]
    rows = [
        [
            f"`{name}`",
            f"{quantity.low:g} to {quantity.amount(quantity.high)}".replace("-", "−"),
            "yes" if name in BY_PERIOD else "",
            quantity.meaning,
            *(each.origins[name] for each in presets),
        ]
        for name, quantity in QUANTITIES.items()
    ]
    return "".join(f"| {' | '.join(row)} |\n" for row in [headings, ["---"] * len(headings), *rows])


if __name__ == "__main__":
    text = re.sub(r"\| Name \|.*\n(\|.*\n)+", table(), PAGE.read_text(encoding="utf-8"))
    PAGE.write_text(text, encoding="utf-8")
