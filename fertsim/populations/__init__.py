"""Whom to simulate: the presets, Japan's study, and one solver to estimate them."""
