"""What the text around a table says about it."""

import re
from dataclasses import dataclass
from functools import cached_property

from fertsim.reader.axes import is_country
from fertsim.reader.labels import ALL_BIRTHS, Year, part_in, year_in
from fertsim.reader.words import UNITS, Word, fold, words_in

# Words that name a table's subject. "Rate" and "women" only qualify one.
SUBJECTS = (
    Word.TFR
    | Word.FERTILITY
    | Word.MEAN_AGE
    | Word.BIRTHS
    | Word.POPULATION
    | Word.TABLE_BIRTHS
    | Word.CONDITIONAL
    | Word.OTHER_EVENT
    | Word.OTHER_MEASURE
)
_IMPRINT = (
    r"modified|updated|extracted|published|released|retrieved|download|©|copyright|\bstand\b|division|bureau"
)


@dataclass(frozen=True)
class Title:
    """`lines` stand above the table, the nearest last; `corner` heads its side labels."""

    lines: tuple[str, ...]
    corner: str = ""
    sheet: str = ""
    footnotes: tuple[str, ...] = ()

    @cached_property
    def _nearest_first(self) -> list[str]:
        lines = [line for line in reversed(self.lines) if not words_in(line) & Word.NOTE]
        return [
            line for line in lines if not re.search(_IMPRINT, fold(line)) or words_in(line) & Word.FERTILITY
        ]

    @cached_property
    def words(self) -> Word:
        """Those of the nearest lines, up to the first that names a subject. A unit may stand anywhere."""
        said = Word(0)
        for line in (*self._nearest_first, self.corner, self.sheet):
            said |= words_in(line)
            if said & SUBJECTS:
                break
        for line in (self.corner, *reversed(self.lines), self.sheet, *self.footnotes):
            # A note on a rate does not turn a table of births into rates.
            aside = line in self.footnotes or words_in(line) & (Word.NOTE | SUBJECTS)
            if not said & UNITS and not (aside and said & (Word.BIRTHS | Word.POPULATION)):
                said |= words_in(line) & UNITS
        return said

    @cached_property
    def year(self) -> Year | None:
        years = (year_in(line) for line in (*self._nearest_first[:1], self.sheet, *self._nearest_first[1:]))
        return next(filter(None, years), None)

    @cached_property
    def part(self) -> int:
        return next(filter(None, map(part_in, (*self._nearest_first[:2], self.sheet))), ALL_BIRTHS)

    @cached_property
    def place(self) -> str | None:
        for line in (*self._nearest_first[:1], self.sheet, *self._nearest_first[1:]):
            pieces = [piece.strip() for piece in re.split(r"[,:;()–—]|\. | - | in | for |\d+", line[:400])]
            countries = list(filter(is_country, pieces))
            if len(countries) == 1:
                return countries[0]
            # The Human Fertility Database also has parts of countries: "East Germany, Period fertility …".
            if named := re.match(
                r"([A-Z][A-Za-z ]{2,30}), (Period|Cohort|Completed|Tempo|Parity|Live|Female)", line
            ):
                return None if words_in(named[1]) & SUBJECTS else named[1]
        return None

    @property
    def name(self) -> str:
        return self._nearest_first[0][:100] if self._nearest_first else ""

    @cached_property
    def gist(self) -> str:
        """The same for the pieces of one table, which differ only in their numbers or in "continued"."""
        text = fold(" ".join([self.sheet, *self._nearest_first[:1]]))
        return re.sub(
            r"\b(continued|contd?|fortsetzung|suite)\b|つづき|続き|[\W\d]|平成|昭和|令和|元", "", text
        )
