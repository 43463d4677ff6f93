"""What the text around a table says about it."""

import re
from dataclasses import dataclass, replace
from functools import cached_property

from fertsim.reader.language.labels import ALL_BIRTHS, Year, part_in, year_in
from fertsim.reader.language.place_names import country_in
from fertsim.reader.language.words import SEXES, SUBJECTS, UNITS, Word, fold, words_in

_IMPRINT = (
    r"modified|updated|extracted|published|released|retrieved|download|©|copyright|\bstand\b|division|bureau"
)

_NUMBERING = (
    r"\b(continued|contd?|fortsetzung|suite|tab(le(au)?|elle)? ?[\d.]+[a-z]?)\b"
    r"|つづき|続き|[\W\d]|平成|昭和|令和|元"
)


@dataclass(frozen=True)
class Title:
    """`lines` stand above the table, the nearest last; `corner` heads its side labels.

    `inherited` are the words of an earlier table's title, where this one only adds to them.
    """

    lines: tuple[str, ...]
    corner: str = ""
    sheet: str = ""
    footnotes: tuple[str, ...] = ()
    inherited: int = 0
    stated_place: str | None = None

    @cached_property
    def nearest_first(self) -> list[str]:
        lines = [line for line in reversed(self.lines) if not words_in(line) & Word.NOTE]
        return [
            line for line in lines if not re.search(_IMPRINT, fold(line)) or words_in(line) & Word.FERTILITY
        ]

    @property
    def _most_telling_first(self) -> tuple[str, ...]:
        return (*self.nearest_first[:1], self.sheet, *self.nearest_first[1:])

    def following(self, earlier: "Title") -> "Title":
        """A heading such as "Sweden" or "2020" replaces the last lines of the title before it, and keeps the rest."""
        own = self.nearest_first
        beside_births = Word.WOMEN if not earlier.words & (Word.FERTILITY | Word.RATE | UNITS) else Word(0)
        if any(words_in(line) & (SUBJECTS | beside_births) for line in own):
            return self
        kept = earlier.nearest_first[len(own) :][::-1]
        inherited = earlier.words & ~SEXES if own else earlier.words
        return replace(self, lines=(*kept, *own[::-1]), inherited=inherited.value)

    @cached_property
    def words(self) -> Word:
        """Those of the nearest lines, up to the first that names a subject. A unit may stand anywhere."""
        said = Word(0)
        about = map(words_in, (*self.nearest_first, self.corner, self.sheet))
        for words in (*about, Word(self.inherited)):
            # "Fathers" above a table outweighs "mothers and fathers" further up.
            said |= words & ~SEXES if said & SEXES and not said & UNITS else words
            if said & SUBJECTS:
                break
        if not said & SEXES:
            said |= (words_in(self.corner) | words_in(self.sheet)) & Word.MEN
        for line in (self.corner, *reversed(self.lines), self.sheet, *self.footnotes):
            # A note on a rate does not turn a table of births into rates.
            aside = line in self.footnotes or words_in(line) & (Word.NOTE | SUBJECTS)
            counts = said & (Word.BIRTHS | Word.POPULATION) and not said & Word.FERTILITY
            if not said & UNITS and not (aside and counts):
                said |= words_in(line) & UNITS
        return said

    @cached_property
    def year(self) -> Year | None:
        years = (year_in(line) for line in (self.corner, *self._most_telling_first))
        return next(filter(None, years), None)

    @cached_property
    def part(self) -> int:
        return next(filter(None, map(part_in, (*self.nearest_first[:2], self.sheet))), ALL_BIRTHS)

    @cached_property
    def place(self) -> str | None:
        if self.stated_place:
            return self.stated_place
        for line in self._most_telling_first:
            if country := country_in(line):
                return country
            # The Human Fertility Database also has parts of countries: "East Germany, Period fertility …".
            if named := re.match(
                r"([A-Z][A-Za-z ]{2,30}), (Period|Cohort|Completed|Tempo|Parity|Live|Female)", line
            ):
                return None if words_in(named[1]) & SUBJECTS else named[1]
        return None

    @property
    def name(self) -> str:
        return self.nearest_first[0][:100] if self.nearest_first else ""

    @cached_property
    def gist(self) -> str:
        """The same for the pieces of one table, which differ only in their numbers or in "continued"."""
        gists = (re.sub(_NUMBERING, "", fold(line)) for line in self.nearest_first)
        return re.sub(_NUMBERING, "", fold(self.sheet)) + next(filter(None, gists), "")
