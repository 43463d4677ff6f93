"""The one glossary, and where its terms first appear in a text."""

import re
import tomllib
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache
from importlib.resources import files


@dataclass(frozen=True)
class Term:
    """`also` are other spellings. A plural in -s is found without being listed."""

    name: str
    meaning: str
    also: tuple[str, ...] = ()


@cache
def glossary() -> tuple[Term, ...]:
    entries = tomllib.loads(files(__package__).joinpath("glossary.toml").read_text(encoding="utf-8"))
    return tuple(
        Term(name, " ".join(entry["meaning"].split()), tuple(entry.get("also", ())))
        for name, entry in sorted(entries.items(), key=lambda item: item[0].casefold())
    )


class FirstMentions:
    """Is given the texts of one page in reading order, and points out each term once."""

    def __init__(self, terms: Iterable[Term]) -> None:
        by_spelling = {spelling.lower(): term for term in terms for spelling in (term.name, *term.also)}
        # The longest first, so that "cohort TFR" is not taken for "cohort".
        spellings = sorted(by_spelling, key=len, reverse=True)
        self._terms = [by_spelling[spelling] for spelling in spellings]
        any_spelling = "|".join(f"({re.escape(spelling)})" for spelling in spellings)
        self._pattern = re.compile(rf"(?<![\w-])(?:{any_spelling})s?(?![\w-])", re.IGNORECASE)
        self.met: list[Term] = []

    def split(self, text: str) -> Iterator[tuple[str, Term | None]]:
        """The text in pieces, each with the term that it is the first to mention, if any."""
        done = 0
        for found in self._pattern.finditer(text):
            if (term := self._terms[(found.lastindex or 1) - 1]) not in self.met:
                self.met.append(term)
                yield text[done : found.start()], None
                yield found[0], term
                done = found.end()
        yield text[done:], None
