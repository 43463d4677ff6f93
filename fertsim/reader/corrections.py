"""What a user can tell the reader, and how the reader asks for it."""

import re
import shlex
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from fertsim.errors import InputError, shown, unknown_name
from fertsim.reader.language.labels import FIRST_YEAR, LAST_YEAR

# The corrections that have a fixed set of answers, each with its meaning.
ANSWERS: dict[str, dict[str, str]] = {
    "kind": {"period": "calendar years", "cohort": "mothers' years of birth"},
    "values": {
        "rates": "yearly rates by age",
        "group-sums": "rates added up within each age group",
        "shares": "each age's share of total fertility",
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
    member: str | None = None
    year: str | None = None
    place: str | None = None
    ages: str | None = None
    age_cells: str | None = None
    year_cells: str | None = None
    value_cells: str | None = None

    def __post_init__(self) -> None:
        for name, answers in ANSWERS.items():
            if (given := getattr(self, name)) is not None and given not in answers:
                raise unknown_name(name, given, answers)
        if self.year is not None and not (
            re.fullmatch("[0-9]{4}", self.year) and FIRST_YEAR <= int(self.year) <= LAST_YEAR
        ):
            raise InputError(f"The year must be from {FIRST_YEAR} to {LAST_YEAR}, not {shown(self.year)}.")

    @property
    def marked(self) -> bool:
        """Whether the user has pointed at the table."""
        return any((self.ages, self.age_cells, self.year_cells, self.value_cells))


def flag(correction: str) -> str:
    return f"--{correction.replace('_', '-')}"


def _quoted(word: str) -> str:
    """For sh, cmd and PowerShell alike, since we cannot know the user's. cmd knows only double quotes."""
    if re.fullmatch(r"[\w./:][\w./:=-]*|[\w-]+", word):
        return word
    acts_in_double_quotes = re.search(r'["“”„$`!\\\n]', word)
    return shlex.quote(word) if acts_in_double_quotes else f'"{word}"'


def read_command(files: Sequence[str], corrections: Mapping[str, str]) -> str:
    """The command that repeats a reading."""
    words = [f"./{name}" if name.startswith("-") and name != "-" else name for name in files]
    for name, given in corrections.items():
        words += [f"{flag(name)}={given}"] if given.startswith("-") else [flag(name), given]
    return " ".join(["fertsim", "read", *map(_quoted, words)])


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


class EntryNeeded(InputError):
    """The user must give the year, or mark the cells. `suggestion` is the reader's best guess."""

    def __init__(self, cause: str, correction: str, suggestion: str = "") -> None:
        self.cause, self.correction, self.suggestion = cause, correction, suggestion
        if correction == "year":
            advice = "Give it with --year."
        elif suggestion:
            advice = f"If the figures to read are those in {suggestion}, say so with {flag(correction)} {suggestion}."
        else:
            advice = "Name its cells with --age-cells, --year-cells and --value-cells."
        super().__init__(f"{cause} {advice}")

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return type(self), (self.cause, self.correction, self.suggestion)


class NotRates(InputError):
    """The file holds something else, so choosing a country would not help."""


class OtherRates(NotRates):
    """Rates by age, of something other than births."""
