"""Years, ages and birth orders, as offices write them."""

import math
import re
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

from fertsim.reader.language.words import UNIT_NUMBER, fold, words_in

FIRST_YEAR, LAST_YEAR = 1700, 2200

# A part of all births is a birth order from 1, an order "and higher" as OPEN + order, or one of these.
ALL_BIRTHS, PREMARITAL, OTHER_CAUSE, UNKNOWN_ORDER = 0, -1, -2, -3
OPEN = 100
CAUSES = {PREMARITAL: "premarital", OTHER_CAUSE: "other"}

_YEAR_BEFORE_ERA = {
    **dict.fromkeys(("明治", "明"), 1867),
    **dict.fromkeys(("大正", "大", "taisho", "民國", "民国"), 1911),
    **dict.fromkeys(("昭和", "昭", "showa", "s"), 1925),
    **dict.fromkeys(("平成", "平", "heisei", "h"), 1988),
    **dict.fromkeys(("令和", "令", "reiwa", "r"), 2018),
}
_ERA = rf"({'|'.join(_YEAR_BEFORE_ERA)})[ .]?(元|\d{{1,3}}) ?(?:年度?)?"
_FOOTNOTE = r"(?<=\S) ?(?:\(\d\)|\[\w\]|(?<![\d(])\d\)|(?<= )\d/|\*+)$"
# Numbers that belong to a unit, as in "per 100 women" or "1천명당", are no ages.
_UNIT = rf"{UNIT_NUMBER}|\b(?:per|pour|por|je|pro|na) 1(?:00)?(?![ ,.']?\d)|(?<!\d)1 ?[천만]? ?명 ?당"
_OPEN_AGE = (
    r"[<>≤≥+]|^-|-\D{0,6}$|未満|以下|以上|미만|이하|이상|\b(?:under|less|below|younger|over|older|more|above|plus|up|"
    r"lt|le|ge|gt|unter|bis|junger|alter$|mehr|uber|ab|moins|menos|menor\w*|mas|mais|meno|oltre|piu|fino|do|mene|vice|"
    r"mniej|wiecej|jonger|ouder|yngre|aldre|eldre|alle|yli|sub|peste|inf|до|моложе|старше)(?![a-z])|\dp$"
)
_ORDINALS = (
    "first|1st|erste[sr]?|premier|primer[oa]?|prvni",
    "second|2nd|zweite[sr]?|deuxieme|segund[oa]|druhe",
    "third|3rd|dritte[sr]?|troisieme|tercer[oa]?|treti",
    "fourth|4th|vierte[sr]?|quatrieme|cuart[oa]|ctvrte",
    "fifth|5th|funfte[sr]?|cinquieme|quint[oa]|pate",
    "sixth|6th",
    "seventh|7th",
    "eighth|8th",
)
_KOREAN_ORDINALS = ("첫째", "둘째", "셋째", "넷째", "다섯째")
_NUMBERED_ORDER = (
    r"(?:order|parity|rang|orden|ordem|ordine|poradi"
    r"|\bbo) ?(\d{1,2})(?!\d)|第? ?(\d{1,2}) ?[子아]|\b(\d)\. (?:kind|dite)"
    r"|^(?:asfr|(?:adj|pa|c)?tfr|ccf|mab|[bmf]) ?([1-9])(?:p?x?|\+| ?plus)$"
)
_OPEN_ORDER = (
    r"\+|\dpx?\b|plus|\bge ?\d|higher|more|over|later|above|subsequent|weitere|mehr|\bmas\b|vyssi|以上|이상"
)


class Age(NamedTuple):
    """Ages `first` to `last`. An open age has one number, and reaches away from the prime ages."""

    first: int
    last: int
    open: bool = False
    worded: bool = False


class Year(NamedTuple):
    year: int
    # A span of several years is known by its middle year.
    span: bool = False


def _bare(text: str) -> str:
    label = fold(text)
    if re.fullmatch(r"\d(\.\d+)?e\+?0*[0-3]", label):
        return f"{float(label):g}"
    return re.sub(_FOOTNOTE, "", label)


def _interval(label: str) -> str:
    """An interval as R and pandas write it. (14,19] counts completed years; (15,20] lies between birthdays."""
    match = re.fullmatch(r"([\[(])(-inf|-?\d{1,3}(?:\.\d+)?), ?(inf|\d{1,3})(?:\.0)?([\])])", label)
    if not match:
        return label
    first, end = math.ceil(max(float(match[2]), 0)), float(match[3])
    if end > 120:
        return f"{first + (match[1] == '(' and first % 5 == 4)}+"
    completed = match[4] == "]" and (match[1] == "[" or end % 5 == 4 or end - first == 1)
    return f"{first + (completed and match[1] == '(' and first == float(match[2]))}-{end - (not completed):g}"


def _spelt_out(text: str) -> str:
    """An age label without the habits of programs: "Y15T19: 15 to 19", "X15.19" or "[15,20)"."""
    label = _interval(_bare(re.sub(r"^[A-Z\d_-]{1,20}:\s(?=.*\d)", "", text)))
    return label.replace(".", " ").strip() if re.fullmatch(r"[a-z][a-z\d.]+", label) else label


