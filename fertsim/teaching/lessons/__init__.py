"""Lessons as data: predict, run the model, explain. docs/lessons.md describes the format."""
