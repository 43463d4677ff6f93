"""One row of the validation table."""

from dataclasses import dataclass
from typing import Literal

Role = Literal["calibration target", "independent check"]


@dataclass(frozen=True)
class Check:
    """A published figure beside ours.

    `known_gap` explains a disagreement that is understood. A row without one is expected to agree, and
    `fertsim validate` fails if it does not.
    """

    figure: str
    source: str
    published: float
    ours: float
    tolerance: float
    tolerance_reason: str
    role: Role = "independent check"
    known_gap: str = ""

    @property
    def agrees(self) -> bool:
        return bool(abs(self.ours - self.published) <= self.tolerance)

    @property
    def failed(self) -> bool:
        return not self.agrees and not self.known_gap
