"""Up to five named scenarios and their baseline."""

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import KW_ONLY, asdict, dataclass, field, replace
from functools import cached_property

from fertsim.arrays import AGES, END_AGE, FIRST_AGE
from fertsim.briefing.baseline import Baseline
from fertsim.briefing.dated_changes import (
    FIRST_YEAR,
    MOVABLE,
    MOVABLE_IN_A_COUNTRY,
    PREVALENCE,
    USE,
    USUAL_FIRST_YEAR,
    DatedChange,
)
from fertsim.briefing.official import OfficialBaseline
from fertsim.briefing.prevalence import PRIME_AGE, SolvedChange, apply_all, solve_prevalence
from fertsim.briefing.words import checked_line, shortened
from fertsim.data.countries import GROUP_EDGES, LAST_OBSERVED_YEAR, LAST_PROJECTED_YEAR
from fertsim.data.outlook import PEOPLE_YEAR
from fertsim.errors import InputError, check_fields, unknown_name
from fertsim.experiments.scenario import Scenario
from fertsim.populations.countries.inputs import cohorts_behind
from fertsim.populations.japan.inputs import LAST_COHORT
from fertsim.quantity import Quantity
from fertsim.simulation.inputs import Conditions
from fertsim.simulation.parameters import BY_PERIOD
from fertsim.simulation.sampling import DEFAULT_SEED, Sampling
from fertsim.words import listed

LETTERS = "ABCDE"
FIRST_YEAR_SHOWN = 2010
# A difference in period TFR then has a standard error of about 0.003.
COMPARISON_WOMEN = 20_000
POPULATIONS = {"japan-2020": "Japan’s population of 2020", "stable": "A stable population of 10 million"}
OWN_PEOPLE = "own"
GOAL_LEVERS = tuple(name for name in MOVABLE if name in (*BY_PERIOD, PREVALENCE))

UNTIL = Quantity("Last year", "", 2030, 2350, 1, "Empty: 2070, or later if the changes need it.", whole=True)
TARGET_TFR = Quantity("Target TFR", "", 0, 15, 0.05, "Children per woman, in the long run.")
MIGRATION = Quantity(
    "Migration", "multiple", 0, 3, 0.1, "Of the UN’s net migrants: 1 as projected, 0 for none."
)
_USUAL_LAST_YEAR = 2070
_USUAL_LASTING_COHORT = 2030
_LATEST_OFFICIAL_CHANGE = 2080
_SOLVED_YEARS = (2030, 2035, 2040, 2050, 2065, 2085)
_NEARLY_DONE_AGE = 40
_SHORT_LABEL = 40


@dataclass(frozen=True)
class Option:
    """One scenario of a comparison. It starts from the baseline, unless it has a `starting_from` of its own."""

    name: str = ""
    changes: Sequence[DatedChange] = ()
    starting_from: Baseline | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "name", checked_line("name", self.name))
        object.__setattr__(self, "changes", tuple(change for change in self.changes if change.names))

    @property
    def title(self) -> str:
        """Its name, or else what it does."""
        return self.title_in(MOVABLE)

    def title_in(self, quantities: Mapping[str, Quantity]) -> str:
        moves = [move for change in self.changes for move in change.moves(quantities)]
        first, *others = moves or ["No change"]
        rest = [f"{len(others)} more changes"] if len(others) > 1 else map(str.lower, others)
        return self.name or listed([first, *rest])

    @property
    def levers(self) -> list[str]:
        """The parameters that it moves, in the order of their declaration."""
        return [name for name in MOVABLE if any(name in change.names for change in self.changes)]

    def only(self, levers: Collection[str]) -> "Option":
        return replace(self, changes=[change.only(levers) for change in self.changes])


@dataclass(frozen=True)
class TfrGoal:
    tfr: float
    lever: str = "intended_children"

    def __post_init__(self) -> None:
        object.__setattr__(self, "tfr", TARGET_TFR.check("The target TFR", self.tfr))
        if self.lever not in GOAL_LEVERS:
            raise unknown_name("lever", self.lever, GOAL_LEVERS)


def _mostly_done(change: DatedChange) -> int:
    """Two mean waits after its last step, that has reached six women in seven."""
    return change.last_step + math.ceil(2 * change.lag)


