"""Where a file has several figures for one year and age, settle which series is meant."""

import re
from dataclasses import dataclass, field

import pandas as pd

from fertsim.errors import InputError, shown
from fertsim.reader.corrections import ChoiceNeeded, listed
from fertsim.reader.language.words import Word, fold, words_in
from fertsim.reader.layout.axes import Role
from fertsim.reader.meaning.figures import Figures

_KEY = ["part", "year", "age"]
TOGETHER = "all together"
_FILLERS = {"by", "of", "per", "the", "and", "in", "for", "specific", "group", "groups", "live"}


def _clashes(frame: pd.DataFrame) -> pd.DataFrame:
    distinct = frame.drop_duplicates([*_KEY, "value"])
    return distinct[distinct.duplicated(_KEY, keep=False)]


def _is_whole(label: tuple[str, ...]) -> bool:
    return all(words_in(text) & (Word.TOTAL | Word.USUAL) for text in label)


def _qualifiers(titles: list[str]) -> list[set[str]]:
    """The words by which each title narrows its subject more than the others do."""
    words = [set(re.findall(r"[^\W\d]{2,}", re.sub(r"\btab\w* ?\d\S*", "", fold(title)))) for title in titles]
    shared = set.intersection(*words)
    plain = Word.TOTAL | Word.FERTILITY | Word.RATE | Word.AGE | Word.BIRTHS | Word.WOMEN | Word.MOTHERS
    return [{word for word in own - shared - _FILLERS if not words_in(word) & plain} for own in words]


