"""The one error that users are meant to see, and the check that raises it for an argument of the wrong type."""

import inspect
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from difflib import get_close_matches
from functools import cache, wraps
from numbers import Integral, Real
from types import UnionType
from typing import Any, Literal, ParamSpec, TypeVar, Union, get_args, get_origin, get_type_hints

Arguments = ParamSpec("Arguments")
Returned = TypeVar("Returned")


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
    text = re.sub(r"\s*\n\s*", " ", repr(value))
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


def one_or_many(value: Any) -> Iterable[Any]:
    return value if isinstance(value, Iterable) and not isinstance(value, str | Mapping) else [value]


def _conformed(value: Any, hint: Any) -> Any:
    """The value as its annotation wants it: 2005.0 for an int, one item for a list. Otherwise a TypeError."""
    kind, inner = get_origin(hint) or hint, get_args(hint)
    if kind in (Union, UnionType):
        for option in inner:
            with suppress(TypeError):
                return _conformed(value, option)
    elif kind in (Sequence, tuple):
        return tuple(_conformed(each, inner[0]) for each in one_or_many(value))
    elif kind in (int, float):
        if isinstance(value, Real) and (kind is float or value % 1 == 0):
            return value if kind is float else kind(value)
    elif kind is str and isinstance(value, Integral):
        return str(value)
    elif kind is bool:
        if not isinstance(value, Iterable) and value in (True, False, None):
            return value
    elif hasattr(value, "items") if kind is Mapping else isinstance(value, str if kind is Literal else kind):
        return value
    raise TypeError


_hints = cache(get_type_hints)


def _argument(owner: Any, name: str, value: Any) -> Any:
    """What to write instead is the argument's line in the docstring of `owner`, so it is written once."""
    try:
        return _conformed(value, _hints(owner)[name])
    except TypeError:
        plain = isinstance(value, str | Real | list | tuple | dict | None)
        given = shown(value) if plain else f"of type {type(value).__name__}"
        line = re.search(rf"^( *)(?:\w+, )*{name}(?:, \w+)*: (.*(?:\n\1 .*)*)", owner.__doc__ or "", re.M)
        advice = f" Give {line[2][0].lower()}{' '.join(line[2].split())[1:]}" if line else ""
        raise InputError(f"{owner.__name__}: {name} cannot be {given}.{advice}") from None


def checked(function: Callable[Arguments, Returned]) -> Callable[Arguments, Returned]:
    """Hold a public function's arguments to their annotations, so that a slip is named at the door."""
    signature = inspect.signature(function)

    @wraps(function)
    def call(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Returned:
        try:
            bound = signature.bind(*args, **kwargs)
        except TypeError as error:
            names = [name + "=…" * (it.kind is it.KEYWORD_ONLY) for name, it in signature.parameters.items()]
            usage = ", ".join(names).removeprefix("self, ")
            raise InputError(f"{function.__name__}: {error}. Write {function.__name__}({usage}).") from None
        for name in [name for name in bound.arguments if name != "self"]:
            value = bound.arguments[name]
            if signature.parameters[name].kind is inspect.Parameter.VAR_POSITIONAL:
                bound.arguments[name] = [_argument(function, name, each) for each in value]
            else:
                bound.arguments[name] = _argument(function, name, value)
        return function(*bound.args, **bound.kwargs)

    return call


def check_fields(instance: Any, *names: str) -> None:
    """As `checked`, for fields of a frozen dataclass."""
    for name in names:
        object.__setattr__(instance, name, _argument(type(instance), name, getattr(instance, name)))
