"""A number that a user may set: its label, unit and range, and the one check of it."""

from dataclasses import dataclass
from numbers import Real

from fertsim.errors import InputError, shown

_PURE_NUMBERS = ("", "share", "ratio", "multiple", "logits")


def plain_number(value: float) -> str:
    """A number as people write it: 24.6, 2, 100,000."""
    return f"{value:,.0f}" if abs(value) >= 10_000 else f"{value:.6g}"


@dataclass(frozen=True)
class Quantity:
    label: str
    unit: str
    low: float
    high: float
    step: float
    meaning: str = ""
    whole: bool = False

    def amount(self, value: float) -> str:
        """A value with its unit, for a sentence."""
        return plain_number(value) + ("" if self.unit in _PURE_NUMBERS else f" {self.unit}")

    @property
    def shown_unit(self) -> str:
        """The unit as it stands beside a label."""
        return "0–1" if self.unit == "share" else self.unit

    @property
    def allowed(self) -> str:
        kind = "a whole number" if self.whole else "a number"
        return f"{kind} from {plain_number(self.low)} to {self.amount(self.high)}"

    def check(self, name: str, value: object) -> float:
        """The value as a float, or an error that names the field and what is allowed."""
        # Comparing before converting refuses NaN, and integers too large for a float.
        is_number = type(value) is float or (isinstance(value, Real) and not isinstance(value, bool))
        if is_number and self.low <= value <= self.high:  # type: ignore[operator]
            number = float(value)  # type: ignore[arg-type]
            if not self.whole or number.is_integer():
                return number
        raise self._refusal(name, str(value)[:40] if is_number else shown(value))

    def parse(self, name: str, text: str) -> float:
        """As `check`, for a number that was typed or came in a link."""
        try:
            return self.check(name, float(text))
        except ValueError:
            raise self._refusal(name, shown(text) if text.strip() else "empty") from None

    def _refusal(self, name: str, given: str) -> InputError:
        return InputError(f"{name} must be {self.allowed}, not {given}.")
