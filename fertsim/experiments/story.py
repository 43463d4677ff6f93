"""What happened in a run, as numbers and in words."""

from dataclasses import dataclass

import numpy as np

from fertsim.arrays import Floats
from fertsim.simulation.cohort import standard_error
from fertsim.simulation.generations import Generations

# Movements are told to two decimals, so a smaller one cannot be told at all.
_SMALLEST_TOLD = 0.005
# Standard errors that a movement must pass. Four, because the extreme of many years is put to the test.
_BEYOND_CHANCE = 4
_SETTLED_WITHIN = 0.01


@dataclass(frozen=True)
class Belly:
    """A stretch of years in which period TFR lies beyond both the old and the new cohort level."""

    is_dip: bool
    year: int  # of the trough or the peak
    tfr: float
    edge: float  # the nearer of the two cohort levels
    furthest_cohort: float  # the same as `edge`, unless cohorts caught midway clearly go beyond it
    years: range

    @property
    def depth(self) -> float:
        return abs(self.tfr - self.edge)


@dataclass(frozen=True)
class Story:
    before: float
    after: float
    level_moved: bool  # by more than chance
    bellies: tuple[Belly, ...]  # the deepest first
    period_moved: bool
    settled_year: int  # from which period TFR stays at the new level

    @property
    def headline(self) -> str:
        if self.bellies:
            belly = self.bellies[0]
            swing = f"The yearly birth rate {'dips to' if belly.is_dip else 'peaks at'}"
            families = (
                f"go from {self.before:.2f} to {self.after:.2f} children"
                if self.level_moved
                else "end where they began"
            )
            return f"{swing} {belly.tfr:.2f}, while families {families}"
        if self.level_moved:
            direction = "grow" if self.after > self.before else "shrink"
            return f"Families {direction} from {self.before:.2f} to {self.after:.2f}, and the yearly rate follows"
        return f"The birth rate {'ends' if self.period_moved else 'stays'} at about {self.after:.2f}"

    @property
    def text(self) -> str:
        return " ".join([self._families(), *self._yearly_rate()])

    def _families(self) -> str:
        if not self.level_moved:
            verb = "end" if self.period_moved else "stay"
            return f"Children per woman (cohort TFR) {verb} at about {self.after:.2f}."
        direction = "rise" if self.after > self.before else "fall"
        return (
            f"Children per woman (cohort TFR) {direction} by {_gap(self.before, self.after):.2f}, "
            f"from {self.before:.2f} to {self.after:.2f}."
        )

    def _yearly_rate(self) -> list[str]:
        if not self.bellies:
            if self.level_moved:
                swing = "dip below" if self.after < self.before else "peak above"
                return [
                    f"The yearly rate (period TFR) follows with no clear {swing} that level"
                    + (f", and arrives by year {self.settled_year}." if self.period_moved else ".")
                ]
            return ["The yearly rate (period TFR) shows no movement that can be told from chance."]
        main, *others = self.bellies
        sentences = [
            f"The yearly rate (period TFR) {'falls' if main.is_dip else 'rises'} by "
            f"{_gap(self.before, main.tfr):.2f}, to a {'low' if main.is_dip else 'high'} of {main.tfr:.2f} "
            f"in year {main.year}.",
            _timing_sentence(main),
        ]
        sentences += [
            f"It also {'dips to' if other.is_dip else 'peaks at'} {other.tfr:.2f} in year {other.year}."
            for other in others
        ]
        return [*sentences, f"It is over by year {self.settled_year}."]


def _gap(one: float, other: float) -> float:
    """The difference between two figures as they are printed, so that a sentence adds up."""
    return abs(round(one, 2) - round(other, 2))


def _timing_sentence(belly: Belly) -> str:
    if belly.furthest_cohort != belly.edge:
        return (
            "Not all of that is timing: generations caught midway go as "
            f"{'low' if belly.is_dip else 'high'} as {belly.furthest_cohort:.2f}."
        )
    reason = (
        "thin out, though no generation has so few"
        if belly.is_dip
        else "bunch up, though no generation has so many"
    )
    return f"Of that, {max(_gap(belly.tfr, belly.edge), 0.01):.2f} is timing alone: births {reason} children."


def noticeable(errors: Floats) -> Floats:
    return np.maximum(_SMALLEST_TOLD, _BEYOND_CHANCE * standard_error(errors))


def _belly(run: Generations, is_dip: bool) -> Belly | None:
    sign = -1 if is_dip else 1
    period, cohort = sign * run.period_tfr.to_numpy(), sign * run.cohort_tfr.to_numpy()
    nearer = 0 if cohort[0] > cohort[-1] else -1
    at, furthest = int(period.argmax()), int(cohort.argmax())
    beyond = period - cohort[nearer]
    if beyond[at] <= noticeable(run.period_errors[at] - run.cohort_errors[nearer]):
        return None
    if cohort[furthest] - cohort[nearer] <= noticeable(
        run.cohort_errors[furthest] - run.cohort_errors[nearer]
    ):
        furthest = nearer
    inside = beyond > 1e-9
    stretch = np.cumsum(~inside)
    years = run.years[inside & (stretch == stretch[at])]
    return Belly(
        is_dip=is_dip,
        year=int(run.years[at]),
        tfr=abs(float(period[at])),
        edge=abs(float(cohort[nearer])),
        furthest_cohort=abs(float(cohort[furthest])),
        years=range(years[0], years[-1] + 1),
    )


def tell(run: Generations) -> Story:
    """The story of a run that begins and ends in a steady state. Errors are paired: the women are the same."""
    before, after = (float(run.cohort_tfr.iloc[end]) for end in (0, -1))
    bellies = [belly for is_dip in (True, False) if (belly := _belly(run, is_dip))]
    bellies.sort(key=lambda belly: -belly.depth)
    slack = np.maximum(_SETTLED_WITHIN, 2 * standard_error(run.period_errors - run.cohort_errors[-1]))
    unsettled = run.years[np.abs(run.period_tfr.to_numpy() - after) > slack]
    # A belly shallower than the slack is still not over before it has ended.
    last_years = [belly.years[-1] for belly in bellies if belly.year not in unsettled] + list(unsettled[-1:])
    level_moved = _gap(before, after) > 0 and abs(after - before) > noticeable(
        run.cohort_errors[-1] - run.cohort_errors[0]
    )
    return Story(
        before=before,
        after=after,
        level_moved=bool(level_moved),
        bellies=tuple(bellies),
        period_moved=bool(bellies or (level_moved and last_years)),
        settled_year=int(max(last_years, default=-1)) + 1,
    )
