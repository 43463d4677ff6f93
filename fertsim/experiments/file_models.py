"""What the models of scenario, comparison and lesson files share, and their errors in a user's words."""

from collections.abc import Callable, Mapping, Sequence
from typing import Annotated, Any, TypeVar

from pydantic import BaseModel, BeforeValidator, ConfigDict, ValidationError, ValidationInfo, model_validator

from fertsim.errors import InputError, shown, unknown_name
from fertsim.experiments.changes import LAG, LASTING, OVER, START, Change, Reach
from fertsim.quantity import Quantity
from fertsim.simulation.parameters import check_values
from fertsim.simulation.sampling import SEED, WOMEN

_COMPLAINTS = {
    "missing": "is missing",
    "string_too_short": "is empty",
    "string_too_long": "may have {max_length:,} characters at most",
    "too_short": "must list at least {min_length}",
    "too_long": "may list {max_length} at most, not {actual_length}",
    "greater_than_equal": "must be at least {ge}",
    "less_than_equal": "must be at most {le}",
    "literal_error": "must be {expected}, not {given}",
    "string_type": "must be text in quotes, not {given}",
    "int_type": "must be a whole number, not {given}",
    "list_type": "must be a list in [ ], not {given}",
    "dict_type": "must be {mapping} in {{ }}, not {given}",
    "model_type": "must be {mapping} in {{ }}, not {given}",
}


class _UnknownField(InputError):
    """It lies in an entry, where other errors lie in one of its fields."""


class Entry(BaseModel):
    """A file, or a part of one. Rules that span several fields are left to the class that it becomes."""

    model_config = ConfigDict(strict=True, frozen=True)

    # First, since a misspelt field is also a missing one, and the misspelling is the more useful news.
    @model_validator(mode="before")
    @classmethod
    def _refuse_unknown_fields(cls, given: object, info: ValidationInfo) -> object:
        for name in given if isinstance(given, dict) else ():
            if name in cls.model_fields:
                continue
            if name in (info.context or ()):
                raise _UnknownField(f"{name} belongs at the top of the file, above the first [heading].")
            raise _UnknownField(unknown_name("field", name, cls.model_fields))
        return given


Model = TypeVar("Model", bound=Entry)


def in_range(quantity: Quantity, name: str = "") -> BeforeValidator:
    """The quantity's own check, which says what is allowed and takes 10.0 for a whole number."""
    kind = int if quantity.whole else float
    return BeforeValidator(lambda value, info: kind(quantity.check(name or info.field_name, value)))


def by_name(check: Callable[[Mapping[str, object]], dict[str, float]]) -> BeforeValidator:
    return BeforeValidator(lambda values: check(values) if isinstance(values, dict) else values)


ParameterValues = Annotated[dict[str, float], by_name(check_values)]
Women = Annotated[int, in_range(WOMEN)]
Seed = Annotated[int, in_range(SEED)]


class Timing(Entry):
    """When a change comes, in all three kinds of file."""

    start: Annotated[int, in_range(START)] = Change.start
    over: Annotated[int, in_range(OVER)] = Change.over
    by: Reach = Change.by
    lasting: Annotated[int, in_range(LASTING)] | None = Change.lasting
    lag: Annotated[float, in_range(LAG)] = Change.lag


def _places(path: Sequence[int | str]) -> list[str]:
    """As an author counts: ("steps", 1, "when") is step 2, when. Scenarios have letters, as in a briefing."""
    words: list[str] = []
    for part in path:
        if isinstance(part, str):
            words.append(part if part.isidentifier() and len(part) <= 40 else shown(part))
        elif words[-1] == "scenarios":
            words[-1] = f"Scenario {chr(ord('A') + part)}"
        else:
            words[-1] = f"{words[-1].removesuffix('s')} {part + 1}"
    return words


def _explain(problem: Mapping[str, Any], mapping: str) -> InputError:
    places, details = _places(problem["loc"]), problem.get("ctx", {})
    if "error" in details:
        # Our own checks name their field themselves.
        message = str(details["error"])
        places = places if isinstance(details["error"], _UnknownField) else places[:-1]
    else:
        complaint = _COMPLAINTS.get(problem["type"], "is not valid")
        subject = places.pop() if places else "It"
        message = f"{subject} {complaint.format(given=shown(problem['input']), mapping=mapping, **details)}."
    return InputError(f"{', '.join(places)}: {message}" if places else message)


def validated(model: type[Model], document: object, *, toml: bool = False) -> Model:
    """The document's entries, or one line on the first that is unknown, missing or wrong."""
    try:
        # In TOML, a field of the top that is written under a heading becomes that heading's.
        return model.model_validate(document, context=model.model_fields if toml else None)
    except ValidationError as error:
        raise _explain(error.errors()[0], "a table" if toml else "an object") from None


def check_version(version: object, known: int) -> None:
    if version != known or version is True:
        raise InputError(
            f"version must be {known}, not {shown(version)}. A higher one needs a newer fertsim."
        )
