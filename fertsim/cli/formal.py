"""The commands of the formal models."""

import typer

from fertsim.cli.backtest import backtest
from fertsim.cli.marriage_model import marriage_model
from fertsim.cli.project import project
from fertsim.cli.schedule import schedule

app = typer.Typer()
app.command("marriage-model")(marriage_model)
app.command()(schedule)
app.command()(project)
app.command()(backtest)