@dataclass
class Chooser:
    """Remembers its first choice, so that births and women, say, come from the same series."""

    figures: Figures
    wanted: str | None
    selected: str | None = None
    selections: list[str] = field(default_factory=list)
    used: list[pd.DataFrame] = field(default_factory=list)
    found_wanted: bool = False

    def one_series(self, frame: pd.DataFrame) -> pd.DataFrame:
        """At most one figure for each birth order, year and age."""
        if frame.empty:
            return frame
        # Beside a column headed "ASFR", one that only the title describes is something else.
        named = frame.groupby(["table", "part", "age"])["named"].transform("max")
        labels = self.figures.labels
        wholes = [
            number for number in frame["label"].unique() if labels[number] and _is_whole(labels[number])
        ]
        kept = (frame["named"] == named) | (frame["label"].isin(wholes) & (frame["age"] > 0))
        frame = self._one_label(self._one_table(frame[kept]))
        texts = [text for number in frame["label"].unique()[:100] for text in labels[number]]
        titles = [self.figures.tables[number].name for number in frame["table"].unique()]
        self.found_wanted |= bool(self.wanted and self._matching([*texts, *titles, self.selected or ""]))
        if len(clashes := _clashes(frame)):
            raise two_figures(self.figures, clashes)
        self.used.append(frame)
        return frame.drop_duplicates(_KEY)

    def _record(self, selected: str, selections: list[str]) -> None:
        if self.selected is None:
            self.selected, self.selections = selected, selections

    def _matching(self, names: list[str]) -> list[str]:
        wanted = fold(self.wanted or self.selected or "")
        exact = [name for name in names if fold(name) == wanted]
        return exact or [
            name for name in names if wanted and re.search(rf"(?<!\w){re.escape(wanted)}(?!\w)", fold(name))
        ]

    def _one_table(self, frame: pd.DataFrame) -> pd.DataFrame:
        """Join the pieces of one table. Of different tables, take the one that is plainly the whole, or ask."""
        tables = self.figures.tables
        wholes: list[tuple[list[int], set[int], dict[tuple, float]]] = []
        if frame["table"].nunique() == 1:
            return frame
        for number, piece in frame.groupby("table"):
            cells = dict(
                zip(zip(*(piece[key].tolist() for key in _KEY), strict=True), piece["value"], strict=True)
            )
            parts = set(piece["part"])
            for numbers, known_parts, known in wholes[-20:]:
                related = (
                    tables[number].title.gist == tables[numbers[0]].title.gist or not parts & known_parts
                )
                if (
                    related
                    and not tables[number].unheaded
                    and all(known.get(key, value) == value for key, value in cells.items())
                ):
                    numbers.append(number)
                    known_parts |= parts
                    known |= cells
                    break
            else:
                wholes.append(([number], parts, cells))
        by_name: dict[str, list[int]] = {}
        for numbers, _, _ in wholes:
            table = tables[numbers[0]]
            by_name[table.name if table.name not in by_name else f"{table.name} ({len(by_name) + 1})"] = (
                numbers
            )
        names = list(by_name)
        chosen = names[0]
        if len(names) > 1:
            grids = list(dict.fromkeys(tables[numbers[0]].grid for numbers in by_name.values()))
            if len({grid.file for grid in grids}) > 1:
                files = listed(grid.file for grid in grids)
                raise InputError(f"{files} give the same kind of figures. Read one of them at a time.")
            if len(grids) > 1 and len(self._matching(names)) != 1:
                cause = f"{self.figures.source} has such figures on {len(grids)} sheets."
                raise ChoiceNeeded(cause, "sheet", [grid.sheet or "" for grid in grids])
            if fold(self.wanted or "") == TOGETHER and _clashes(frame).empty:
                self._record(TOGETHER, [*names, TOGETHER])
                return frame
            chosen = self._main_table(frame, by_name)
            self._record(chosen, names)
        return frame[frame["table"].isin(by_name[chosen])]

    def _main_table(self, frame: pd.DataFrame, by_name: dict[str, list[int]]) -> str:
        firsts = {name: self.figures.tables[numbers[0]] for name, numbers in by_name.items()}
        if len(matching := self._matching([*firsts])) == 1:
            return matching[0]
        # Workings are of another size than the rates they were made from; a second series is not.
        peaks = {
            name: frame["value"][frame["table"].isin(numbers)].max() for name, numbers in by_name.items()
        }
        usual = next(iter(peaks.values()))
        names = matching or [
            name
            for name, table in firsts.items()
            if not table.unheaded or usual / 3 < peaks[name] < usual * 3
        ]
        titles = [" ".join(firsts[name].title.nearest_first[:2]) for name in names]
        wholes = [name for name, own in zip(names, _qualifiers(titles or [""]), strict=False) if not own]
        if len(wholes) != 1:
            together = [TOGETHER] * _clashes(frame).empty
            cause = f"{self.figures.source} has {len(firsts):,} tables of such figures."
            raise ChoiceNeeded(cause, "select", [*firsts, *together])
        return wholes[0]

    def _are_one_series(self, frame: pd.DataFrame, own: dict[int, tuple[str, ...]]) -> bool:
        """Labels that never meet may still be different populations, as each country's latest year is."""
        texts = {text for label in own.values() for text in label}
        if any(words_in(text) & Word.SUBGROUP for text in texts):
            return False
        if frame.groupby("label")["age"].nunique().max() == 1 and frame["age"].nunique() > 1:
            return True
        tables = [self.figures.tables[number] for number in frame["table"].unique()]
        if all(any(axis.line is not None for axis in table.axes(Role.PLACE)) for table in tables):
            return True
        names = [
            text for text in texts if not words_in(text) and not re.search(r"\d", text) and len(text) > 2
        ]
        return (
            len(names) + any(not label for label in own.values()) < 2
            or frame.groupby("part")["label"].nunique().max() == 1
        )

    def _one_label(self, frame: pd.DataFrame) -> pd.DataFrame:
        labels = {number: self.figures.labels[number] for number in frame["label"].unique().tolist()}
        shared = set.intersection(*map(set, labels.values()))
        own = {
            number: tuple(text for text in label if text not in shared) for number, label in labels.items()
        }
        name_of = {number: " · ".join(label) or "unlabelled" for number, label in own.items()}
        names = list(dict.fromkeys(name_of.values()))
        matching = self._matching(names)
        if len(names) == 1:
            return frame
        apart, joined = _clashes(frame).empty, fold(self.wanted or "") == TOGETHER
        if apart and (joined or (not (self.wanted and matching) and self._are_one_series(frame, own))):
            if joined:
                self._record(TOGETHER, [*names, TOGETHER])
            if (
                frame.groupby("part")["label"].nunique().max() > 1
                and frame.groupby("label")["age"].nunique().max() > 1
            ):
                self.figures.notes.append(f"Joined, as they do not overlap: {listed(names, 4)}.")
            return frame
        chosen = matching
        if len(matching) > 1 or (not matching and (not self.wanted or self.selected)):
            # Of those that the user's words leave, the one that is the whole in every other respect.
            left = {
                name_of[number]: label
                for number, label in own.items()
                if name_of[number] in (matching or names)
            }
            common = set.intersection(*map(set, left.values()))
            rests = {
                name: tuple(text for text in label if text not in common) for name, label in left.items()
            }
            chosen = [name for name, rest in rests.items() if rest and _is_whole(rest)]
            if all(words_in(text) & Word.SUBGROUP for rest in rests.values() for text in rest):
                chosen = [name for name, rest in rests.items() if not rest]
        if len(chosen) != 1:
            lacks = (
                f"has no one series {shown(self.wanted)}" if self.wanted else f"holds {len(names):,} series"
            )
            raise ChoiceNeeded(f"{self.figures.source} {lacks}.", "select", names + [TOGETHER] * apart)
        self._record(chosen[0], names)
        kept = frame["label"].map(name_of) == chosen[0]
        if _is_whole(own[frame["label"][kept].iloc[0]]):
            # Where only some ages are divided, into "Total" and its parts, the others are whole as they stand.
            undivided = frame["label"].isin([number for number, label in own.items() if not label])
            divided_ages = frame["age"][~undivided]
            kept |= undivided & ~frame["age"].isin(divided_ages) & (divided_ages > 0).any()
        return frame[kept]


def two_figures(figures: Figures, clashes: pd.DataFrame) -> InputError:
    first = clashes.iloc[0]
    second = clashes[(clashes[_KEY] == first[_KEY]).all(axis=1)].iloc[1]
    if any(
        words_in(line) & Word.COHORT and "triangle" in fold(line)
        for line in figures.tables[int(first["table"])].title.lines
    ):
        return InputError(f"{figures.source} holds Lexis triangles. Use the file by year and age instead.")
    age = f" at age {figures.ages[int(first['age'])].first}" if first["age"] > 0 else ""
    line = figures.line(first)
    also = "" if line == figures.line(second) else f"line {line} and "
    return InputError(
        f"There are two figures for {int(first['year'])}{age}, {first['value']:g} and {second['value']:g}, "
        f"on {also}{figures.where(second)}. Keep one, add a label that tells them apart, or mark the cells to read."
    )
