"""Controls, each declared once: its key in the link, its default, how it is checked and how it looks."""

import dataclasses
import json
from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any, NamedTuple

from dash import dcc, html
from dash.development.base_component import Component

from fertsim.errors import InputError, shown, unknown_name
from fertsim.quantity import Quantity

Values = Mapping[str, Any]
# Characters that a slider's box has room for; assets/settings.js has the same.
_BOX_WIDTH = 5


def tagged(**data: object) -> dict[str, Any]:
    """data-… attributes, by which the scripts in assets/ find and understand an element."""
    return {
        f"data-{name.replace('_', '-')}": value for name, value in data.items() if value not in (None, "")
    }


def labelled(words: str) -> dict[str, Any]:
    """What a screen reader calls an element."""
    return {"aria-label": words}


def _widget(key: str) -> dict[str, str]:
    return {"control": key}


@dataclass(frozen=True)
class Control:
    """Values travel as text, in links and in requests alike.

    `follows` names a control that this one moves with for as long as the two are equal.
    `action` names one of the page's actions, run in place of its answer when the user changes this control.
    A `private` control names something that only this browser may see, such as an upload.
    """

    key: str
    _: KW_ONLY
    follows: str = ""
    action: str = ""
    private: bool = False

    @property
    def initial(self) -> Any:
        return self.default  # type: ignore[attr-defined]

    def parse(self, text: str) -> Any:
        raise NotImplementedError

    def spell(self, value: Any) -> str:
        return str(value)

    def in_box(self, value: Any) -> str:
        return self.spell(value)

    @property
    def element_id(self) -> str:
        return "entry-" + self.key.replace(".", "--")

    def _entry(self, values: Values, tags: Mapping[str, Any], **properties: Any) -> Component:
        """A box to type in. It is heard on Enter or on leaving it, so half-typed values are not judged."""
        box = dcc.Input(
            id=self.element_id,
            value=self.in_box(values[self.key]),
            type="text",
            autoComplete="off",
            **properties,
        )
        return html.Div(box, className="entry", **tagged(entry=self.key, **tags))


class Rewording(NamedTuple):
    """The words of `quantity` are shown, unless the control with this `key` has one of the `usual` values."""

    quantity: Quantity
    key: str
    usual: tuple[str, ...]


@dataclass(frozen=True)
class Number(Control):
    """An `optional` number may be left empty, and is then None. A `whole` quantity gives an int.

    A value too long for its box is shown with so many `decimals`, if any are given, and stays what it is.
    """

    quantity: Quantity
    default: float | None
    optional: bool = False
    decimals: int | None = None
    rewording: Rewording | None = None

    def parse(self, text: str) -> float | None:
        if self.optional and not text.strip():
            return None
        # A comma is a decimal mark in much of the world, and a thousands mark in whole numbers.
        plain = text.replace(",", "" if self.quantity.whole and self.quantity.high > 9999 else ".")
        number = self.quantity.parse(self.key, plain.replace("−", "-"))
        return int(number) if self.quantity.whole else number

    def spell(self, value: float | None) -> str:
        return "" if value is None else repr(float(value)).removesuffix(".0")

    def in_box(self, value: float | None) -> str:
        text = self.spell(value)
        if value is None or self.decimals is None or len(text) <= _BOX_WIDTH:
            return text
        return self.spell(round(value, self.decimals))

    def _words(self, part: str) -> Any:
        """The quantity's label or meaning."""
        usual = getattr(self.quantity, part)
        if self.rewording is None:
            return usual
        when = tagged(when=self.rewording.key, among=json.dumps(self.rewording.usual))
        other = html.Span(getattr(self.rewording.quantity, part), hidden=True, **when, **tagged(unless=1))
        return html.Span([html.Span(usual, **when), other])

    def _names(self, ending: str = "") -> dict[str, Any]:
        """For a screen reader."""
        other = self.rewording and self.rewording.quantity.label + ending
        return {"name": self.quantity.label + ending, "other_name": other}

    @property
    def caption(self) -> list[Any]:
        unit = self.quantity.shown_unit
        if unit in self.quantity.label.lower():
            unit = ""
        return [self._words("label"), " ", html.Span(f"({unit})", className="unit") if unit else None]

    def entry(self, values: Values, name: str = "", ending: str = "") -> Component:
        """The box alone, for a table of controls. `name` is what a screen reader calls it."""
        keypad = "text" if self.quantity.low < 0 else "decimal"
        tags = ({"name": name} if name else self._names(ending)) | {"decimals": self.decimals}
        return self._entry(values, tags, inputMode=keypad, maxLength=24)

    def _boxes(self, values: Values, start: "Number | None") -> Component:
        if start is None:
            return html.Div(self.entry(values), className="boxes")
        old = start.entry(values, ending=", at the start")
        new = self.entry(values, ending=", new value")
        return html.Div(["from", old, "to", new], className="boxes")

    def field(self, values: Values, start: "Number | None" = None) -> Component:
        """A labelled box. With `start`, also one for the value that a change starts from."""
        row = html.Div(
            [html.Label(self.caption, htmlFor=self.element_id), self._boxes(values, start)], className="row"
        )
        return html.Div([row, help_line(self._words("meaning"))], className="control")

    def slider(
        self, values: Values, marks: Mapping[float, str] | None = None, start: "Number | None" = None
    ) -> Component:
        """A slider with its box. With `start`, it also shows and edits the value that a change starts from."""
        quantity = self.quantity
        scale = tagged(low=quantity.low, high=quantity.high, step=quantity.step, **self._names())
        # assets/settings.js puts the browser's own slider here: each move of a dcc.Slider renders the whole page.
        track = html.Div(className="track", **scale, **tagged(slider=self.key, start=start and start.key))
        labels = [
            html.Span(words, style={"left": f"{(value - quantity.low) / (quantity.high - quantity.low):.1%}"})
            for value, words in (marks or {}).items()
        ]
        return html.Fieldset(
            [
                html.Legend(self.caption),
                self._boxes(values, start),
                track,
                html.Div(labels, className="marks") if labels else None,
                help_line(self._words("meaning")),
            ],
            className="control slider",
        )


