"""Assert the exact line with which the library refuses bad input."""

from contextlib import contextmanager

import pytest

from fertsim.errors import InputError


@contextmanager
def refused(message):
    with pytest.raises(InputError) as caught:
        yield
    assert str(caught.value) == message
