"""Headings inside a table, such as a country and then a year above each run of ages, as labels of its rows.

A heading holds until another takes its place. One that is not understood still takes a place, so that its rows
are never filed under the heading before it.
"""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from fertsim.reader.language.labels import age_in, part_in, year_in
from fertsim.reader.language.place_names import country_in, without_footnote
from fertsim.reader.language.words import MEASURING, SEXES, Word, words_in
from fertsim.reader.layout.axes import Axis, Role, combined

# The position of a section's first row in its table, and the headings above it, the outermost first.
Section = tuple[int, list[str]]

SECTION = "section"
_UNNAMED_PLACE = "not named"
_DEEPEST = 6


class _Heading(NamedTuple):
    year: str = ""
    place: str = ""
    age: str = ""
    rest: str = ""

    @property
    def kind(self) -> str | None:
        said = words_in(self.rest)
        kinds = {
            "place": self.place,
            "year": self.year,
            "age": self.age,
            "order": part_in(self.rest),
            "measure": said & MEASURING,
            "sex": said & SEXES,
            "subgroup": said & Word.SUBGROUP,
        }
        return next((kind for kind, found in kinds.items() if found), None)


@lru_cache(maxsize=4096)
def _heading(text: str, years_wanted: bool, ages_wanted: bool) -> _Heading:
    bare = re.sub(r"^((?:19|20)\d\d)\d\d?\b", r"\1", text)  # a footnote's number, once raised
    year = bare if years_wanted and year_in(bare) else ""
    place = country_in(text) or ""
    if ages_wanted and not year and not place and age_in(text) and not part_in(text):
        return _Heading(age=text)
    rest = (bare if year else text).replace(place, "")
    if year:
        rest = re.sub(r"\d+|\([^)]{0,4}\)|平成|昭和|令和|年度?", "", rest)
    if year or place:
        rest = rest.strip(" ,;:.-–—/*()")
        says_more = re.search(r"[^\W\d]{3}|[\u3040-\ud7af]{2}", rest) and words_in(rest) != Word.YEAR
        rest = rest if says_more and not (place and " - " in text and not words_in(rest)) else ""
    return _Heading(year, place, rest=rest)


def _outline(groups: Sequence[list[_Heading]]) -> list[list[_Heading]]:
    """For each section, all the headings that hold for it."""
    outlines: list[list[_Heading]] = []
    held: list[_Heading] = []
    for group in groups:
        kinds = [heading.kind for heading in held]
        if not group:
            kept = len(held)
        elif group[0].kind and group[0].kind in kinds:
            kept = len(kinds) - 1 - kinds[::-1].index(group[0].kind)
        elif group[0].kind and kinds and kinds[-1] and len(group) == 1:
            kept = len(held)
        else:
            kept = max(len(held) - len(group), 0)
        held = [*held[:kept], *group][-_DEEPEST:]
        outlines.append(held)
    return outlines


def _with_siblings(outlines: list[list[_Heading]]) -> list[list[_Heading]]:
    """A heading that stands where other sections have a country is a place too, and likewise for years."""
    heights = {
        field: {
            len(held) - depth for held in outlines for depth, each in enumerate(held) if getattr(each, field)
        }
        for field in ("place", "year")
    }

    def placed(held: list[_Heading]) -> list[_Heading]:
        held = list(held)
        for depth in reversed(range(len(held))):
            each, height = held[depth], len(held) - depth
            if not each.rest or _Heading(rest=each.rest).kind:
                continue
            if height in heights["place"] and not any(other.place for other in held):
                held[depth] = each._replace(place=without_footnote(each.rest), rest="")
            elif (
                height in heights["year"]
                and not any(other.year for other in held)
                and re.search(r"\d", each.rest)
            ):
                held[depth] = each._replace(year=each.rest, rest="")
        return held

    return [placed(held) for held in outlines]


def section_axes(
    sections: Sequence[Section], length: int, first: dict[Role, str], has: set[Role]
) -> list[Axis]:
    """`first` are the year and place that stand above the table. `has` are the roles of its other labels."""
    sections = sorted([(0, []), *sections], key=lambda section: section[0])
    groups = [
        [
            heading
            for text in texts
            if not words_in(text) & Word.NOTE
            if (heading := _heading(text, Role.YEAR not in has, Role.AGE not in has))
        ]
        for _, texts in sections
    ]
    outlines = _with_siblings(_outline(groups))
    lengths = np.diff([start for start, _ in sections], append=length)
    axes = []

    def add(texts: list[str], role: Role) -> None:
        axis = Axis.of_texts(SECTION, texts)
        axes.append(replace(axis, codes=np.repeat(axis.codes, lengths), role=role).take(slice(None)))

    for role, field in ((Role.PLACE, "place"), (Role.YEAR, "year"), (Role.AGE, "age")):
        texts = [next(filter(None, (getattr(each, field) for each in held[::-1])), "") for held in outlines]
        if any(texts):
            start = next(number for number, text in enumerate(texts) if text)
            above = first.get(role, "")
            texts[:start] = [(role is Role.PLACE and country_in(above)) or above] * start
            add([text or _UNNAMED_PLACE * (role is Role.PLACE) for text in texts], role)
    rests = [[each.rest for each in held if each.rest] for held in outlines]
    for depth in range(max(map(len, rests))):
        add([own[depth] if depth < len(own) else "" for own in rests], Role.LABEL)
    return [axis for axis in axes if axis.sample]


def headings_among(axes: list[Axis], sections: Sequence[Section]) -> tuple[list[Axis], list[Section]]:
    """A row such as "2019, 1.62" or "Urban, 41.5" holds a total, and also heads the ages (or years) under it."""
    key = next((axis for axis in reversed(axes) if axis.role in (Role.AGE, Role.YEAR)), None)
    if key is None:
        return axes, []
    ages = key.share(lambda text: age_in(text) and not year_in(text)) * len(key.sample)
    means = age_in if key.role is Role.AGE or ages >= 5 else year_in
    is_key = key.map(lambda text: bool(means(text)) and (means is year_in or not year_in(text))) > 0
    if is_key.all() or not is_key.any():
        return axes, []
    found = np.flatnonzero(key.map(lambda text: means is age_in and bool(year_in(text))))
    if not len(found) or found[0] > is_key.argmax():
        within = np.searchsorted([start for start, _ in sections], np.arange(len(is_key)), side="right")
        labels = (combined(axes, len(is_key)) * (len(sections) + 1) + within)[is_key]
        starts = np.flatnonzero(is_key & np.r_[True, ~is_key[:-1]])
        if len(np.unique(labels)) == len(labels) or not starts[0]:
            return axes, []
        found = starts - 1
        if len(set(key.codes[found])) == 1 and found[0] and not is_key[found - 1].any():
            found -= 1  # each run has its "Total", and the heading is above that
        if len(set(key.codes[found])) == 1:
            return axes, []
    codes = key.codes.copy()
    codes[found] = len(key.texts)
    role = Role.AGE if means is age_in else Role.YEAR
    rest = replace(key, texts=[*key.texts, "Total"], codes=codes, role=role).take(slice(None))
    return [rest if axis is key else axis for axis in axes], [
        (row, [key.text(row)]) for row in found.tolist()
    ]
