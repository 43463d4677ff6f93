"""A change in behaviour over time, and what it means for each cohort."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from typing import Any, Literal, get_args

import numpy as np

from fertsim.arrays import AGES, FIRST_AGE, Floats
from fertsim.errors import InputError, check_fields, unknown_name
from fertsim.quantity import Quantity
from fertsim.simulation.inputs import Conditions
from fertsim.simulation.parameters import BY_PERIOD, check_values

Reach = Literal["cohort", "period"]

START = Quantity("First year of the change", "", 1, 2200, 1, whole=True)
OVER = Quantity("Years the change takes", "years", 0, 60, 1, whole=True)
LASTING = Quantity(
    "Years until it is undone",
    "years",
    1,
    100,
    1,
    "From its first year. Empty: it stays for good.",
    whole=True,
)
LAG = Quantity(
    "Mean wait until it reaches a woman",
    "years",
    0,
    15,
    0.5,
    "New behaviour takes time to spread. 0: all at once.",
)
# After so many mean waits, all but one woman in 400 have been reached, and a change counts as complete.
_WAITS = 6


@dataclass(frozen=True)
class Change:
    """Parameters move in equal yearly steps to the values in `to`, the first step in year `start`.

    By cohort, a woman lives all her life with the values of the year in which she is 15. By period, all women
    meet the values of the current year. With `lasting`, the old values are back that many years after `start`.
    With a `lag`, each step of a change by period reaches women after an exponential wait: the path is smoother.

    Args:
        to: A dict of new values by parameter's name, such as {"age_at_marriage": 28}.
        over, start, lasting: Whole years. Year 0 is the last before a change that starts in year 1.
        by: The word "cohort" or "period".
        lag: The mean wait in years, from 0 to 15.
    """

    to: Mapping[str, float]
    _: KW_ONLY
    over: int = 10
    by: Reach = "cohort"
    start: int = 1
    lasting: int | None = None
    lag: float = 0.0

    def __post_init__(self) -> None:
        check_fields(self, "to", "by")
        object.__setattr__(self, "to", check_values(self.to))
        object.__setattr__(self, "over", int(OVER.check("over", self.over)))
        object.__setattr__(self, "start", int(START.check("start", self.start)))
        if self.lasting is not None:
            object.__setattr__(self, "lasting", int(LASTING.check("lasting", self.lasting)))
        object.__setattr__(self, "lag", round(LAG.check("lag", self.lag), 2))
        if self.by not in get_args(Reach):
            raise unknown_name("value of 'by'", self.by, get_args(Reach))
        if self.by == "period" and (fixed := [name for name in self.to if name not in BY_PERIOD]):
            raise InputError(f"{fixed[0]} can only change by cohort. By period: {', '.join(BY_PERIOD)}.")
        if self.lag and self.by != "period":
            raise InputError("Only a change by period has a lag: make it by period, or leave the lag out.")

    @property
    def last_step(self) -> int:
        return self.start + (self.lasting or max(self.over, 1) - 1)

    @property
    def end(self) -> int:
        """The year in which its last step has reached everyone."""
        return self.last_step + math.ceil(_WAITS * self.lag)

    def share_by_age(self, born: int | np.ndarray) -> Floats:
        """How far the change has gone, from 0 to 1, for a woman of this cohort at each age.

        A column of cohorts gives a row for each.
        """
        years_in = born + (AGES if self.by == "period" else np.full(len(AGES), FIRST_AGE)) - self.start
        if not self.lag:
            return self._share_made(years_in)
        years = np.arange(self.end - self.start + 1)
        made = self._share_made(years)
        # Averaged over each year, so that the mean wait is the lag however short that is.
        reached = 1 + self.lag * np.exp(-years / self.lag) * np.expm1(-1 / self.lag)
        shares = np.convolve(np.diff(made, prepend=0), reached)[: len(years) - 1].clip(0, 1)
        return np.r_[0, shares, made[-1]][(years_in + 1).clip(0, len(years))]

    def _share_made(self, years_in: np.ndarray) -> Floats:
        share = ((years_in + 1) / max(self.over, 1)).clip(0, 1)
        return share if self.lasting is None else share * (years_in < self.lasting)


def _for_life(conditions: Conditions, to: Mapping[str, float], share: float) -> Conditions:
    """The usual case, without the cost of a value for each age."""
    if not share or not to:
        return conditions
    old = conditions.parameters
    moved: dict[str, Any] = {
        name: target if share == 1 else getattr(old, name) + share * (target - getattr(old, name))
        for name, target in to.items()
    }
    return Conditions(replace(old, **moved), death_rates=conditions.death_rates)


def apply_changes(conditions: Conditions, born: int, changes: Sequence[Change]) -> Conditions:
    """A cohort's conditions under these changes. Each moves on from the values that earlier ones left."""
    for change in sorted(changes, key=lambda change: change.start):
        share = change.share_by_age(born)
        if change.by == "cohort" and not conditions.paths:
            conditions = _for_life(conditions, change.to, float(share[0]))
        elif share.any():
            paths = {}
            for name, target in change.to.items():
                before = conditions.path(name)
                # Exact at both ends, so that unchanged and fully changed cohorts are shared between runs.
                paths[name] = np.where(share == 1, target, before + share * (target - before))
            conditions = conditions.with_paths(paths)
    return conditions
