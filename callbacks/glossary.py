"""The glossary, which has nothing to work out."""

from collections.abc import Iterator

from fertsim_web.callbacks.server.answers import Answer, Question
from fertsim_web.layouts import glossary

PAGE = glossary.PAGE


def answer(question: Question) -> Iterator[Answer]:
    yield {}
