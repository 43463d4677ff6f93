"""A page: its controls, what it holds, and the link that restores it."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any
from urllib.parse import parse_qsl, urlencode

from dash.development.base_component import Component

from fertsim.errors import InputError, shown, unknown_name
from fertsim_web.layouts.components.controls import Control, Values

LINK_VERSION = "1"
# Added to the header's links by assets/chosen-country.js.
_CHOSEN_COUNTRY = "chosen"
_LONGEST_LINK = 60_000
_MOST_PROBLEMS_TOLD = 8
# Added to links by the sites that pass them on.
_TRACKERS = ("utm_", "fbclid", "gclid", "mc_")


@dataclass(frozen=True)
class Page:
    """`defaults` gives the values of controls that a link leaves out, where they depend on those it holds.

    A `bare` page has none of the site around it, and writes its own heading.
    A `remembered` page keeps its link in the browser, and opens on it when it is next visited without one.
    `country` is the key of the control through which the user's chosen country follows them here, and onward.
    `with_country` gives any other values that must come with it, from its code.
    The `swept` sliders are previewed while they move, from the `sweep` of the page's module.
    """

    path: str
    question: str
    controls: Sequence[Control]
    body: Callable[[Values], Component | list[Any]]
    defaults: Callable[[Values], Values] = lambda given: {}
    remembered: bool = False
    bare: bool = field(default=False, kw_only=True)
    country: str = ""
    with_country: Callable[[str], Values] = lambda code: {}
    swept: Sequence[Control] = ()

    @cached_property
    def _by_key(self) -> dict[str, Control]:
        return {control.key: control for control in self.controls}

    @cached_property
    def private_keys(self) -> list[str]:
        return [control.key for control in self.controls if control.private]

    def parse(self, texts: Mapping[str, str]) -> dict[str, Any]:
        """The value of every control, from the text of some. Refuses the first that is wrong."""
        return self._completed({key: self._control(key).parse(text) for key, text in texts.items()})

    def parse_what_is_right(self, texts: Mapping[str, str]) -> dict[str, Any]:
        """As `parse`, with its usual value for any control whose text is wrong."""
        given = {}
        for key, text in texts.items():
            with suppress(InputError):
                given[key] = self._control(key).parse(text)
        return self._completed(given)

    def spell(self, values: Values) -> dict[str, str]:
        return {key: self._by_key[key].spell(value) for key, value in values.items()}

    def link(self, values: Values) -> str:
        """The address that opens this page with these values."""
        return f"{self.path}?{urlencode({'v': LINK_VERSION, **self.spell(values)})}"

    def open_link(self, query: str) -> tuple[dict[str, Any], list[str]]:
        """The values that a link holds, and what was wrong with it. What is right in a mangled link is kept."""
        if len(query) > _LONGEST_LINK:
            return self._completed({}), [f"A link may have {_LONGEST_LINK:,} characters at most."]
        given: dict[str, Any] = {}
        problems = []
        for key, text in parse_qsl(query.removeprefix("?").replace("&amp;", "&"), keep_blank_values=True):
            try:
                if key == "v" and text != LINK_VERSION:
                    raise InputError(
                        f"v must be {LINK_VERSION}, not {shown(text)}. A higher one needs a newer fertsim."
                    )
                if key == _CHOSEN_COUNTRY:
                    # A page that takes no country, or not this one, opens as usual.
                    with suppress(InputError):
                        code = self._control(self.country).parse(text)
                        given |= {self.country: code, **self.with_country(code)}
                elif key != "v" and not key.startswith(_TRACKERS):
                    given[key] = self._control(key).parse(text)
            except InputError as error:
                problems.append(str(error))
            if len(problems) == _MOST_PROBLEMS_TOLD:
                break
        return self._completed(given), problems

    def _control(self, key: str) -> Control:
        if key not in self._by_key:
            raise unknown_name("setting", key, self._by_key)
        return self._by_key[key]

    def _completed(self, given: Values) -> dict[str, Any]:
        stated = given if len(given) == len(self._by_key) else {**self.defaults(given), **given}
        values = {control.key: stated.get(control.key, control.initial) for control in self.controls}
        for control in self.controls:
            if control.follows and control.key not in stated:
                values[control.key] = values[control.follows]
        return values
