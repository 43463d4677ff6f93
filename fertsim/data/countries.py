"""The UN's rates for 236 countries and areas, and the names by which people know them."""

import unicodedata
from difflib import get_close_matches
from functools import cache

import numpy as np
import pandas as pd

from fertsim.data import published
from fertsim.data.dataset import FertilityData
from fertsim.data.rates import Reading
from fertsim.demography.ungroup import ungroup_rates
from fertsim.errors import InputError, checked, shown

GROUP_EDGES = range(10, 56, 5)
APPROXIMATION = "Single ages are estimated from five-year groups, so all but period TFR is approximate."

_OTHER_NAMES = {
    "BOL": "Bolivia",
    "BRN": "Brunei",
    "CIV": "Ivory Coast",
    "COD": "DR Congo|DRC|Congo-Kinshasa|Congo, Dem. Rep.|Democratic Republic of Congo",
    "COG": "Republic of the Congo|Congo-Brazzaville|Congo, Rep.",
    "CPV": "Cape Verde",
    "CZE": "Czech Republic|Česko",
    "EGY": "Egypt, Arab Rep.",
    "FLK": "Falkland Islands|Falklands",
    "FSM": "Micronesia",
    "GBR": "UK|Britain|Great Britain",
    "HKG": "Hong Kong|Hong Kong SAR, China",
    "IRN": "Iran|Iran, Islamic Rep.",
    "KGZ": "Kyrgyz Republic",
    "KOR": "Korea|South Korea|Korea, Rep.|Korea, Republic of",
    "LAO": "Laos|Lao PDR",
    "MAC": "Macao|Macau",
    "MDA": "Moldova",
    "MKD": "Macedonia",
    "MMR": "Burma",
    "NLD": "Holland|The Netherlands",
    "PRK": "North Korea|DPRK",
    "PSE": "Palestine|West Bank and Gaza",
    "RUS": "Russia",
    "SVK": "Slovak Republic",
    "SWZ": "Swaziland",
    "SYR": "Syria",
    "TLS": "East Timor",
    "TUR": "Turkey",
    "TWN": "Taiwan",
    "TZA": "Tanzania",
    "ARE": "UAE",
    "USA": "United States|US|America",
    "VEN": "Venezuela",
    "VIR": "US Virgin Islands",
    "XKX": "Kosovo",
}


def _key(name: str) -> str:
    """A name without case, accents, spaces or punctuation."""
    plain = unicodedata.normalize("NFKD", name[:100].casefold().replace("&", "and"))
    letters = "".join(character for character in plain if character.isalnum())
    return "saint" + letters[2:] if plain.startswith(("st ", "st.")) else letters


@cache
def _names() -> dict[str, str]:
    table = published.table("wpp2022_asfr")
    return dict(zip(table["iso3"], table["country"], strict=True))


@cache
def _codes() -> dict[str, str]:
    return {
        _key(spelling): code
        for code, name in _names().items()
        for spelling in (name, name.split(" (")[0], code, *_OTHER_NAMES.get(code, code).split("|"))
    }


def country_names() -> list[str]:
    """The UN's names, in alphabetical order."""
    return sorted(_names().values(), key=_key)


def country_code(name: str) -> str | None:
    """The three-letter ISO code of a name or a code, or None if it is not known."""
    return _codes().get(_key(name))


def _unknown_country(name: str) -> InputError:
    key = _key(name)
    near = [known for known in _codes() if len(key) > 3 and key in known]
    near += get_close_matches(key, [known for known in _codes() if len(known) > 3], n=3, cutoff=0.7)
    suggestions = list(dict.fromkeys(f"'{_names()[_codes()[known]]}'" for known in near))[:3]
    advice = f"Did you mean {' or '.join(suggestions)}?" if near else "Give its English name or ISO code."
    return InputError(f"Unknown country {shown(name)}. {advice}")


def standstill_notes(data: FertilityData) -> tuple[str, ...]:
    """What to say beside a tempo adjustment of `country_data`, whose last years often keep one age pattern."""
    if abs(data.mean_age[2021] - data.mean_age[2019]) >= 0.1:
        return ()
    return (
        "In the UN's figures the mean age at birth hardly moves after 2019, here as in many countries, "
        "so the adjustment fades in 2019–2020 whatever really happened.",
    )


@checked
def country_data(name: str) -> FertilityData:
    """The UN's period rates of 1950–2021 for a country, as births a year per woman.

    Args:
        name: A country's English name or three-letter ISO code, in any letter case.

    >>> print(fertsim.country_data("Korea").tfr[2021].round(2))
    0.88
    """
    code = country_code(name)
    if code is None:
        raise _unknown_country(name)
    table = published.table("wpp2022_asfr")
    groups = table[table["iso3"] == code].set_index("year").filter(like="age_")
    rates = pd.DataFrame(
        ungroup_rates(groups.to_numpy(dtype=float) / 1000, GROUP_EDGES),
        index=groups.index,
        columns=pd.Index(np.arange(GROUP_EDGES[0], GROUP_EDGES[-1]), name="age"),
    )
    reading = Reading(
        content="rates by age",
        unit="per 1,000 women",
        ages="10–54, in groups",
        country=_names()[code],
        notes=(f"Source: {published.WPP_2022}.", APPROXIMATION),
    )
    return FertilityData.from_rates(
        _names()[code], "period", rates, grouped=True, reading=reading, publisher=published.WPP_2022
    )
