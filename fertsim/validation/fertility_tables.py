"""Ishikawa's published fertility table, and the agreement of the method with the microsimulation."""

import pandas as pd

from fertsim.data import published
from fertsim.methods.fertility_tables.sources import ISHIKAWA, PAPER_COHORT, fertility_table, paper_cohort
from fertsim.methods.fertility_tables.table import table_from_rates
from fertsim.populations.presets import preset
from fertsim.simulation.cohort import simulate_cohort
from fertsim.simulation.sampling import Sampling
from fertsim.validation.check import Check, Criterion
from fertsim.validation.known_gaps import explained

_LAST_DIGIT = Criterion(
    "replication", f"{ISHIKAWA}, table 1", 0.5e-5 + 1e-12, "Precision: printed to five decimals"
)

# By age and column of the printed table.
SLIPS = (
    (19, "share_0"),
    (24, "share_1"),
    (33, "cumulative_4"),
    (36, "probability_4"),
    (37, "cumulative_4"),
    (37, "share_3"),
    (37, "share_4"),
)
_SYMBOLS = {"cumulative": "F", "share": "S", "probability": "ψ"}
_NAMES = {
    "cumulative": "Cumulative rates",
    "share": "Shares by parity",
    "probability": "Chances of a further birth",
}


def table_1_cells() -> pd.DataFrame:
    """Every derived cell that the paper prints, as `printed` and `ours`, by age and column."""
    table = fertility_table(paper_cohort(), cohort=PAPER_COHORT)
    ours = pd.concat([getattr(table, part).add_prefix(f"{part}_") for part in _SYMBOLS], axis=1)
    printed = published.table("ishikawa_table1_derived").set_index("age").stack().dropna()
    return pd.DataFrame({"printed": printed, "ours": ours.stack().reindex(printed.index)})


def _cell_name(age: int, column: str) -> str:
    part, order = column.split("_")
    return f"{_SYMBOLS[part]}({age}, {order})"


def _table_1() -> list[Check]:
    """Each kind of column is represented by the cell from which we are furthest; each slip has its own row."""
    cells = table_1_cells()

    def check(figure: str, cell: tuple[int, str]) -> Check:
        printed, ours = cells.loc[cell]
        return _LAST_DIGIT.check(figure, printed, ours)

    gaps = (cells["ours"] - cells["printed"]).abs().fillna(1.0).drop(list(SLIPS))
    rows = []
    for part, name in _NAMES.items():
        alike = gaps[gaps.index.get_level_values(1).str.startswith(part)]
        worst = alike.idxmax()
        rows.append(check(f"{name}, furthest of {len(alike)} cells: {_cell_name(*worst)}", worst))
    return rows + [check(f"Misprinted cell {_cell_name(*cell)}", cell) for cell in SLIPS]


def _against_the_simulation() -> Check:
    cohort = simulate_cohort(preset("japan-1950"), Sampling(women=20_000))
    reason = "The table uses the rates of all women alive at each age; the count, only those who reach 50"
    criterion = Criterion(
        "code", "The microsimulation, Japan's cohort of 1950, by counting women", 0.003, reason
    )
    figure = "Fertility table of a simulated cohort's rates: share with two children at 50"
    return criterion.check(
        figure, cohort.parity_at_50[2], table_from_rates(cohort.by_order).family_sizes["2"]
    )


def checks() -> list[Check]:
    return explained(*_table_1(), _against_the_simulation())
