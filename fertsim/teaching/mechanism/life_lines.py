"""A few women's lives, each lived twice: under the old values and under the new."""

from dataclasses import dataclass

import pandas as pd

from fertsim.arrays import FIRST_AGE
from fertsim.errors import InputError
from fertsim.experiments.experiment import Experiment
from fertsim.populations.presets import is_country
from fertsim.simulation.diaries import diaries
from fertsim.simulation.sampling import Sampling
from fertsim.teaching.mechanism.stages import most_changed_cohort

BEFORE, AFTER = LIVES = ("before", "after")
_IN_A_COUNTRY = {"marriage": "union", "divorce": "separation", "widowhood": "partner's death"}


@dataclass(frozen=True, eq=False)
class LifeLines:
    """`events` has the columns woman (from 1), life (one of LIVES), event, and start and end as exact ages.

    `cohort_tfr` is that of the whole cohorts to which the women belong, before and after.
    """

    women: range
    events: pd.DataFrame
    cohort_tfr: tuple[float, float]

    @property
    def births(self) -> pd.DataFrame:
        """Woman × life: the number of births."""
        return self._of_births("size").fillna(0).astype(int)

    @property
    def first_birth(self) -> pd.DataFrame:
        """Woman × life: her age at the first birth; NaN if she has none."""
        return self._of_births("min")

    @property
    def headline(self) -> str:
        before, after = self.births.sum()
        births = f"{before} birth{'' if before == 1 else 's'}"
        return f"The same {len(self.women)} women have {births} before the change and {after} after"

    @property
    def text(self) -> str:
        before, after = self.cohort_tfr
        gained = self.births[AFTER] - self.births[BEFORE]
        same, fewer, more = (women.sum() or "none" for women in (gained == 0, gained < 0, gained > 0))
        return (
            f"{self._timing()}Family size stays the same for {same} of the {len(self.women)}, "
            f"falls for {fewer} and rises for {more}. "
            f"So few women prove little: their whole cohort goes from {before:.2f} to {after:.2f} children."
        )

    def _timing(self) -> str:
        moved = (self.first_birth[AFTER] - self.first_birth[BEFORE]).dropna()
        if moved.empty:
            return ""
        years = round(float(moved.mean()), 1)
        when = f"{abs(years):.1f} years {'later' if years > 0 else 'earlier'}" if years else "at the same age"
        return f"For mothers in both lives, the first birth comes {when} on average. "

    def _of_births(self, summary: str) -> pd.DataFrame:
        ages = self.events[self.events["event"] == "birth"].groupby(["woman", "life"])["end"]
        return ages.agg(summary).unstack().reindex(index=self.women, columns=LIVES)


def _in_union_words(events: pd.DataFrame) -> pd.DataFrame:
    """A country's events. A birth outside every union of that life is noted a second time, as that."""
    births = events[events["event"] == "birth"]
    pairs = births.reset_index().merge(events[events["event"] == "marriage"], on=["woman", "life"])
    within = pairs.loc[(pairs["start_y"] <= pairs["end_x"]) & (pairs["end_x"] < pairs["end_y"]), "index"]
    outside = births.drop(index=within)
    events = pd.concat([events, outside.assign(event="birth outside", start=outside["end"])])
    return events.assign(event=events["event"].replace(_IN_A_COUNTRY))


def life_lines(result: Experiment, women: range, sampling: Sampling) -> LifeLines:
    """These women, numbered from 1, in the untouched cohort and in the one that the change covers best.

    With the sampling that gave `result`, they are among the very women behind its curves.
    """
    if women[-1] > sampling.women:
        raise InputError(
            f"There is no woman {women[-1]:,} among the {sampling.women:,} of a cohort: "
            f"start at {sampling.women - len(women) + 1:,} or lower."
        )
    cohorts = {BEFORE: result.generations.born[0], AFTER: most_changed_cohort(result)}
    from_zero = range(women.start - 1, women.stop - 1)
    events = pd.concat(
        frame.assign(life=life)
        for life, born in cohorts.items()
        for frame in diaries(result.scenario.conditions(born), from_zero, sampling)
    )
    events = events.assign(
        woman=events["woman"] + 1,
        event=events["event"].astype(str),
        start=FIRST_AGE + events["start"] / 12,
        end=FIRST_AGE + events["end"] / 12,
    ).reset_index(drop=True)
    if is_country(result.scenario.preset) or result.scenario.parameters.exposure_outside_unions:
        events = _in_union_words(events)
    events = events.sort_values(["woman", "life", "start"], ascending=[True, False, True], ignore_index=True)
    before, after = (result.generations.cohorts[born].tfr for born in cohorts.values())
    return LifeLines(women, events, (before, after))
