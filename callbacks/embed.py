"""The embed. It has no actions, since any site may show it."""

from fertsim_web.callbacks import explore
from fertsim_web.layouts import embed

PAGE = embed.PAGE
answer = explore.answer
