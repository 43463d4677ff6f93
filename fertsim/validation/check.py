"""One row of the validation table, and the criterion that several rows share."""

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


@dataclass(frozen=True)
class Criterion:
    """Where some published figures come from, and how near ours must be."""

    source: str
    tolerance: float
    reason: str
    role: Role = "independent check"

    def check(self, figure: str, published: float, ours: float, known_gap: str = "") -> Check:
        figures = float(published), float(ours)
        return Check(figure, self.source, *figures, self.tolerance, self.reason, self.role, known_gap)
