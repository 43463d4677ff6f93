"""What a figure measures, going by its own labels first and by the table's title second."""

from enum import IntEnum, auto

from fertsim.reader.language.words import EVENTS, OTHER_MEASURES, PER_MANY, SEXES, SUBJECTS, UNITS, Word

_PER_WOMEN = Word.PER_WOMAN | PER_MANY


class Measure(IntEnum):
    UNNAMED = auto()
    RATE = auto()
    TFR = auto()
    ADJUSTED_TFR = auto()
    MEAN_AGE = auto()
    BIRTHS = auto()
    WOMEN = auto()
    POPULATION = auto()
    TABLE_BIRTHS = auto()
    CONDITIONAL = auto()
    SHARE = auto()
    BOUND = auto()
    FATHERS = auto()
    EVENT = auto()
    OTHER = auto()


COUNTS = (Measure.BIRTHS, Measure.WOMEN, Measure.POPULATION)
NOT_FERTILITY = (Measure.BOUND, Measure.FATHERS, Measure.EVENT, Measure.OTHER)

# What figures that are not fertility are called in a refusal. The first that applies is taken.
SUBJECT_NAMES = {
    Word.MARRIAGES: "marriages",
    Word.DEATHS: "deaths",
    Word.OTHER_EVENT: "events other than births",
    Word.MARITAL: "married women alone",
    Word.MEN: "fathers or men",
    Word.BOUND: "bounds or errors",
    Word.SHARE: "shares",
    Word.POPULATION: "a population",
}


def _named(said: Word, by_age: bool) -> Measure:
    fertility = said & (Word.FERTILITY | Word.TFR)
    if said & Word.BOUND:
        return Measure.BOUND
    if said & EVENTS and not fertility:
        return Measure.EVENT
    if said & OTHER_MEASURES:
        return Measure.OTHER
    if said & SEXES == Word.MEN:
        return Measure.FATHERS
    if said & Word.SHARE:
        return Measure.SHARE if by_age else Measure.OTHER
    if said & Word.TABLE_BIRTHS:
        return Measure.TABLE_BIRTHS
    if said & Word.CONDITIONAL:
        return Measure.CONDITIONAL
    if said & Word.MEAN_AGE and not by_age and not said & Word.TFR:
        return Measure.OTHER if said & Word.MEN else Measure.MEAN_AGE
    if said & Word.ADJUSTED and not by_age:
        return Measure.ADJUSTED_TFR
    per_women = said & _PER_WOMEN and not said & Word.THOUSANDS
    if by_age and (fertility or (said & Word.RATE) or (per_women and said & Word.BIRTHS)):
        return Measure.RATE
    if said & Word.TFR or (said & (Word.FERTILITY | Word.PER_WOMAN) and not said & PER_MANY):
        return Measure.TFR
    if said & Word.RATE or fertility or (per_women and not said & Word.POPULATION):
        return Measure.UNNAMED if by_age else Measure.OTHER
    if said & Word.BIRTHS:
        return Measure.BIRTHS
    if said & (Word.MEN | Word.BOTH_SEXES):
        return Measure.OTHER
    if said & Word.WOMEN:
        return Measure.WOMEN
    return Measure.POPULATION if said & Word.POPULATION else Measure.UNNAMED


def _bearing_on(title: Word, own: Word, by_age: bool) -> Word:
    """A title lists all that its table holds, and only some of that can be meant of one figure."""
    if own & SEXES and not (own & Word.WOMEN and own & _PER_WOMEN):
        title &= ~SEXES
    if title & (Word.FERTILITY | Word.TFR):
        title &= ~Word.BOUND
        if by_age:
            title &= ~(Word.SUMMARY | (Word.SHARE if title & Word.RATE and not title & Word.TFR else 0))
    return title


def measure_of(own: Word, title: Word, by_age: bool) -> tuple[Measure, bool, Word]:
    """The measure, whether the figure's own labels name it, and the words that describe it."""
    title = _bearing_on(title, own, by_age)
    if own & SUBJECTS or (own & (Word.WOMEN | Word.MEN) and not own & (_PER_WOMEN | Word.RATE)):
        if title & SEXES == Word.MEN and not own & (Word.WOMEN | Word.POPULATION):
            own |= Word.MEN
        if (
            own & Word.MEAN_AGE
            and not own & (Word.BIRTHS | Word.MOTHERS)
            and not title & (Word.BIRTHS | Word.FERTILITY)
        ):
            own |= title & EVENTS
        measure = _named(own, by_age)
        # Under "Births per 1,000 women", a column headed "Births" or "First births" holds rates.
        if (
            measure is Measure.BIRTHS
            and title & _PER_WOMEN
            and not (own | title) & Word.COUNT
            and not title & Word.RATE
        ):
            measure = _named(own | title, by_age)
        inherited = Word.THOUSANDS if measure in (Measure.WOMEN, Measure.POPULATION) else _PER_WOMEN
        return measure, True, own if own & UNITS or measure is Measure.BIRTHS else own | (title & inherited)
    if own & Word.COUNT and title & Word.BIRTHS:
        return Measure.BIRTHS, True, own
    said = own | (title & ~UNITS if own & UNITS else title)
    return _named(said, by_age), bool(own & (Word.RATE | _PER_WOMEN)), said
