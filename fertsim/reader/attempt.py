"""One try at reading opened files with some corrections. Whether or not it succeeds, its ledger can be shown."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from fertsim.data.dataset import FertilityData
from fertsim.errors import InputError, shown
from fertsim.reader.account import account
from fertsim.reader.corrections import ChoiceNeeded, Corrections, EntryNeeded, NotRates, listed
from fertsim.reader.formats.sources import Opened
from fertsim.reader.grid import Grid
from fertsim.reader.language.words import fold
from fertsim.reader.layout.marked import marked_table
from fertsim.reader.layout.tables import Table, empty_column_of_rates, find_tables
from fertsim.reader.ledger import Fate, Ledger
from fertsim.reader.meaning.contents import build
from fertsim.reader.meaning.figures import collect
from fertsim.reader.meaning.places import choose_place, names_in
from fertsim.reader.meaning.series import Chooser


def _pick(wanted: str, names: Sequence[str]) -> list[int]:
    """By name in any letter case, or else by position from 1."""
    found = [place for place, name in enumerate(names) if fold(name) == fold(wanted)]
    return found or [place for place in range(len(names)) if str(place + 1) == wanted]


@dataclass(eq=False)
class Attempt:
    """`run` gives the rates or raises. After either, `shown_grid` and `ledger` hold the reader's best guess."""

    sources: Sequence[Opened]
    corrections: Corrections
    ledger: Ledger = field(default_factory=Ledger)
    grids: list[Grid] = field(default_factory=list)
    sheets: list[str] = field(default_factory=list)
    member: str | None = None

    @property
    def name(self) -> str:
        return " + ".join(source.name for source in self.sources)

    @property
    def shown_grid(self) -> Grid | None:
        """The sheet on which cells are marked. Of several files, it is the first's."""
        own = [
            grid
            for grid in self.grids or self.sources[0].grids
            if grid in self.sources[0].grids and len(grid.codes)
        ]
        guess = self.ledger.guess
        return (
            guess.grid
            if guess and guess.grid in own
            else max(own, key=lambda grid: grid.codes.size, default=None)
        )

    def run(self) -> FertilityData:
        try:
            return self._run()
        except InputError:
            if guess := self.ledger.guess:
                self.ledger.enter_labels(guess)
                if not self.ledger.closed:
                    self.ledger.enter_columns(guess, guess.columns, Fate.USED)
            raise

    def _run(self) -> FertilityData:
        corrections = self.corrections
        if corrections.member and not any(
            source.members or "archive" in source.format for source in self.sources
        ):
            raise InputError(f"{self.name} is no archive, so it has no file {shown(corrections.member)}.")
        chosen = [self._in_archive(source) if source.members else source for source in self.sources]
        self.grids = [grid for source in chosen for grid in source.grids]
        self.sheets = [grid.sheet for grid in self.grids if grid.sheet is not None]
        if corrections.sheet is not None:
            self.grids = self._on_sheet(corrections.sheet)
        tables = self._tables(chosen[0])
        try:
            data = self._read(tables, corrections, self.ledger)
        except ChoiceNeeded as question:
            if question.correction == "country" and corrections.country is None:
                self._refuse_if_not_rates(tables, replace(corrections, country=question.choices[0]))
            raise
        members = [member.name for source in self.sources for member in source.members]
        unread = {
            "Other sheets": [
                grid.sheet
                for source in chosen
                for grid in source.grids
                if grid.sheet and not self.ledger.was_read(grid)
            ],
            "Other files in the archive": [name for name in members if self.member and name != self.member]
            + [name for source in self.sources for name in source.unopened],
        }
        reading = replace(
            data.reading,
            encoding=", ".join(dict.fromkeys(source.format for source in chosen)),
            sheets=tuple(self.sheets),
            member=self.member,
            members=tuple(members),
            left_out=(
                *data.reading.left_out,
                *(f"{what}: {listed(names)}." for what, names in unread.items() if names),
            ),
        )
        return replace(data, reading=reading)

    def _in_archive(self, archive: Opened) -> Opened:
        """The file asked for, or the only one with rates. If none has rates alone, they may together."""
        names, wanted = [member.name for member in archive.members], self.corrections.member
        if wanted is None:
            found = [place for place, member in enumerate(archive.members) if _may_hold_rates(member)]
            if not found and not self.corrections.marked:
                return archive
            if len(found) != 1:
                choices = [names[place] for place in found] or names
                raise ChoiceNeeded(f"{archive.name} holds {len(choices)} tables.", "member", choices)
        elif not (found := _pick(wanted, names)):
            raise ChoiceNeeded(f"{archive.name} has no file {shown(wanted)}.", "member", names)
        self.member = names[found[0]]
        return archive.members[found[0]]

    def _on_sheet(self, wanted: str) -> list[Grid]:
        """Text files beside a workbook stay."""
        sheets = [grid for grid in self.grids if grid.sheet is not None]
        if not sheets:
            raise InputError(f"{self.name} is not a workbook, so it has no sheet {shown(wanted)}.")
        if not (found := _pick(wanted, self.sheets)):
            raise ChoiceNeeded(f"{self.name} has no sheet {shown(wanted)}.", "sheet", self.sheets)
        return [sheets[place] for place in found] + [grid for grid in self.grids if grid.sheet is None]

    def _tables(self, first: Opened) -> list[Table]:
        tables, unmarked = [], self.grids
        if self.corrections.marked:
            own = [grid for grid in self.grids if grid in first.grids and len(grid.codes)]
            if len(own) > 1:
                cause = f"{first.name} has {len(own)} sheets, and cells are marked on one."
                raise ChoiceNeeded(cause, "sheet", [grid.sheet or "" for grid in own])
            tables = [marked_table(grid, self.corrections) for grid in own]
            unmarked = [grid for grid in self.grids if grid not in own]
        tables += [table for grid in unmarked for table in find_tables(grid)]
        if not tables:
            raise _no_table(self.name, self.grids)
        self.ledger.guess = max(tables, key=lambda table: len(table.rows) * len(table.columns))
        return tables

    def _read(self, tables: list[Table], corrections: Corrections, ledger: Ledger) -> FertilityData:
        source = self.name
        place = choose_place(source, tables, corrections.country)
        ledger.guess = max(place.tables, key=lambda table: len(table.rows) * len(table.columns))
        figures = collect(source, place.tables, corrections, ledger)
        # Regions under a heading that was not recognised are series, which a country can name too.
        chooser = Chooser(figures, corrections.select or (None if place.name else corrections.country))
        data = build(figures, chooser, source)
        read = [figures.tables[number] for used in chooser.used for number in used["table"].unique()]
        if corrections.select and not chooser.found_wanted:
            raise InputError(
                f"{source} holds one series only, so there is no {shown(corrections.select)} to select."
            )
        if corrections.country and not place.name and not chooser.found_wanted:
            if place.choices:
                raise ChoiceNeeded(
                    f"{source} has no country {shown(corrections.country)}.", "country", place.choices
                )
            figures.notes.append(
                f"The file names no country, so it could not be checked that it is {shown(corrections.country)}."
            )
        # A table that was chosen by its own title is not that of the place in another's.
        country = None if chooser.selected and not any(map(names_in, read)) else place.name
        reading = replace(
            account(figures, chooser, data, tables), country=country, countries=tuple(place.choices)
        )
        return replace(data, name=corrections.place or country or source, reading=reading)

    def _refuse_if_not_rates(self, tables: list[Table], corrections: Corrections) -> None:
        """Nobody should have to choose a country only to learn that the file is of no use."""
        try:
            self._read(tables, corrections, Ledger())
        except NotRates:
            raise
        except InputError:
            return


def _no_table(name: str, grids: list[Grid]) -> InputError:
    for grid in grids:
        if column := empty_column_of_rates(grid):
            return InputError(f"{name} has no figures in its column {shown(column)}.")
    return _NoTable(f"{name} has no table of figures by year or age that could be found.", "value_cells")


class _NoTable(EntryNeeded):
    pass


def _may_hold_rates(member: Opened) -> bool:
    try:
        Attempt([member], Corrections()).run()
    except (NotRates, _NoTable):
        return False
    except InputError:
        pass
    return True
