"""Estimates what the paper did not print. docs/japan.md gives the method."""
