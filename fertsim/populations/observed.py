"""A population's observed rates, however a user names them, and their tempo adjustment."""

from collections.abc import Sequence
from os import PathLike
from pathlib import Path
from typing import TypeAlias

import pandas as pd

from fertsim.data.countries import country_code, country_data
from fertsim.data.dataset import FertilityData
from fertsim.data.tempo import tempo_of
from fertsim.demography.tempo import Tempo
from fertsim.errors import InputError, checked
from fertsim.reader import read_rates

Data: TypeAlias = FertilityData | str | PathLike[str] | pd.DataFrame


def as_data(data: Data) -> FertilityData:
    """Text is a country's name, unless it is none and has a file's ending or a folder."""
    if isinstance(data, FertilityData):
        return data
    if isinstance(data, str) and (country_code(data) or Path(data).stem == data):
        return country_data(data)
    return read_rates(data)


def _require_one_country(sources: Sequence[FertilityData]) -> None:
    named = [data.reading.country for data in sources if data.reading.country]
    countries = list({country_code(name) or name.casefold(): name for name in named}.values())
    if len(countries) > 1:
        raise InputError(f"The files are for different countries: {countries[0]} and {countries[1]}.")


@checked
def adjust_tempo(first: Data, *more: Data) -> Tempo:
    """Bongaarts and Feeney's adjusted TFR: by birth order where the sources allow it, else for all births together.

    Args:
        first, more: A FertilityData, a country's name, or a path or DataFrame for read_rates. Several
            complete one another, as totals and mean ages do; where two give a figure, the earlier counts.

    >>> fertsim.adjust_tempo("Czechia")
    <Tempo: In 2018–2022 the yearly rate averaged 1..., and 1... tempo-adjusted>
    """
    sources = [as_data(data) for data in (first, *more)]
    _require_one_country(sources)
    return tempo_of(*sources)
