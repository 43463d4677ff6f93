"""One row of the validation table, and the criterion that several rows share."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal, NamedTuple

Kind = Literal["observation", "replication", "calibration", "code"]

# In the order of what they prove: a title, and what agreement shows.
KINDS: Mapping[Kind, tuple[str, str]] = {
    "observation": (
        "Observations",
        "Measured in the world, and used in no fit or choice of ours. Only these are evidence for the model",
    ),
    "replication": (
        "Replications",
        "A paper's computed result. Agreement shows that we read the paper rightly",
    ),
    "calibration": (
        "Calibration targets",
        "Inputs or rules were chosen with this figure in view. Agreement shows only that it could be met",
    ),
    "code": ("Checks of the code", "One of our methods against another. It says nothing of the world"),
}


class Gap(NamedTuple):
    """What is known of a disagreement, and the largest distance from the published figure that it may reach."""

    explanation: str
    bound: float


@dataclass(frozen=True)
class Check:
    """A published figure beside ours. It fails past its tolerance, or if it has a known `gap`, past that bound."""

    figure: str
    source: str
    kind: Kind
    published: float
    ours: float
    tolerance: float
    tolerance_reason: str
    gap: Gap | None = None

    @property
    def miss(self) -> float:
        return abs(self.ours - self.published)

    @property
    def agrees(self) -> bool:
        return bool(self.miss <= self.tolerance)

    @property
    def failed(self) -> bool:
        return not self.agrees and not (self.gap and self.miss <= self.gap.bound)


@dataclass(frozen=True)
class Criterion:
    """What kind of figures these are, where they come from, and how near ours must be.

    The `reason` of an observation or a replication opens with "Precision" or "Sampling error": the source's own.
    """

    kind: Kind
    source: str
    tolerance: float
    reason: str

    def check(self, figure: str, published: float, ours: float) -> Check:
        figures = float(published), float(ours)
        return Check(figure, self.source, self.kind, *figures, float(self.tolerance), self.reason)
