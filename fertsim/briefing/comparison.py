"""Up to five named scenarios and their baseline."""

import math
from collections.abc import Collection, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace

from fertsim.arrays import AGES, END_AGE, FIRST_AGE
from fertsim.briefing.baseline import Baseline
from fertsim.briefing.dated_changes import FIRST_YEAR, USUAL_FIRST_YEAR, DatedChange, apply_dated
from fertsim.briefing.words import checked_line, shortened
from fertsim.errors import InputError, check_fields, unknown_name
from fertsim.experiments.scenario import Scenario
from fertsim.populations.japan.inputs import LAST_COHORT
from fertsim.quantity import Quantity
from fertsim.simulation.inputs import Conditions
from fertsim.simulation.parameters import BY_PERIOD, QUANTITIES
from fertsim.simulation.sampling import DEFAULT_SEED, Sampling
from fertsim.words import listed

LETTERS = "ABCDE"
FIRST_YEAR_SHOWN = 2010
# A difference in period TFR then has a standard error of about 0.003.
COMPARISON_WOMEN = 20_000
POPULATIONS = {"japan-2020": "Japan’s population of 2020", "stable": "A stable population of 10 million"}

UNTIL = Quantity("Last year", "", 2030, 2350, 1, "Empty: 2070, or later if the changes need it.", whole=True)
TARGET_TFR = Quantity("Target TFR", "", 0, 15, 0.05, "Children per woman, in the long run.")
_USUAL_LAST_YEAR = 2070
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
        first, *others = [move for change in self.changes for move in change.moves()] or ["No change"]
        rest = [f"{len(others)} more changes"] if len(others) > 1 else map(str.lower, others)
        return self.name or listed([first, *rest])

    @property
    def levers(self) -> list[str]:
        """The parameters that it moves, in the order of their declaration."""
        return [name for name in QUANTITIES if any(name in change.names for change in self.changes)]

    def only(self, levers: Collection[str]) -> "Option":
        return replace(self, changes=[change.only(levers) for change in self.changes])


@dataclass(frozen=True)
class TfrGoal:
    tfr: float
    lever: str = "intended_children"

    def __post_init__(self) -> None:
        object.__setattr__(self, "tfr", TARGET_TFR.check("The target TFR", self.tfr))
        if self.lever not in BY_PERIOD:
            raise unknown_name("lever", self.lever, BY_PERIOD)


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
    baseline: Baseline = field(default_factory=Baseline)
    _: KW_ONLY
    name: str = ""
    until: int | None = None
    population: str | None = None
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
            "women": sampling.women,
            "seed": sampling.seed,
        }
        for name, value in checked.items():
            object.__setattr__(self, name, value)

    def __repr__(self) -> str:
        return f"<Comparison: {'; '.join(self.labels()) or 'no scenario'}, against “{self.baseline.title}”>"

    @property
    def _changes(self) -> list[DatedChange]:
        return [change for option in self.scenarios for change in option.changes]

    @property
    def first_settled_cohort(self) -> int:
        """Women born in this year or later all meet the same, within each scenario."""
        return max([LAST_COHORT, *(change.end - FIRST_AGE for change in self._changes)])

    @property
    def last_year(self) -> int:
        """The last that is shown."""
        settled = 10 * math.ceil((self.first_settled_cohort + _NEARLY_DONE_AGE) / 10)
        return self.until or max(_USUAL_LAST_YEAR, settled)

    @property
    def born(self) -> range:
        """The cohorts to simulate: enough for every year shown, and for a last year in which all has settled."""
        youngest = max(self.last_year - FIRST_AGE, self.first_settled_cohort + len(AGES) - 1)
        return range(FIRST_YEAR_SHOWN - END_AGE + 1, youngest + 1)

    @property
    def starting_population(self) -> str:
        return self.population or ("japan-2020" if self.baseline.is_japan_now else "stable")

    def conditions(self, option: Option, born: range) -> dict[int, Conditions]:
        start, settled = option.starting_from or self.baseline, self.first_settled_cohort
        distinct = {
            year: apply_dated(start.conditions(year), year, option.changes)
            for year in {min(year, settled) for year in born}
        }
        return {year: distinct[min(year, settled)] for year in born}

    def labels(self, room: float = _SHORT_LABEL) -> list[str]:
        """Led by a letter, so that no two are alike and none can start like a formula."""
        return [
            f"{letter}. {shortened(option.title, room)}"
            for letter, option in zip(LETTERS, self.scenarios, strict=False)
        ]

    def joined(self, others: Sequence["Comparison"]) -> "Comparison":
        """With the scenarios of others too, each still starting from its own values."""
        added = [
            replace(option, starting_from=option.starting_from or other.baseline)
            for other in others
            for option in other.scenarios
        ]
        return replace(self, scenarios=[*self.scenarios, *added])

    def on(self, baseline: Baseline) -> "Comparison":
        """The same changes, all made to another baseline."""
        scenarios = [replace(option, starting_from=None) for option in self.scenarios]
        return replace(self, baseline=baseline, scenarios=scenarios)


def on_calendar(scenario: Scenario, first_year: int = USUAL_FIRST_YEAR) -> Comparison:
    """A scenario against its own starting values, with its year 1 as `first_year`."""
    year_0 = int(FIRST_YEAR.check("The first year", first_year)) - 1
    changes = [
        DatedChange(to=each.to, over=each.over, by=each.by, start=year_0 + each.start, lasting=each.lasting)
        for each in scenario.changes
    ]
    return Comparison(
        [Option(scenario.name, changes)],
        Baseline(scenario.preset, scenario.parameters),
        women=scenario.women,
        seed=scenario.seed,
    )
