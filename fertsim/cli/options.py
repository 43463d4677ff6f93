"""The options that every simulating command shares."""

import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Annotated

import typer

from fertsim.errors import InputError, shown, unknown_name
from fertsim.quantity import Quantity
from fertsim.simulation.sampling import DEFAULT_SEED, DEFAULT_WOMEN, Progress, Sampling, no_progress

Women = Annotated[int | None, typer.Option("--women", metavar="N", help="Women per cohort.")]
Seed = Annotated[int | None, typer.Option("--seed", metavar="S", help="Another seed draws other women.")]
Threads = Annotated[int | None, typer.Option("--threads", metavar="T", help="Default: all cores.")]
NoCache = Annotated[bool, typer.Option("--no-cache", help="Neither read nor fill the cache.")]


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


@contextmanager
def sampling_from(
    women: int | None,
    seed: int | None,
    threads: int | None,
    no_cache: bool,
    *,
    default_women: int = DEFAULT_WOMEN,
    default_seed: int = DEFAULT_SEED,
) -> Iterator[Sampling]:
    """The sampling that the options ask for, with a progress bar for as long as the block runs."""
    with progress_bar("Simulating") as progress:
        yield Sampling(
            women=default_women if women is None else women,
            seed=default_seed if seed is None else seed,
            threads=threads,
            cache=not no_cache,
            progress=progress,
        )
