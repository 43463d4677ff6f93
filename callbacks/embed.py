"""The embed: a page of its own, and for all else Explore's module."""

from typing import Any

from fertsim_web.callbacks import explore
from fertsim_web.layouts import embed

PAGE = embed.PAGE


def __getattr__(name: str) -> Any:
    return getattr(explore, name)
