"""Opens a user's small table into a page's settings."""

from collections.abc import Callable

from fertsim.errors import InputError
from fertsim.methods.model_tables import Table, read_table
from fertsim.reader import File
from fertsim_web.callbacks.server.answers import Action, Question, SetControls
from fertsim_web.layouts.components.table_inputs import OwnTable


def checked_by(use: Callable[[Table], object]) -> Callable[[File], str]:
    """Keeps a table as it is, once `use` has found nothing in it to refuse."""

    def as_csv(file: File) -> str:
        table = read_table(file)
        use(table)
        return table.cells.to_csv(index=False, lineterminator="\n")

    return as_csv


def table_action(control: OwnTable, as_csv: Callable[[File], str]) -> dict[str, Action]:
    """The entry in a page's ACTIONS for the control's button."""

    def open_table(question: Question) -> SetControls:
        if len(question.files) != 1:
            raise InputError("Open one table at a time.")
        file = File(*question.files[0])
        text = as_csv(file)
        if len(text) > control.longest:
            raise InputError(
                f"{file.name} has more than the {control.longest:,} characters that a page can keep. "
                "Round its figures, or use the command line."
            )
        return SetControls({control.key: text})

    return {f"open_{control.key}": open_table}
