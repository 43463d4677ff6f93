"""Thin wiring: controls, one library call, figures."""
