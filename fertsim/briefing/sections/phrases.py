"""How every section names a scenario, and rounds its figures to what their range supports."""

import math

from fertsim.briefing.document import Paragraph
from fertsim.briefing.outcomes import OptionResult, Results, Swing
from fertsim.briefing.words import head_count, more_or_fewer, shortened, signed

# A range this wide leaves the second decimal of a figure this large without meaning.
_WIDE, _LARGE = 0.15, 0.25


def named(outcome: OptionResult) -> str:
    """A scenario, for a chart's title."""
    return f"“{shortened(outcome.title, 60)}”"


def about(outcome: OptionResult, text: str, more: str = "") -> Paragraph:
    return Paragraph(text, f"{shortened(outcome.full_label, 80)}:", more)


def decimals(outcome: OptionResult) -> int:
    low, high = outcome.lasting_range or (0, 0)
    return 1 if high - low >= _WIDE and abs(outcome.total.lasting) >= _LARGE else 2


def size(outcome: OptionResult, children: float) -> str:
    """Without its sign. A small part of a coarse figure still gets two decimals."""
    return f"{abs(children):.{decimals(outcome) if abs(children) >= 0.1 else 2}f}"


def timing_part(outcome: OptionResult, swing: Swing) -> str:
    """How much of a swing is only timing."""
    if swing.timing == swing.size:
        return "all"
    return size(outcome, swing.timing) if abs(swing.timing) >= 0.005 else "little"


def range_ends(outcome: OptionResult) -> tuple[float, float]:
    """Rounded outward, once what is too small to matter is gone. NaN while they are not known."""
    if not outcome.lasting_range:
        return math.nan, math.nan
    scale = 10 ** decimals(outcome)
    low, high = (round(end * scale, 1) for end in outcome.lasting_range)
    return math.floor(low) / scale, math.ceil(high) / scale


def range_words(outcome: OptionResult, with_signs: bool = False) -> str:
    if not outcome.lasting_range:
        return ""
    (low, high), digits = range_ends(outcome), decimals(outcome)
    if with_signs or low * high < 0:
        return f"{signed(low, digits)} to {signed(high, digits)}"
    return " to ".join(f"{end:.{digits}f}" for end in sorted((abs(low), abs(high))))


def lasting_words(outcome: OptionResult) -> str:
    lasting, ends = outcome.total.lasting, range_words(outcome)
    return (
        f"{size(outcome, lasting)} {more_or_fewer(lasting)} children each than in the baseline"
        + f" (range {ends})" * bool(ends)
    )


def count_words(outcome: OptionResult, difference: float, things: str) -> str:
    """A difference in a number of people. Where the range is wider than half the effect, one digit is all there is."""
    low, high = outcome.lasting_range or (0, 0)
    leading = 1 if high - low > abs(outcome.total.lasting) / 2 > 0 else 2
    return f"about {head_count(difference, leading)} {more_or_fewer(difference)} {things}"


def extra_births(results: Results, outcome: OptionResult) -> float:
    return float((outcome.people.by_year["births"] - results.baseline_people.by_year["births"]).sum())
