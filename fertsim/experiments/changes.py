"""A change in behaviour over time, and what it means for each cohort."""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Literal, get_args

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


@dataclass(frozen=True)
class Change:
    """Parameters move in equal yearly steps to the values in `to`, the first step in year `start`.

    By cohort, a woman lives all her life with the values of the year in which she is 15. By period, all women
    meet the values of the current year. With `lasting`, the old values are back that many years after `start`.

    Args:
        to: A dict of new values by parameter's name, such as {"age_at_marriage": 28}.
        over, start, lasting: Whole years. Year 0 is the last before a change that starts in year 1.
        by: The word "cohort" or "period".
    """

    to: Mapping[str, float]
    _: KW_ONLY
    over: int = 10
    by: Reach = "cohort"
    start: int = 1
    lasting: int | None = None

    def __post_init__(self) -> None:
        check_fields(self, "to", "by")
        object.__setattr__(self, "to", check_values(self.to))
        object.__setattr__(self, "over", int(OVER.check("over", self.over)))
        object.__setattr__(self, "start", int(START.check("start", self.start)))
        if self.lasting is not None:
            object.__setattr__(self, "lasting", int(LASTING.check("lasting", self.lasting)))
        if self.by not in get_args(Reach):
            raise unknown_name("value of 'by'", self.by, get_args(Reach))
        if self.by == "period" and (fixed := [name for name in self.to if name not in BY_PERIOD]):
            raise InputError(f"{fixed[0]} can only change by cohort. By period: {', '.join(BY_PERIOD)}.")

    @property
    def end(self) -> int:
        """The year of its last step."""
        return self.start + (self.lasting or max(self.over, 1) - 1)

    def share_by_age(self, born: int | np.ndarray) -> Floats:
        """How far the change has gone, from 0 to 1, for a woman of this cohort at each age.

        A column of cohorts gives a row for each.
        """
        years_in = born + (AGES if self.by == "period" else np.full(len(AGES), FIRST_AGE)) - self.start
        share = ((years_in + 1) / max(self.over, 1)).clip(0, 1)
        return share if self.lasting is None else share * (years_in < self.lasting)


def apply_changes(conditions: Conditions, born: int, changes: Sequence[Change]) -> Conditions:
    """A cohort's conditions under these changes. Each moves on from the values that earlier ones left."""
    for change in sorted(changes, key=lambda change: change.start):
        share = change.share_by_age(born)
        if share.any():
            paths = {}
            for name, target in change.to.items():
                before = conditions.path(name)
                # Exact at both ends, so that unchanged and fully changed cohorts are shared between runs.
                paths[name] = np.where(share == 1, target, before + share * (target - before))
            conditions = conditions.with_paths(paths)
    return conditions
