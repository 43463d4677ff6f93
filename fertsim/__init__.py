"""A flight simulator for birth rates."""

__version__ = "1.0.0"
