"""The pieces that pages are put together from."""

import json
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import pandas as pd
from dash import dcc, html
from dash.development.base_component import Component

from fertsim_web.layouts.components.controls import Control, labelled, tagged


def slot(name: str, kind: str = "") -> Component:
    """A place that the page's answer fills with text or components. Kinds: story, note, warning."""
    live: dict[str, Any] = {"aria-live": "polite"} if kind == "story" else {}
    return html.Div(
        html.Div(id={"slot": name}, className="filling"), id=name, className=f"slot {kind}", **live
    )


def chart_slot(name: str, main: bool = False) -> Component:
    """A place that the page's answer fills with a `Chart`, with its table and downloads."""
    return html.Figure(dcc.Store(id={"chart": name}), id=name, className="chart main" if main else "chart")


def bench(results: Sequence[Any], controls: Sequence[Any], below: Sequence[Any] = ()) -> Component:
    """The usual page: the main chart, its controls beside it (under it on a phone), and the rest on request."""
    parts = {"results": results, "controls": controls, "below": below}
    return html.Div([html.Div(list(part), className=name) for name, part in parts.items()], className="bench")


def row(*children: Any) -> Component:
    """Things side by side, wrapping where the screen is narrow."""
    return html.Div(list(children), className="inline")


def columns(*children: Any) -> Component:
    return html.Div(list(children), className="columns")


def button(label: str, action: str, argument: str = "", primary: bool = False) -> Component:
    """Runs one of the page's actions."""
    return html.Button(
        label, className="primary" if primary else "", **tagged(action=action, argument=argument)
    )


def setter(label: Any, values: Mapping[Control, Any], primary: bool = False) -> Component:
    """Sets some controls, with no action on the server."""
    spelt = json.dumps({control.key: control.spell(value) for control, value in values.items()})
    return html.Button(label, className="primary" if primary else "", **tagged(set=spelt))


def file_button(label: str, action: str, accept: str, most_bytes: int, zone: bool = False) -> Component:
    """Runs an action on files that are picked with it or dropped on it. A `zone` is large, to invite a drop."""
    upload = tagged(upload=action, accept=accept, most_bytes=most_bytes)
    return html.Button(label, className="zone" if zone else "", **upload)


def copy_link_button() -> Component:
    return html.Button("Copy link", **tagged(copy_link="1"))


def link_with_settings(label: str, path: str, only: Iterable[Control] = ()) -> Component:
    """A link to another page that takes this page's settings along: all, or `only` those that it knows."""
    keys = " ".join(control.key for control in only)
    return html.A(label, href=path, className="button", **tagged(carry=path, only=keys))


def shown_when(control: Control, values: Iterable[Any], *children: Any) -> Component:
    """Present only while the control has one of these values."""
    spelt = json.dumps([control.spell(value) for value in values])
    return html.Div(list(children), **tagged(when=control.key, among=spelt))


def shown_unless(control: Control, values: Iterable[Any], *children: Any) -> Component:
    """Absent while the control has one of these values."""
    spelt = json.dumps([control.spell(value) for value in values])
    return html.Div(list(children), hidden=True, **tagged(when=control.key, among=spelt, unless=1))


def table_of_rows(rows: Mapping[str, Sequence[Any]], headings: Sequence[str], caption: str) -> Component:
    """The first of the `headings` stands over the rows' names."""
    frame = pd.DataFrame.from_dict(rows, orient="index", columns=headings[1:])
    return table(frame.rename_axis(headings[0]), caption)


def table(frame: pd.DataFrame, caption: str, digits: int = 3) -> Component:
    """A short table for a slot, headed by the frame's index. Long runs of numbers belong in a chart's own table."""

    def cell(value: Any) -> Component:
        if isinstance(value, str | Component):
            return html.Td(value, className="words")
        return html.Td(
            "–" if pd.isna(value) else f"{value:,.{digits}f}" if isinstance(value, float) else f"{value:,}"
        )

    worded = [not pd.api.types.is_numeric_dtype(kind) for kind in frame.dtypes]
    headings = [html.Th(str(frame.index.name or "Name"), scope="col")] + [
        html.Th(str(name), scope="col", className="words" if words else "")
        for name, words in zip(frame.columns, worded, strict=True)
    ]
    rows = [
        html.Tr([html.Th(str(name), scope="row"), *map(cell, cells)]) for name, *cells in frame.itertuples()
    ]
    grid = html.Table([html.Caption(caption), html.Thead(html.Tr(headings)), html.Tbody(rows)])
    return html.Div(grid, className="scroller", role="group", tabIndex=0, **labelled(caption))
