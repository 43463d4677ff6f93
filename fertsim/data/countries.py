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
FIRST_YEAR = 1950
# Later years are the UN's medium projection.
LAST_OBSERVED_YEAR = 2023
LAST_PROJECTED_YEAR = 2100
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


_SHORT_NAMES = {
    "COD": "DR Congo", "HKG": "Hong Kong", "KOR": "South Korea", "LAO": "Laos", "MAC": "Macao", "MDA": "Moldova",
    "PRK": "North Korea", "RUS": "Russia", "SYR": "Syria", "TWN": "Taiwan", "TZA": "Tanzania", "USA": "United States",
}  # fmt: skip


def _key(name: str) -> str:
    """A name without case, accents, spaces or punctuation."""
    plain = unicodedata.normalize("NFKD", name[:100].casefold().replace("&", "and"))
    letters = "".join(character for character in plain if character.isalnum())
    return "saint" + letters[2:] if plain.startswith(("st ", "st.")) else letters


@cache
def areas() -> pd.DataFrame:
    """By ISO3 code: `name`, `iso2`, the UN's `subregion` and the World Bank's `income_group`."""
    return published.table("countries/areas").set_index("iso3")


@cache
def _names() -> dict[str, str]:
    return areas()["name"].to_dict()


def other_names(code: str) -> list[str]:
    """What else a country is called, its codes among them."""
    return [*filter(None, _OTHER_NAMES.get(code, "").split("|")), code, areas().at[code, "iso2"]]


@cache
def _codes() -> dict[str, str]:
    return {
        _key(spelling): code
        for code, name in _names().items()
        for spelling in (name, name.split(" (")[0], *other_names(code))
    }


def short_name(code: str) -> str:
    """As a sentence would call it: "Bolivia" and "South Korea", where the UN has longer names."""
    return _SHORT_NAMES.get(code, _names()[code].split(" (")[0])


def country_names() -> list[str]:
    """The UN's names, in alphabetical order."""
    return sorted(_names().values(), key=_key)


def country_code(name: str) -> str | None:
    """The three-letter ISO code of a name or a code, or None if it is not known."""
    return _codes().get(_key(name))


def country_advice(name: str) -> str:
    """The countries that a misspelt name may have meant; empty if there are none."""
    key = _key(name)
    near = [known for known in _codes() if len(key) > 3 and key in known]
    near += get_close_matches(key, [known for known in _codes() if len(known) > 3], n=3, cutoff=0.7)
    suggestions = list(dict.fromkeys(f"'{_names()[_codes()[known]]}'" for known in near))[:3]
    return f"Did you mean {' or '.join(suggestions)}?" if near else ""


def standstill_notes(data: FertilityData) -> tuple[str, ...]:
    """What to say beside a tempo adjustment of `country_data`, whose last years often keep one age pattern."""
    if abs(data.mean_age[LAST_OBSERVED_YEAR] - data.mean_age[LAST_OBSERVED_YEAR - 2]) >= 0.1:
        return ()
    return (
        f"In the UN's figures the mean age at birth hardly moves after {LAST_OBSERVED_YEAR - 2}, here as in most "
        f"countries, so the adjustment fades in {LAST_OBSERVED_YEAR - 1} whatever really happened.",
    )


def require_country(name: str) -> str:
    """As `country_code`, with an error that suggests the nearest."""
    if (code := country_code(name)) is None:
        raise InputError(
            f"Unknown country {shown(name)}. {country_advice(name) or 'Give its English name or ISO code.'}"
        )
    return code


def group_rates(code: str) -> pd.DataFrame:
    """Births per woman, year × first age of each group, to 2100. After 2030 the UN gives every fifth year."""
    groups = published.of_country("wpp2024_asfr", code).set_index("year") / 1000
    years = pd.RangeIndex(FIRST_YEAR, LAST_PROJECTED_YEAR + 1, name="year")
    return groups.set_axis(GROUP_EDGES[:-1], axis=1).reindex(years).interpolate()


def observed_tfr(code: str) -> pd.Series:
    return GROUP_EDGES.step * group_rates(code).loc[:LAST_OBSERVED_YEAR].sum(axis=1)


def _as_data(name: str, groups: pd.DataFrame, publisher: str) -> FertilityData:
    ages = pd.Index(np.arange(GROUP_EDGES[0], GROUP_EDGES[-1]), name="age")
    rates = pd.DataFrame(ungroup_rates(groups.to_numpy(dtype=float), GROUP_EDGES), groups.index, ages)
    reading = Reading(
        content="rates by age",
        unit="per 1,000 women",
        ages="10–54, in groups",
        country=name,
        notes=(f"Source: {publisher}.", APPROXIMATION),
    )
    return FertilityData.from_rates(name, "period", rates, grouped=True, reading=reading, publisher=publisher)


@checked
def country_data(name: str) -> FertilityData:
    """The UN's period rates of 1950–2023 for a country, as births a year per woman.

    Args:
        name: A country's English name or ISO code, in any letter case.

    >>> print(fertsim.country_data("Korea").tfr[2023].round(2))
    0.72
    """
    code = require_country(name)
    return _as_data(_names()[code], group_rates(code).loc[:LAST_OBSERVED_YEAR], published.WPP_2024)


@cache
def japan_in_wpp_2022() -> FertilityData:
    """The revision before, on which the shipped calibration of Japan and the replication of its projection rest."""
    return _as_data(
        "Japan", published.table("japan_asfr_wpp2022").set_index("year") / 1000, published.WPP_2022
    )
