"""Users' text made safe to place anywhere, and figures as a sentence has them."""

import re
import unicodedata
from itertools import accumulate

from fertsim.errors import InputError
from fertsim.experiments.scenario import LONGEST_NAME

# Control characters, marks that reverse the text after them, and what XML cannot hold.
_UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def checked_line(field: str, text: str, longest: int = LONGEST_NAME) -> str:
    if len(text) > longest:
        raise InputError(f"{field} may have {longest} characters at most, not {len(text)}.")
    return " ".join(_UNPRINTABLE.sub(" ", text).split())


def width(text: str) -> float:
    """About how many ordinary letters would take the same room."""
    return sum(
        2 if each in "WM" or unicodedata.east_asian_width(each) in "WF" else 1.3 if each.isupper() else 1
        for each in text
    )


def _fitting(text: str, room: float) -> int:
    return sum(used <= room for used in accumulate(map(width, text)))


def shortened(text: str, room: float) -> str:
    return text if width(text) <= room else text[: _fitting(text, room - 1)].rstrip() + "…"


def wrapped(text: str, room: float) -> str:
    """Broken into lines: between words where it has any, and otherwise anywhere."""
    if width(text) <= room:
        return text
    end = _fitting(text, room)
    space = text.rfind(" ", end // 3, end + 1)
    end = space if space > 0 else end
    return f"{text[:end]}\n{wrapped(text[end:].lstrip(), room)}"


def signed(value: float, digits: int = 2) -> str:
    """With its sign, unless it rounds to nothing."""
    return f"{value:+,.{digits}f}".replace("-", "−") if round(value, digits) else f"{0:.{digits}f}"


def significant(value: float, digits: int) -> float:
    return float(f"{value:.{digits}g}")


def head_count(people: float, digits: int = 3) -> str:
    """The size of a number of people, to no more digits than a model can stand for."""
    people = significant(abs(people), digits)
    for word, unit in (("billion", 1e9), ("million", 1e6)):
        if people >= unit:
            return f"{people / unit:,.{max(digits - len(str(int(people / unit))), 0)}f} {word}"
    return f"{people:,.0f}"


def more_or_fewer(difference: float) -> str:
    return "more" if difference > 0 else "fewer"
