"""The words by which titles and headings say what a table holds. words.toml has them, language by language.

A table in any other language is still read: by its years, its ages and the size of its values.
"""

import re
import tomllib
import unicodedata
from enum import IntFlag, auto
from functools import cache, lru_cache
from importlib.resources import files

LONGEST_LABEL = 400


class Word(IntFlag):
    TFR = auto()
    ADJUSTED = auto()
    FERTILITY = auto()
    RATE = auto()
    MEAN_AGE = auto()
    BIRTHS = auto()
    COUNT = auto()
    WOMEN = auto()
    MOTHERS = auto()
    MEN = auto()
    BOTH_SEXES = auto()
    POPULATION = auto()
    TABLE_BIRTHS = auto()
    CONDITIONAL = auto()
    MARRIAGES = auto()
    DEATHS = auto()
    OTHER_EVENT = auto()
    SUMMARY = auto()
    OTHER_MEASURE = auto()
    MARITAL = auto()
    SHARE = auto()
    BOUND = auto()
    PER_WOMAN = auto()
    PER_100 = auto()
    PER_1000 = auto()
    PER_10000 = auto()
    PER_100000 = auto()
    THOUSANDS = auto()
    YEAR = auto()
    COHORT = auto()
    AGE = auto()
    AGE_REACHED = auto()
    ORDER = auto()
    PLACE = auto()
    SUBGROUP = auto()
    CODE = auto()
    FLAG = auto()
    VALUE = auto()
    TOTAL = auto()
    USUAL = auto()
    STATUS = auto()
    UNKNOWN = auto()
    NOTE = auto()


DIVISORS = {
    Word.PER_WOMAN: 1,
    Word.PER_100: 100,
    Word.PER_1000: 1000,
    Word.PER_10000: 10_000,
    Word.PER_100000: 100_000,
}
PER_MANY = Word.PER_100 | Word.PER_1000 | Word.PER_10000 | Word.PER_100000
UNITS = Word.PER_WOMAN | PER_MANY | Word.THOUSANDS
SEXES = Word.WOMEN | Word.MOTHERS | Word.MEN
EVENTS = Word.MARRIAGES | Word.DEATHS | Word.OTHER_EVENT
OTHER_MEASURES = Word.SUMMARY | Word.OTHER_MEASURE | Word.MARITAL
# Words that name a table's subject. "Rate" and "women" only qualify one.
SUBJECTS = (
    Word.TFR
    | Word.FERTILITY
    | Word.MEAN_AGE
    | Word.BIRTHS
    | Word.POPULATION
    | Word.TABLE_BIRTHS
    | Word.CONDITIONAL
    | Word.SHARE
    | Word.BOUND
    | EVENTS
    | OTHER_MEASURES
)
MEASURING = SUBJECTS | UNITS | Word.RATE | Word.COUNT
UNIT_NUMBER = r"(?<![\d.,])(?:1|10|100)[ ,.']?000(?!\d)"

_JOINTS = r"(?<=[a-z]{2})(?=[A-Z])|(?<=[A-Za-z])\.+|\.+(?=[A-Za-z])"
_RAISED = r"[⁰¹²³⁴-⁹⁽⁾ᵃ-ᶻ†‡\u200b-\u200f\u2060\ufeff\u00ad]"
_NOTE_MARK = r"(?<=\S) ?[\[(][Nn]otes? \d[\d ,and]{0,20}[\])]"


def fold(text: str) -> str:
    """Text without case, accents, footnote marks, full-width forms or the spaces put inside CJK words."""
    text = text[:LONGEST_LABEL]
    if not text.isascii():
        text = unicodedata.normalize("NFKD", re.sub(_RAISED, "", text))
        text = re.sub(r"(?<=[\x00-\u024f])[\u0300-\u036f]+", "", text)
        text = unicodedata.normalize("NFC", text).replace("’", "'")
        text = re.sub(r"(?<=[\u3040-\ud7af])\s+(?=[\u3040-\ud7af])", "", re.sub("[‐-―−〜~]", "-", text))
    text = re.sub(_NOTE_MARK, "", text) if "ote" in text else text
    return " ".join(text.casefold().replace("_", " ").split())


@cache
def _compiled() -> list[tuple[int, re.Pattern[str]]]:
    languages = tomllib.loads(files(__package__).joinpath("words.toml").read_text(encoding="utf-8"))
    # Folded as the texts are, where a final sigma becomes an ordinary one.
    return [
        (word.value, re.compile("|".join(languages[name].values()).replace("ς", "σ")))
        for name, word in Word.__members__.items()
    ]


def _words_in(folded: str) -> Word:
    return Word(sum(word for word, pattern in _compiled() if pattern.search(folded)))


@lru_cache(maxsize=4096)
def words_in(text: str) -> Word:
    """In a name such as "Total.fertility.rate" or "TotalFertilityRate", dots and capitals part the words."""
    said = _words_in(fold(text))
    if " " not in text and len(text) < 60 and (parted := re.sub(_JOINTS, " ", text)) != text:
        said |= _words_in(fold(parted))
    return said
