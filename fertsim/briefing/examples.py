"""Ready-made scenarios. They move values by amounts, so their names hold on any baseline; none is a proposal."""

from fertsim.briefing.comparison import Option
from fertsim.briefing.dated_changes import DatedChange


def _for_all_women(over: int, lasting: int | None = None, **amounts: float) -> DatedChange:
    return DatedChange(add=amounts, over=over, lasting=lasting, by="period")


def examples() -> list[Option]:
    """The Briefing page opens on the first three."""
    return [
        Option("Couples want 0.25 more children", [_for_all_women(10, intended_children=0.25)]),
        Option("Marriage two years later", [_for_all_women(10, age_at_marriage=2)]),
        Option(
            "More marry, and a year earlier",
            [_for_all_women(15, never_married=-0.05), _for_all_women(5, age_at_marriage=-1)],
        ),
        Option("Couples want 0.25 fewer children", [_for_all_women(10, intended_children=-0.25)]),
        Option("Earlier marriage, for five years only", [_for_all_women(2, 5, age_at_marriage=-1)]),
        Option("Contraception fails less often", [_for_all_women(5, contraceptive_efficacy=0.02)]),
    ]
