"""Compiles the kernel once, and keeps the machine code on disk where it can."""

import logging
import threading
from collections.abc import Callable
from functools import cache
from typing import Any

import numba
from numba.core import event

from fertsim.simulation import kernel
from fertsim.simulation.counts import as_counts, empty_counts
from fertsim.simulation.inputs import Conditions, event_probabilities
from fertsim.simulation.parameters import QUANTITIES, Parameters

_log = logging.getLogger(__name__)
# One for each variant, so that sliders need not wait while the one with a diary compiles.
_compiling = {False: threading.Lock(), True: threading.Lock()}


class _SayOnce(event.Listener):
    said = False

    def on_start(self, _: event.Event) -> None:
        if not self.said:
            self.said = True
            _log.info("Compiling the simulation. This takes some seconds, on the first start only.")

    def on_end(self, _: event.Event) -> None:
        pass


@cache
def _compile(with_diary: bool) -> Callable[..., int]:
    any_values: dict[str, Any] = {name: quantity.low for name, quantity in QUANTITIES.items()}
    diary = numba.int32[:, ::1] if with_diary else numba.none
    inputs, counts = (
        numba.typeof(event_probabilities(Conditions(Parameters(**any_values)))),
        numba.typeof(as_counts(empty_counts())),
    )
    signature = (inputs, numba.int64, numba.boolean, numba.int64, numba.int64, counts, diary)

    def build(keep: bool) -> Callable[..., int]:
        # Not parallel=True: that can abort the process when several server threads call at once.
        return numba.njit([signature], nogil=True, cache=keep, error_model="numpy")(kernel.live)

    with event.install_listener("numba:compile", _SayOnce()):
        try:
            return build(keep=True)
        except Exception:  # numba raises whatever it meets in a damaged, full or read-only folder
            return build(keep=False)


def live(with_diary: bool = False) -> Callable[..., int]:
    """`kernel.live` as machine code."""
    with _compiling[with_diary]:
        return _compile(with_diary)
