"""The glossary."""

from fertsim.lessons.glossary import glossary
from fertsim_web.layouts.lesson_prose import definitions
from fertsim_web.layouts.page import Page

PAGE = Page("/lessons/glossary", "What do the words mean?", [], lambda values: definitions(glossary()))
