"""A lesson's text on a page: paragraphs, **bold**, and terms that explain themselves."""

import re
from collections.abc import Iterable
from typing import Any

from dash import html
from dash.development.base_component import Component

from fertsim.teaching.lessons.glossary import FirstMentions, Term


def _explained(words: str, term: Term) -> list[Component]:
    # A real button could not break across lines with the sentence. assets/lessons.js gives this its keys.
    closed: dict[str, Any] = {"aria-expanded": "false"}
    return [
        html.Span(words, className="term", role="button", tabIndex=0, **closed),
        html.Span([html.Dfn(term.name), ": ", term.meaning], className="meaning", role="note"),
    ]


def sentence(text: str, mentions: FirstMentions | None = None) -> list[Any]:
    pieces: list[Any] = []
    for at, stretch in enumerate(re.split(r"\*\*(.+?)\*\*", text)):
        inside: list[Any] = []
        for words, term in mentions.split(stretch) if mentions else [(stretch, None)]:
            inside += _explained(words, term) if term else [words]
        pieces += [html.Strong(inside)] if at % 2 else inside
    return pieces


def paragraphs(text: str, mentions: FirstMentions | None = None, lead: str = "") -> list[Component]:
    """`lead` is set in bold before the first."""
    opening = [html.Strong(f"{lead} ")] if lead else []
    return [
        html.P([*(opening if at == 0 else []), *sentence(each, mentions)])
        for at, each in enumerate(text.split("\n\n"))
        if each
    ]


def definitions(terms: Iterable[Term]) -> Component:
    entries = [
        html.Div([html.Dt(term.name), html.Dd(term.meaning)])
        for term in sorted(terms, key=lambda term: term.name.casefold())
    ]
    return html.Dl(entries, className="definitions")
