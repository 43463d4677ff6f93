"""What a user can tell the reader, and how the reader asks for it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from fertsim.errors import InputError, shown, unknown_name

# The corrections that have a fixed set of answers, each with its meaning.
ANSWERS: dict[str, dict[str, str]] = {
    "kind": {"period": "calendar years", "cohort": "mothers' years of birth"},
    "values": {
        "rates": "yearly rates by age",
        "group-sums": "rates added up within each age group",
        "tfr": "total fertility",
        "mean-age": "mean age at birth",
    },
    "unit": {
        "1": "per woman",
        "100": "per 100 women",
        "1000": "per 1,000 women",
        "10000": "per 10,000 women",
        "100000": "per 100,000 women",
    },
    "decimal": {"point": "1.5 is one and a half", "comma": "1,5 is one and a half"},
    "dash": {"missing": "not known", "zero": "no births"},
}


@dataclass(frozen=True)
class Corrections:
    """None leaves a matter to the reader."""

    country: str | None = None
    sheet: str | None = None
    select: str | None = None
    kind: str | None = None
    values: str | None = None
    unit: str | None = None
    decimal: str | None = None
    dash: str | None = None
    encoding: str | None = None

    def __post_init__(self) -> None:
        for name, answers in ANSWERS.items():
            if (given := getattr(self, name)) is not None and given not in answers:
                raise unknown_name(name, given, answers)


def listed(texts: Iterable[str], most: int = 6) -> str:
    """A few of a file's own texts, quoted for a message."""
    distinct = list(dict.fromkeys(texts))
    more = f" and {len(distinct) - most:,} more" if len(distinct) > most else ""
    return ", ".join(shown(text, 60) for text in distinct[:most]) + more


class ChoiceNeeded(InputError):
    """The file can be read in several ways. `correction` names the field of `Corrections` that settles it."""

    def __init__(self, cause: str, correction: str, choices: Sequence[str] = ()) -> None:
        self.cause, self.correction = cause, correction
        self.choices = tuple(choices or ANSWERS[correction])
        super().__init__(f"{cause} Choose with --{correction}: {listed(self.choices)}.")

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return type(self), (self.cause, self.correction, self.choices)


class NotRates(InputError):
    """The file holds something else, so choosing a country would not help."""


class OtherRates(NotRates):
    """Rates by age, of something other than births."""
