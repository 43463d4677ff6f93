"""Lessons, and the views that show the mechanism."""
