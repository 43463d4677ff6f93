"""Your country."""

from collections.abc import Iterator
from contextlib import suppress
from typing import cast
from weakref import WeakKeyDictionary

from fertsim.data.countries import standstill_notes
from fertsim.data.dataset import FertilityData
from fertsim.data.detail_charts import by_age_chart, mean_age_chart, order_chart
from fertsim.data.overview import Overview
from fertsim.demography.tempo import Tempo
from fertsim.errors import InputError
from fertsim.methods.projection.completion import extrapolated
from fertsim.populations.countries.shipped import simulated_codes
from fertsim.populations.fitting.fit import Fit, fit_rates
from fertsim.populations.fitting.start import simulated_country
from fertsim.words import spans
from fertsim_web.callbacks.components import country_history, data_source
from fertsim_web.callbacks.server.answers import Action, Answer, Question, SetControls
from fertsim_web.layouts import country
from fertsim_web.layouts.components.data_source import COUNTRY

PAGE = country.PAGE

_FOLDED = {
    "mean-age": (mean_age_chart, "These data have no ages of mothers."),
    "by-age": (by_age_chart, "These data have no rates by age."),
    "orders": (
        order_chart,
        "These data have no birth orders. The Human Fertility Database has them for many countries.",
    ),
}
_NO_FIT: Answer = dict.fromkeys(("fit", "fit-result", "fit-status"))
_FITS_KEPT = 8

# Opening a fold must not fit again. The fits of an upload go when it does.
_fits: WeakKeyDictionary[FertilityData, dict[tuple[str, int], Fit]] = WeakKeyDictionary()


def _usual_choice(data: FertilityData) -> int:
    """The latest that has every age, or else the one that has most."""
    return int(data.tfr.index[-1] if len(data.tfr) else data.rates_by_age().count(axis=1).idxmax())


def _fitted(question: Question, data: FertilityData, credit: str) -> Iterator[Answer]:
    aim = question.values[country.FIT_TO.key]
    by_cohort = aim == "cohort"
    data.rates_by_age()
    arranged = data.as_kind("cohort" if by_cohort else "period")
    usual = _usual_choice(arranged)
    which = question.values[(country.COHORT if by_cohort else country.YEAR).key] or usual
    complete = f" Every age is known for {spans(arranged.tfr.index)}." if len(arranged.tfr) else ""
    yield {"fit-choices": f"Left empty: {usual}.{complete}"}

    kept = _fits.setdefault(data, {})
    if (fit := kept.get((aim, which))) is None:
        yield {
            **_NO_FIT,
            "fit-status": f"Searching for the settings that reproduce {which}. This takes some seconds…",
        }
        fit = fit_rates(
            data,
            year=None if by_cohort else which,
            cohort=which if by_cohort else None,
            tempo_adjusted=aim == "adjusted",
            preset=simulated_country(data.reading.country),
            sampling=question.sampling(),
        )
        _fits[data] = dict(list(kept.items())[1 - _FITS_KEPT :]) | {(aim, which): fit}
    yield {"fit": fit.chart(credit), "fit-result": country.fit_result(fit), "fit-status": None}


def _overview(question: Question, data: FertilityData, credit: str) -> Iterator[Answer]:
    """A country that we simulate is shown with its history. A file, or any other, has its own rates alone."""
    overview, with_tempo = Overview(data, credit), question.values[country.TEMPO.key]
    code = None if data_source.has_file(question) else question.values[COUNTRY.key]
    of_source = standstill_notes(data) if with_tempo and code else ()
    if code in simulated_codes():
        tempo = overview.tempo if with_tempo and isinstance(overview.tempo, Tempo) else None
        notes = [overview.story(), *tempo.notes, *of_source] if tempo else []
        yield from country_history.answers(question, str(code), tempo.adjusted_tfr if tempo else None, notes)
        return
    unsimulated = f"{data.name} is not simulated: its population by age is missing." if code else None
    with suppress(InputError):  # Too few years or ages: the overview shows what there is.
        overview = Overview(data, credit, extrapolated(data))
    cohorts = overview.completion.story if overview.completion else ""
    yield {
        **country_history.NOTHING,
        "what-if": unsimulated,
        "causes-story": unsimulated,
        "tfr": overview.chart(with_tempo),
        "story": " ".join(filter(None, [cohorts, overview.story() if with_tempo else ""])),
        "notes": " ".join([*overview.notes(with_tempo), *of_source]),
    }


def answer(question: Question) -> Iterator[Answer]:
    values, source = question.values, data_source.load(question)
    if source.trouble:
        waiting = "Nothing is drawn until the file can be read: see under its name."
        empty = dict.fromkeys(("tfr", "notes", *_FOLDED))
        yield {**source.slots, **_NO_FIT, **country_history.NOTHING, **empty, "story": waiting}
        return
    data, slots = source.data(), dict(source.slots)
    for name, (draw, absent) in _FOLDED.items():
        if values[country.FOLDED_CHARTS[name].key]:
            chart = draw(data, source.credit)
            slots |= {name: chart, f"{name}-absent": None if chart else absent}
    for main in _overview(question, data, source.credit):
        yield {**slots, **main}
        slots = {}
    if values[country.FIT.key]:
        try:
            yield from _fitted(question, data, source.credit)
        except InputError as error:
            yield {**_NO_FIT, "fit-status": f"No fit. {error}"}


def _with_tempo(action: Action, shown: bool) -> Action:
    """A file opens with its tempo adjustment. A country's is crude, and waits to be asked for."""

    def act(question: Question) -> SetControls:
        return SetControls({**cast(SetControls, action(question)).values, country.TEMPO.key: shown})

    return act


ACTIONS = {
    **data_source.ACTIONS,
    "upload": _with_tempo(data_source.ACTIONS["upload"], shown=True),
    "forget-upload": _with_tempo(data_source.ACTIONS["forget-upload"], shown=False),
}
