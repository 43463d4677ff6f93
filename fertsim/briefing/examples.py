"""Ready-made scenarios, and three worked briefings. They move values by amounts; none is a proposal."""

from dataclasses import replace

from fertsim.briefing.comparison import Comparison, Option
from fertsim.briefing.dated_changes import USUAL_LAG, DatedChange
from fertsim.briefing.official import OfficialBaseline


def _for_all_women(
    over: int, lasting: int | None = None, lag: float = USUAL_LAG, **amounts: float
) -> DatedChange:
    return DatedChange(add=amounts, over=over, lasting=lasting, lag=lag, by="period")


def examples(unions: bool = False) -> list[Option]:
    """Their amounts hold on any baseline; a country's speak of `unions`. The Briefing page opens on the first two."""
    later, more, earlier = (
        ("First unions two years later", "More unions, and a year earlier", "Earlier unions")
        if unions
        else ("Marriage two years later", "More marry, and a year earlier", "Earlier marriage")
    )
    return [
        Option("Couples want 0.25 more children", [_for_all_women(10, intended_children=0.25)]),
        Option(later, [_for_all_women(10, age_at_marriage=2)]),
        Option(
            more,
            [_for_all_women(15, never_married=-0.05), _for_all_women(5, age_at_marriage=-1)],
        ),
        Option("Couples want 0.25 fewer children", [_for_all_women(10, intended_children=-0.25)]),
        Option(f"{earlier}, for five years only", [_for_all_women(2, 5, age_at_marriage=-1)]),
        Option("Prevalence 10 points higher", [_for_all_women(10, contraceptive_prevalence=0.1)]),
    ]


def first_examples_without_lag() -> list[Option]:
    """What a link of version 1 means where it names a baseline and no scenarios."""
    return [
        replace(each, changes=[replace(change, lag=0) for change in each.changes]) for each in examples()[:3]
    ]


def worked_briefings() -> dict[str, Comparison]:
    """By the words on their buttons."""

    def worked(country: str, question: str, name: str, change: DatedChange) -> Comparison:
        return Comparison([Option(name, [change])], OfficialBaseline(country), name=question)

    return {
        "South Korea: larger wishes": worked(
            "KOR",
            "What if couples in South Korea wanted 0.3 more children?",
            "Couples want 0.3 more children",
            _for_all_women(5, intended_children=0.3),
        ),
        "Niger: more contraception": worked(
            "NER",
            "What if contraceptive prevalence in Niger rose 15 points above the baseline’s?",
            "Prevalence 15 points higher",
            _for_all_women(8, lag=2, contraceptive_prevalence=0.15),
        ),
        "Bangladesh: later unions": worked(
            "BGD",
            "What if women in Bangladesh entered their first union two years later?",
            "First unions two years later",
            _for_all_women(10, age_at_marriage=2),
        ),
    }