@dataclass(frozen=True)
class Choice(Control):
    """One of `options`, which maps the value in the link to the words on the page."""

    label: str
    options: Mapping[str, str] = dataclasses.field(hash=False)
    default: str
    help: str = ""

    def __hash__(self) -> int:
        return hash(self.key)

    def parse(self, text: str) -> str:
        if text not in self.options:
            raise unknown_name(self.key, text, self.options)
        return text

    def radios(self, values: Values) -> Component:
        options: Any = [{"label": words, "value": value} for value, words in self.options.items()]
        buttons = dcc.RadioItems(options, values[self.key], id=_widget(self.key), inline=True)
        return html.Fieldset([html.Legend(self.label), buttons, help_line(self.help)], className="control")

    def menu(self, values: Values) -> Component:
        """The browser's own menu, which phones and screen readers handle better than dcc.Dropdown."""
        chosen = values[self.key]
        options = [
            html.Option(words, value=value, selected=value == chosen) for value, words in self.options.items()
        ]
        menu = html.Div(html.Select(options, id=self.element_id), **tagged(entry=self.key))
        label = html.Label(self.label, htmlFor=self.element_id)
        return html.Div([label, menu, help_line(self.help)], className="control menu")


class Option(NamedTuple):
    """`value` stands in the link and `name` on the page. It is also suggested to those who type the `others`."""

    value: str
    name: str
    others: str = ""


@dataclass(frozen=True)
class Search(Control):
    """One of very many options. `find` gives the value for any spelling of one, or raises with a suggestion.

    The `unlisted` are not offered, but stored links may hold them.
    """

    label: str
    options: Sequence[Option] = dataclasses.field(hash=False, repr=False)
    default: str
    find: Callable[[str], str]
    unlisted: tuple[Option, ...] = ()
    hint: str = ""

    def parse(self, text: str) -> str:
        return self.find(text)

    def menu(self, values: Values) -> Component:
        """assets/search.js makes the box and its list, which would be slow to render as Dash components."""
        lists = {"options": json.dumps(self.options), "unlisted": json.dumps(self.unlisted)}
        box = html.Div(className="search", **tagged(search=self.key, box=self.element_id, **lists))
        label = html.Label([self.label, " ", html.Span(self.hint, className="unit")], htmlFor=self.element_id)
        return html.Div([label, box], className="control menu")


@dataclass(frozen=True)
class Switch(Control):
    label: str
    default: bool = False

    def parse(self, text: str) -> bool:
        if text not in ("0", "1"):
            raise InputError(f"{self.key} must be 0 or 1, not {shown(text)}.")
        return text == "1"

    def spell(self, value: bool) -> str:
        return str(int(value))

    def checkbox(self, values: Values) -> Component:
        option: Any = {"label": self.label, "value": "1"}
        box = dcc.Checklist([option], ["1"] if values[self.key] else [], id=_widget(self.key))
        return html.Div(box, className="control")

    def fold(self, values: Values, *children: Any) -> Component:
        """A panel shown on request. The page's answer need only fill it while this switch is on."""
        inside = [html.Summary(self.label), html.Div(list(children), className="folded")]
        return html.Details(inside, open=values[self.key], className="fold", **tagged(fold=self.key))


@dataclass(frozen=True)
class Text(Control):
    """Free text. Without a `field` on the page it is hidden state, set by actions, buttons and links."""

    label: str = ""
    default: str = ""
    longest: int = 120

    def parse(self, text: str) -> str:
        if len(text) > self.longest:
            raise InputError(f"{self.key} may have {self.longest:,} characters at most, not {len(text):,}.")
        # JSON can spell half a character, which no file can then hold.
        return text.encode(errors="replace").decode()

    def field(self, values: Values) -> Component:
        box = self._entry(values, {"name": self.label}, maxLength=self.longest)
        return html.Div([html.Label(self.label, htmlFor=self.element_id), box], className="control text")


def help_line(text: str | Component) -> Component | None:
    return html.P(text, className="help") if text != "" else None
