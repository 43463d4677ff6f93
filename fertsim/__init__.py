"""A flight simulator for birth rates. The names in `__all__` are the public API; docs/python.md shows their use."""

import lazy_loader

from fertsim.version import __version__ as __version__

# The names are in __init__.pyi. Each is imported on first use, so `fertsim --help` does not wait for pandas and numba.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
