"""Which lever did it: Shapley shares, each lever's effect averaged over every order of making the changes."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import combinations

import pandas as pd

from fertsim.briefing.comparison import Comparison
from fertsim.briefing.outcomes import OptionResult, thinned
from fertsim.simulation.cohort import simulate_cohorts
from fertsim.simulation.generations import Generations
from fertsim.simulation.parameters import QUANTITIES
from fertsim.simulation.sampling import Sampling

# Every further lever doubles the number of runs.
MOST_SHARES = 7
OTHERS = "All other parameters"


@dataclass(frozen=True)
class LeverShares:
    """`by_year` has a column for each lever, in period TFR. `women` lived each cohort caught midway."""

    by_year: pd.DataFrame
    women: int


def shapley(players: Sequence[str], worth: Callable[[tuple[str, ...]], pd.Series]) -> pd.DataFrame:
    """Shares of what all players are worth together, where none of them is worth 0."""
    count = len(players)
    worths = {team: worth(team) for size in range(1, count + 1) for team in combinations(players, size)}

    def weight(player: str, team: tuple[str, ...]) -> float:
        if player in team:
            return 1 / (count * math.comb(count - 1, len(team) - 1))
        return -1 / (count * math.comb(count - 1, len(team)))

    return pd.DataFrame(
        {player: sum(weight(player, team) * value for team, value in worths.items()) for player in players}
    )


def _players(levers: list[str]) -> dict[str, list[str]]:
    alone = levers if len(levers) <= MOST_SHARES else levers[: MOST_SHARES - 1]
    rest = levers[len(alone) :]
    return {QUANTITIES[name].label: [name] for name in alone} | ({OTHERS: rest} if rest else {})


def lever_shares(comparison: Comparison, outcome: OptionResult, sampling: Sampling) -> LeverShares:
    """The shares add up to the scenario's own difference exactly, however few women the partial runs have."""
    players, born = _players(outcome.option.levers), comparison.born
    midway = comparison.first_settled_cohort - born[0]
    runs = 2 ** len(players) - 1
    few = thinned(sampling, runs * midway)
    steps = iter(range(runs))

    def period_tfr(team: tuple[str, ...]) -> pd.Series:
        option = outcome.option.only([name for player in team for name in players[player]])
        conditions, step = list(comparison.conditions(option, born).values()), 2 * next(steps)
        # The settled cohorts are all alike, so the long run can afford every woman.
        cohorts = simulate_cohorts(conditions[:midway], few.part(step, 2 * runs))
        cohorts += simulate_cohorts(conditions[midway:], sampling.part(step + 1, 2 * runs))
        return Generations(dict(zip(born, cohorts, strict=True))).period_tfr

    unchanged = period_tfr(())

    def worth(team: tuple[str, ...]) -> pd.Series:
        return outcome.of_changes.period if len(team) == len(players) else period_tfr(team) - unchanged

    return LeverShares(shapley(list(players), worth), few.women)
