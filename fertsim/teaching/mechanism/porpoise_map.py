"""How deep the porpoise dives, and when, for delays of marriage of several sizes and paces."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from fertsim.demography.translation import translate
from fertsim.errors import InputError
from fertsim.experiments.changes import Change
from fertsim.experiments.experiment import Experiment, simulate
from fertsim.experiments.scenario import Scenario
from fertsim.populations.presets import is_country
from fertsim.simulation.parameters import QUANTITIES
from fertsim.simulation.sampling import Sampling

DELAYS = (1, 2, 3, 4, 5)
# Each divides the last, so that many cohorts of one cell are those of another, and come from the cache.
PACES = (2, 5, 10, 20, 40)


class Trough(NamedTuple):
    """`depth` is how far period TFR falls below both the old and the new cohort level."""

    depth: float
    year: int


@dataclass(frozen=True)
class MapCell:
    result: Experiment

    @property
    def simulated(self) -> Trough | None:
        """The dip that Explore would report; None if none can be told from chance."""
        dips = [Trough(belly.depth, belly.year) for belly in self.result.story.bellies if belly.is_dip]
        return dips[0] if dips else None

    @cached_property
    def translated(self) -> pd.Series:
        """Period TFR by Ryder's formula, for cohorts on a straight line from the old simulated one to the new.

        Neighbouring simulated cohorts differ too little for the rise of their mean age to stand out from chance.
        """
        old, new, born = self.result.before, self.result.after, self.result.generations.born
        share = pd.Series([self.result.scenario.changes[0].share_by_age(each)[0] for each in born], born)
        return translate(
            old.tfr + share * (new.tfr - old.tfr), old.mean_age + share * (new.mean_age - old.mean_age)
        )

    @property
    def by_formula(self) -> Trough | None:
        """None where the formula breaks down."""
        if self.translated.isna().any():
            return None
        edge = min(self.result.before.tfr, self.result.after.tfr)
        return Trough(max(edge - float(self.translated.min()), 0.0), round(float(self.translated.idxmin())))


@dataclass(frozen=True)
class PorpoiseMap:
    """`cells` are keyed by (years of delay, years that the change takes)."""

    cells: Mapping[tuple[int, int], MapCell]

    @property
    def table(self) -> pd.DataFrame:
        """By delay and pace: the depth and year of both troughs, and the year from which the rate has settled."""
        none = (np.nan, np.nan)
        rows = [
            (*(cell.simulated or none), cell.result.story.settled_year, *(cell.by_formula or none))
            for cell in self.cells.values()
        ]
        index = pd.MultiIndex.from_tuples(self.cells, names=["delay", "over"])
        return pd.DataFrame(
            rows, index, ["depth", "year", "settled", "ryder_depth", "ryder_year"], dtype=float
        )

    @property
    def of_a_country(self) -> bool:
        return any(is_country(cell.result.scenario.preset) for cell in self.cells.values())

    @property
    def text(self) -> str:
        table = self.table
        found = table.dropna(subset="depth")
        if found.empty:
            return "No delay on this map takes the yearly rate clearly below the new family size."
        delay, over = found["depth"].idxmax()
        event = "the first union" if self.of_a_country else "marriage"
        sentences = [
            f"The deepest dip, {found['depth'].max():.2f} below the new family size, comes when {event} is "
            f"{years(delay)} later within {years(over)}; it is over by year {found['settled'][delay, over]:.0f}.",
            f"Across the map the low falls between year {found['year'].min():.0f} and year {found['year'].max():.0f}.",
        ]
        ratios = (found["ryder_depth"] / found["depth"]).dropna().groupby("over").median()
        if len(ratios) > 1:
            sentences.append(
                f"Ryder’s formula gives about {ratios.iloc[-1]:.1f} times the simulated depth for a change over "
                f"{years(ratios.index[-1])}, and {ratios.iloc[0]:.1f} times for one over {years(ratios.index[0])}. "
                "It is made for a change that goes on steadily, and not for one that starts and stops."
            )
        return " ".join(sentences)


def years(count: int) -> str:
    return f"{count} year{'' if count == 1 else 's'}"


def porpoise_map(
    population: Scenario, sampling: Sampling, delays: Sequence[int] = DELAYS, paces: Sequence[int] = PACES
) -> PorpoiseMap:
    """Simulate each delay at each pace, cohort after cohort. The population's own changes are set aside.

    Delays that would pass the highest age at marriage are left out.
    """
    start, highest = population.parameters.age_at_marriage, QUANTITIES["age_at_marriage"].high
    grid = [(delay, over) for delay in delays if start + delay <= highest for over in paces]
    if not grid:
        raise InputError(
            f"age_at_marriage must be {highest - min(delays):g} or lower to leave room for a delay, not {start:g}."
        )
    cells = {}
    for index, (delay, over) in enumerate(grid):
        change = Change({"age_at_marriage": round(start + delay, 9)}, over=over)
        scenario = replace(population, changes=[change], name="")
        cells[delay, over] = MapCell(simulate(scenario, sampling.part(index, len(grid))))
    return PorpoiseMap(cells)
