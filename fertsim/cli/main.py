"""The `fertsim` command."""

import sys
from collections.abc import Sequence

import typer

from fertsim.cli import briefing, files, formal, japan, rates, simulate
from fertsim.cli.output import one_line
from fertsim.errors import InputError

app = typer.Typer(add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None)
for commands in (simulate, japan, files, rates, formal, briefing):
    app.add_typer(commands.app)


@app.callback(invoke_without_command=True)
def fertsim() -> None:
    """A flight simulator for birth rates. With no command, opens the dashboard."""


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command and return its exit status: 2, after one line on standard error, for bad input."""
    try:
        return app(args=arguments, prog_name="fertsim", standalone_mode=False) or 0
    except InputError as error:
        message = str(error)
    except typer.TyperException as error:
        message = error.format_message()
    print(f"fertsim: {one_line(message)}", file=sys.stderr)
    return 2
