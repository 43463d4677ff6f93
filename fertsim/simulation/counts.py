"""What is added up while women live: whole numbers only, so that any split of the work gives the same sum."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Integers = NDArray[np.int64]

# Women are dealt into independent batches, whose scatter measures the sampling error.
BATCHES = 32
# A birth takes twelve months at the least, so 35 years hold no more than this.
MOST_BIRTHS = 35
INTERVAL_STEP = 3


class Counts(NamedTuple):
    births: Integers  # batch × age
    months_lived: Integers  # batch × age
    births_by_order: Integers  # age × order, from the first
    miscarriages: Integers  # age
    abortions: Integers  # age
    single_until: (
        Integers  # month: women who stop being single at its start, by marriage or death; 420 if never
    )
    married_change: Integers  # month: marriages that begin, less marriages that end
    parity: Integers  # (died before 50, reached 50) × births
    users_change: Integers  # month: women in a union who start a method, less those who stop
    births_outside_unions: Integers  # age
    intervals: (
        Integers  # age at a birth × steps of INTERVAL_STEP months since the one before; the last is open
    )


_SHAPES = (
    (BATCHES, 35),
    (BATCHES, 35),
    (35, MOST_BIRTHS),
    (35,),
    (35,),
    (421,),
    (421,),
    (2, MOST_BIRTHS + 1),
    (421,),
    (35,),
    (35, 61),
)
_ENDS = np.cumsum([math.prod(shape) for shape in _SHAPES]).tolist()


def empty_counts() -> Integers:
    """All counts in one flat array: the form in which they are added and cached."""
    return np.zeros(_ENDS[-1], dtype=np.int64)


def as_counts(flat_counts: Integers) -> Counts:
    """Named views into flat counts."""
    bounds = zip([0, *_ENDS], _ENDS, _SHAPES, strict=False)
    return Counts(*(flat_counts[start:end].reshape(shape) for start, end, shape in bounds))
