"""Individual lives, event by event, from the same kernel and the same women as the rates."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from fertsim.simulation import compiled, kernel
from fertsim.simulation.counts import as_counts, empty_counts
from fertsim.simulation.inputs import Conditions, event_probabilities
from fertsim.simulation.sampling import Sampling

_WOMEN_AT_A_TIME = 10_000


def diaries(conditions: Conditions, women: range, sampling: Sampling) -> Iterator[pd.DataFrame]:
    """The events of these women, some thousands of women to a frame: woman, event, start, end.

    `event` is one of `kernel.EVENTS`. Times are months since the 15th birthday. A pregnancy is named for its
    outcome and runs from conception to that outcome; divorce, widowhood and a child's death have no length.
    Contraception is noted only while she could otherwise conceive.
    """
    live, tables = compiled.live(with_diary=True), event_probabilities(conditions)
    diary = np.empty((min(len(women), _WOMEN_AT_A_TIME) * kernel.MOST_EVENTS_IN_A_LIFE, 4), dtype=np.int32)
    for first in women[::_WOMEN_AT_A_TIME]:
        last = min(first + _WOMEN_AT_A_TIME, women.stop)
        rows = live(tables, sampling.seed, sampling.stratified, first, last, as_counts(empty_counts()), diary)
        events = pd.DataFrame(diary[:rows].copy(), columns=["woman", "event", "start", "end"])
        yield events.assign(event=pd.Categorical.from_codes(events["event"], kernel.EVENTS))
        sampling.progress((last - women.start) / len(women))
