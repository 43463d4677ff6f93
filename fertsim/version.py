"""The release, which pages and exports name."""

__version__ = "1.0.0"
