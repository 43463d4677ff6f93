"""The release, which pages and exports name."""

__version__ = "1.1.0"
