"""Estimates what the paper did not print. docs/calibration.md gives the method."""