def check_count(scenarios: object) -> object:
    if isinstance(scenarios, list | tuple) and len(scenarios) > len(LETTERS):
        raise InputError(f"A briefing compares {len(LETTERS)} scenarios at most, not {len(scenarios)}.")
    return scenarios


@dataclass(frozen=True)
class Comparison:
    """Left empty, `until` follows the changes and `population` follows the baseline.

    scenarios, baseline: A file to load_comparison instead, such as one that save_scenario wrote.
    """

    scenarios: Sequence[Option] = ()
    baseline: Baseline | OfficialBaseline = field(default_factory=Baseline)
    _: KW_ONLY
    name: str = ""
    until: int | None = None
    population: str | None = None
    migration: float = 1.0
    target: TfrGoal | None = None
    women: int = COMPARISON_WOMEN
    seed: int = DEFAULT_SEED

    def __post_init__(self) -> None:
        check_fields(self, "scenarios", "baseline", "name", "population", "target")
        check_count(self.scenarios)
        if self.population is not None and self.population not in POPULATIONS:
            raise unknown_name("population", self.population, POPULATIONS)
        sampling = Sampling(women=self.women, seed=self.seed)
        checked = {
            "scenarios": tuple(
                replace(each, starting_from=None) if each.starting_from == self.baseline else each
                for each in self.scenarios
            ),
            "name": checked_line("name", self.name),
            "until": None if self.until is None else int(UNTIL.check("until", self.until)),
            "migration": MIGRATION.check("migration", self.migration),
            "women": sampling.women,
            "seed": sampling.seed,
        }
        for name, value in checked.items():
            object.__setattr__(self, name, value)
        if self.official and (self.until or 0) > LAST_PROJECTED_YEAR:
            raise InputError(
                f"A country’s baseline ends in {LAST_PROJECTED_YEAR}, so the last year cannot be {self.until}."
            )

    def __repr__(self) -> str:
        return f"<Comparison: {'; '.join(self.labels()) or 'no scenario'}, against “{self.baseline.title}”>"

    @property
    def official(self) -> OfficialBaseline | None:
        return self.baseline if isinstance(self.baseline, OfficialBaseline) else None

    @property
    def quantities(self) -> Mapping[str, Quantity]:
        """What can be changed, in the baseline's words: a country has unions where the 1984 study has marriages."""
        is_country = isinstance(self.baseline, OfficialBaseline) or self.baseline.is_country
        return MOVABLE_IN_A_COUNTRY if is_country else MOVABLE

    def _refusal(self, option: Option) -> str:
        if {PREVALENCE, USE} <= set(option.levers):
            return (
                f"“{MOVABLE[PREVALENCE].label}” is reached by moving “{MOVABLE[USE].label}”, "
                "so a scenario can change only one of the two."
            )
        if self.official and option.starting_from:
            return (
                "It starts from values of its own, which a country’s baseline "
                "cannot take: start it from the baseline."
            )
        for change in option.changes if self.official else ():
            named = f"“{change.moves(self.quantities)[0]}”"
            if change.start <= PEOPLE_YEAR:
                return (
                    f"{named} starts in {change.start}, and a country’s baseline is fixed up to {PEOPLE_YEAR}: "
                    f"start it in {PEOPLE_YEAR + 1} or later."
                )
            if _mostly_done(change) > _LATEST_OFFICIAL_CHANGE:
                return (
                    f"{named} goes on until {_mostly_done(change)}, and a country’s baseline ends in "
                    f"{LAST_PROJECTED_YEAR}: it must be over by {_LATEST_OFFICIAL_CHANGE}."
                )
        return ""

    @cached_property
    def refusals(self) -> dict[int, str]:
        """By a scenario's place: why the baseline cannot take it."""
        reasons = enumerate(map(self._refusal, self.scenarios))
        return {place: f"Scenario {LETTERS[place]}: {reason}" for place, reason in reasons if reason}

    @property
    def _changes(self) -> list[DatedChange]:
        taken = [option for place, option in enumerate(self.scenarios) if place not in self.refusals]
        return [change for option in taken for change in option.changes]

    @property
    def _first_reached_cohort(self) -> int:
        """The first to come of age when the changes have all but arrived."""
        return max([LAST_COHORT, *(_mostly_done(change) - FIRST_AGE for change in self._changes)])

    @property
    def first_settled_cohort(self) -> int:
        """Women born in this year or later are given the same, within each scenario."""
        if self.official:
            return max(self.last_year - FIRST_AGE, self._last_cohort_shown + 5)
        return max([LAST_COHORT, *(change.end - FIRST_AGE for change in self._changes)])

    @property
    def lasting_cohort(self) -> int:
        """The women whose families show what lasts. A country's baseline never settles, so there it is a named one."""
        if self.official:
            return max(_USUAL_LASTING_COHORT, 5 * math.ceil(self._first_reached_cohort / 5))
        return self.born[-1]

    @property
    def _last_cohort_shown(self) -> int:
        return max(self.lasting_cohort, self.last_year - PRIME_AGE)

    @property
    def last_year(self) -> int:
        """The last that is shown."""
        age = PRIME_AGE if self.official else _NEARLY_DONE_AGE
        return self.until or max(_USUAL_LAST_YEAR, 10 * math.ceil((self._first_reached_cohort + age) / 10))

    @property
    def born(self) -> range:
        """The cohorts to simulate: enough for every year shown, and for the whole life of the lasting cohort."""
        if self.official:
            return cohorts_behind(range(LAST_OBSERVED_YEAR, self._last_cohort_shown + GROUP_EDGES[-1]))
        youngest = max(self.last_year - FIRST_AGE, self.first_settled_cohort + len(AGES) - 1)
        return range(FIRST_YEAR_SHOWN - END_AGE + 1, youngest + 1)

    @property
    def starting_population(self) -> str:
        if isinstance(self.baseline, OfficialBaseline):
            return self.population or OWN_PEOPLE
        return self.population or ("japan-2020" if self.baseline.is_japan_now else "stable")

    def solved(self, option: Option, years: Sequence[int] = ()) -> list[SolvedChange]:
        """Its changes in prevalence, as changes in use."""
        years = years or (_SOLVED_YEARS if self.official else [self.lasting_cohort + PRIME_AGE])
        return solve_prevalence((option.starting_from or self.baseline).conditions, option.changes, years)

    def conditions(self, option: Option, born: range) -> dict[int, Conditions]:
        start, settled, solved = (
            option.starting_from or self.baseline,
            self.first_settled_cohort,
            self.solved(option),
        )
        distinct = {
            year: apply_all(start.conditions(year), year, option.changes, solved)
            for year in {min(year, settled) for year in born}
        }
        return {year: distinct[min(year, settled)] for year in born}

    def lasting_conditions(self, option: Option) -> Conditions:
        """Those of the lasting cohort alone, with prevalence solved only for the middle of its life."""
        born, start = self.lasting_cohort, option.starting_from or self.baseline
        return apply_all(
            start.conditions(born), born, option.changes, self.solved(option, [born + PRIME_AGE])
        )

    def labels(self, room: float = _SHORT_LABEL) -> list[str]:
        """Led by a letter, so that no two are alike and none can start like a formula."""
        return [
            f"{letter}. {shortened(option.title_in(self.quantities), room)}"
            for letter, option in zip(LETTERS, self.scenarios, strict=False)
        ]

    def joined(self, others: Sequence["Comparison"]) -> "Comparison":
        """With the scenarios of others too, each still starting from its own values."""
        added: list[Option] = []
        for other in others:
            if isinstance(start := other.baseline, Baseline):
                added += [
                    replace(each, starting_from=each.starting_from or start) for each in other.scenarios
                ]
            elif start == self.baseline:
                added += other.scenarios
            else:
                raise InputError(
                    f"A briefing has one baseline, so scenarios on “{start.title}” cannot join those on "
                    f"“{self.baseline.title}”."
                )
        return replace(self, scenarios=[*self.scenarios, *added])

    def on(self, baseline: Baseline | OfficialBaseline) -> "Comparison":
        """The same changes, all made to another baseline."""
        scenarios = [replace(option, starting_from=None) for option in self.scenarios]
        return replace(self, baseline=baseline, scenarios=scenarios)


def on_calendar(scenario: Scenario, first_year: int = USUAL_FIRST_YEAR) -> Comparison:
    """A scenario against its own starting values, with its year 1 as `first_year`."""
    year_0 = int(FIRST_YEAR.check("The first year", first_year)) - 1
    changes = [DatedChange(**asdict(replace(each, start=year_0 + each.start))) for each in scenario.changes]
    return Comparison(
        [Option(scenario.name, changes)],
        Baseline(scenario.preset, scenario.parameters),
        women=scenario.women,
        seed=scenario.seed,
    )
