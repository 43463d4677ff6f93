"""Numbers as offices write them: with either decimal mark, grouped digits, flags and marks for missing."""

import re
from collections import Counter
from collections.abc import Sequence

import numpy as np

from fertsim.arrays import Floats
from fertsim.reader.language.words import fold

PLAIN_DECIMAL = re.compile(r"\d{1,20}[.,]\d{1,30}", re.ASCII)
_NUMBER = re.compile(
    r"(?:[(\[]|[*♦◊◆] ?|[pre] )?"
    r"([-+]?(?:\d{1,3}(?:[ ']\d{3})+(?:[.,]\d+)?|\d+(?:[.,]\d+)*\.?|[.,]\d+)(?:e[-+]?\d{1,3})?)[)\]]?"
    r"(?: ?(?:[a-z]{1,3}|\*+|‰|[(\[]\w{1,3}[)\]]|(?<= )\w\)))?",
    re.ASCII,
)
# As reports print an estimate: "45.2 (40.7-49.7)". Without a fraction it could be a code and its ages.
_WITH_BOUNDS = re.compile(r"(\d+[.,]\d+) ?[(\[]\d[\d.,]*(?: ?- ?| to |[,;] )\d[\d.,]*[)\]]", re.ASCII)
_AGE_INTERVAL = re.compile(r"\[[1-5][05],[1-5][049]\]|\[\d\d?,\d\d\)|\(\d\d?,\d\d\]")
_MISSING = re.compile(
    r"(?:[.:*?/·・]+|-{1,2}|\[\w\]|n[./]?[ad]\.?|nan|null|none|#[\w/]+[!?]?)(?: [a-z]{1,3})?"
)


def digits_of(text: str) -> str | None:
    """The number in a cell, without its flags and with its marks as written."""
    if PLAIN_DECIMAL.fullmatch(text):
        return text
    if len(text) >= 60 or (text[:1] in "[(" and _AGE_INTERVAL.fullmatch(text)):
        return None
    match = _NUMBER.fullmatch(fold(text)) or _WITH_BOUNDS.fullmatch(fold(text))
    return re.sub("[ ']", "", match[1]).rstrip(".") if match else None


def is_missing(text: str) -> bool:
    return len(text) < 12 and bool(_MISSING.fullmatch(fold(text)))


def is_dash(text: str) -> bool:
    return fold(text) == "-"


def _decimal_mark(digits: str) -> str | None:
    """The decimal mark that this number shows; None if it has none, or if it could group thousands."""
    point, comma = digits.rfind("."), digits.rfind(",")
    if point == comma:
        return None
    mark, other, last = (".", ",", point) if point > comma else (",", ".", comma)
    if other in digits:
        return mark
    if digits.count(mark) > 1:
        return other
    could_group = len(digits) - last == 4 and 1 <= last <= 3 and digits[0] != "0" and "e" not in digits
    return None if could_group else mark


def _usual_mark(numbers: Sequence[str], counts: bool) -> str:
    shown = Counter(filter(None, map(_decimal_mark, numbers)))
    if shown:
        return shown.most_common(1)[0][0]
    written = "," if any("," in digits for digits in numbers) else "."
    # Beside 987, or as a number of people, 1.234 is more than a thousand.
    groups = counts or any(len(digits) == 3 and digits.isdigit() for digits in numbers)
    marked = any(written in digits for digits in numbers)
    return {",": ".", ".": ","}[written] if groups and marked else written


def _value(digits: str, mark: str) -> float:
    whole, _, fraction = digits.partition(mark)
    first, *groups = whole.split("," if mark == "." else ".")
    if any(len(group) not in (2, 3) for group in groups) or (groups and len(groups[-1]) != 3):
        return np.nan
    try:
        return float(f"{first}{''.join(groups)}.{fraction}" if fraction else first + "".join(groups))
    except ValueError:
        return np.nan


def parse_numbers(texts: Sequence[str], decimal: str | None, counts: bool) -> tuple[Floats, str]:
    """The value of each text (NaN where it is no number), and whether the decimal mark is a point or comma."""
    numbers = [digits_of(text) for text in texts]
    mark = {"point": ".", "comma": ","}[decimal] if decimal else _usual_mark([*filter(None, numbers)], counts)
    values = [_value(digits, _decimal_mark(digits) or mark) if digits else np.nan for digits in numbers]
    return np.array(values, dtype=float), "point" if mark == "." else "comma"
