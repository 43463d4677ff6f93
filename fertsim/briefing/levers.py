"""Which lever did it: Shapley shares, each lever's effect averaged over every order of making the changes."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import combinations

import pandas as pd

from fertsim.briefing.comparison import Comparison, Option
from fertsim.briefing.outcomes import OptionResult, Results, course_of, thinned
from fertsim.simulation.cohort import simulate_cohorts
from fertsim.simulation.generations import Generations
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


def _players(comparison: Comparison, levers: list[str]) -> dict[str, list[str]]:
    alone = levers if len(levers) <= MOST_SHARES else levers[: MOST_SHARES - 1]
    rest = levers[len(alone) :]
    return {comparison.quantities[name].label: [name] for name in alone} | ({OTHERS: rest} if rest else {})


def lever_shares(results: Results, outcome: OptionResult, sampling: Sampling) -> LeverShares:
    """The shares add up to the scenario's own difference exactly, however few women the partial runs have."""
    comparison = results.comparison
    players, born = _players(comparison, outcome.option.levers), comparison.born
    midway = len(born) if comparison.official else comparison.first_settled_cohort - born[0]
    runs = 2 ** len(players) - 1
    few = thinned(sampling, runs * midway)
    steps = iter(range(runs))

    def simulated(option: Option) -> Generations:
        conditions, step = list(comparison.conditions(option, born).values()), 2 * next(steps)
        # The settled cohorts of a steady baseline are all alike, so the long run can afford every woman.
        cohorts = simulate_cohorts(conditions[:midway], few.part(step, 2 * runs))
        cohorts += simulate_cohorts(conditions[midway:], sampling.part(step + 1, 2 * runs))
        return Generations(dict(zip(born, cohorts, strict=True)))

    def period_tfr(option: Option, run: Generations) -> pd.Series:
        return course_of(comparison, option, run, unchanged, results.baseline.rates).period_tfr

    unchanged = simulated(outcome.option.only(()))
    start = period_tfr(outcome.option.only(()), unchanged)

    def worth(team: tuple[str, ...]) -> pd.Series:
        if len(team) == len(players):
            return outcome.of_changes.period
        option = outcome.option.only([name for player in team for name in players[player]])
        return period_tfr(option, simulated(option)) - start

    return LeverShares(shapley(list(players), worth), few.women)
