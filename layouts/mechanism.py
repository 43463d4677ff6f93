"""What the four pages on the mechanism share: Explore's scenario, and the links between them."""

from collections.abc import Callable, Sequence

from dash.development.base_component import Component

from fertsim_web.layouts import explore
from fertsim_web.layouts.components import parts
from fertsim_web.layouts.components import scenario_controls as scenario
from fertsim_web.layouts.components.controls import Control, Values
from fertsim_web.layouts.components.page import Page


def page(path: str, question: str, own: Sequence[Control], body: Callable[[Values], Component]) -> Page:
    """A page that keeps all of Explore's settings beside its own, so that the way back restores them."""
    return Page(path, question, [*explore.PAGE.controls, *own], body, scenario.left_out_of_link)


def links(here: str) -> Component:
    places = {"Back to Explore": explore.PAGE.path, **explore.MECHANISM}
    return parts.row(
        *(
            parts.link_with_settings(label, path, only=explore.PAGE.controls)
            for label, path in places.items()
            if path != here
        ),
        parts.copy_link_button(),
    )
