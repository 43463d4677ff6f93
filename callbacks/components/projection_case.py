"""What one question to the Projection page is about: the rates, their fits, and the projection."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, TypeVar
from weakref import WeakKeyDictionary

from fertsim.data.completion.result import Completion
from fertsim.data.countries import japan_in_wpp_2022
from fertsim.data.dataset import FertilityData
from fertsim.methods.projection import ipss_report
from fertsim.methods.projection.cohorts import project
from fertsim.methods.projection.completion import complete_cohorts
from fertsim.methods.projection.factors import Assumptions, ipss_assumptions
from fertsim.methods.projection.history import METHOD, History, fit_history
from fertsim.methods.projection.result import Projection
from fertsim_web.callbacks.components import data_source
from fertsim_web.callbacks.server.answers import Question
from fertsim_web.layouts import projection as page
from fertsim_web.layouts.components.controls import Control
from fertsim_web.layouts.components.data_source import COUNTRY

_Result = TypeVar("_Result")
_MOST_KEPT = 12
# Far enough to finish the last cohort that the main chart shows.
_YEARS_AHEAD = 75
# Fits are slow and no slider moves them. They are forgotten with the rates that they came from.
_kept: WeakKeyDictionary[FertilityData, dict[Hashable, Any]] = WeakKeyDictionary()


@dataclass(frozen=True)
class Case:
    """Each part is worked out when first asked for, and raises InputError if it cannot be."""

    question: Question
    source: data_source.Source
    until: int | None

    @classmethod
    def of(cls, question: Question) -> "Case":
        """With the four factors, Japan opens as the report saw it in 2005, on the rates of the replication."""
        source, until = data_source.load(question), question.values[page.UNTIL.key]
        asked = ipss_report.LAST_YEAR if until is None else until
        by_factors = question.values[page.METHOD.key] == page.IPSS and not data_source.has_file(question)
        if not (by_factors and ipss_report.asks_for_the_report(question.values[COUNTRY.key], asked)):
            return cls(question, source, until)
        rates = japan_in_wpp_2022()
        return cls(question, replace(source, credit=rates.credit, read=[rates]), asked)

    def __getitem__(self, control: Control) -> Any:
        return self.question[control]

    def kept(self, key: Hashable, make: Callable[[], _Result]) -> _Result:
        """What `make` gives for these rates, worked out once for each key."""
        results = _kept.setdefault(self.source.data(), {})
        if (result := results.get(key)) is None:
            result = make()
            if len(results) >= _MOST_KEPT:
                results.clear()
            results[key] = result
        return result

    @property
    def by_factors(self) -> bool:
        return self[page.METHOD] == page.IPSS

    @property
    def credit(self) -> str:
        return f"{METHOD}. Rates: {self.source.credit}" if self.by_factors else self.source.credit

    @cached_property
    def completion(self) -> Completion:
        chosen = (self[page.METHOD], self.until, self.strength)
        return self.kept(chosen, lambda: complete_cohorts(self.source.data(), *chosen))

    @property
    def strength(self) -> float:
        return float(self[page.CORRECTED])

    @cached_property
    def history(self) -> History:
        return self.kept(
            ("history", self.until, self.strength),
            lambda: fit_history(self.source.data(), self.until, self.strength, self.question.progress),
        )

    @cached_property
    def assumptions(self) -> Assumptions:
        values = {name: self[control] for name, control in page.SETTINGS.items()}
        return ipss_assumptions(self[page.VARIANT]).with_values(values)

    @cached_property
    def projection(self) -> Projection:
        return project(self.history, self.assumptions, years_ahead=_YEARS_AHEAD)

    def preset(self, variant: str) -> Projection:
        key = (variant, self.history.last_year, self.strength)
        return self.kept(key, lambda: project(self.history, ipss_assumptions(variant)))
