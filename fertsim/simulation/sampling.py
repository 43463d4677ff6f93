"""How many women to simulate, and with what means."""

from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass, field, replace

from fertsim.errors import check_fields
from fertsim.quantity import Quantity

DEFAULT_WOMEN = 100_000
DEFAULT_SEED = 1
MOST_LIVES = 1_000_000_000

WOMEN = Quantity(
    "Women per cohort", "", 100, 10_000_000, 1000, "More women, less left to chance.", whole=True
)
SEED = Quantity("Seed", "", 0, 2**32 - 1, 1, "Another seed draws other women.", whole=True)
THREADS = Quantity("Threads", "", 1, 256, 1, whole=True)

# Called with the share of the work that is done. It may block, or raise to abandon the work.
Progress = Callable[[float], None]


def no_progress(share: float) -> None:
    """The default: nobody is watching."""


def part_of(progress: Progress, index: int, parts: int) -> Progress:
    """The progress of one among several equal steps."""
    return lambda share: progress((index + share) / parts)


@dataclass(frozen=True)
class Sampling:
    """Results depend on `women` (per cohort), `seed` and `stratified`; never on `threads` or `cache`.

    Args:
        stratified, cache: True or False: whether to spread the draws evenly, and to keep results on disk.
        threads: The number of cores to use; by default, all.
        progress: A function that is called with the share (0–1) of the work that is done.
    """

    women: int = DEFAULT_WOMEN
    _: KW_ONLY
    seed: int = DEFAULT_SEED
    stratified: bool = True
    threads: int | None = None
    cache: bool = True
    progress: Progress = field(default=no_progress, compare=False, repr=False)

    def __post_init__(self) -> None:
        check_fields(self, "stratified", "cache", "progress")
        object.__setattr__(self, "women", int(WOMEN.check("women", self.women)))
        object.__setattr__(self, "seed", int(SEED.check("seed", self.seed)))
        if self.threads is not None:
            object.__setattr__(self, "threads", int(THREADS.check("threads", self.threads)))

    def part(self, index: int, parts: int) -> "Sampling":
        """The same sampling, reporting its progress as one among several equal steps."""
        return replace(self, progress=part_of(self.progress, index, parts))


def as_sampling(
    given: Sampling | int | None, women: int = DEFAULT_WOMEN, seed: int = DEFAULT_SEED
) -> Sampling:
    """A number is one of women. `women` and `seed` stand in for what is not given."""
    return given if isinstance(given, Sampling) else Sampling(women if given is None else given, seed=seed)
