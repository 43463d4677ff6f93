"""The one error that users are meant to see."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches


class InputError(ValueError):
    """Something a user gave cannot be used. The message is one line that names the cause."""


@contextmanager
def within(place: str) -> Iterator[None]:
    """Say in which file, or which part of one, an error lies."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def shown(value: object, limit: int = 40) -> str:
    """Quote a user's value for a message: on one line, and short."""
    text = repr(value)
    return text if len(text) <= limit else text[: limit - 1] + "…"


def unknown_name(kind: str, name: object, known: Iterable[str]) -> InputError:
    """The error for a name that is not among `known`, with the nearest one suggested."""
    by_folded = {choice.casefold(): choice for choice in known}
    nearest = get_close_matches(str(name)[:100].casefold(), by_folded, n=1, cutoff=0.5)
    message = f"Unknown {kind} {shown(name)}."
    if nearest:
        message += f" Did you mean '{by_folded[nearest[0]]}'?"
    if len(by_folded) <= 8 or (not nearest and len(by_folded) <= 24):
        message += f" Allowed: {', '.join(filter(None, by_folded.values()))}."
    return InputError(message)
