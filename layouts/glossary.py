"""The glossary."""

from fertsim.teaching.lessons.glossary import glossary
from fertsim_web.layouts.components.lesson_prose import definitions
from fertsim_web.layouts.components.page import Page

PAGE = Page("/lessons/glossary", "What do the words mean?", [], lambda values: definitions(glossary()))
