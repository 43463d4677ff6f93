"""The names of places, as tables print them: with a footnote's number, a code or a translation beside them."""

import re
from functools import lru_cache

from fertsim.data.countries import country_code

_FOOTNOTE = r"[ ,]*(?:[(\[]\w{1,2}[)\]]|\d{1,3}(?:, ?\d{1,3})*[/)]?|[*†‡⁰¹²³⁴-⁹]+)$"


def is_country(text: str) -> bool:
    return (len(text) > 3 or text.isupper()) and country_code(text) is not None


def without_footnote(name: str) -> str:
    """ "Guam46" is Guam, but "DE11" and "District 4" are what they are."""
    bare = re.sub(_FOOTNOTE, "", name[:200])
    glued = bare[-1:].islower() and len(bare) > 3 and name[len(bare) :][:1] != " "
    return bare if bare and (glued or (is_country(bare) and not bare.isupper())) else name


@lru_cache(maxsize=4096)
def spellings(name: str) -> tuple[str, ...]:
    """The ways to call a place that is printed as "Norway - Norvège2", "CZ: Czechia" or "0114 Upplands Väsby"."""
    pieces = re.split(r" [-–/] |: |(?<=^\d\d) |(?<=^\d{3}) |(?<=^\d{4}) ", without_footnote(name[:200]))
    return tuple(
        dict.fromkeys([without_footnote(name), *(without_footnote(piece.strip()) for piece in pieces)])
    )


def names_country(text: str) -> bool:
    return any(map(is_country, spellings(text)))


def country_in(line: str) -> str | None:
    """The one country that a title or heading names."""
    if is_country(whole := spellings(line)[0]):
        return whole
    if is_country(first := without_footnote(line.split(" - ")[0])):
        return first
    pieces = [piece.strip() for piece in re.split(r"[,:;()–—]|\. | - | in | for |\d+", line[:400])]
    countries = list(filter(is_country, pieces))
    return countries[0] if len(countries) == 1 else None
