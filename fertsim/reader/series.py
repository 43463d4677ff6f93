"""Where a file has several figures for one year and age, settle which series is meant."""

import re
from dataclasses import dataclass, field

import pandas as pd

from fertsim.errors import InputError, shown
from fertsim.reader.corrections import ChoiceNeeded, listed
from fertsim.reader.figures import Figures
from fertsim.reader.words import Word, fold, words_in

_KEY = ["part", "year", "age"]


def _clashes(frame: pd.DataFrame) -> pd.DataFrame:
    distinct = frame.drop_duplicates([*_KEY, "value"])
    return distinct[distinct.duplicated(_KEY, keep=False)]


def _is_whole(label: tuple[str, ...]) -> bool:
    return all(words_in(text) & Word.TOTAL for text in label)


@dataclass
class Chooser:
    """Remembers its first choice, so that births and women, say, come from the same series."""

    figures: Figures
    wanted: str | None
    selected: str | None = None
    selections: list[str] = field(default_factory=list)
    used: list[pd.DataFrame] = field(default_factory=list)

    def one_series(self, frame: pd.DataFrame) -> pd.DataFrame:
        """At most one figure for each birth order, year and age."""
        if frame.empty:
            return frame
        # Beside a column headed "ASFR", one that only the title describes is something else.
        named = frame.groupby(["table", "part", "age"])["named"].transform("max")
        frame = self._one_label(self._one_table(frame[frame["named"] == named]))
        if len(clashes := _clashes(frame)):
            raise self._clash(clashes)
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
        """Join the pieces of one table. Of different tables on a sheet, take the first."""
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
                if related and all(known.get(key, value) == value for key, value in cells.items()):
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
        chosen = (self._matching(names) or names)[0]
        if len(names) > 1:
            grids = list(dict.fromkeys(tables[numbers[0]].grid for numbers in by_name.values()))
            if len({grid.file for grid in grids}) > 1:
                files = listed(grid.file for grid in grids)
                raise InputError(f"{files} give the same kind of figures. Read one of them at a time.")
            if len(grids) > 1 and len(self._matching(names)) != 1:
                cause = f"{self.figures.source} has such figures on {len(grids)} sheets."
                raise ChoiceNeeded(cause, "sheet", [grid.sheet or "" for grid in grids])
            self._record(chosen, names)
        return frame[frame["table"].isin(by_name[chosen])]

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
        if _clashes(frame).empty and not (self.wanted and matching):
            if frame.groupby("part")["label"].nunique().max() > 1:
                self.figures.notes.append(f"Joined, as they do not overlap: {listed(names, 4)}.")
            return frame
        whole = list(
            dict.fromkeys(name_of[number] for number, label in own.items() if label and _is_whole(label))
        )
        chosen = matching if self.wanted or matching else whole
        if len(chosen) != 1:
            lacks = (
                f"has no one series {shown(self.wanted)}" if self.wanted else f"holds {len(names):,} series"
            )
            raise ChoiceNeeded(f"{self.figures.source} {lacks}.", "select", names)
        self._record(chosen[0], names)
        return frame[frame["label"].map(name_of) == chosen[0]]

    def _clash(self, clashes: pd.DataFrame) -> InputError:
        first = clashes.iloc[0]
        second = clashes[(clashes[_KEY] == first[_KEY]).all(axis=1)].iloc[1]
        if any(words_in(line) & Word.COHORT and "triangle" in fold(line) for line in self._title(first)):
            return InputError(
                f"{self.figures.source} holds Lexis triangles. Use the file by year and age instead."
            )
        age = f" at age {self.figures.ages[int(first['age'])].first}" if first["age"] > 0 else ""
        also = "" if first["line"] == second["line"] else f"line {int(first['line'])} and "
        return InputError(
            f"There are two figures for {int(first['year'])}{age}, {first['value']:g} and {second['value']:g}, "
            f"on {also}{self.figures.where(second)}. Keep one, or add a label that tells them apart."
        )

    def _title(self, figure: pd.Series) -> tuple[str, ...]:
        return self.figures.tables[int(figure["table"])].title.lines
