"""A box in which to find a country by its name, a common name or its code."""

from collections.abc import Iterable

from fertsim.data.countries import areas, country_code, country_names, other_names, short_name
from fertsim_web.layouts.components.controls import Option


def country_options(codes: Iterable[str] | None = None) -> list[Option]:
    """In alphabetical order; by default, all that have rates."""
    wanted = set(areas().index if codes is None else codes)
    official = {str(country_code(name)): name for name in country_names()}
    options = []
    for code in wanted & official.keys():
        name = short_name(code)
        others = dict.fromkeys(each for each in (official[code], *other_names(code)[:-1]) if each != name)
        options.append(Option(code, name, " · ".join(others)))
    return sorted(options, key=lambda option: option.name.casefold())
