"""The options that every simulating command shares."""

import inspect
import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from functools import wraps
from typing import Annotated, Any

import typer

from fertsim.errors import InputError, shown, unknown_name
from fertsim.quantity import Quantity
from fertsim.simulation.sampling import DEFAULT_SEED, DEFAULT_WOMEN, Progress, Sampling, no_progress


def option(metavar: str, meaning: str, *names: str) -> Any:
    """An option that takes a value. Without `names` it is called after its parameter."""
    return typer.Option(*names, metavar=metavar, help=meaning)


def named_values(
    option: str, pairs: list[str] | None, known: Mapping[str, Quantity] | None = None
) -> dict[str, float]:
    """The NAME=VALUE pairs of an option, checked. The names are a cohort's parameters unless others are given."""
    from fertsim.simulation.parameters import QUANTITIES

    known, values = known or QUANTITIES, {}
    for pair in pairs or []:
        name, equals, text = (part.strip() for part in pair.partition("="))
        if not equals:
            raise InputError(f"{option} takes NAME=VALUE, such as age_at_marriage=26, not {shown(pair)}.")
        if name not in known:
            raise unknown_name("parameter", name, known)
        values[name] = known[name].parse(name, text)
    return values


@contextmanager
def progress_bar(doing: str) -> Iterator[Progress]:
    """Shown on standard error, and only to a person at a terminal."""
    if not sys.stderr.isatty():
        yield no_progress
        return
    from rich import console, progress

    with progress.Progress(
        console=console.Console(stderr=True), transient=True, redirect_stdout=False
    ) as bar:
        task = bar.add_task(doing, total=1)
        yield lambda share: bar.update(task, completed=share)


@dataclass(frozen=True, kw_only=True)
class SamplingOptions:
    women: Annotated[int | None, typer.Option("--women", metavar="N", help="Women per cohort.")] = None
    seed: Annotated[
        int | None, typer.Option("--seed", metavar="S", help="Another seed draws other women.")
    ] = None
    threads: Annotated[int | None, typer.Option("--threads", metavar="T", help="Default: all cores.")] = None
    no_cache: Annotated[bool, typer.Option("--no-cache", help="Neither read nor fill the cache.")] = False

    @contextmanager
    def sampling(
        self, usual_women: int = DEFAULT_WOMEN, usual_seed: int = DEFAULT_SEED
    ) -> Iterator[Sampling]:
        """The sampling that they ask for, with a progress bar for as long as the block runs."""
        with progress_bar("Simulating") as progress:
            yield Sampling(
                women=usual_women if self.women is None else self.women,
                seed=usual_seed if self.seed is None else self.seed,
                threads=self.threads,
                cache=not self.no_cache,
                progress=progress,
            )


def simulates(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command --women, --seed, --threads and --no-cache, gathered in its parameter `options`."""
    own = [each for name, each in inspect.signature(command).parameters.items() if name != "options"]
    shared = inspect.signature(SamplingOptions).parameters

    @wraps(command)
    def with_options(**arguments: Any) -> None:
        command(SamplingOptions(**{name: arguments.pop(name) for name in shared}), **arguments)

    with_options.__signature__ = inspect.Signature([*own, *shared.values()])  # type: ignore[attr-defined]
    return with_options