def ages_run_together(texts: Sequence[str]) -> list[str]:
    """ "asfr1519", "1519" and "15.19" with a dash put in. Only their neighbours tell "2024" from a year."""
    found = [re.fullmatch(r"(\D*)([1-5][05])\.?([1-5][49])(\D*)", text) for text in texts]
    groups = [match if match and int(match[3]) - int(match[2]) == 4 else None for match in found]
    count = sum(map(bool, groups))
    if count < 4 or 2 * count < sum(any(map(str.isdigit, text)) for text in texts):
        return list(texts)
    return [
        match.expand(r"\1 \2-\3 \4").strip() if match else text
        for text, match in zip(texts, groups, strict=True)
    ]


@lru_cache(maxsize=4096)
def age_in(text: str) -> Age | None:
    label = re.sub(_UNIT, "", _spelt_out(text))
    if re.fullmatch(r"o[ck]t\.?[- ]14|14[-. ]+o[ck]t\.?|2014-10-01|\d{4}-10-14", label):
        return Age(10, 14)  # a spreadsheet took "10-14" for a date
    label = re.sub(r"^(\d\d)[.,][05]0*$", r"\1", label)
    numbers = [int(digits) for digits in re.findall(r"\d+", label)]
    if not 1 <= len(numbers) <= 2 or max(numbers) > 120 or re.search(r"\d[.,;|]\d|(tfr|mab|ccf)\d", label):
        return None
    # "Guam46" has a footnote, and "Age46" has not.
    named = re.fullmatch(r"([A-Z][^\d]{2,}[a-z])\d+", text)
    if named and not words_in(named[1]) and not re.search(_OPEN_AGE, label):
        return None
    first, last = numbers[0], numbers[-1]
    if len(numbers) == 2:
        last -= bool(
            re.search(
                r"\d\D*(under|unter|less than|moins de|menos de|\btot(?! en met)|<)\D*\d|未満|미만|[\[)]$(?<=\d.)",
                label,
            )
        )
        return Age(first, last) if first <= last else None
    return Age(first, first, bool(re.search(_OPEN_AGE, label)), worded=not label.isdigit())


def _era_year(label: str) -> tuple[int, int] | None:
    """The year before the era began, and the year within it."""
    match = re.fullmatch(_ERA, label) or (None if label.isascii() else re.match(_ERA + r"(?!\d)", label))
    return (_YEAR_BEFORE_ERA[match[1]], int(match[2].replace("元", "1"))) if match else None


@lru_cache(maxsize=4096)
def year_in(text: str) -> Year | None:
    """The one year, or span of years, that a label names."""
    label = re.sub(UNIT_NUMBER, "", _bare(text))
    if new_year := re.fullmatch(r"(\d{4})(?:[.,]0+|-(?:01-01|12-31|0[67]-(?:01|30))(?: 00:00:00)?)", label):
        label = new_year[1]
    if short := re.fullmatch(r"(\d\d)(\d\d) ?[-/] ?(\d\d)", label):
        label = f"{short[1]}{short[2]}-{int(short[1]) + (short[3] < short[2])}{short[3]}"
    numbers = [int(digits) for digits in re.findall(r"\d+", label)]
    years = list(dict.fromkeys(number for number in numbers if FIRST_YEAR <= number <= LAST_YEAR))
    era = _era_year(label)
    if not years:
        return Year(sum(era)) if era else None
    if re.search(r"\d[.,;|]\d|\d[-/]\d+[-/]\d|\d[mq]\d", label) or max(numbers) > LAST_YEAR:
        return None
    if len(years) == 2 and 0 < years[1] - years[0] <= 10:
        return Year(sum(years) // 2, span=years[1] - years[0] > 1)
    return Year(years[0]) if len(years) == 1 else None


def years_along(texts: Iterable[str]) -> list[Year | None]:
    """Years in reading order, where a bare number goes on counting: 平成27, 28 or 1970, 75."""
    years: list[Year | None] = []
    origin, latest, in_era = None, 0, False
    for text in texts:
        year, label = year_in(text), _bare(text)
        if year:
            era = _era_year(label)
            origin, in_era = (era[0], True) if era else (year.year // 100 * 100, False)
        elif origin and (bare := re.fullmatch(r"'?(\d{1,3}) ?年?", label)):
            counted = origin + int(bare[1])
            year = (
                Year(counted) if 0 < (abs(counted - latest) if in_era else counted - latest) <= 10 else None
            )
        latest = year.year if year else latest
        years.append(year)
    return years


@lru_cache(maxsize=4096)
def part_in(text: str, among_orders: bool = False) -> int | None:
    """The birth order or cause that a label names. A bare number is an order only `among_orders`."""
    label = _bare(text)
    if re.fullmatch(r"pre-?marital", label):
        return PREMARITAL
    if re.search(r"\borders? \d+ ?(to|-) ?\d", label):
        return None
    named = [
        order
        for order, names in enumerate(_ORDINALS, 1)
        if re.search(
            rf"\b({names})\b"
            + ("" if among_orders else r"($|\+| (and|or|live|birth|child|order|kind|hijo|enfant))"),
            label,
        )
    ]
    named += [order for order, name in enumerate(_KOREAN_ORDINALS, 1) if name in label]
    if match := re.search(_NUMBERED_ORDER, label) or (among_orders and re.fullmatch(r"\D*(\d\d?)\D*", label)):
        named = [int(match[match.lastindex or 0])]
    if len(named) != 1 or not named[0]:
        return None
    return named[0] + OPEN * bool(re.search(_OPEN_ORDER, label))
