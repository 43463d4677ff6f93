"""The `fertsim` command."""

import logging
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Annotated

import typer

from fertsim.cli import (
    briefing,
    countries,
    files,
    formal,
    japan,
    lessons,
    rates,
    simulate,
    terminal,
    validate,
)
from fertsim.cli.output import one_line
from fertsim.errors import InputError
from fertsim.version import __version__

app = typer.Typer(add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None)
for commands in (simulate, japan, countries, validate, files, rates, formal, briefing, lessons):
    app.add_typer(commands.app)


@app.command()
def serve(
    host: Annotated[
        str, typer.Option(metavar="H", help="0.0.0.0 opens it to the local network.")
    ] = "127.0.0.1",
    port: Annotated[int, typer.Option(metavar="P", min=0, max=65535, help="0 takes any free one.")] = 8050,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Do not open a browser.")] = False,
    own_lessons: Annotated[
        Path | None,
        typer.Option("--lessons", metavar="FOLDER", help="Also offer the lessons in this folder."),
    ] = None,
    public_url: Annotated[
        str | None, typer.Option(metavar="URL", help="The address that users open, behind a proxy.")
    ] = None,
) -> None:
    """Start the dashboard."""
    from fertsim_web.callbacks.server import serving

    if own_lessons:
        from fertsim.teaching.lessons.catalogue import use_folder

        for problem in use_folder(own_lessons):
            print(f"fertsim: {one_line(problem)}", file=sys.stderr)
    _show_notices()
    serving.serve(host, port, open_browser=not no_browser, public_url=public_url)


@app.callback(invoke_without_command=True)
def fertsim(
    context: typer.Context,
    version: Annotated[bool, typer.Option("--version", help="Show the version and exit.")] = False,
) -> None:
    """A flight simulator for birth rates. With no command, opens the dashboard."""
    if version:
        print(f"fertsim {__version__}")
        raise typer.Exit
    if sys.stderr.isatty():
        _show_notices()
    if context.invoked_subcommand is None:
        serve()


def _show_notices() -> None:
    logging.basicConfig(format="%(message)s")
    logging.getLogger("fertsim").setLevel(logging.INFO)


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command and return its exit status: 2, after one line on standard error, for bad input."""
    terminal.respell_what_cannot_be_printed()
    try:
        return app(args=arguments, prog_name="fertsim", standalone_mode=False) or 0
    except InputError as error:
        message = str(error)
    except typer.TyperException as error:
        message = error.format_message()
    except OSError as error:
        if terminal.reader_has_left(error):
            return 1
        raise
    print(f"fertsim: {one_line(message)}", file=sys.stderr)
    return 2
